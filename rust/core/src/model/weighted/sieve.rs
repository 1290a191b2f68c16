//! Placing and thinning in one pass, for the models whose q is a block's factor times two weights.
//!
//! A slot holds a vertex and its approximate weight, so one memory read gives both. That decides
//! all but one candidate in 2^17 without reading the exact weights, the communities or p.

use super::slot::{Slot, Weighed};
use super::{Side, WeightedBlocks};
use crate::block::{Pair, Sieve, Sifted, retain};
use crate::cast::{index, leading_fraction};
use crate::kernel::Kernel;
use crate::model::Variant;
use crate::number::pow2;
use crate::number::scaled::Scaled;

/// A bound on the error of U·envelope − probability, as a fraction of the envelope.
///
/// Each rough weight is within 2^-20, and the factor and two products add 5.1u. No link magnifies
/// that error in q, and [`rough_link`] adds 2^-22. So the probability, which the envelope bounds, is
/// within 2.3·2^-20. The unread bits of U and two more roundings add 4u.
const MARGIN: f64 = 2.5 * pow2(-20);

/// Marks a pair as dropped. No vertex has this number.
const DROPPED: u64 = u64::MAX;

/// A block's `factor` as a double, if no product of it and `weights` nears the doubles' limits.
#[inline]
pub(super) fn moderate(factor: Scaled, weights: [[Scaled; 2]; 2]) -> Option<f64> {
    let mut all = weights.as_flattened().iter().chain([&factor]);
    all.all(|x| x.exponent().abs() <= 300).then(|| factor.to_f64())
}

impl WeightedBlocks<Weighed> {
    /// [`Reduction::sift`](crate::block::Reduction::sift), where the probability is the bound itself
    /// under `variant`.
    #[inline]
    pub(in crate::model) fn sift(
        &self,
        variant: Variant,
        block: usize,
        Sieve { kernel, start, cells, words, envelope }: Sieve,
        pairs: &mut [Pair],
    ) -> Option<Sifted> {
        let patch = &self.patches[block];
        let factor = Some(patch.factor).filter(|&factor| factor > 0.0)?;
        self.region(patch).place(kernel, start, cells, pairs);
        let [sources, targets] = self.sides.both().map(Side::slots);
        // This loop is short, so that the cache misses of many pairs overlap.
        for [u, v] in pairs.iter_mut() {
            (*u, *v) = (sources[index(*u)].0, targets[index(*v)].0);
        }
        let spent = self.without_loops(kernel, pairs);
        let (pairs, directed) = (&mut pairs[..spent], self.pairs.directed);
        let kept = judge(kernel, variant, [factor, envelope], directed, words, pairs)?;
        Some(Sifted { spent, kept })
    }
}

/// Replaces `pairs` of slots by the edges that their `words` keep, and returns their number.
/// Returns `None` if any candidate is undecided.
#[inline]
fn judge(
    kernel: Kernel,
    variant: Variant,
    numbers: [f64; 2],
    directed: bool,
    words: &[u64],
    pairs: &mut [Pair],
) -> Option<usize> {
    let [open, dropped] = kernel.run(
        #[inline(always)]
        |_| match variant {
            Variant::Capped => mark(Variant::Capped, numbers, directed, words, pairs),
            Variant::Maxent => mark(Variant::Maxent, numbers, directed, words, pairs),
            Variant::Poisson => mark(Variant::Poisson, numbers, directed, words, pairs),
        },
    );
    (!open).then(|| if dropped { retain(pairs, |[u, _]| u != DROPPED) } else { pairs.len() })
}

/// Turns slots into vertices and marks the rejected pairs. Returns whether any candidate is
/// undecided, and whether any pair is [`DROPPED`]. With a constant `variant`, the loop vectorises.
#[inline(always)]
fn mark(
    variant: Variant,
    [factor, envelope]: [f64; 2],
    directed: bool,
    words: &[u64],
    pairs: &mut [Pair],
) -> [bool; 2] {
    let (mut open, mut dropped) = (0, 0);
    for (pair, &word) in pairs.iter_mut().zip(words) {
        let [x, y] = pair.map(Weighed);
        let p = rough_link(variant, factor * x.rough() * y.rough());
        let excess = p - leading_fraction(word) * envelope;
        open |= u64::from(excess.abs() <= MARGIN * envelope);
        let [u, v] = [x, y].map(|slot| i64::from(slot.vertex()));
        let [u, v] = if directed | (u < v) { [u, v] } else { [v, u] }.map(i64::cast_unsigned);
        let lost = if excess < 0.0 { DROPPED } else { 0 };
        (*pair, dropped) = ([u | lost, v], dropped | lost);
    }
    [open != 0, dropped != 0]
}

/// The probability within 2^-22, with no branch, for q within a factor 2^903 of 1.
///
/// 1 − e^−q is 1 within 2^-28 from 20 up. Below, y = q/32 is at most 5/8, where eight terms of the
/// series leave out y⁹/9!, under 2^-23 of the sum. No doubling g(2y) = g(y)·(2 − g(y)) magnifies that.
#[inline(always)]
fn rough_link(variant: Variant, q: f64) -> f64 {
    let at_most = |most: f64| if q < most { q } else { most };
    match variant {
        Variant::Capped => at_most(1.0),
        Variant::Maxent => q / (1.0 + q),
        Variant::Poisson => {
            const FACTORIALS: [f64; 8] = [1.0, 2.0, 6.0, 24.0, 120.0, 720.0, 5040.0, 40320.0];
            let y = at_most(20.0) / 32.0;
            let series = FACTORIALS.iter().rev().fold(0.0, |rest, k| y * (1.0 / k - rest));
            (0..5).fold(series, |g, _| g * (2.0 - g))
        }
    }
}

#[cfg(test)]
mod tests;
