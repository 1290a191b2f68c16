//! A uniform variate as an endless string of bits.

use dashu_int::UBig;
use dashu_ratio::RBig;

use crate::number::interval::Interval;

/// Extra precision beyond the revealed bits, so that rounding rarely leaves a comparison undecided.
const GUARD_BITS: usize = 32;

/// A uniform U in [0, 1), of which a prefix has been revealed.
///
/// Each comparison reveals bits until every number with that prefix gives the same answer. So the
/// answer is U's own, and it comes with probability 1: only U equal to the threshold prevents it.
pub(crate) struct Uniform {
    prefix: UBig,
    bits: usize,
    rest: Box<dyn Iterator<Item = u64>>,
}

impl Uniform {
    pub(crate) fn new(first: u64, rest: impl Iterator<Item = u64> + 'static) -> Self {
        Self { prefix: first.into(), bits: 64, rest: Box::new(rest) }
    }

    /// The variate made of the leading `bits` of the first word, followed by this one's further
    /// words.
    pub(crate) fn after_leading(self, bits: usize) -> Self {
        Self { prefix: self.prefix >> (self.bits - bits), bits, ..self }
    }

    /// Calls `attempt(low, high, precision)` on ever closer bounds low ≤ U < high until it answers.
    pub(crate) fn settle<T>(
        &mut self,
        mut attempt: impl FnMut(RBig, RBig, usize) -> Option<T>,
    ) -> T {
        loop {
            let bound =
                |numerator: UBig| RBig::from_parts(numerator.into(), UBig::ONE << self.bits);
            let (low, high) = (bound(self.prefix.clone()), bound(&self.prefix + 1u8));
            if let Some(answer) = attempt(low, high, self.bits + GUARD_BITS) {
                return answer;
            }
            self.prefix = &self.prefix << 64 | self.rest.next().expect("an endless stream");
            self.bits += 64;
        }
    }

    /// Whether U < `threshold`.
    pub(crate) fn is_below(&mut self, threshold: &RBig) -> bool {
        self.settle(|low, high, _| {
            if high <= *threshold { Some(true) } else { (low >= *threshold).then_some(false) }
        })
    }

    /// Whether ln U < x. `enclose(precision)` must enclose x, and may lose `lost_bits` of that
    /// precision.
    pub(crate) fn ln_is_below(
        &mut self,
        lost_bits: usize,
        enclose: impl Fn(usize) -> Interval,
    ) -> bool {
        self.settle(|low, high, precision| {
            let precision = precision + lost_bits;
            let x = enclose(precision);
            if Interval::ln(&high, precision).precedes(&x) {
                return Some(true);
            }
            (!low.is_zero() && x.precedes(&Interval::ln(&low, precision))).then_some(false)
        })
    }
}
