//! Exact sums and products of doubles. Unlike fractions they need no common divisors, and are
//! about ten times as fast.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use dashu_int::ops::Abs;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::cast::index;

/// The number mantissa · 2^exponent.
#[derive(Clone, Debug)]
pub(crate) struct Dyadic {
    mantissa: IBig,
    exponent: isize,
}

impl Dyadic {
    /// The value of a finite double.
    pub(crate) fn new(x: f64) -> Self {
        let bits = x.abs().to_bits();
        if bits == 0 {
            return Self::whole(IBig::ZERO);
        }
        let power = (bits >> 52).saturating_sub(1);
        let digits = (bits - (power << 52)).cast_signed();
        let zeros = digits.trailing_zeros();
        let mantissa = IBig::from(if x < 0.0 { -digits } else { digits } >> zeros);
        let exponent = index(power + u64::from(zeros)).cast_signed() - 1074;
        Self { mantissa, exponent }
    }

    pub(crate) fn whole(mantissa: IBig) -> Self {
        Self { mantissa, exponent: 0 }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.mantissa.is_zero()
    }

    pub(crate) fn abs(self) -> Self {
        Self { mantissa: self.mantissa.abs(), ..self }
    }

    pub(crate) fn pow(&self, power: usize) -> Self {
        Self { mantissa: self.mantissa.pow(power), exponent: self.exponent * power.cast_signed() }
    }

    pub(crate) fn to_ratio(&self) -> RBig {
        let [up, down] = [self.exponent, -self.exponent].map(|e| e.max(0).cast_unsigned());
        RBig::from_parts(&self.mantissa << up, UBig::ONE << down)
    }

    /// The two mantissas scaled to the smaller exponent, and that exponent.
    fn aligned(&self, other: &Self) -> (IBig, IBig, isize) {
        let exponent = self.exponent.min(other.exponent);
        let shifted = |x: &Self| &x.mantissa << (x.exponent - exponent).cast_unsigned();
        (shifted(self), shifted(other), exponent)
    }
}

impl Add for Dyadic {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (a, b, exponent) = self.aligned(&other);
        Self { mantissa: a + b, exponent }
    }
}

impl Sub for Dyadic {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        let (a, b, exponent) = self.aligned(&other);
        Self { mantissa: a - b, exponent }
    }
}

impl Mul for Dyadic {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self { mantissa: self.mantissa * other.mantissa, exponent: self.exponent + other.exponent }
    }
}

impl Ord for Dyadic {
    fn cmp(&self, other: &Self) -> Ordering {
        let (a, b, _) = self.aligned(other);
        a.cmp(&b)
    }
}

impl PartialOrd for Dyadic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Dyadic {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Dyadic {}

#[cfg(test)]
mod tests;
