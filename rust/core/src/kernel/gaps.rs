//! The inner loops of the exact method: words to gaps, and gaps to cells.

use super::Kernel;
use crate::cast::{BIAS, whole};
use crate::number::log::ln_uniform;
use crate::number::pow2;

/// Stands for a gap that the filter left open. Larger than any gap, yet safe to add to one.
pub(crate) const OPEN: u64 = 1 << 53;

impl Kernel {
    /// For each of `words`, ⌊x⌋ with x = −mean·ln U, or [`OPEN`]. The `mean` is within 31u.
    ///
    /// That and the u of the product are within what [`ln_uniform`] spares, so x errs by at most
    /// its error times the mean. Let h be x − ½ rounded to a whole number; ⌊x⌋ is h if x is within
    /// ½ − error of h + ½. The roundings of x − ½ and of that allowance are covered by the 2^-50
    /// and the tenth of the error that is not needed. From x = 2^47 up the error is over ½.
    #[inline]
    pub(crate) fn gaps(self, words: &[u64], mean: f64, gaps: &mut [u64]) {
        let done = match self.0 {
            super::Kind::Reference => return gaps.fill(OPEN),
            // SAFETY: this kernel exists only if the CPU has its features.
            #[cfg(target_arch = "x86_64")]
            super::Kind::Avx512 => unsafe { super::avx512::gaps(words, mean, OPEN, gaps) },
            _ => 0,
        };
        self.run(
            #[inline(always)]
            |fused| {
                for (gap, &word) in gaps[done..].iter_mut().zip(&words[done..]) {
                    let log = ln_uniform(word, fused);
                    let centred = fused.mul_add(log.value, -mean, -0.5);
                    let allowed = fused.mul_add(log.error, -mean, 0.5 - pow2(-50));
                    let rounded = centred + BIAS;
                    let settled = (centred - (rounded - BIAS)).abs() < allowed;
                    *gap = if settled { whole(rounded).cast_unsigned() } else { OPEN };
                }
            },
        );
    }

    /// Turns gaps into cells, counting from `next`, until one would reach `end`. Returns how many.
    #[inline]
    pub(crate) fn accumulate(self, gaps: &mut [u64], next: &mut u64, end: u64) -> usize {
        let mut done = match self.0 {
            // SAFETY: this kernel exists only if the CPU has its features.
            #[cfg(target_arch = "x86_64")]
            super::Kind::Avx512 => unsafe { super::avx512::accumulate(gaps, next, end) },
            _ => accumulate_eights(gaps, next, end),
        };
        for gap in &mut gaps[done..] {
            if *next + *gap >= end {
                break;
            }
            *gap += *next;
            (done, *next) = (done + 1, *gap + 1);
        }
        done
    }
}

/// Eight at a time, there is one test, and one addition that must wait for the last.
#[inline]
fn accumulate_eights(gaps: &mut [u64], next: &mut u64, end: u64) -> usize {
    let mut done = 0;
    for eight in gaps.as_chunks_mut::<8>().0 {
        let mut sum = 0;
        let offsets: [u64; 8] = std::array::from_fn(|i| {
            sum += eight[i];
            sum + i as u64
        });
        if *next + offsets[7] >= end {
            break;
        }
        *eight = offsets.map(|offset| *next + offset);
        (done, *next) = (done + 8, eight[7] + 1);
    }
    done
}
