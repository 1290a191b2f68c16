//! The error that a method is allowed, and how it is shared among draws.

use dashu_int::ops::BitTest;
use dashu_ratio::RBig;

use crate::error::{Error, Result};
use crate::number::rational::{Exact, Rational};

/// A total variation distance of 2^-bits that a method may use up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Epsilon {
    bits: u32,
}

impl Epsilon {
    /// The largest power of two that is at most `epsilon`, which must lie strictly between 0 and 1.
    pub fn new(epsilon: impl Exact) -> Result<Self> {
        let epsilon = epsilon.to_rational("epsilon")?.0;
        if epsilon <= RBig::ZERO || epsilon >= RBig::ONE {
            return Err(Error::invalid("epsilon", "be above 0 and below 1", Rational(epsilon)));
        }
        let inverse = (RBig::ONE / epsilon).ceil();
        let bits = u32::try_from((inverse - 1u8).bit_len()).expect("a parameter's size is limited");
        Ok(Self { bits })
    }

    /// The number b for which the distance is 2^-b.
    pub fn bits(self) -> u32 {
        self.bits
    }

    /// The budget of each of `draws` draws, so that their errors add up to at most this one.
    pub(crate) fn shared_among(self, draws: u128) -> Self {
        Self { bits: self.bits + draws.next_power_of_two().ilog2() }
    }
}

/// 2^-64.
impl Default for Epsilon {
    fn default() -> Self {
        Self { bits: 64 }
    }
}

#[cfg(test)]
mod tests;
