//! Keyed streams of random words.

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::Uniform;
use crate::cast::{index, low_u32, low_u64};
use crate::kernel::Kernel;
use crate::kernel::chacha::{self, BATCH_WORDS};

/// How many draws, cells or pairs the inner loops take at a time: few enough to stay in cache.
pub(crate) const BATCH: usize = 512;

/// The use of a stream, which is part of its nonce. The numbers are part of the stream version.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Purpose {
    Gaps = 0,
    LowBits = 1,
    Thinning = 2,
    Walk = 3,
    Surplus = 4,
    Split = 5,
    Binomial = 6,
    BigCombination = 7,
    Steps = 8,
    EdgeWeights = 16,
    Shuffle = 17,
    Points = 18,
}

/// The seed and tile that own a family of streams, and the kernel that computes them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Address {
    pub(crate) kernel: Kernel,
    pub(crate) seed: u128,
    pub(crate) tile: u128,
}

impl Address {
    #[inline]
    fn key(self) -> [u32; 8] {
        std::array::from_fn(|i| low_u32(low_u64([self.seed, self.tile][i / 4] >> (i % 4 * 32))))
    }
}

/// The first word of a uniform variate, and its place in its stream.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Draw {
    pub(crate) word: u64,
    pub(crate) index: u64,
}

/// The words of one purpose at one address.
///
/// The ChaCha key is the seed followed by the tile. The nonce is purpose · 2^57 for the stream
/// itself, plus 2^56 + i for the further bits of its word i. No two streams share both.
pub(crate) struct Stream {
    kernel: Kernel,
    key: [u32; 8],
    nonce: u64,
    /// Buffered words, starting at word `first` of the stream; `used` of them are consumed. The
    /// buffer is filled on the first read.
    buffer: Vec<u64>,
    first: u64,
    used: usize,
    /// The most words that are computed ahead of need. It never changes the words.
    longest_refill: u64,
    #[cfg(test)]
    script: Vec<Vec<u64>>,
}

impl Stream {
    pub(crate) fn new(address: Address, purpose: Purpose) -> Self {
        Self::keyed(address.kernel, address.key(), (purpose as u64) << 57)
    }

    /// Computes up to so many `words` at a time, for a reader that is faster on long slices.
    pub(crate) fn with_refills_of(self, words: u64) -> Self {
        Self { longest_refill: words, ..self }
    }

    /// Switches to the stream of the same purpose at another address, reusing the buffer.
    #[inline]
    pub(crate) fn restart(&mut self, address: Address) {
        self.buffer.clear();
        (self.kernel, self.key, self.first, self.used) = (address.kernel, address.key(), 0, 0);
    }

    fn keyed(kernel: Kernel, key: [u32; 8], nonce: u64) -> Self {
        Self {
            kernel,
            key,
            nonce,
            buffer: Vec::new(),
            first: 0,
            used: 0,
            longest_refill: BATCH as u64,
            #[cfg(test)]
            script: Vec::new(),
        }
    }

    #[inline]
    pub(crate) fn kernel(&self) -> Kernel {
        self.kernel
    }

    /// The next `count` words, without spending them.
    #[inline]
    pub(crate) fn peek(&mut self, count: usize) -> &[u64] {
        &self.ahead(count)[..count]
    }

    /// All buffered words, at least `least` of them, without spending them.
    #[inline]
    pub(crate) fn ahead(&mut self, least: usize) -> &[u64] {
        if self.buffer.len() - self.used < least {
            self.refill(least);
        }
        &self.buffer[self.used..]
    }

    /// Spends `count` of the words that [`peek`](Self::peek) returned.
    #[inline]
    pub(crate) fn skip(&mut self, count: usize) {
        self.used += count;
        debug_assert!(self.used <= self.buffer.len());
    }

    /// The number of words spent.
    #[inline]
    pub(crate) fn position(&self) -> u64 {
        self.first + self.used as u64
    }

    #[inline(never)]
    fn refill(&mut self, least: usize) {
        let (left, made) = (self.buffer.len() - self.used, self.first + self.buffer.len() as u64);
        self.buffer.copy_within(self.used.., 0);
        (self.first, self.used) = (self.position(), 0);
        // Refill in proportion to the words generated so far: a long stream is likely to go on.
        let fresh =
            (least - left).max(index(made.min(self.longest_refill))).next_multiple_of(BATCH_WORDS);
        self.buffer.resize(left + fresh, 0);
        let batches = self.buffer[left..].as_chunks_mut().0;
        chacha::fill(self.kernel, &self.key, self.nonce, made / BATCH_WORDS as u64, batches);
    }

    #[inline]
    pub(crate) fn word(&mut self) -> u64 {
        let word = self.ahead(1)[0];
        self.used += 1;
        word
    }

    /// The next two words, the low one first.
    #[inline]
    pub(crate) fn wide_word(&mut self) -> u128 {
        u128::from(self.word()) | u128::from(self.word()) << 64
    }

    #[inline]
    pub(crate) fn draw(&mut self) -> Draw {
        Draw { index: self.position(), word: self.word() }
    }

    /// The draw `at` places ahead, among the words that [`peek`](Self::peek) showed.
    pub(crate) fn draw_ahead(&mut self, at: usize) -> Draw {
        Draw { word: self.peek(at + 1)[at], index: self.position() + at as u64 }
    }

    /// The whole variate that starts with `draw`. Reading it never moves this stream.
    #[cold]
    pub(crate) fn uniform(&self, draw: Draw) -> Uniform {
        let mut further = Self::keyed(self.kernel, self.key, self.nonce | 1 << 56 | draw.index);
        let words = std::iter::repeat_with(move || further.word());
        #[cfg(test)]
        let words = self.scripted_rest(draw).into_iter().chain(words);
        Uniform::new(draw.word, words)
    }

    /// An integer below `bound`, all equally likely: enough bits, redrawn while they are too large.
    pub(crate) fn below(&mut self, bound: &UBig) -> UBig {
        if let Ok(bound) = u64::try_from(bound) {
            return self.word_below(bound).into();
        }
        let bits = (bound - 1u8).bit_len();
        loop {
            let mut value = UBig::ZERO;
            for _ in 0..bits.div_ceil(64) {
                value = value << 64 | self.word();
            }
            value.clear_high_bits(bits);
            if value < *bound {
                return value;
            }
        }
    }

    /// [`below`](Self::below), for a bound of one word.
    #[inline]
    pub(crate) fn word_below(&mut self, bound: u64) -> u64 {
        let mask = u64::MAX.unbounded_shr((bound - 1).leading_zeros());
        loop {
            let value = self.word() & mask;
            if value < bound {
                return value;
            }
        }
    }
}

#[cfg(test)]
mod tests;
