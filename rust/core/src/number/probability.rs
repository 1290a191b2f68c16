//! A probability, exact for refinement and approximate for the filters.

use dashu_ratio::RBig;

use super::rational::{Exact, Rational, ratio};
use super::scaled::Scaled;
use crate::error::{Error, Result};
use crate::system::floats::with_default_floats;

/// A number in [0, 1] that is cheap to copy.
#[derive(Clone, Copy, Debug)]
pub struct Probability<'a> {
    /// The number within 3.1u, or 0 if it is below 2^-1022.
    pub(crate) p: f64,
    /// One minus the number, as accurately.
    pub(crate) q: f64,
    /// The exact value, or `None` if `p` is exact.
    fraction: Option<&'a RBig>,
}

impl Probability<'_> {
    #[inline]
    pub(crate) fn double(p: f64) -> Self {
        debug_assert!((0.0..=1.0).contains(&p));
        Self { p, q: 1.0 - p, fraction: None }
    }

    pub(crate) fn exact(&self) -> RBig {
        self.fraction.map_or_else(|| ratio(self.p), RBig::clone)
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        self.fraction.map_or(self.p == 0.0, RBig::is_zero)
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        self.fraction.map_or(self.q == 0.0, RBig::is_one)
    }
}

/// A parameter that has been checked to be a probability.
#[derive(Clone, Debug)]
pub(crate) struct CheckedProbability {
    fraction: RBig,
    p: f64,
    q: f64,
}

impl CheckedProbability {
    pub(crate) fn new(argument: &str, value: &impl Exact) -> Result<Self> {
        let fraction = value.to_rational(argument)?.0;
        if fraction < RBig::ZERO || fraction > RBig::ONE {
            return Err(Error::invalid(argument, "be from 0 to 1", Rational(fraction)));
        }
        let rounded = |x: &RBig| Scaled::of_ratio(x).to_f64();
        let [p, q] =
            with_default_floats(|| Ok([&fraction, &(RBig::ONE - &fraction)].map(rounded)))?;
        Ok(Self { fraction, p, q })
    }

    pub(crate) fn get(&self) -> Probability<'_> {
        Probability { p: self.p, q: self.q, fraction: Some(&self.fraction) }
    }
}

#[cfg(test)]
mod tests;
