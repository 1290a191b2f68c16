//! A pair's exact probability, and the comparison of a uniform with it.

use dashu_int::ops::BitTest;
use dashu_ratio::RBig;

use crate::number::interval::Interval;
use crate::random::Uniform;

/// A pair's exact probability.
#[derive(Clone, Debug)]
pub enum Chance {
    /// This number, clamped to [0, 1].
    Clamped(RBig),
    /// 1 − e^−q for this q ≥ 0.
    Poisson(RBig),
}

impl Chance {
    pub(crate) fn to_f64(&self) -> f64 {
        match self {
            Self::Clamped(p) => p.to_f64().value().clamp(0.0, 1.0),
            // Shown to the user, and never part of a decision.
            Self::Poisson(q) => -(-q.to_f64().value()).exp_m1(),
        }
    }

    /// Whether U · `envelope` is below this probability.
    pub(super) fn exceeds(&self, uniform: &mut Uniform, envelope: &RBig) -> bool {
        match self {
            Self::Clamped(p) => uniform.is_below(&(p / envelope)),
            // x < 1 − e^−q exactly when −q < ln(1 − x).
            Self::Poisson(q) => uniform.settle(|low, high, precision| {
                let precision = precision + (RBig::ONE / envelope).ceil().bit_len();
                let threshold = -Interval::of_ratio(q, precision);
                let [most, least] = [low, high].map(|u| RBig::ONE - u * envelope);
                if !least.is_zero() && threshold.precedes(&Interval::ln(&least, precision)) {
                    return Some(true);
                }
                Interval::ln(&most, precision).precedes(&threshold).then_some(false)
            }),
        }
    }
}
