//! A keyed permutation of a range of any length, computed with no table.
//!
//! A number is cut into a high and a low half, and each round adds a keyed hash of one half to the
//! other, modulo that half's range. Whatever the hash, subtracting it undoes the round, so this
//! Feistel network is a bijection. Its domain is a little larger than the range; a number that
//! lands outside goes through again until it is back in, which is again a bijection.
//!
//! The constants and the number of rounds are part of the stream version.

use std::ops::Range;

use crate::cast::low_u32;
use crate::kernel::Kernel;
use crate::random::{Address, Purpose, Stream};

/// How many numbers go through the network together, a step at a time. The loops are then short
/// enough for the CPU to overlap their multiplications.
const LANES: usize = 256;

#[derive(Clone, Debug)]
pub(crate) struct Permutation {
    first: u64,
    length: u64,
    /// The low half has this many bits, from 1 to 32.
    low_bits: u32,
    /// The high half is below this, which is at most 2^31.
    highs: u32,
    /// The round keys, two for each pair of rounds: one per half.
    keys: Vec<[u32; 2]>,
}

impl Permutation {
    /// The permutation of `range` that `key` and `number` select. The range is shorter than 2^63.
    pub(crate) fn new(range: Range<u64>, key: u128, number: u128) -> Self {
        let length = range.end - range.start;
        let bits = (length.max(2) - 1).ilog2() + 1;
        let low_bits = bits.div_ceil(2);
        let address = Address { kernel: Kernel::PORTABLE, seed: key, tile: number };
        let mut stream = Stream::new(address, Purpose::Shuffle);
        // A round on short halves mixes little, so they get more rounds.
        let keys = (0..(64 / bits).clamp(4, 16)).map(|_| stream.word());
        Self {
            first: range.start,
            length,
            low_bits,
            highs: low_u32(length.div_ceil(1 << low_bits)),
            keys: keys.map(|word| [word, word >> 32].map(low_u32)).collect(),
        }
    }

    pub(crate) fn contains(&self, number: u64) -> bool {
        number.wrapping_sub(self.first) < self.length
    }

    /// The image of a number in the range.
    pub(crate) fn image(&self, number: u64) -> u64 {
        self.walk(number, |halves| self.keys.iter().fold(halves, |x, &keys| self.rounds(x, keys)))
    }

    /// The number whose image is `number`.
    pub(crate) fn preimage(&self, number: u64) -> u64 {
        self.walk(number, |halves| self.keys.iter().rfold(halves, |x, &keys| self.undo(x, keys)))
    }

    /// Replaces the `number` in each of `items` by its image.
    #[inline]
    pub(crate) fn apply<T>(
        &self,
        kernel: Kernel,
        items: &mut [T],
        number: impl Fn(&mut T) -> &mut u64,
    ) {
        kernel.run(
            #[inline(always)]
            |_| {
                let (mut highs, mut lows, mut twos) = ([0; LANES], [0; LANES], [0; LANES / 2]);
                for items in items.chunks_mut(LANES) {
                    for ((high, low), item) in highs.iter_mut().zip(&mut lows).zip(&mut *items) {
                        [*high, *low] = self.split(*number(item));
                    }
                    let used = items.len().next_multiple_of(64);
                    for &keys in &self.keys {
                        self.rounds_of_all(&mut highs[..used], &mut lows[..used], &mut twos, keys);
                    }
                    let mut all_inside = true;
                    for ((&high, &low), item) in highs.iter().zip(&lows).zip(&mut *items) {
                        *number(item) = self.join([high, low]);
                        all_inside &= self.contains(*number(item));
                    }
                    if !all_inside {
                        let outside = items.iter_mut().map(&number).filter(|x| !self.contains(**x));
                        outside.for_each(|x| *x = self.image(*x));
                    }
                }
            },
        );
    }

    fn walk(&self, mut number: u64, network: impl Fn([u32; 2]) -> [u32; 2]) -> u64 {
        loop {
            number = self.join(network(self.split(number)));
            if self.contains(number) {
                return number;
            }
        }
    }

    #[inline(always)]
    fn split(&self, number: u64) -> [u32; 2] {
        let offset = number - self.first;
        [low_u32(offset >> self.low_bits), low_u32(offset) & self.low_mask()]
    }

    #[inline(always)]
    fn join(&self, [high, low]: [u32; 2]) -> u64 {
        self.first + (u64::from(high) << self.low_bits | u64::from(low))
    }

    #[inline(always)]
    fn rounds(&self, [high, low]: [u32; 2], keys: [u32; 2]) -> [u32; 2] {
        let low = low.wrapping_add(self.low_step(high, keys[0])) & self.low_mask();
        [self.raised(high, self.high_step(low, keys[1])), low]
    }

    /// [`rounds`](Self::rounds) in each lane. The wide products are computed on two lanes packed in
    /// one word, since widening each lane and narrowing it again would cost more than all the rest.
    #[inline(always)]
    fn rounds_of_all(&self, highs: &mut [u32], lows: &mut [u32], twos: &mut [u64], keys: [u32; 2]) {
        for (&high, low) in highs.iter().zip(&mut *lows) {
            *low = low.wrapping_add(self.low_step(high, keys[0])) & self.low_mask();
        }
        for (hashed, &low) in bytemuck::cast_slice_mut(twos).iter_mut().zip(&*lows) {
            *hashed = hash(low ^ keys[1]);
        }
        for two in &mut twos[..lows.len() / 2] {
            let [a, b] = [*two << 32 >> 32, *two >> 32].map(|x| (x * u64::from(self.highs)) >> 32);
            *two = a | b << 32;
        }
        for (high, &step) in highs.iter_mut().zip(bytemuck::cast_slice(twos)) {
            *high = self.raised(*high, step);
        }
    }

    /// (`high` + `step`) mod `highs`, where both are below `highs`.
    #[inline(always)]
    fn raised(&self, high: u32, step: u32) -> u32 {
        (high + step).min((high + step).wrapping_sub(self.highs))
    }

    fn undo(&self, [high, low]: [u32; 2], keys: [u32; 2]) -> [u32; 2] {
        let high = (high + (self.highs - self.high_step(low, keys[1]))) % self.highs;
        [high, low.wrapping_sub(self.low_step(high, keys[0])) & self.low_mask()]
    }

    #[inline(always)]
    fn low_mask(&self) -> u32 {
        u32::MAX >> (32 - self.low_bits)
    }

    #[inline(always)]
    fn low_step(&self, high: u32, key: u32) -> u32 {
        hash(high ^ key) >> (32 - self.low_bits)
    }

    #[inline(always)]
    fn high_step(&self, low: u32, key: u32) -> u32 {
        low_u32((u64::from(hash(low ^ key)) * u64::from(self.highs)) >> 32)
    }
}

/// A hash whose leading bits depend on every bit of `x`. The multipliers are the fractional parts
/// of φ and √3.
#[inline(always)]
fn hash(x: u32) -> u32 {
    let x = x.wrapping_mul(0x9e37_79b9);
    (x ^ x >> 15).wrapping_mul(0xbb67_ae85)
}

#[cfg(test)]
mod tests;
