//! Fast decimal formatting. Text is staged in a small buffer, a `Page`, where a number takes one
//! store.

use super::Vertex;
use crate::cast::low_u32;

/// A page is flushed once it holds this many bytes.
const FULL: usize = 1 << 12;

/// More than the bytes of any line of three numbers.
const MARGIN: usize = 128;

const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// The four digits of each number below 10,000, the first in the lowest byte.
static FOURS: [u32; 10_000] = {
    let (mut fours, mut x) = ([0; 10_000], 0u32);
    while x < 10_000 {
        fours[x as usize] = (x / 1000) | (x / 100 % 10) << 8 | (x / 10 % 10) << 16 | (x % 10) << 24;
        x += 1;
    }
    fours
};

/// The least number whose digits do not fit in one 64-bit word.
pub(super) const LONG: u64 = 100_000_000;

/// Replaces each of `numbers`, which are below [`LONG`], by its [`trimmed`] digits, and writes the
/// count of leading zeros to `zeros`. The first three loops each split their lanes into halves, so
/// all of them vectorise.
#[inline(always)]
pub(super) fn spell(numbers: &mut [u64], zeros: &mut [u8]) {
    for x in numbers.iter_mut() {
        // The factor is 2^40/10,000, rounded up by too little to change a quotient.
        let first = (u64::from(low_u32(*x)) * 109_951_163) >> 40;
        *x = first | (*x - first * 10_000) << 32;
    }
    for x in bytemuck::cast_slice_mut::<_, u32>(numbers) {
        let first = (*x * 5243) >> 19;
        *x = first | (*x - first * 100) << 16;
    }
    for x in bytemuck::cast_slice_mut::<_, u16>(numbers) {
        *x = (*x / 10) | (*x % 10) << 8;
    }
    for (x, zeros) in numbers.iter_mut().zip(zeros) {
        (*x, *zeros) = trimmed(*x);
    }
}

/// Turns eight digits, the first in the lowest byte, into text without leading zeros, and counts
/// the zeros removed. It uses no branch, as one would often be mispredicted.
#[inline(always)]
fn trimmed(digits: u64) -> (u64, u8) {
    let zeros = u64::from((digits | 1 << 56).trailing_zeros()) / 8;
    ((digits | ZEROS) >> (8 * zeros), zeros.to_le_bytes()[0])
}

pub struct Page<'a> {
    bytes: &'a mut [u8; FULL + MARGIN],
    length: usize,
}

impl<'a> Page<'a> {
    pub(crate) const ROOM: [u8; FULL + MARGIN] = [0; _];

    pub(crate) fn new(bytes: &'a mut [u8; FULL + MARGIN]) -> Self {
        Self { bytes, length: 0 }
    }

    #[inline(always)]
    pub(crate) fn byte(&mut self, byte: u8) {
        self.bytes[self.length] = byte;
        self.length += 1;
    }

    #[inline(always)]
    fn text(&mut self, text: &str) {
        self.bytes[self.length..][..text.len()].copy_from_slice(text.as_bytes());
        self.length += text.len();
    }

    #[inline(always)]
    pub(crate) fn integer<V: Vertex>(&mut self, number: V) {
        let eight = |x: u64| {
            let fours = |part: u32| u64::from(FOURS[part as usize]);
            fours(low_u32(x) / 10_000) | fours(low_u32(x) % 10_000) << 32
        };
        let x = number.get();
        if x < LONG {
            self.word(trimmed(eight(x)));
        } else if x < LONG * LONG {
            self.word(trimmed(eight(x / LONG)));
            self.word((eight(x % LONG) | ZEROS, 0));
        } else {
            self.text(itoa::Buffer::new().format(number));
        }
    }

    /// Writes [`trimmed`] digits with one store.
    #[inline(always)]
    fn word(&mut self, (word, zeros): (u64, u8)) {
        self.bytes[self.length..][..8].copy_from_slice(&word.to_le_bytes());
        self.length += 8 - usize::from(zeros % 8);
    }

    /// Starts a line with two numbers from [`spell`].
    #[inline(always)]
    pub(super) fn pair(&mut self, words: [u64; 2], zeros: [u8; 2], separator: u8) {
        self.length %= FULL; // This never changes it, but lets the compiler drop bounds checks.
        self.word((words[0], zeros[0]));
        self.byte(separator);
        self.word((words[1], zeros[1]));
    }

    #[inline(always)]
    pub(super) fn float(&mut self, number: impl ryu::Float) {
        self.text(ryu::Buffer::new().format(number));
    }

    #[inline(always)]
    pub(crate) fn turn_if_full(&mut self, text: &mut Vec<u8>) {
        if self.length >= FULL {
            self.turn(text);
        }
    }

    /// Appends the page to `text`, and empties it.
    #[inline(always)]
    pub(crate) fn turn(&mut self, text: &mut Vec<u8>) {
        text.extend_from_slice(&self.bytes[..std::mem::take(&mut self.length)]);
    }
}
