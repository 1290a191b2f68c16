//! Numbers: exact ones for parameters and refinement, doubles with known error for the filters.
//!
//! Error bounds throughout the crate count in u = 2^-53, the most that one rounding changes a
//! double, relatively. Only +, −, ×, ÷ and √ are used, which every IEEE 754 machine rounds alike.

pub(crate) mod decimal;
pub(crate) mod dyadic;
pub(crate) mod exp;
pub(crate) mod gamma;
pub(crate) mod interval;
pub(crate) mod lanes;
pub(crate) mod log;
pub(crate) mod log_sum;
pub(crate) mod probability;
pub(crate) mod rational;
pub(crate) mod scaled;

/// 2^`exponent`, for an exponent from −1022 to 1023.
pub(crate) const fn pow2(exponent: i64) -> f64 {
    f64::from_bits((exponent + 1023).cast_unsigned() << 52)
}

/// `x` rounded to a double. Converting an `i64` is one instruction, and a `u128` a slow call.
#[inline]
pub(crate) fn about(x: u128) -> f64 {
    #[cold]
    #[inline(never)]
    fn wide(x: u128) -> f64 {
        x as f64
    }
    i64::try_from(x).map_or_else(|_| wide(x), |x| x as f64)
}

/// A double and a bound on its distance from the real number it stands for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Estimate {
    pub(crate) value: f64,
    pub(crate) error: f64,
}

impl Estimate {
    pub(crate) fn relative(value: f64, error: f64) -> Self {
        Self { value, error: value.abs() * error }
    }

    /// Whether the real number is below `other`'s, if the bounds settle it. A NaN settles nothing.
    ///
    /// The gap and the margin are each rounded once, so every stated bound leaves 1% to spare.
    #[inline]
    pub(crate) fn is_below(self, other: Self) -> Option<bool> {
        let gap = other.value - self.value;
        (gap.abs() > self.error + other.error).then_some(gap > 0.0)
    }
}

#[cfg(test)]
mod tests;
