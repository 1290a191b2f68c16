//! Doubles whose exponent cannot overflow.

use std::ops::{Add, Div, Mul};

use dashu_int::UBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_ratio::RBig;

use super::pow2;

const FRACTION: u64 = (1 << 52) - 1;

/// A non-negative number mantissa · 2^exponent, with the mantissa in [1, 2).
///
/// Each operation rounds once, like a double's, but weights of 1e300 and scales of 1e-600 are safe.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Scaled {
    exponent: i64,
    mantissa: f64,
}

impl Scaled {
    pub(crate) const ZERO: Self = Self { exponent: i64::MIN / 4, mantissa: 0.0 };
    pub(crate) const ONE: Self = Self { exponent: 0, mantissa: 1.0 };

    /// |x| exactly, for a finite `x`.
    #[inline]
    pub(crate) fn new(x: f64) -> Self {
        match (x.abs().to_bits() >> 52).cast_signed() {
            0 if x == 0.0 => Self::ZERO,
            0 => Self::normal(x.abs() * pow2(64), -64),
            _ => Self::normal(x.abs(), 0),
        }
    }

    /// The number with this [`mantissa`](Self::mantissa) and [`exponent`](Self::exponent).
    #[inline]
    pub(crate) fn of_parts(mantissa: f64, exponent: i64) -> Self {
        debug_assert!((1.0..2.0).contains(&mantissa));
        Self { exponent, mantissa }
    }

    /// x · 2^shift, for a normal positive `x`.
    #[inline]
    fn normal(x: f64, shift: i64) -> Self {
        let mantissa = f64::from_bits(x.to_bits() & FRACTION | 1f64.to_bits());
        Self { exponent: (x.to_bits() >> 52).cast_signed() - 1023 + shift, mantissa }
    }

    /// `x` within 1.01u: its leading 64 bits, rounded.
    #[inline]
    pub(crate) fn of_integer(x: &UBig) -> Self {
        if let Ok(word) = u64::try_from(x) {
            return Self::new(word as f64);
        }
        let dropped = x.bit_len().saturating_sub(64);
        let leading = u64::try_from(x >> dropped).expect("at most 64 bits are left");
        Self::new(leading as f64).shifted(dropped as i64)
    }

    /// |x| within 3.1u.
    pub(crate) fn of_ratio(x: &RBig) -> Self {
        Self::of_integer(&x.numerator().unsigned_abs()) / Self::of_integer(x.denominator())
    }

    #[inline]
    pub(crate) fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// ⌊log₂⌋ of a positive number.
    #[inline]
    pub(crate) fn exponent(self) -> i64 {
        self.exponent
    }

    #[inline]
    pub(crate) fn mantissa(self) -> f64 {
        self.mantissa
    }

    /// This number times 2^shift, exactly.
    #[inline]
    pub(crate) fn shifted(self, shift: i64) -> Self {
        if self.is_zero() { self } else { Self { exponent: self.exponent + shift, ..self } }
    }

    /// The square root, rounded once.
    pub(crate) fn sqrt(self) -> Self {
        Self::new((self.mantissa * pow2(self.exponent & 1)).sqrt()).shifted(self.exponent >> 1)
    }

    /// The same number as a double: infinite from 2^1024 up, and zero below 2^-1022.
    #[inline]
    pub(crate) fn to_f64(self) -> f64 {
        match self.exponent {
            ..-1022 => 0.0,
            1024.. => f64::INFINITY,
            exponent => self.mantissa * pow2(exponent),
        }
    }

    #[inline]
    pub(crate) fn max(self, other: Self) -> Self {
        if other > self { other } else { self }
    }

    #[inline]
    pub(crate) fn min(self, other: Self) -> Self {
        if other < self { other } else { self }
    }
}

impl Mul for Scaled {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let product = self.mantissa * other.mantissa;
        if product == 0.0 {
            Self::ZERO
        } else {
            Self::normal(product, self.exponent + other.exponent)
        }
    }
}

impl Div for Scaled {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        debug_assert!(!other.is_zero());
        let quotient = self.mantissa / other.mantissa;
        if quotient == 0.0 {
            Self::ZERO
        } else {
            Self::normal(quotient, self.exponent - other.exponent)
        }
    }
}

impl Add for Scaled {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let unit = self.exponent.max(other.exponent);
        Self::new(self.shifted(-unit).to_f64() + other.shifted(-unit).to_f64()).shifted(unit)
    }
}

#[cfg(test)]
mod tests;
