//! Weight classes: the key of a weight, and the extremes met under each key.

use crate::cast::low_u32;
use crate::number::scaled::Scaled;

/// A class holds the weights that share their exponent and this many leading mantissa bits.
const CLASS_BITS: u32 = 4;

/// Weights must lie within a factor 2^this of 1. That leaves room around the doubles.
const EXPONENT_RANGE: i64 = 1 << 13;

/// The number of a positive weight's class. It never decreases as the weight grows.
#[inline]
pub(super) fn key(weight: Scaled) -> u32 {
    let exponent = (weight.exponent() + EXPONENT_RANGE).cast_unsigned();
    debug_assert!(weight.exponent().abs() < EXPONENT_RANGE);
    let leading = weight.mantissa().to_bits() >> (52 - CLASS_BITS) & ((1 << CLASS_BITS) - 1);
    low_u32(exponent << CLASS_BITS | leading)
}

/// The least and greatest weight seen with each key, in a table as long as the keys range.
#[derive(Default)]
pub(super) struct ByKey {
    first: u32,
    extremes: Vec<[Scaled; 2]>,
}

impl ByKey {
    #[inline]
    pub(super) fn include(&mut self, key: u32, weight: Scaled) {
        if key.wrapping_sub(self.first) as usize >= self.extremes.len() {
            self.widen(key);
        }
        let [least, most] = &mut self.extremes[(key - self.first) as usize];
        (*least, *most) = (least.min(weight), most.max(weight));
    }

    #[cold]
    fn widen(&mut self, key: u32) {
        let unseen = [Scaled::ONE.shifted(EXPONENT_RANGE), Scaled::ZERO];
        if self.extremes.is_empty() {
            self.first = key;
        }
        if key < self.first {
            // Doubling keeps weights that come in falling order from costing quadratic time.
            let first = key.saturating_sub(low_u32(self.extremes.len() as u64));
            self.extremes.splice(0..0, (first..self.first).map(|_| unseen));
            self.first = first;
        } else {
            self.extremes.resize((key - self.first) as usize + 1, unseen);
        }
    }

    pub(super) fn get(&self, key: u32) -> [Scaled; 2] {
        self.extremes[(key - self.first) as usize]
    }
}

#[cfg(test)]
mod tests;
