//! Elementary functions that, unlike libm's, give the same bits on every machine.

use std::f64::consts::{LN_2, LOG2_E, PI};

use crate::cast::{BIAS, whole};
use crate::number::pow2;

/// e^x to 13 digits, with x clamped to the range from −708 to 709.
#[inline]
pub(super) fn exp(x: f64) -> f64 {
    let x = x.clamp(-708.0, 709.0);
    let biased = x * LOG2_E + BIAS;
    let rest = x - (biased - BIAS) * LN_2;
    let series = (1..=12).rev().fold(1.0, |tail, k| 1.0 + rest * (1.0 / f64::from(k)) * tail);
    series * pow2(whole(biased))
}

/// `x` to the power `count`.
#[inline]
pub(super) fn whole_power(x: f64, count: usize) -> f64 {
    (0..count).fold(1.0, |product, _| product * x)
}

/// The sine and cosine of an angle of at most a few turns, within 1e-15, and exact at right angles.
pub(super) fn sin_cos(degrees: f64) -> (f64, f64) {
    let biased = degrees / 90.0 + BIAS;
    let x = (degrees - (biased - BIAS) * 90.0) * (PI / 180.0);
    let series = |odd: u32| {
        let divisors = (1..=8).rev().map(|k| f64::from((2 * k - 1 + odd) * (2 * k + odd)));
        divisors.fold(1.0, |tail, divisor| 1.0 - x * x * (1.0 / divisor) * tail)
    };
    let (sin, cos) = (x * series(1), series(0));
    match whole(biased) & 3 {
        0 => (sin, cos),
        1 => (cos, -sin),
        2 => (-sin, -cos),
        _ => (-cos, sin),
    }
}
