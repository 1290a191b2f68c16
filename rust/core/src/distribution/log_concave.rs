//! Binomial and hypergeometric counts in a constant expected number of trials.
//!
//! Both laws have, around their mode m, the form
//!
//! ```text
//! f(m + x)/f(m) = ρ^x · Π Γ(z)/Γ(z ± x).
//! ```
//!
//! If that is at most 1/2 at x = ±w, log-concavity makes it at most 2^-j from x = ±j·w outward. So
//! propose a side, a j with probability 2^-(j+1) and a uniform place among that step's w values,
//! and keep the result with probability 2^j·f(m + x)/f(m).

mod many;
mod parabola;

use std::f64::consts::LN_2;

use dashu_int::ops::{BitTest, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::number::gamma::{ln_gamma, ln_gamma_excess};
use crate::number::interval::Interval;
use crate::number::log::{Fused, ln_quotient, ln_uniform};
use crate::number::scaled::Scaled;
use crate::number::{Estimate, pow2};
use crate::random::{Draw, Stream};

/// A factor Γ(z)/Γ(z + x) if it `rises`, else Γ(z)/Γ(z − x).
struct Factor {
    z: UBig,
    rises: bool,
}

impl Factor {
    /// The factor for a factorial whose argument is `at_mode` at the mode.
    fn new(at_mode: UBig, rises: bool) -> Self {
        Self { z: at_mode + 1u8, rises }
    }

    /// z ± x, if that is positive.
    fn moved(&self, x: &IBig) -> Option<UBig> {
        let moved = if self.rises { self.z.as_ibig() + x } else { self.z.as_ibig() - x };
        UBig::try_from(moved).ok().filter(|moved| !moved.is_zero())
    }
}

/// A law of the form given in the module's comment.
pub(crate) struct LogConcave {
    mode: UBig,
    rho: RBig,
    factors: Vec<Factor>,
    width: UBig,
    /// The sign and size of ln R, where R = ρ·Π z^∓1 is what [`ln_gamma_excess`] leaves out.
    slope: (bool, Scaled),
}

impl LogConcave {
    /// The successes in `n` trials of probability `p`, for 0 < p < 1.
    pub(crate) fn binomial(n: &UBig, p: &RBig) -> Self {
        let mode = (n + 1u8) * p.numerator().unsigned_abs() / p.denominator();
        let factors = vec![Factor::new(mode.clone(), true), Factor::new(n - &mode, false)];
        Self::new(mode, p / (RBig::ONE - p), factors)
    }

    /// How many of `drawn` cells, a uniform set among `total`, lie among the first `marked`.
    pub(crate) fn hypergeometric(total: u128, marked: u128, drawn: u128) -> Self {
        let [total, marked, drawn] = [total, marked, drawn].map(UBig::from);
        let mode = (&drawn + 1u8) * (&marked + 1u8) / (&total + 2u8);
        let factors = vec![
            Factor::new(mode.clone(), true),
            Factor::new(&marked - &mode, false),
            Factor::new(&drawn - &mode, false),
            Factor::new(total + &mode - marked - drawn, true),
        ];
        Self::new(mode, RBig::ONE, factors)
    }

    /// Step i away from the mode multiplies f by at most Π z/(z + i) ≤ exp(−i·Σ 1/(z + i)), since
    /// step 0 does not raise it. With h = 1/Σ(1/z), the first w steps therefore multiply it by at
    /// most exp(−w·(w − 1)/(2·(h + w))). That is under 1/2 once w ≥ √(1.4·h) + 2.4.
    fn new(mode: UBig, rho: RBig, factors: Vec<Factor>) -> Self {
        let (mut above, mut below) = (rho.numerator().unsigned_abs(), rho.denominator().clone());
        let (mut product, mut inverses) = (UBig::ONE, UBig::ZERO); // Σ(1/z) = inverses/product.
        for Factor { z, rises } in &factors {
            *(if *rises { &mut below } else { &mut above }) *= z;
            inverses = inverses * z + &product;
            product *= z;
        }
        let width = (product * 7u8 / (inverses * 5u8)).sqrt() + 4u8;
        let slope = (above > below, ln_quotient(&above, &below));
        Self { mode, rho, factors, width, slope }
    }

    pub(crate) fn sample(&self, stream: &mut Stream) -> UBig {
        loop {
            if let Some(x) = self.trial(stream) {
                return (self.mode.as_ibig() + x).unsigned_abs();
            }
        }
    }

    /// One trial of the rejection sampler: the offset x from the mode, or `None` if it is rejected.
    fn trial(&self, stream: &mut Stream) -> Option<IBig> {
        let mut j = 0;
        let word = loop {
            match stream.word() {
                0 | 1 => j += 63,
                word => break word,
            }
        };
        j += word.leading_zeros();
        let distance = IBig::from(&self.width * j + stream.below(&self.width));
        let (x, draw) = (if word & 1 == 1 { distance } else { -distance - 1 }, stream.draw());
        self.keeps(stream, draw, &x, j).then_some(x)
    }

    /// Whether the uniform of `draw` is below 2^j·f(m + x)/f(m).
    fn keeps(&self, stream: &Stream, draw: Draw, x: &IBig, j: u32) -> bool {
        let Some(moved) = self.moved(x) else { return false };
        if stream.kernel().filters()
            && let Some(keeps) =
                ln_uniform(draw.word, Fused(false)).is_below(self.estimate(x, &moved, j))
        {
            return keeps;
        }
        let lost_bits = self.factors.iter().map(|factor| factor.z.bit_len()).max().unwrap_or(0);
        stream
            .uniform(draw)
            .ln_is_below(lost_bits, |precision| self.enclose(x, &moved, j, precision))
    }

    /// Each factor's z ± x, unless x is outside the law's support.
    fn moved(&self, x: &IBig) -> Option<Vec<UBig>> {
        self.factors.iter().map(|factor| factor.moved(x)).collect()
    }

    /// The threshold's logarithm, j·ln 2 + x·ln R − Σ G.
    ///
    /// The first term is within 2u and the second within 35u. Each of at most five additions rounds
    /// by u of the terms' sizes. So 2^-47 = 64u of those sizes, plus each G's own error, bounds it.
    fn estimate(&self, x: &IBig, moved: &[UBig], j: u32) -> Estimate {
        let linear = (Scaled::of_integer(&x.unsigned_abs()) * self.slope.1).to_f64();
        let signed = if self.slope.0 == (*x > IBig::ZERO) { linear } else { -linear };
        let steps = f64::from(j) * LN_2;
        let mut sum = Estimate { value: steps + signed, error: (steps + linear) * pow2(-47) };
        for (factor, moved) in self.factors.iter().zip(moved) {
            let excess = ln_gamma_excess(&factor.z, moved);
            sum.value -= excess.value;
            sum.error += excess.error + excess.value.abs() * pow2(-47);
        }
        sum
    }

    fn enclose(&self, x: &IBig, moved: &[UBig], j: u32, precision: usize) -> Interval {
        let start = Interval::ln_2(precision).times(&j.into())
            + Interval::ln(&self.rho, precision).times(x);
        self.factors.iter().zip(moved).fold(start, |sum, (factor, moved)| {
            sum + ln_gamma(&factor.z, precision) - ln_gamma(moved, precision)
        })
    }
}

#[cfg(test)]
mod tests;
