//! Numbers as decimal digits, gathered on a small page so that each is one store.

use super::Vertex;
use crate::cast::low_u32;

/// A page is turned once it has this many bytes.
const FULL: usize = 1 << 12;

/// More than the bytes of any line of three numbers.
const MARGIN: usize = 128;

/// The four digits of each number below 10,000, the first in the lowest byte.
static FOURS: [u32; 10_000] = {
    let (mut fours, mut x) = ([0; 10_000], 0u32);
    while x < 10_000 {
        fours[x as usize] = (x / 1000) | (x / 100 % 10) << 8 | (x / 10 % 10) << 16 | (x % 10) << 24;
        x += 1;
    }
    fours
};

pub struct Page<'a> {
    bytes: &'a mut [u8; FULL + MARGIN],
    length: usize,
}

impl<'a> Page<'a> {
    pub(super) const ROOM: [u8; FULL + MARGIN] = [0; _];

    pub(super) fn new(bytes: &'a mut [u8; FULL + MARGIN]) -> Self {
        Self { bytes, length: 0 }
    }

    #[inline(always)]
    pub(super) fn byte(&mut self, byte: u8) {
        self.bytes[self.length] = byte;
        self.length += 1;
    }

    #[inline(always)]
    fn text(&mut self, text: &str) {
        self.bytes[self.length..][..text.len()].copy_from_slice(text.as_bytes());
        self.length += text.len();
    }

    /// Up to eight digits are written as one word, shifted past their leading zeros. That takes no
    /// branch on their number, which would often be mispredicted.
    #[inline(always)]
    pub(super) fn integer<V: Vertex>(&mut self, number: V) {
        if number.get() >= 100_000_000 {
            return self.text(itoa::Buffer::new().format(number));
        }
        let x = low_u32(number.get());
        let fours = |part: u32| u64::from(FOURS[part as usize]);
        let digits = fours(x / 10_000) | fours(x % 10_000) << 32;
        let zeros = (digits | 1 << 56).trailing_zeros() / 8;
        let word = (digits | u64::from_le_bytes([b'0'; 8])) >> (8 * zeros);
        self.bytes[self.length..][..8].copy_from_slice(&word.to_le_bytes());
        self.length += 8 - zeros as usize;
    }

    #[inline(always)]
    pub(super) fn float(&mut self, number: impl ryu::Float) {
        self.text(ryu::Buffer::new().format(number));
    }

    #[inline(always)]
    pub(super) fn turn_if_full(&mut self, text: &mut Vec<u8>) {
        if self.length >= FULL {
            self.turn(text);
        }
    }

    /// Appends the page to `text`, and empties it.
    #[inline(always)]
    pub(super) fn turn(&mut self, text: &mut Vec<u8>) {
        text.extend_from_slice(&self.bytes[..std::mem::take(&mut self.length)]);
    }
}
