//! Interval arithmetic on big integers, for the decisions that a filter leaves open.

use std::ops::{Add, Neg, Sub};

use dashu_int::ops::{BitTest, DivEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

/// Bounds low ≤ x·2^precision ≤ high on a real x. Operands must share their precision.
#[derive(Clone, Debug)]
pub(crate) struct Interval {
    pub(crate) low: IBig,
    pub(crate) high: IBig,
}

impl Interval {
    /// Encloses `numerator` / `denominator`.
    pub(crate) fn quotient(numerator: &IBig, denominator: &UBig, precision: usize) -> Self {
        let low = (numerator << precision).div_euclid(denominator.as_ibig());
        Self { high: &low + 1, low }
    }

    pub(crate) fn of_ratio(x: &RBig, precision: usize) -> Self {
        Self::quotient(x.numerator(), x.denominator(), precision)
    }

    /// Encloses ln x, for a positive `x`, as ln m + e·ln 2 with m between 1/2 and 2.
    pub(crate) fn ln(x: &RBig, precision: usize) -> Self {
        let (a, b) = (x.numerator().unsigned_abs(), x.denominator());
        let (a_bits, b_bits) = (a.bit_len(), b.bit_len());
        let (a, b) = (a << b_bits.saturating_sub(a_bits), b << a_bits.saturating_sub(b_bits));
        let ln_m = if a < b {
            -Self::ln_near_one(&b, &a, precision)
        } else {
            Self::ln_near_one(&a, &b, precision)
        };
        if a_bits == b_bits {
            return ln_m;
        }
        ln_m + Self::ln_2(precision).times(&(IBig::from(a_bits) - b_bits))
    }

    pub(crate) fn ln_2(precision: usize) -> Self {
        Self::ln_near_one(&UBig::from(2u8), &UBig::ONE, precision)
    }

    /// Encloses ln(a/b) = 2·Σ s^(2j+1)/(2j+1), where s = (a − b)/(a + b) and b ≤ a ≤ 2b.
    ///
    /// Everything rounds down, so the sum is a lower bound. In units of 2^-precision, s ≤ 1/3 is
    /// short by less than 1 and s² by less than 5/3. If one power is short by d, the next is short
    /// by less than d/9 + 5/9 + 1, so always d < 2, and a term is short by less than 3. Once a
    /// power reads 0, all that is left sums to less than 2·9/8 < 3.
    fn ln_near_one(a: &UBig, b: &UBig, precision: usize) -> Self {
        let mut power = ((a - b) << precision) / (a + b);
        let square = power.sqr() >> precision;
        let (mut sum, mut terms) = (UBig::ZERO, 0usize);
        while !power.is_zero() {
            sum += &power / (2 * terms + 1);
            power = (power * &square) >> precision;
            terms += 1;
        }
        Self { high: IBig::from((&sum + 3 * (terms + 1)) << 1), low: IBig::from(sum << 1) }
    }

    pub(crate) fn times(&self, factor: &IBig) -> Self {
        let (a, b) = (&self.low * factor, &self.high * factor);
        if a <= b { Self { low: a, high: b } } else { Self { low: b, high: a } }
    }

    /// Encloses the number divided by a positive `divisor`.
    pub(crate) fn over(self, divisor: &UBig) -> Self {
        let floor = |x: IBig| x.div_euclid(divisor.as_ibig());
        Self { low: floor(self.low), high: -floor(-self.high) }
    }

    /// Encloses half of the number. The shifts round down.
    pub(crate) fn halved(self) -> Self {
        Self { low: self.low >> 1, high: (self.high + 1u8) >> 1 }
    }

    /// Whether every number in here is at most every number in `other`.
    pub(crate) fn precedes(&self, other: &Self) -> bool {
        self.high <= other.low
    }
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { low: self.low + other.low, high: self.high + other.high }
    }
}

impl Sub for Interval {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { low: self.low - other.high, high: self.high - other.low }
    }
}

impl Neg for Interval {
    type Output = Self;

    fn neg(self) -> Self {
        Self { low: -self.high, high: -self.low }
    }
}

#[cfg(test)]
mod tests;
