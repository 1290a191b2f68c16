//! The exponential in doubles, with proved error and no call to libm.

use std::f64::consts::{LN_2, LOG2_E};

use crate::cast::{BIAS, whole};

/// e^x within (3·|x| + 8)u, for |x| ≤ 700. The result is the same on every machine.
///
/// It is 2^k·e^r, where r = x − k·ln 2 is below 0.347 in size. The product k·ln 2 is within 1.4u,
/// and at most 2·|x|, and the difference is exact. The series leaves out less than r¹⁴/14! < u.
/// Each of its steps adds to 1 a term that is within 3u and the last step's error, and at most
/// 0.42 of the sum, so no step's error exceeds 4u.
#[inline(always)]
pub(crate) fn exp(x: f64) -> f64 {
    let biased = x * LOG2_E + BIAS;
    let r = x - (biased - BIAS) * LN_2;
    let mut series = 1.0;
    for k in [13.0, 12.0, 11.0, 10.0, 9.0, 8.0, 7.0, 6.0, 5.0, 4.0, 3.0, 2.0, 1.0] {
        series = 1.0 + r * (1.0 / k) * series;
    }
    series * f64::from_bits(whole(biased).wrapping_add(1023).cast_unsigned() << 52)
}

#[cfg(test)]
mod tests;
