//! A bound on the probabilities between two nodes, for many pairs of nodes at once.
//!
//! Its bits are part of the stream version, so it uses no libm and no fused operation.

use std::f64::consts::LOG2_E;

use super::law::{Law, MAX_FALL};
use super::space::{SAFE, greater, lesser};
use super::tree::Tree;
use super::{Decay, Metric};
use crate::cast::{BIAS, whole};
use crate::number::log::ln_any;
use crate::number::pow2;

/// The most pairs of nodes that are bounded at once.
pub(super) const GROUP: usize = 128;

/// Which hypothetical pair of vertices to evaluate for a pair of nodes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Case {
    /// The nearest and heaviest. No real pair has a greater probability.
    Best,
    /// The farthest, and as light as splitting can make them. It only guides the splitting, and
    /// need not be a true bound.
    Worst,
}

/// Writes the probability of a `case` for each of `pairs` of nodes, rounded up.
///
/// Let t = (2D + 40)u be the law's tolerance. Between the boxes, each gap is within 2u, as between
/// two points, so the distance is within (D + 4)u and is lowered by t. If its square is out of
/// range, the widest gap stands in, which is no longer. Each term of ln bracket is then within 23u
/// of itself, and the scale's is off by 4u more. The sum, and its product with the power, add 6u of
/// the terms' sizes. So t times those sizes and 1 covers it all.
#[inline(always)]
pub(super) fn bound(law: &Law, tree: &Tree, case: Case, pairs: &[[u32; 2]], bounds: &mut [f64]) {
    let (mut distances, tolerance) = ([0.0; GROUP], law.tolerance());
    let (distances, bounds) = (&mut distances[..pairs.len()], &mut bounds[..pairs.len()]);
    least_distances(law, tree, case, pairs, distances);

    let ln_scale = law.ln_scale();
    let ln_scale = ln_scale + tolerance * (ln_scale.abs() + 1.0);
    if tree.order.ln_weights.is_empty() {
        bounds.fill(ln_scale);
    } else {
        for (bound, pair) in bounds.iter_mut().zip(pairs) {
            let [a, b] = [&tree.nodes[pair[0] as usize], &tree.nodes[pair[1] as usize]];
            let spread = if case == Case::Best { 0.0 } else { f64::from(a.spread + b.spread) };
            let error = tolerance * (a.heaviest.abs() + b.heaviest.abs());
            *bound = (a.heaviest + b.heaviest) + (ln_scale + error) - spread;
        }
    }

    let both = bounds.iter_mut().zip(&*distances);
    let lower = |bound: &mut f64, fall: f64| *bound -= fall - tolerance * fall.abs();
    match law.options.decay {
        None => {}
        Some(Decay::Exponential { length }) => {
            both.for_each(|(bound, d)| lower(bound, lesser(d / length, MAX_FALL)));
        }
        Some(Decay::Gaussian { sigma }) => {
            both.for_each(|(bound, d)| {
                lower(bound, lesser((d / sigma) * (d / sigma) * 0.5, MAX_FALL))
            });
        }
        Some(Decay::Power { exponent }) => {
            for (bound, &d) in both {
                lower(bound, exponent * ln_any(d));
            }
        }
    }

    // No variant's probability exceeds q.
    let (both, factor) = (bounds.iter_mut().zip(&*distances), law.options.power * LOG2_E);
    let within = |d: f64, p: f64| if d <= law.radius { p } else { 0.0 };
    if law.is_threshold {
        both.for_each(|(bound, &d)| *bound = within(d, if *bound >= 0.0 { 1.0 } else { 0.0 }));
    } else {
        both.for_each(|(bound, &d)| *bound = within(d, above_exp2(*bound * factor)));
    }
}

#[inline(always)]
fn least_distances(law: &Law, tree: &Tree, case: Case, pairs: &[[u32; 2]], distances: &mut [f64]) {
    let (mut gaps, mut widest, dim) = ([0.0; GROUP], [0.0; GROUP], law.space.halves.len());
    let (gaps, widest) = (&mut gaps[..pairs.len()], &mut widest[..pairs.len()]);
    for (axis, &half) in law.space.halves.iter().enumerate() {
        for (gap, &[a, b]) in gaps.iter_mut().zip(pairs) {
            let (a, b) = (tree.boxes[a as usize * dim + axis], tree.boxes[b as usize * dim + axis]);
            *gap = if case == Case::Best {
                let direct = greater(greater(a[0] - b[1], b[0] - a[1]), 0.0);
                lesser(direct, (half - greater(a[1], b[1])) + (half + lesser(a[0], b[0])))
            } else {
                lesser(greater(a[1] - b[0], b[1] - a[0]), half)
            };
        }
        law.space.add_gaps(distances, gaps);
        widest.iter_mut().zip(&*gaps).for_each(|(widest, &gap)| *widest = gap.max(*widest));
    }
    let (is_squared, shrink) = (law.space.metric == Metric::Euclidean, 1.0 - law.tolerance());
    for (distance, &widest) in distances.iter_mut().zip(&*widest) {
        let is_safe = (*SAFE.start() <= *distance) & (*distance <= *SAFE.end());
        let root = if is_squared { distance.sqrt() } else { *distance };
        *distance = shrink * if is_safe { root } else { lesser(widest, f64::MAX) };
    }
}

/// At least 2^x and at most 1% more, but held within about [2^-200, 1].
///
/// On [0, 1], the chord 1 + f exceeds 2^f by at least (1 − ln 2)·f·(1 − f). The last factor covers
/// the roundings.
#[inline(always)]
fn above_exp2(x: f64) -> f64 {
    let x = lesser(greater(x, -200.0), 0.0);
    let biased = (x - 0.5) + BIAS;
    let f = x - (biased - BIAS);
    let octave = f64::from_bits(whole(biased).wrapping_add(1023).cast_unsigned() << 52);
    lesser((1.0 + f - 0.3 * f * (1.0 - f)) * octave * (1.0 + pow2(-40)), 1.0)
}
