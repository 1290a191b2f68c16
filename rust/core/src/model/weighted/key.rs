//! Weight classes: the key of a weight, and the least and greatest weight seen with each key.

use crate::cast::low_u32;
use crate::number::scaled::Scaled;

/// A class holds the weights that share their exponent and this many leading mantissa bits.
const CLASS_BITS: u32 = 4;

/// Weights must lie within a factor 2^`EXPONENT_RANGE` of 1, which is well beyond the range of
/// doubles.
const EXPONENT_RANGE: i64 = 1 << 13;

/// The number of a positive weight's class. It never decreases as the weight grows.
#[inline]
pub(super) fn key(weight: Scaled) -> u32 {
    let exponent = (weight.exponent() + EXPONENT_RANGE).cast_unsigned();
    debug_assert!(weight.exponent().abs() < EXPONENT_RANGE);
    let leading = weight.mantissa().to_bits() >> (52 - CLASS_BITS) & ((1 << CLASS_BITS) - 1);
    low_u32(exponent << CLASS_BITS | leading)
}

/// The weights seen with one key, which share their exponent.
#[derive(Clone, Copy, Debug)]
struct Seen {
    /// The least and the greatest mantissa.
    mantissas: [f64; 2],
    count: u32,
}

/// The weights seen with each key, in a table that spans the range of the keys.
#[derive(Clone, Debug, Default)]
pub(super) struct ByKey {
    first: u32,
    seen: Vec<Seen>,
}

impl ByKey {
    /// Notes a positive weight, and returns its key.
    #[inline]
    pub(super) fn include(&mut self, weight: Scaled) -> u32 {
        let (key, mantissa) = (key(weight), weight.mantissa());
        if key.wrapping_sub(self.first) as usize >= self.seen.len() {
            self.widen(key);
        }
        let Seen { mantissas: [least, most], count } = &mut self.seen[(key - self.first) as usize];
        if mantissa < *least || mantissa > *most {
            (*least, *most) = (least.min(mantissa), most.max(mantissa));
        }
        *count += 1;
        key
    }

    #[cold]
    fn widen(&mut self, key: u32) {
        let unseen = Seen { mantissas: [2.0, 0.0], count: 0 };
        if self.seen.is_empty() {
            self.first = key;
        }
        if key < self.first {
            // Doubling keeps weights that come in falling order from costing quadratic time.
            let first = key.saturating_sub(low_u32(self.seen.len() as u64));
            self.seen.splice(0..0, (first..self.first).map(|_| unseen));
            self.first = first;
        } else {
            self.seen.resize((key - self.first) as usize + 1, unseen);
        }
    }

    /// The least weight seen with `key` if `end` is 0, and the greatest if it is 1.
    #[inline]
    pub(super) fn extreme(&self, key: u32, end: usize) -> Scaled {
        let mantissa = self.seen[(key - self.first) as usize].mantissas[end];
        Scaled::of_parts(mantissa, i64::from(key >> CLASS_BITS) - EXPONENT_RANGE)
    }

    /// The key of the table's first entry: a lower bound on the keys seen.
    pub(super) fn first(&self) -> u32 {
        self.first
    }

    /// How often each key from the [`first`](Self::first) on was seen.
    pub(super) fn counts(&self) -> impl Iterator<Item = u32> {
        self.seen.iter().map(|seen| seen.count)
    }
}

#[cfg(test)]
mod tests;
