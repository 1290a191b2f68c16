//! A pair's exact probability, and the comparison of a uniform with it.

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::number::interval::Interval;
use crate::number::log_sum::LogSum;
use crate::random::Uniform;

/// A pair's exact probability.
#[derive(Clone, Debug)]
pub enum Chance {
    /// This number, clamped to [0, 1].
    Clamped(RBig),
    /// 1 − e^−q for this q ≥ 0.
    Poisson(RBig),
    /// A function of a q > 0 that may be irrational, given as ln q.
    Logarithmic(Link, LogSum),
}

/// A function from q to a probability.
#[derive(Clone, Copy, Debug)]
pub enum Link {
    /// min(q, 1).
    Capped,
    /// q/(1 + q).
    Maxent,
    /// 1 − e^−q.
    Poisson,
}

impl Link {
    /// Encloses ln q for the least q whose probability is `p`, if `p` is above 0 and has one.
    fn ln_inverse(self, p: &RBig, precision: usize) -> Option<Interval> {
        match self {
            _ if p.is_zero() => None,
            Self::Capped => Some(Interval::ln(p, precision)),
            _ if p.is_one() => None,
            Self::Maxent => Some(Interval::ln(&(p / (RBig::ONE - p)), precision)),
            Self::Poisson => {
                let finer = precision + (RBig::ONE / p).ceil().bit_len();
                let Interval { low, high } = -Interval::ln(&(RBig::ONE - p), finer);
                let ln = |q| Interval::ln(&RBig::from_parts(q, UBig::ONE << finer), precision);
                (low > IBig::ZERO).then(|| Interval { low: ln(low).low, high: ln(high).high })
            }
        }
    }
}

impl Chance {
    pub(crate) fn to_f64(&self) -> f64 {
        match self {
            Self::Clamped(p) => p.to_f64().value().clamp(0.0, 1.0),
            // Shown to the user, and never part of a decision.
            Self::Poisson(q) => -(-q.to_f64().value()).exp_m1(),
            Self::Logarithmic(link, ln_q) => match (link, ln_q.rounded_exp()) {
                (Link::Capped, q) => q.min(1.0),
                (Link::Maxent, q) => 1f64.min(q / (1.0 + q)),
                (Link::Poisson, q) => -(-q).exp_m1(),
            },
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
            // Each link grows with q, so x < link(q) exactly when ln link⁻¹(x) < ln q.
            Self::Logarithmic(link, ln_q) => uniform.settle(|low, high, precision| {
                let threshold = ln_q.enclose(precision);
                let bar = |u: RBig| link.ln_inverse(&(u * envelope), precision);
                if bar(high).is_some_and(|bar| bar.precedes(&threshold)) {
                    return Some(true);
                }
                threshold.precedes(&bar(low)?).then_some(false)
            }),
        }
    }
}
