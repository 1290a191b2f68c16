//! The gap between two picked cells.
//!
//! The gap is G = ⌊−ln U / λ⌋ with λ = −ln(1 − p), so P(G ≥ g) = P(U ≤ (1 − p)^g) = (1 − p)^g.
//!
//! For tiny p a double cannot tell G from G + 1, so G is drawn as 2^b·H + L. Its probability
//! p·(1 − p)^(2^b·H)·(1 − p)^L is a product, so the parts are independent: H is geometric with
//! rate 2^b·λ, and L is uniform below 2^b, kept with probability (1 − p)^L.

use dashu_int::IBig;
use dashu_ratio::RBig;

use crate::cast::{floor_u64, leading_fraction, low_u64};
use crate::kernel::Kernel;
use crate::number::interval::Interval;
use crate::number::log::{Fused, ln, ln_over_s, ln_uniform};
use crate::number::probability::Probability;
use crate::number::scaled::Scaled;
use crate::number::{about, pow2};
use crate::random::{Draw, Stream};

/// The least p whose gaps are drawn whole. The filters leave about 2^-42/p of them open.
const LEAST_WHOLE: f64 = pow2(-28);

/// Of the 128 bits drawn for an L, this many leading bits start the uniform that accepts or rejects
/// it.
const KEEP_BITS: usize = 24;

/// Since (1 − p)^L ≥ 1 − p·2^b > 1 − 2^-24, an L is accepted at once if the first word of its
/// uniform is below this.
const SURELY_KEPT: u64 = u64::MAX << (64 - KEEP_BITS);

/// Whether the draw that starts with `word` surely jumps all `cells`, with no L needed to tell.
///
/// It does if U ≤ (1 − p)^(cells + 2^b), which is above 1 − cells·p − 2^-24. The other 2^-24 covers
/// the bits of U that are left out, and the roundings.
#[inline]
pub(crate) fn picks_none(word: u64, cells: u128, p: f64) -> bool {
    leading_fraction(word) + about(cells) * p < 1.0 - pow2(-23)
}

/// The law of a gap, for 0 < p < 1.
pub(crate) struct Geometric<'a> {
    p: Probability<'a>,
    /// The b in G = 2^b·H + L, or 0 if gaps are drawn whole.
    shift: u32,
    /// 2^b − 1.
    low_mask: u128,
    /// 1/(2^b·λ), with the accuracy that [`Geometric::new`] derives.
    mean: f64,
}

impl<'a> Geometric<'a> {
    /// Up to p = 1/4, λ = s·[`ln_over_s`] with s = p/(2 − p) within 5.6u, so λ is within 16.2u.
    /// Above, λ = −ln q exceeds 0.28, so the 3.1u in q adds 11.1u to [`ln`]'s 18u. The division
    /// adds u: the mean is within 31u.
    ///
    /// Two lower limits keep the doubles normal. With q raised to 2^-1000 the mean is too large,
    /// but the filter can then answer only "0", which a smaller mean confirms. With p raised to
    /// 2^-400 it is too small, but the filter can then answer only "past the end", which a larger
    /// one confirms.
    #[inline]
    pub(crate) fn new(p: Probability<'a>) -> Self {
        let rate = if p.p <= 0.25 {
            let s = p.p.max(pow2(-400)) / (2.0 - p.p);
            s * ln_over_s(s, Fused(false))
        } else {
            -ln(p.q.max(pow2(-1000)))
        };
        // This makes p·2^b < 2^-24, so that L is almost always kept.
        let shift = if p.p < LEAST_WHOLE {
            (-26 - Scaled::new(p.p).exponent()).min(128 - KEEP_BITS as i64)
        } else {
            0
        };
        let mean = 1.0 / (rate * pow2(shift));
        Self {
            p,
            shift: u32::try_from(shift).expect("from 0 to 104"),
            low_mask: (1 << shift) - 1,
            mean,
        }
    }

    #[inline]
    pub(crate) fn shift(&self) -> u32 {
        self.shift
    }

    /// 2^b.
    #[inline]
    pub(crate) fn unit(&self) -> u128 {
        self.low_mask + 1
    }

    /// H for each of `words`, or [`OPEN`](crate::kernel::OPEN).
    #[inline]
    pub(crate) fn filter(&self, kernel: Kernel, words: &[u64], gaps: &mut [u64]) {
        kernel.gaps(words, self.mean, gaps);
    }

    /// min(H, `limit`) for a draw that [`filter`](Self::filter) left open, with `limit` ≤ 2^52.
    ///
    /// A more accurate filter comes first. The 31u in the mean and the u of each product fit in the
    /// 32u that [`ln_uniform`] reserves, and the unused tenth of its error bound covers the sums.
    pub(crate) fn resolve(&self, stream: &Stream, draw: Draw, limit: u64) -> u64 {
        if stream.kernel().filters() {
            let log = ln_uniform(draw.word, Fused(false));
            let [least, most] = [-log.error, log.error]
                .map(|error| floor_u64((error - log.value) * self.mean).min(limit));
            if least == most {
                return least;
            }
        }
        let lost_bits = (self.shift + limit.ilog2() + 1) as usize;
        stream.uniform(draw).settle(|low, high, precision| {
            let precision = precision + lost_bits;
            let rate = -self.ln_q(precision).times(&(IBig::ONE << self.shift as usize));
            let least = (-Interval::ln(&high, precision).high).max(IBig::ZERO) / &rate.high;
            if least >= IBig::from(limit) {
                return Some(limit);
            }
            if low.is_zero() || rate.low <= IBig::ZERO {
                return None;
            }
            let most = -Interval::ln(&low, precision).low / &rate.low;
            (most == least).then(|| u64::try_from(least).expect("below the limit"))
        })
    }

    /// Turns each H of `highs` and an L into a cell, counting from `next`, while H is below
    /// `limit`, L is surely kept and the cell is below `end`. Returns how many. It spends the words
    /// that [`low_part`](Self::low_part) would.
    #[inline(never)]
    pub(crate) fn accumulate(
        &self,
        highs: &[u64],
        limit: u64,
        stream: &mut Stream,
        next: &mut u128,
        end: u128,
        cells: &mut [u128],
    ) -> usize {
        let (mut done, mut first, mask) = (0, *next, self.low_mask);
        // A multiplication is quicker than a wide shift, which the compiler must not turn it into.
        let unit = std::hint::black_box(self.unit());
        let words = stream.peek(2 * highs.len()).as_chunks().0;
        for ((cell, &high), &[low, word]) in cells.iter_mut().zip(highs).zip(words) {
            *cell = first
                .wrapping_add(unit.wrapping_mul(high.into()))
                .wrapping_add((u128::from(word) << 64 | u128::from(low)) & mask);
            if high >= limit || word >= SURELY_KEPT || *cell >= end {
                break;
            }
            (done, first) = (done + 1, *cell + 1);
        }
        stream.skip(2 * done);
        *next = first;
        done
    }

    /// Draws L. Only L is redrawn when it is not kept: H may already have ended the run.
    #[inline]
    pub(crate) fn low_part(&self, stream: &mut Stream) -> u128 {
        loop {
            let bits = stream.wide_word();
            let (low, word) = (bits & self.low_mask, low_u64(bits >> 64));
            let surely = stream.kernel().filters() && word < SURELY_KEPT;
            if surely || self.keeps(stream, word, low) {
                return low;
            }
        }
    }

    #[cold]
    fn keeps(&self, stream: &Stream, word: u64, low: u128) -> bool {
        let mut uniform =
            stream.uniform(Draw { word, index: stream.position() - 1 }).after_leading(KEEP_BITS);
        uniform
            .ln_is_below(self.shift as usize, |precision| self.ln_q(precision).times(&low.into()))
    }

    fn ln_q(&self, precision: usize) -> Interval {
        Interval::ln(&(RBig::ONE - self.p.exact()), precision)
    }
}

#[cfg(test)]
mod tests;
