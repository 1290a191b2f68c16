//! The parameters that several models share, and their checks.

mod matrix;
mod mixing;
mod sides;

use std::ops::RangeInclusive;

use dashu_ratio::RBig;
pub use matrix::Matrix;
pub(crate) use matrix::{agree_to_rounding, asymmetry};
pub(crate) use mixing::Entry;
pub use mixing::Mixing;
pub use sides::Sides;

use crate::error::{Error, Result, entry_count};
use crate::number::rational::{Double, Exact, Rational};
use crate::number::scaled::Scaled;
use crate::system::interrupt;

/// The most vertices that a graph can have: 2^63 − 1.
pub const MAX_VERTICES: u64 = u64::MAX >> 1;

/// The values that the entries of an array may take.
#[derive(Clone, Copy)]
pub(crate) enum Domain {
    Finite,
    NonNegative,
    Probability,
}

impl Domain {
    /// The allowed range, and the requirement to state in an error.
    fn range(self) -> (RangeInclusive<f64>, &'static str) {
        match self {
            Self::Finite => (f64::MIN..=f64::MAX, "be finite"),
            Self::NonNegative => (0.0..=f64::MAX, "be finite and at least 0"),
            Self::Probability => (0.0..=1.0, "be from 0 to 1"),
        }
    }

    pub(crate) fn check_one(self, value: f64, name: impl FnOnce() -> String) -> Result<()> {
        let (range, requirement) = self.range();
        if range.contains(&value) {
            Ok(())
        } else {
            Err(Error::invalid(name(), requirement, Double(value)))
        }
    }

    fn check(self, entries: &[f64], name: impl Fn(usize) -> String) -> Result<()> {
        let range = self.range().0;
        // Counting has no early exit, and so vectorises.
        let is_bad = |entry: &f64| !range.contains(entry);
        for (number, chunk) in entries.chunks(1 << 16).enumerate() {
            interrupt::check()?;
            if chunk.iter().filter(|entry| is_bad(entry)).count() > 0 {
                let index =
                    (number << 16) + chunk.iter().take_while(|entry| !is_bad(entry)).count();
                return self.check_one(entries[index], || name(index));
            }
        }
        Ok(())
    }
}

pub(crate) fn check_weights(argument: &str, weights: &[f64], n: u64) -> Result<()> {
    if weights.len() as u64 != n {
        return Err(Error::invalid(
            argument,
            format!("have {}, one per vertex", entry_count(n)),
            weights.len(),
        ));
    }
    Domain::NonNegative.check(weights, |index| format!("{argument}[{index}]"))
}

pub(crate) fn vertex_count(argument: &str, n: u128) -> Result<u64> {
    let fitting = u64::try_from(n).ok().filter(|&n| n <= MAX_VERTICES);
    fitting.ok_or_else(|| Error::invalid(argument, "be at most 2^63 - 1", n))
}

/// A factor on every pair's probability.
#[derive(Clone, Debug)]
pub(crate) struct Scale {
    pub(crate) exact: RBig,
    /// Within 3.1u.
    pub(crate) rounded: Scaled,
}

impl Scale {
    pub(crate) fn new(scale: &impl Exact) -> Result<Self> {
        let exact = scale.to_rational("scale")?.0;
        if exact < RBig::ZERO {
            return Err(Error::invalid("scale", "be at least 0", Rational(exact)));
        }
        Ok(Self { rounded: Scaled::of_ratio(&exact), exact })
    }
}
