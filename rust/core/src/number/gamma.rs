//! Logarithms of factorials, from Stirling's series.
//!
//! ln Γ(z) = (z − ½)·ln z − z + ½·ln 2π + δ(z), where δ(z) = 1/(12z) − 1/(360z³) + … For real
//! z > 0, cutting that series errs by less than the first term left out.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::interval::Interval;
use super::log::{Fused, SERIES_LIMIT, ln, ln_quotient, series_tail};
use super::scaled::Scaled;
use super::{Estimate, pow2};
use crate::cast::floor_u64;

/// Encloses ln Γ(z) − ½·ln 2π, for z ≥ 1. The constant cancels from every ratio.
pub(crate) fn ln_gamma(z: &UBig, precision: usize) -> Interval {
    // Γ(z) = Γ(z + 1)/z moves z up to where the terms fall below 2^-precision before the series
    // starts to diverge.
    let (mut z, mut divisor) = (z.clone(), UBig::ONE);
    while z < UBig::from(precision) {
        divisor *= &z;
        z += 1u8;
    }
    let ln_z = Interval::ln(&RBig::from(z.clone()), precision);
    let mut sum = ln_z.times(&(z.as_ibig() * 2 - 1)).halved()
        - Interval::quotient(z.as_ibig(), &UBig::ONE, precision)
        - Interval::ln(&RBig::from(divisor), precision);
    for (j, tangent) in (1usize..).zip(tangent_numbers()) {
        let weight = UBig::ones(2 * j) * (2 * j - 1) * z.pow(2 * j - 1);
        let term = Interval::quotient(tangent.as_ibig(), &(weight << (2 * j)), precision);
        if term.low.is_zero() {
            break;
        }
        sum = if j % 2 == 1 { sum + term } else { sum - term };
    }
    sum + Interval { low: IBig::NEG_ONE, high: IBig::ONE }
}

/// T = 1, 2, 16, 272, …, by Seidel's triangle. Term j of δ is ±T_j / ((2j−1)·4^j·(4^j−1)·z^(2j−1)).
fn tangent_numbers() -> impl Iterator<Item = UBig> {
    let rows = std::iter::successors(Some(vec![UBig::ONE]), |row| {
        let sums = row.iter().rev().scan(UBig::ZERO, |sum, entry| {
            *sum += entry;
            Some(sum.clone())
        });
        Some(std::iter::once(UBig::ZERO).chain(sums).collect())
    });
    rows.skip(1).step_by(2).filter_map(|mut row| row.pop())
}

/// G = ln Γ(w) − ln Γ(z) − y·ln z, where y = w − z, for w, z ≥ 1.
///
/// By Stirling, G = (w − ½)·ln(w/z) − y + δ(w) − δ(z). The first two terms nearly cancel when w is
/// near z. With s = y/(w + z) and ln(w/z) = 2s·(1 + s²A), they equal
/// y·s·(1 + (1 + s)·s·A) − s·(1 + s²A), where nothing cancels. There y·s is within 5.2u, and its
/// factor within 60u: the series leaves out at most 8.2u·(1 + s)/|s| < 57u, at the largest |s|.
/// Far from z the logarithm is within 32u and its product within 36u. So 2^-45 = 256u of the terms'
/// sizes covers both cases, and 2^-37 covers the two δ and the term s·(1 + s²A).
pub(crate) fn ln_gamma_excess(z: &UBig, w: &UBig) -> Estimate {
    let (sign, distance) = if w > z { (1.0, w - z) } else { (-1.0, z - w) };
    let y = Scaled::of_integer(&distance);
    let s_size = y / Scaled::of_integer(&(w + z));
    let [z_double, w_double] = [z, w].map(|x| Scaled::of_integer(x).to_f64());
    let (value, size) = if s_size.to_f64() <= SERIES_LIMIT {
        let s = sign * s_size.to_f64();
        let a = series_tail(s * s, Fused(false)) / 2.0;
        let main = (y * s_size).to_f64() * (1.0 + (1.0 + s) * s * a);
        (main - s * (1.0 + s * s * a), main)
    } else {
        let main = (w_double - 0.5) * ln_quotient(w, z).to_f64();
        (sign * (main - y.to_f64()), main + y.to_f64())
    };
    Estimate {
        value: value + (delta(w_double) - delta(z_double)),
        error: size * pow2(-45) + pow2(-37),
    }
}

/// δ(z) within 2^-38.5, for a whole z ≥ 1.
///
/// From 16 up the first term left out is 1/(1680·z⁷) < 2^-38.7. Below, (z − 1)! is an exact double,
/// and the definition's terms are under 40, so they err by less than 2^-42 together.
fn delta(z: f64) -> f64 {
    const HALF_LN_TAU: f64 = 0.918_938_533_204_672_8;
    if z < 16.0 {
        let factorial: u64 = (1..floor_u64(z)).product();
        return ln(factorial as f64) - (z - 0.5) * ln(z) + z - HALF_LN_TAU;
    }
    let r = 1.0 / z;
    r * (1.0 / 12.0 - r * r * (1.0 / 360.0 - r * r / 1260.0))
}

#[cfg(test)]
mod tests;
