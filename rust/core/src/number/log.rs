//! Logarithms in doubles, with proved error and no call to libm.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2};

use dashu_int::UBig;

use super::scaled::Scaled;
use super::{Estimate, pow2};
use crate::cast::leading_fraction;

/// The largest |s| for which [`series_tail`] is accurate: just above (√2 − 1)/(√2 + 1).
pub(crate) const SERIES_LIMIT: f64 = 0.1716;

/// Whether a · b + c is one instruction. Every bound here holds either way.
#[derive(Clone, Copy)]
pub(crate) struct Fused(pub(crate) bool);

impl Fused {
    #[inline(always)]
    pub(crate) fn mul_add(self, a: f64, b: f64, c: f64) -> f64 {
        if self.0 { a.mul_add(b, c) } else { a * b + c }
    }
}

/// A(z), where ln((1 + s)/(1 − s)) = s·(2 + s²·A(s²)), for |s| ≤ [`SERIES_LIMIT`].
///
/// With z = s² < 0.0295, the terms left out of z·A sum to less than 2z⁹/(19·(1 − z)) < 2·8.3u.
/// The terms are paired so that few operations wait for each other.
#[inline(always)]
pub(crate) fn series_tail(z: f64, fused: Fused) -> f64 {
    let pair = |odd: f64| fused.mul_add(z, 2.0 / (odd + 2.0), 2.0 / odd);
    let four = |odd: f64| fused.mul_add(z * z, pair(odd + 4.0), pair(odd));
    fused.mul_add((z * z) * (z * z), four(11.0), four(3.0))
}

/// ln((1 + s)/(1 − s)) / s within 9.4u, for |s| ≤ [`SERIES_LIMIT`]: 8.3u from the series, u from
/// the last addition, and under 0.1u from z·A, which is 1% of the sum and accurate to 7u.
#[inline(always)]
pub(crate) fn ln_over_s(s: f64, fused: Fused) -> f64 {
    fused.mul_add(s * s, series_tail(s * s, fused), 2.0)
}

/// For a normal positive x = m·2^e with m in [√½, √2): (m − 1)/(m + 1) within 2u, as m − 1 is exact;
/// e; and e + 1023.
#[inline(always)]
pub(crate) fn reduced(x: f64) -> (f64, f64, u64) {
    let least = FRAC_1_SQRT_2.to_bits();
    let shifted = x.to_bits() + (1f64.to_bits() - least);
    let (m, biased) = (f64::from_bits(shifted % (1 << 52) + least), shifted >> 52);
    let e = f64::from_bits(biased | pow2(52).to_bits()) - (pow2(52) + 1023.0);
    ((m - 1.0) / (m + 1.0), e, biased)
}

/// ln x within 18u, for a normal positive `x`, and the biased exponent that was split off.
///
/// From the s of [`reduced`], ln m is within 2.1u + 9.4u + u = 12.5u. If e = 0 that is all.
/// Otherwise |ln m| ≤ |ln x| and |e·ln 2| ≤ 2·|ln x|; the latter is within 2u, and the sum rounds
/// once: 12.5u + 4u + u < 18u.
#[inline(always)]
fn ln_and_exponent(x: f64, fused: Fused) -> (f64, u64) {
    let (s, e, biased) = reduced(x);
    (fused.mul_add(s, ln_over_s(s, fused), e * LN_2), biased)
}

/// ln x within 18u, for a normal positive `x`. The result is the same on every machine.
#[inline(always)]
pub(crate) fn ln(x: f64) -> f64 {
    ln_and_exponent(x, Fused(false)).0
}

/// ln x within 20u, for any finite `x` ≥ 0: it is −∞ at 0. It vectorises, and is the same on every
/// machine.
#[inline(always)]
pub(crate) fn ln_any(x: f64) -> f64 {
    let (factor, shift) = if x < f64::MIN_POSITIVE { (pow2(64), 64.0 * LN_2) } else { (1.0, 0.0) };
    let value = ln(x * factor) - shift;
    if x == 0.0 { f64::NEG_INFINITY } else { value }
}

/// ln x for a positive `x`, within 22u: beyond the doubles, the exponent's term dominates.
pub(crate) fn ln_scaled(x: Scaled) -> f64 {
    match x.exponent() {
        -1000..1000 => ln(x.to_f64()),
        exponent => ln(x.mantissa()) + exponent as f64 * LN_2,
    }
}

/// |ln(a/b)| within 32u, for positive integers.
///
/// Near 1, s = |a − b|/(a + b) is within 3.1u and the result within 3.2u + 9.4u + u. Elsewhere the
/// logarithm exceeds 0.34, so the 3.1u in the quotient adds under 9.2u to [`ln_scaled`]'s 22u.
pub(crate) fn ln_quotient(a: &UBig, b: &UBig) -> Scaled {
    let (large, small) = if a > b { (a, b) } else { (b, a) };
    let s = Scaled::of_integer(&(large - small)) / Scaled::of_integer(&(a + b));
    if s.to_f64() <= SERIES_LIMIT {
        s * Scaled::new(ln_over_s(s.to_f64(), Fused(false)))
    } else {
        Scaled::new(ln_scaled(Scaled::of_integer(large) / Scaled::of_integer(small)))
    }
}

/// ln U, for any uniform U whose first 64 bits are `word`. The error bound reserves 32u of the
/// value for the caller's own roundings.
///
/// The leading 52 bits give x ≤ U < x + 2^-52, so ln U − ln x < 2^-52/x. With x = m·2^e, m ≥ √½ and
/// t = 2^(−51−e), that is below 0.71t. And |ln x| ≤ (|e| + ½)·ln 2, so 18u + 32u of it is at most
/// 6.5t, at e = −1. The error is 8t. At x = 0 it is 2^975, which settles nothing.
#[inline(always)]
pub(crate) fn ln_uniform(word: u64, fused: Fused) -> Estimate {
    let (value, biased) = ln_and_exponent(leading_fraction(word), fused);
    Estimate { value, error: f64::from_bits((2 * 1023 - 48 - biased) << 52) }
}

#[cfg(test)]
mod tests;
