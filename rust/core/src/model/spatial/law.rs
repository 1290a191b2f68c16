//! The probability of one pair: exactly, and in doubles with an error bound.
//!
//! The *bracket* is scale · w_u · w_v · f(d), so that q = bracket^power.

use dashu_ratio::RBig;

use super::space::Space;
use super::{Decay, SpatialOptions};
use crate::block::{Chance, Link};
use crate::cast::floor_usize;
use crate::error::Result;
use crate::model::Variant;
use crate::model::input::Scale;
use crate::number::dyadic::Dyadic;
use crate::number::exp::exp;
use crate::number::log::ln_scaled;
use crate::number::log_sum::LogSum;
use crate::number::rational::ratio;
use crate::number::scaled::Scaled;
use crate::number::{Estimate, pow2};

const U: f64 = pow2(-53);

/// An exponential decay's −ln f is clamped to this. Any power of such a bracket is far below
/// 2^-1000.
pub(super) const MAX_FALL: f64 = pow2(200);

/// The two vertices of a pair.
#[derive(Clone, Copy)]
pub(super) struct Ends<'a> {
    pub(super) points: [&'a [f64]; 2],
    pub(super) weights: [f64; 2],
}

/// Checked options.
#[derive(Clone, Debug)]
pub(super) struct Law {
    pub(super) options: SpatialOptions,
    pub(super) space: Space,
    pub(super) scale: Scale,
    /// Infinite if there is none.
    pub(super) radius: f64,
    /// Whether every probability is 0 or 1, according to whether the bracket is below 1.
    pub(super) is_threshold: bool,
}

impl Law {
    pub(super) fn new(options: SpatialOptions, dim: usize, is_weighted: bool) -> Result<Self> {
        options.check(dim)?;
        let scale = Scale::new(&options.scale)?;
        let is_constant = options.decay.is_none() && !is_weighted;
        let is_certain =
            is_constant && options.variant == Variant::Capped && scale.exact >= RBig::ONE;
        Ok(Self {
            space: Space::new(&options, dim),
            radius: options.radius.unwrap_or(f64::INFINITY),
            is_threshold: is_certain || options.power == f64::INFINITY,
            scale,
            options,
        })
    }

    /// ln scale, within 22u of itself and 4u. The scale must not be 0.
    pub(super) fn ln_scale(&self) -> f64 {
        ln_scaled(self.scale.rounded)
    }

    /// The measure at the radius, rounded once.
    pub(super) fn radius_measure(&self) -> f64 {
        if self.space.degree() == 2 { self.radius * self.radius } else { self.radius }
    }

    /// The exact probability.
    pub(super) fn chance(&self, ends: Ends) -> Chance {
        let measure = self.space.exact_measure(ends.points);
        let certain = |is_edge: bool| Chance::Clamped(u8::from(is_edge).into());
        if self.scale.exact.is_zero() || ends.weights.contains(&0.0) || !self.reaches(&measure) {
            return certain(false);
        }
        if self.is_threshold {
            return certain(self.bracket_is_at_least_1(&measure, ends.weights));
        }
        if measure.is_zero() && matches!(self.options.decay, Some(Decay::Power { .. })) {
            return certain(true);
        }
        let ln_q = self.exact_ln(&measure, ends.weights, ratio(self.options.power));
        match (ln_q.rational_exp(), self.options.variant) {
            (Some(q), variant) => variant.chance(q),
            (None, Variant::Capped) => Chance::Logarithmic(Link::Capped, ln_q),
            (None, Variant::Maxent) => Chance::Logarithmic(Link::Maxent, ln_q),
            (None, Variant::Poisson) => Chance::Logarithmic(Link::Poisson, ln_q),
        }
    }

    /// Whether a pair with this `measure` is within the radius.
    fn reaches(&self, measure: &Dyadic) -> bool {
        self.radius == f64::INFINITY
            || *measure <= Dyadic::new(self.radius).pow(self.space.degree())
    }

    /// `power` · ln bracket, for a bracket that is finite and above 0.
    fn exact_ln(&self, measure: &Dyadic, [a, b]: [f64; 2], power: RBig) -> LogSum {
        let (measure, degree) = (measure.to_ratio(), self.space.degree());
        let mut terms = vec![(power.clone(), &self.scale.exact * ratio(a) * ratio(b))];
        let squared_distance = || if degree == 2 { measure.clone() } else { measure.sqr() };
        let square = match self.options.decay {
            None => RBig::ZERO,
            Some(Decay::Exponential { length }) => {
                (power / ratio(length)).sqr() * squared_distance()
            }
            Some(Decay::Gaussian { sigma }) => {
                (power * squared_distance() / (ratio(sigma).sqr() * RBig::from(2u8))).sqr()
            }
            Some(Decay::Power { exponent }) => {
                terms.push((-power * ratio(exponent) / RBig::from(degree), measure));
                RBig::ZERO
            }
        };
        LogSum { terms, square }
    }

    /// Decides a threshold exactly, for a scale and `weights` above 0. A tie counts.
    fn bracket_is_at_least_1(&self, measure: &Dyadic, weights: [f64; 2]) -> bool {
        let [a, b] = weights.map(Dyadic::new);
        let above = Dyadic::whole(self.scale.exact.numerator().clone()) * a * b;
        let below = Dyadic::whole(self.scale.exact.denominator().clone().into());
        match self.options.decay {
            Some(Decay::Power { exponent }) => {
                // above/below ≥ measure^(exponent/degree), and that power is x/y.
                let (x, y) = (floor_usize(4.0 * exponent), 4 * self.space.degree());
                let common = (x | y).trailing_zeros();
                above.pow(y >> common) >= below.pow(y >> common) * measure.pow(x >> common)
            }
            // The logarithm of a fraction is 0 or transcendental, so there is no tie.
            Some(_) if !measure.is_zero() => {
                self.exact_ln(measure, weights, RBig::ONE).is_positive()
            }
            _ => above >= below,
        }
    }

    /// The relative error allowed in a distance or its square, with 32u to spare.
    pub(super) fn tolerance(&self) -> f64 {
        (2 * self.space.halves.len() + 40) as f64 * U
    }

    /// ln bracket, for a `distance` that is within (D + 4)u. It may be infinite, and is then exact.
    ///
    /// The product is within 5.1u, so its logarithm is within 22u of itself and 5.2u. The fall
    /// −ln f is within (2D + 11)u of itself if it is d/length or d²/2σ². If it is k·ln d, it is
    /// within 23u of itself and k·(D + 5)u. The difference, and a product with the power, add 2u.
    fn ln_bracket(&self, distance: Scaled, [a, b]: [f64; 2]) -> Estimate {
        let product = self.scale.rounded * Scaled::new(a) * Scaled::new(b);
        let over = |length| (distance / Scaled::new(length)).to_f64();
        let (fall, slope) = match self.options.decay {
            _ if product.is_zero() => return Estimate { value: f64::NEG_INFINITY, error: 0.0 },
            None => (0.0, 0.0),
            Some(Decay::Exponential { length }) => (over(length).min(MAX_FALL), 0.0),
            Some(Decay::Gaussian { sigma }) => {
                ((over(sigma) * over(sigma) / 2.0).min(MAX_FALL), 0.0)
            }
            Some(Decay::Power { .. }) if distance.is_zero() => {
                return Estimate { value: f64::INFINITY, error: 0.0 };
            }
            Some(Decay::Power { exponent }) => (exponent * ln_scaled(distance), exponent),
        };
        let rise = ln_scaled(product);
        let error = self.tolerance() * (rise.abs() + fall.abs() + 1.0 + slope);
        Estimate { value: rise - fall, error }
    }

    /// Whether two `points`, which are about `distance` apart, are within the radius.
    fn is_within_radius(&self, points: [&[f64]; 2], distance: Scaled) -> bool {
        if self.radius == f64::INFINITY || distance.is_zero() {
            return true;
        }
        let margin = Scaled::new(self.radius) / distance;
        let known = Estimate { value: 1.0, error: self.tolerance() };
        let settled = known.is_below(Estimate { value: margin.to_f64(), error: 0.0 });
        settled.unwrap_or_else(|| self.reaches(&self.space.exact_measure(points)))
    }

    /// Whether a pair of a threshold model is an edge. It is exact.
    pub(super) fn is_edge(&self, ends: Ends) -> bool {
        let distance = self.space.distance(ends.points);
        if !self.is_within_radius(ends.points, distance) {
            return false;
        }
        if self.options.power != f64::INFINITY {
            return true;
        }
        let settled = Estimate::default().is_below(self.ln_bracket(distance, ends.weights));
        settled.unwrap_or_else(|| {
            self.bracket_is_at_least_1(&self.space.exact_measure(ends.points), ends.weights)
        })
    }

    /// The probability, as [`Reduction::estimate`](crate::block::Reduction::estimate) wants it.
    pub(super) fn estimate(&self, ends: Ends) -> Estimate {
        if self.is_threshold {
            return Estimate { value: self.is_edge(ends).into(), error: 0.0 };
        }
        let distance = self.space.distance(ends.points);
        if !self.is_within_radius(ends.points, distance) {
            return Estimate::default();
        }
        self.linked(self.ln_bracket(distance, ends.weights))
    }

    /// The probability for an estimate of ln bracket, under a finite power.
    ///
    /// With ln q within e ≤ 2^-8, q is within 1.002e and the (3·|ln q| + 8)u of the exponential.
    /// The link adds 64u. Below e^−694 < 2^-1000 the probability counts as 0, and from q = e^80
    /// on it is within 2^-115 of 1.
    fn linked(&self, ln_bracket: Estimate) -> Estimate {
        let [ln_q, error] = [ln_bracket.value, ln_bracket.error].map(|x| x * self.options.power);
        if ln_q + error < -694.0 {
            Estimate::default()
        } else if ln_q - error > 80.0 {
            Estimate { value: 1.0, error: pow2(-100) }
        } else if error > pow2(-8) {
            Estimate { value: 0.5, error: 1.0 }
        } else {
            let error = 1.02 * error + (4.0 * ln_q.abs() + 80.0) * U;
            Estimate::relative(self.options.variant.link()(exp(ln_q)), error)
        }
    }

    /// About the probability of a pair at `distance` whose weights have this `product`.
    pub(super) fn probability_at(&self, distance: f64, product: f64) -> f64 {
        if !(distance >= 0.0 && product >= 0.0) {
            return f64::NAN;
        }
        let [distance, product] = [distance, product].map(|x| x.min(f64::MAX));
        let Estimate { value, error } = self.ln_bracket(Scaled::new(distance), [product, 1.0]);
        if distance > self.radius {
            0.0
        } else if self.options.power == f64::INFINITY {
            f64::from(value + error >= 0.0)
        } else {
            self.linked(Estimate { value, error: 0.0 }).value
        }
    }
}
