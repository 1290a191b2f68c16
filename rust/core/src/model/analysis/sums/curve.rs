//! The mean and the variance of a pair's edge, as functions of its product q.

use crate::model::Variant;
use crate::number::{lanes, pow2};

/// The terms of a series that suffice for every curve.
pub(in crate::model) const TERMS: usize = 8;

/// The terms that suffice for the capped curves, which are polynomials.
pub(in crate::model) const CAPPED_TERMS: usize = 2;

/// A function of q that equals a short power series for small q, and a constant for large q.
#[derive(Clone, Copy)]
pub(in crate::model) enum Curve {
    /// The probability p.
    Mean(Variant),
    /// p·(1 − p).
    Variance(Variant),
}

impl Curve {
    pub(in crate::model) fn variant(self) -> Variant {
        let (Self::Mean(variant) | Self::Variance(variant)) = self;
        variant
    }

    /// The value for q from 0 to ∞.
    #[inline]
    pub(in crate::model) fn at(self, q: f64) -> f64 {
        let p = self.variant().link()(q);
        match self {
            Self::Mean(_) => p,
            Self::Variance(Variant::Maxent) => 1.0 / (q + 2.0 + 1.0 / q),
            Self::Variance(_) => p * (1.0 - p),
        }
    }

    /// Up to this q, the [`series`](Self::series) is within a relative 1e-11.
    pub(in crate::model) fn light(self) -> f64 {
        if self.variant() == Variant::Capped { 1.0 } else { 1.0 / 32.0 }
    }

    /// Above this q, the value is that at ∞ within 1e-13.
    pub(super) fn heavy(self) -> f64 {
        match self.variant() {
            Variant::Capped => 1.0,
            Variant::Maxent => pow2(44),
            Variant::Poisson => 32.0,
        }
    }

    /// The coefficients of q, q², and so on.
    pub(in crate::model) fn series<const T: usize>(self) -> [f64; T] {
        let (mut t, mut sign, mut factorial, mut doubled) = (0.0, -1.0, 1.0, 1.0);
        [(); T].map(|()| {
            (t, sign, doubled) = (t + 1.0, -sign, 2.0 * doubled);
            factorial *= t;
            sign * match self {
                Self::Mean(Variant::Capped) => f64::from(t == 1.0),
                Self::Variance(Variant::Capped) => f64::from(t <= 2.0),
                Self::Mean(Variant::Maxent) => 1.0,
                Self::Variance(Variant::Maxent) => t,
                Self::Mean(Variant::Poisson) => 1.0 / factorial,
                Self::Variance(Variant::Poisson) => (doubled - 1.0) / factorial,
            }
        })
    }

    /// Σ mass·curve(q(weight)), where no q is light or heavy.
    #[inline]
    pub(super) fn sum(self, q: impl Fn(f64) -> f64, weights: &[f64], masses: &[f64]) -> f64 {
        // A fit spends its time on the first two.
        match self {
            Self::Mean(Variant::Maxent) => {
                lanes::sum(masses, weights, |m, y| m * (q(y) / (1.0 + q(y))))
            }
            Self::Variance(Variant::Maxent) => {
                lanes::sum(masses, weights, |m, y| m * (q(y) / ((1.0 + q(y)) * (1.0 + q(y)))))
            }
            _ => lanes::sum(masses, weights, |m, y| m * self.at(q(y))),
        }
    }
}

/// `factor`·x, `factor`·x², and so on.
#[inline(always)]
pub(in crate::model) fn powers<const T: usize>(factor: f64, x: f64) -> [f64; T] {
    let mut power = factor;
    [(); T].map(|()| {
        power *= x;
        power
    })
}

/// The product of two series, term by term.
#[inline(always)]
pub(in crate::model) fn termwise<const T: usize>(a: [f64; T], b: [f64; T]) -> [f64; T] {
    std::array::from_fn(|t| a[t] * b[t])
}

/// The sum of two series.
#[inline(always)]
pub(in crate::model) fn plus<const T: usize>(a: [f64; T], b: [f64; T]) -> [f64; T] {
    std::array::from_fn(|t| a[t] + b[t])
}
