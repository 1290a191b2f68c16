//! The filter of the models whose q is a product of a few doubles.

use crate::block::{Pair, TOLERANCE};
use crate::kernel::Kernel;
use crate::model::Variant;
use crate::number::Estimate;
use crate::number::scaled::Scaled;

/// Estimates each pair's probability, where q is `scale`, within 3.1u, times its three `factors`.
///
/// Three multiplications leave q within 6.2u and the link adds 64u, well inside the tolerance.
/// Doubles round the first two products as [`Scaled`] does if both are normal; a `scale` beyond the
/// doubles makes the second 0, ∞ or NaN. The last product may leave their range: an error below
/// 2^-1022 need not be counted, and every link is 1 within u from 2^1023 up.
#[inline(always)]
pub(in crate::model) fn estimate_products(
    kernel: Kernel,
    variant: Variant,
    scale: Scaled,
    factors: impl Fn(Pair) -> [f64; 3],
    pairs: &[Pair],
    estimates: &mut [Estimate],
) {
    // This loop is short, so that the cache misses of many pairs overlap.
    let (double, mut in_range) = (scale.to_f64(), true);
    for (estimate, &pair) in estimates.iter_mut().zip(pairs) {
        let [a, b, c] = factors(pair);
        let scaled = a * b * double;
        in_range &= (a * b >= f64::MIN_POSITIVE) & (f64::MIN_POSITIVE..=f64::MAX).contains(&scaled);
        estimate.value = scaled * c;
    }
    if !in_range {
        for (estimate, &pair) in estimates.iter_mut().zip(pairs) {
            let [a, b, c] = factors(pair).map(Scaled::new);
            estimate.value = (a * b * scale * c).to_f64();
        }
    }
    kernel.run(
        #[inline(always)]
        |_| match variant {
            Variant::Capped => link_all(Variant::Capped, estimates),
            Variant::Maxent => link_all(Variant::Maxent, estimates),
            Variant::Poisson => link_all(Variant::Poisson, estimates),
        },
    );
}

/// Turns each q into a probability. With a constant `variant`, the loop vectorises.
#[inline(always)]
fn link_all(variant: Variant, estimates: &mut [Estimate]) {
    for estimate in estimates {
        *estimate = Estimate::relative(variant.link()(estimate.value), TOLERANCE);
    }
}

#[cfg(test)]
mod tests;
