//! Computes the barriers of marked [steps](super::step) in floating point.
//!
//! A barrier is *open* if rounding errors could change it. That step is then refined exactly.

use super::Chain;
use super::marks::{GROUP, Mark, ROOM};
use crate::cast::{BIAS, low_u32, whole};
use crate::number::log::Fused;
use crate::number::pow2;

/// The states, counted from the bottom of the window. The top state is repeated to fill a SIMD
/// vector. The limits on variance and ε keep them far below 2^29.
pub(super) type Heights = [i32; 4];

/// A chain's parameters as doubles, for a V that starts with b zero bits.
#[derive(Clone, Copy)]
pub(super) struct Filter {
    p: f64,
    q: f64,
    c: f64,
    /// 2^-b.
    unit: f64,
    low: f64,
    high: f64,
}

/// Buffers for the intermediate results of [`Filter::lower`], with an entry for each mark.
pub(super) struct Scratch {
    thresholds: [f64; ROOM],
    denominators: [f64; ROOM],
    barriers: [i32; ROOM],
}

impl Default for Scratch {
    fn default() -> Self {
        Self { thresholds: [0.0; ROOM], denominators: [0.0; ROOM], barriers: [0; ROOM] }
    }
}

impl Filter {
    #[inline]
    pub(super) fn new(&Chain { p, q, c, window, .. }: &Chain, b: usize) -> Self {
        let (low, high) = (window.low as f64, window.high as f64);
        Self { p, q, c, unit: pow2(-(b as i64)), low, high }
    }

    /// Applies the marked steps, each with its V from `words`: subtracts 1 from each height that,
    /// plus the mark's way, exceeds the mark's barrier. Returns `None` if a barrier is open.
    ///
    /// In three short loops, the CPU overlaps more marks than it would in a long one.
    #[inline(always)]
    pub(super) fn lower(
        self,
        mut heights: Heights,
        marks: &[Mark],
        words: &[u64],
        scratch: &mut Scratch,
        fused: Fused,
    ) -> Option<Heights> {
        let (count, mut signs) = (words.len() / GROUP * GROUP, 0);
        let (marks, barriers) = (&marks[..count], &mut scratch.barriers[..count]);
        let thresholds = &mut scratch.thresholds[..count];
        let denominators = &mut scratch.denominators[..count];
        for i in 0..count {
            [thresholds[i], denominators[i]] = self.threshold(marks[i], words[i], fused);
        }
        for i in 0..count {
            let (barrier, margin) = self.barrier([thresholds[i], denominators[i]], fused);
            (barriers[i], signs) = (barrier - marks[i].way(), signs | margin.to_bits());
        }
        for &barrier in &*barriers {
            heights = std::array::from_fn(|i| heights[i] - i32::from(heights[i] > barrier));
        }
        (signs.cast_signed() >= 0).then_some(heights)
    }

    /// The height of one mark's barrier, or `None` if it is open.
    pub(super) fn settle(self, mark: Mark, word: u64) -> Option<i32> {
        let (barrier, margin) =
            self.barrier(self.threshold(mark, word, Fused(false)), Fused(false));
        margin.is_sign_positive().then_some(barrier)
    }

    /// The right-hand side t of the step's inequality, and its denominator D, from 52 bits of `word`.
    ///
    /// The unrevealed bits of V (2u), the 3.1u in p or q and two roundings leave D within 7.1u, and
    /// the numerator is within 11u·c. If D exceeds 2^-40, t is thus within 13u·(t + c)/D.
    #[inline(always)]
    fn threshold(self, mark: Mark, word: u64, fused: Fused) -> [f64; 2] {
        let Self { p, q, c, unit, .. } = self;
        let v = f64::from_bits(unit.to_bits() | word >> 12) - unit;
        let (above, below) = if mark.is_up() { (0.0, q) } else { (c, p) };
        let denominator = fused.mul_add(-v, below, 1.0);
        [fused.mul_add(-v, above, c) / denominator, denominator]
    }

    /// The height of the barrier, and a margin that is negative if the barrier is open.
    ///
    /// Let x be t − ½ clamped to the window, which adds u·(t + 1) to its error. The barrier is x
    /// rounded, if the slack between x and the nearest half exceeds that error. The bound used is
    /// 64u·(t + c + 128)/D. As the slack is at most ½, that settles nothing unless D exceeds 2^-40.
    #[inline(always)]
    fn barrier(self, [threshold, denominator]: [f64; 2], fused: Fused) -> (i32, f64) {
        let x = threshold - 0.5;
        let x = if x > self.low { x } else { self.low };
        let x = if x < self.high { x } else { self.high };
        let slack = 0.5 - (x - (x + BIAS - BIAS)).abs();
        let error = fused.mul_add(threshold, pow2(-47), (self.c + 128.0) * pow2(-47));
        let height = whole(x + BIAS) - whole(self.low + BIAS);
        (low_u32(height.cast_unsigned()).cast_signed(), fused.mul_add(slack, denominator, -error))
    }
}
