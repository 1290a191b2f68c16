//! The inner loops of the exact method: words to gaps, and gaps to cells.

use std::f64::consts::LN_2;

use super::Kernel;
use crate::cast::{BIAS, leading_fraction, whole};
use crate::number::log::{Fused, reduced};
use crate::number::pow2;

/// Stands for a gap that the filter left open. Larger than any gap, yet safe to add to one.
pub(crate) const OPEN: u64 = 1 << 53;

impl Kernel {
    /// For each of `words`, ⌊x⌋ with x = −mean·ln U, or [`OPEN`]. The `mean` is within 31u.
    #[inline]
    pub(crate) fn gaps(self, words: &[u64], mean: f64, gaps: &mut [u64]) {
        let done = match self.0 {
            super::Kind::Reference => return gaps.fill(OPEN),
            // SAFETY: this kernel exists only if the CPU has its features.
            #[cfg(target_arch = "x86_64")]
            super::Kind::Avx512 => unsafe { super::avx512::gaps(words, mean, OPEN, gaps) },
            _ => 0,
        };
        if done < words.len() {
            self.run(
                #[inline(always)]
                |fused| filter(&words[done..], mean, fused, &mut gaps[done..]),
            );
        }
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

/// The leading 52 bits of U are y = m·2^e, so ln U − ln y is from 0 to 2^-52/y. With
/// s = (m − 1)/(m + 1), seven terms of the series for ln m leave out less than 4,100u. The mean and
/// the roundings add under 45u·|ln y|, where |ln y| < 37. So x errs by less than
/// mean·(2^-40 + 2^-51/y), with a quarter to spare.
///
/// Let h be x − ½ rounded to a whole number; ⌊x⌋ is h if x is within ½ − error of h + ½. The 2^-50
/// covers the subtractions. From a mean of 2^39 up, and at y = 0, that settles nothing.
///
/// Three short loops let the CPU overlap more words than one long loop would.
#[inline(always)]
fn filter(words: &[u64], mean: f64, fused: Fused, gaps: &mut [u64]) {
    let terms: [f64; 7] = std::array::from_fn(|i| -mean * (2.0 / (2 * i + 1) as f64));
    let (allowed, unrevealed) = (0.5 - pow2(-50) - mean * pow2(-40), mean * pow2(-51));
    let (mut fractions, mut exponents, octave) = ([0.0; 64], [0.0; 64], -mean * LN_2);
    for (words, gaps) in words.chunks(64).zip(gaps.chunks_mut(64)) {
        let values: &mut [f64] = bytemuck::cast_slice_mut(&mut gaps[..words.len()]);
        let parts = values.iter_mut().zip(&mut exponents).zip(&mut fractions);
        for (((s, e), y), &word) in parts.zip(words) {
            *y = leading_fraction(word);
            (*s, *e, _) = reduced(*y);
        }
        for (value, &e) in values.iter_mut().zip(&exponents) {
            let (s, z) = (*value, *value * *value);
            let pair = |i: usize| fused.mul_add(z, terms[i + 1], terms[i]);
            let then = |later: f64, i: usize| fused.mul_add(later, z * z, pair(i));
            let series = then(then(then(terms[6], 4), 2), 0);
            *value = fused.mul_add(s, series, fused.mul_add(e, octave, -0.5));
        }
        for (gap, &y) in gaps[..words.len()].iter_mut().zip(&fractions) {
            let centred = f64::from_bits(*gap);
            let rounded = centred + BIAS;
            let settled = (allowed - (centred - (rounded - BIAS)).abs()) * y > unrevealed;
            *gap = if settled { whole(rounded).cast_unsigned() } else { OPEN };
        }
    }
}

/// [`Kernel::accumulate`] for full groups of eight gaps. A group needs one bounds test, and only
/// one addition depends on the previous group.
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
