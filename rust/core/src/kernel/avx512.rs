//! AVX-512 intrinsics for the two gap loops. Table look-ups and lane shifts make them twice as fast
//! as the compiler's code.

use std::arch::x86_64::*;
use std::f64::consts::LN_2;

use bytemuck::cast;

use crate::number::pow2;

/// The middles c of the sixteen equal parts of [1, 2).
const fn middle(part: usize) -> f64 {
    1.0 + (part as f64 + 0.5) / 16.0
}

/// 1/c, and ln c − 64·ln 2 within 100u, for each middle c.
const TABLES: [[f64; 16]; 2] = {
    let (mut tables, mut part) = ([[0.0; 16]; 2], 0);
    while part < 16 {
        let s = (middle(part) - 1.0) / (middle(part) + 1.0);
        let (mut series, mut odd) = (0.0, 41.0);
        while odd > 0.0 {
            (series, odd) = (series * s * s + 2.0 / odd, odd - 2.0);
        }
        (tables[0][part], tables[1][part]) = (1.0 / middle(part), s * series - 64.0 * LN_2);
        part += 1;
    }
    tables
};

/// ln(word/2^64) within 200u, absolutely, for words from 2^44 up.
///
/// The word rounds (u) to m·2^e. With r = m/c − 1 (1.1u) and |r| ≤ 1/33, eight terms of ln(1 + r)
/// leave out less than 23u and round by under u. The table adds 100u, e·ln 2 another 45u, and the
/// two sums, which are below 14, round by 14u each.
#[inline]
#[target_feature(enable = "avx512f,avx512dq")]
fn ln(words: __m512i) -> __m512d {
    let x = _mm512_cvtepu64_pd(words);
    let part = _mm512_srli_epi64::<48>(_mm512_castpd_si512(x));
    let look_up = |table: [f64; 16]| {
        let [low, high]: [__m512d; 2] = cast(table);
        _mm512_permutex2var_pd(low, part, high)
    };
    let m = _mm512_getmant_pd::<_MM_MANT_NORM_1_2, _MM_MANT_SIGN_SRC>(x);
    let r = _mm512_fmsub_pd(m, look_up(TABLES[0]), _mm512_set1_pd(1.0));
    let r2 = _mm512_mul_pd(r, r);
    let two =
        |k: f64| _mm512_fmadd_pd(r, _mm512_set1_pd(-1.0 / (k + 1.0)), _mm512_set1_pd(1.0 / k));
    let four = |k: f64| _mm512_fmadd_pd(r2, two(k + 2.0), two(k));
    let series = _mm512_fmadd_pd(_mm512_mul_pd(r2, r2), four(5.0), four(1.0));
    let coarse = _mm512_fmadd_pd(_mm512_getexp_pd(x), _mm512_set1_pd(LN_2), look_up(TABLES[1]));
    _mm512_fmadd_pd(r, series, coarse)
}

/// For each full group of eight `words`, ⌊−mean·ln U⌋ where that is settled and `open` elsewhere.
///
/// Words below 2^44 stay open. For the others |ln U| < 14, the unrevealed bits move ln U by at most
/// 2^-44 = 512u, and [`ln`] errs by 200u. A mean within 31u, and the rounding of the product, add
/// 32u·14. That is under 2^-42 = 2048u, times the mean; the 2^-50 covers the subtractions.
#[target_feature(enable = "avx512f,avx512dq")]
pub(super) fn gaps(words: &[u64], mean: f64, open: u64, gaps: &mut [u64]) -> usize {
    let allowed = _mm512_set1_pd(0.5 - pow2(-50) - mean * pow2(-42));
    for (gaps, &words) in gaps.as_chunks_mut::<8>().0.iter_mut().zip(words.as_chunks::<8>().0) {
        let large = _mm512_cmpge_epu64_mask(cast(words), _mm512_set1_epi64(1 << 44));
        let centred = _mm512_fmsub_pd(ln(cast(words)), _mm512_set1_pd(-mean), _mm512_set1_pd(0.5));
        let off_centre = _mm512_abs_pd(_mm512_reduce_pd::<_MM_FROUND_NO_EXC>(centred));
        let settled = _mm512_mask_cmplt_pd_mask(large, off_centre, allowed);
        *gaps = cast(_mm512_mask_cvtpd_epi64(cast([open; 8]), settled, centred));
    }
    words.len() / 8 * 8
}

/// Turns full groups of eight `gaps` into cells, counting from `next`, while all stay below `end`.
#[target_feature(enable = "avx512f")]
pub(super) fn accumulate(gaps: &mut [u64], next: &mut u64, end: u64) -> usize {
    let (zero, steps) = (_mm512_setzero_si512(), cast([0u64, 1, 2, 3, 4, 5, 6, 7]));
    let (mut firsts, mut done) = (_mm512_add_epi64(cast([*next; 8]), steps), 0);
    for eight in gaps.as_chunks_mut::<8>().0 {
        let mut sums = cast(*eight);
        sums = _mm512_add_epi64(sums, _mm512_alignr_epi64::<7>(sums, zero));
        sums = _mm512_add_epi64(sums, _mm512_alignr_epi64::<6>(sums, zero));
        sums = _mm512_add_epi64(sums, _mm512_alignr_epi64::<4>(sums, zero));
        let cells = _mm512_add_epi64(firsts, sums);
        if _mm512_cmpge_epu64_mask(cells, cast([end; 8])) != 0 {
            break;
        }
        let total = _mm512_permutexvar_epi64(_mm512_set1_epi64(7), sums);
        firsts = _mm512_add_epi64(firsts, _mm512_add_epi64(total, _mm512_set1_epi64(8)));
        (*eight, done) = (cast(cells), done + 8);
    }
    *next = cast::<_, [u64; 8]>(firsts)[0];
    done
}

#[cfg(test)]
mod tests;
