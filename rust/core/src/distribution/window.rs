//! The range of counts that the chain is confined to. Confining it is the chain's only error.

use super::epsilon::Epsilon;
use crate::cast::truncate_i64;
use crate::number::pow2;
use crate::number::scaled::Scaled;

/// The counts from `low` to `high`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    pub(super) low: i64,
    pub(super) high: i64,
}

impl Window {
    /// A window that a binomial leaves with probability at most `epsilon`. It has `trials` trials
    /// (or more, if that is `i64::MAX`) and a mean μ < 2^32 that `mean` gives within 16u + 2^-900.
    ///
    /// Fact 1 of the paper: P(|X − μ| > Δ) < ε for Δ ≥ √(4·max(μ, 4L)·L) and L ≥ ln(2/ε). Since
    /// 0.7 exceeds ln 2 by 1%, far more than the roundings, L and Δ are upper bounds. The 2 covers
    /// the fractions cut from Δ and μ.
    pub(super) fn new(trials: i64, mean: f64, epsilon: Epsilon) -> Self {
        let log = 0.7 * f64::from(epsilon.bits() + 1);
        let reach = truncate_i64((4.0 * mean.max(4.0 * log) * log).sqrt()) + 2;
        let centre = truncate_i64(mean);
        let (low, high) = ((centre - reach).max(0), (centre + reach).min(trials));
        Self { low, high: if low == 0 { small_mean_top(mean, high, epsilon) } else { high } }
    }
}

/// The least k ≤ `high` that X is shown to exceed with probability at most ε, or else `high`.
///
/// Fact 1 never gives a window under 4L wide, which models with millions of nearly empty blocks
/// cannot afford. By the union bound P(X > k) ≤ μ^(k+1)/(k+1)!. Asking for ε/2 covers the
/// roundings.
fn small_mean_top(mean: f64, high: i64, epsilon: Epsilon) -> i64 {
    let allowed = Scaled::ONE.shifted(-1 - i64::from(epsilon.bits()));
    let mean = mean + pow2(-899);
    let mut tail = Scaled::ONE;
    let enough = |&k: &i64| {
        tail = tail * Scaled::new(mean / (k + 1) as f64);
        tail <= allowed
    };
    (0..high).find(enough).unwrap_or(high)
}

#[cfg(test)]
mod tests;
