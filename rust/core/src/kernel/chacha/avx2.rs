//! ChaCha8 in AVX2 by hand. Left to itself, the compiler rotates both operands of an XOR instead of
//! its result, and spills the state to unaligned memory.

use std::arch::x86_64::*;
use std::hint::black_box;

use bytemuck::{cast, cast_mut};

use super::{Batch, LANES, input};

/// The sixteen words of eight blocks.
type State = [__m256i; 16];

/// The place of the counter's low word.
const COUNTER: usize = 12;

/// Whether the counters in `count` batches from `first` on share their high word.
pub(super) fn serves(first: u64, count: usize) -> bool {
    (first * LANES as u64) >> 32 == ((first + count as u64) * LANES as u64) >> 32
}

/// [`fill`](super::fill), for batches that [`serves`] accepts. Their blocks differ in one input
/// word, so most of the first round is computed once.
#[target_feature(enable = "avx2")]
pub(super) fn fill(key: &[u32; 8], nonce: u64, first: u64, batches: &mut [Batch]) {
    // Hide the byte order, or the compiler replaces the shuffles with other instructions.
    let shuffles = black_box(cast(const { [shuffle(1), shuffle(2)] }));
    let mut start: State = input(key, nonce, first * LANES as u64, 0).map(|word| cast([word; 8]));
    start[COUNTER] = _mm256_add_epi32(start[COUNTER], cast([0u32, 1, 2, 3, 4, 5, 6, 7]));
    for batch in batches {
        let rows: &mut [[[u32; 8]; 2]; 16] = cast_mut(batch);
        for half in 0..2 {
            let mut x = start;
            round::<0>(&mut x, shuffles);
            round::<1>(&mut x, shuffles);
            round::<0>(&mut x, shuffles);
            round::<1>(&mut x, shuffles);
            round::<0>(&mut x, shuffles);
            round::<1>(&mut x, shuffles);
            round::<0>(&mut x, shuffles);
            round::<1>(&mut x, shuffles);
            for (i, row) in rows.iter_mut().enumerate() {
                row[half] = cast(_mm256_add_epi32(x[i], start[i]));
            }
            start[COUNTER] = _mm256_add_epi32(start[COUNTER], cast([8u32; 8]));
        }
    }
}

/// The order of bytes that rotates each word left by so many `bytes`.
const fn shuffle(bytes: u8) -> [u8; 32] {
    let (mut order, mut i) = ([0; 32], 0u8);
    while i < 32 {
        order[i as usize] = i & 12 | i.wrapping_sub(bytes) & 3;
        i += 1;
    }
    order
}

/// The quarter rounds of the columns if `SHIFT` is 0, and of the diagonals if it is 1.
#[inline]
#[target_feature(enable = "avx2")]
fn round<const SHIFT: usize>(x: &mut State, [by_8, by_16]: [__m256i; 2]) {
    let by_12 = |y| _mm256_or_si256(_mm256_slli_epi32::<12>(y), _mm256_srli_epi32::<20>(y));
    let by_7 = |y| _mm256_or_si256(_mm256_slli_epi32::<7>(y), _mm256_srli_epi32::<25>(y));
    for a in 0..4 {
        let word = |row: usize| 4 * row + (a + SHIFT * row) % 4;
        let (b, c, d) = (word(1), word(2), word(3));
        x[d] = _mm256_shuffle_epi8(mix(x, a, b, d), by_16);
        x[b] = by_12(mix(x, c, d, b));
        x[d] = _mm256_shuffle_epi8(mix(x, a, b, d), by_8);
        x[b] = by_7(mix(x, c, d, b));
    }
}

/// [`mix`](super::mix) without the rotation: the caller rotates the result and stores it.
#[inline]
#[target_feature(enable = "avx2")]
fn mix(x: &mut State, sum: usize, addend: usize, target: usize) -> __m256i {
    x[sum] = _mm256_add_epi32(x[sum], x[addend]);
    _mm256_xor_si256(x[target], x[sum])
}
