//! The logarithm of a product of rational powers and an exponential, held exactly.

use dashu_int::ops::{BitTest, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::interval::Interval;

/// The real number Σ c·ln a − √s.
#[derive(Clone, Debug)]
pub struct LogSum {
    /// Each coefficient c with its a > 0.
    pub(crate) terms: Vec<(RBig, RBig)>,
    /// The s ≥ 0.
    pub(crate) square: RBig,
}

impl LogSum {
    /// Encloses the number. The width is a few units of 2^-precision for each bit of the precision
    /// and of the bases a.
    pub(crate) fn enclose(&self, precision: usize) -> Interval {
        // ⌊√x⌋ = ⌊√⌊x⌋⌋.
        let scaled = Interval::of_ratio(&self.square, 2 * precision).low;
        let low = IBig::from(scaled.unsigned_abs().sqrt());
        let root = Interval { high: &low + 1, low };
        self.terms.iter().fold(-root, |sum, (c, a)| {
            let extra = c.trunc().unsigned_abs().bit_len();
            let product = Interval::ln(a, precision + extra).times(c.numerator());
            sum + product.over(&(c.denominator() << extra))
        })
    }

    /// Whether the number is positive. It must not be 0.
    pub(crate) fn is_positive(&self) -> bool {
        let mut precision = 96;
        loop {
            let Interval { low, high } = self.enclose(precision);
            if low >= IBig::ZERO || high <= IBig::ZERO {
                return low >= IBig::ZERO;
            }
            precision *= 2;
        }
    }

    /// The exponential of this number as a fraction, if s = 0 and every c is an integer from −4 to
    /// 4.
    pub(crate) fn rational_exp(&self) -> Option<RBig> {
        self.square.is_zero().then_some(())?;
        self.terms.iter().try_fold(RBig::ONE, |product, (c, a)| {
            let power =
                isize::try_from(c.numerator()).ok().filter(|power| power.unsigned_abs() <= 4)?;
            c.denominator().is_one().then(|| product * a.pow(power))
        })
    }

    /// The exponential of this number, within a few roundings. It calls libm, so it is for display
    /// only and must never decide an edge.
    pub(crate) fn rounded_exp(&self) -> f64 {
        let precision = 96;
        let x = RBig::from_parts(self.enclose(precision).low, UBig::ONE << precision);
        let leading = x.to_f64().value();
        if leading.abs() > 750.0 {
            return leading.exp();
        }
        leading.exp() * (1.0 + (x - super::rational::ratio(leading)).to_f64().value())
    }
}

#[cfg(test)]
mod tests;
