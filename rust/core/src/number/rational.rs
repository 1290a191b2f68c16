//! Numeric parameters as exact fractions.

mod text;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
pub(crate) use text::Double;

use crate::cast::index;
use crate::error::{Error, Result};
use crate::system::floats::with_default_floats;

/// The most bits in a parameter's numerator or denominator: about 39,000 decimal digits.
pub const MAX_BITS: usize = 1 << 17;

/// An exact fraction.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rational(pub(crate) RBig);

/// A value that stands for one exact number: a [`Rational`], an integer, a double (its binary
/// value), or text such as `"0.1"`, `"1/3"` or `"1e-400"`.
pub trait Exact {
    /// The exact value. `argument` is the parameter's name, for error messages.
    fn to_rational(&self, argument: &str) -> Result<Rational>;
}

impl Rational {
    /// `numerator` / `denominator`. `argument` is the parameter's name, for error messages.
    pub fn new(argument: &str, numerator: IBig, denominator: UBig) -> Result<Self> {
        if denominator.is_zero() {
            return Err(Error::invalid(argument, "have a denominator above 0", "a division by 0"));
        }
        check_bits(argument, numerator.bit_len().max(denominator.bit_len()))?;
        Ok(Self(RBig::from_parts(numerator, denominator)))
    }

    /// The sum, with no rounding, of the finite non-negative entries of `argument`.
    pub fn sum(argument: &str, values: &[f64]) -> Result<Self> {
        // Each double is an integer below 2^53 times one of 2,046 powers of two.
        let mut by_power = vec![0u128; 2048];
        for (place, &value) in values.iter().enumerate() {
            // Compare bits, since the thread's floating-point mode may treat subnormal numbers as
            // 0.
            if value.to_bits() >= f64::INFINITY.to_bits() && value.to_bits() != 1 << 63 {
                let entry = format!("{argument}[{place}]");
                return Err(Error::invalid(entry, "be finite and at least 0", Double(value)));
            }
            let bits = value.abs().to_bits();
            let power = (bits >> 52).saturating_sub(1);
            by_power[index(power)] += u128::from(bits - (power << 52));
        }
        let terms = by_power.iter().enumerate().filter(|(_, sum)| **sum > 0);
        let total: UBig = terms.map(|(power, &sum)| UBig::from(sum) << power).sum();
        Ok(Self(RBig::from_parts(total.into(), UBig::ONE << 1074)))
    }

    /// The numerator and denominator, in lowest terms.
    pub fn into_parts(self) -> (IBig, UBig) {
        self.0.into_parts()
    }
}

pub(crate) fn check_bits(argument: &str, bits: usize) -> Result<()> {
    if bits <= MAX_BITS {
        return Ok(());
    }
    Err(Error::invalid(argument, format!("fit in {MAX_BITS} bits"), format!("{bits} bits")))
}

/// The exact value of a double that is known to be finite.
pub(crate) fn ratio(x: f64) -> RBig {
    RBig::try_from(x).expect("a finite double")
}

impl Exact for Rational {
    fn to_rational(&self, _: &str) -> Result<Rational> {
        Ok(self.clone())
    }
}

impl Exact for u64 {
    fn to_rational(&self, _: &str) -> Result<Rational> {
        Ok(Rational(RBig::from(*self)))
    }
}

impl Exact for f64 {
    fn to_rational(&self, argument: &str) -> Result<Rational> {
        let refusal = |_| Error::invalid(argument, "be finite", self);
        with_default_floats(|| RBig::try_from(*self).map(Rational).map_err(refusal))
    }
}

#[cfg(test)]
mod tests;
