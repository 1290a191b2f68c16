//! ChaCha8, sixteen blocks at a time.
//!
//! The `chacha20` crate has no AVX-512 generator and transposes its output, which would make the
//! bits cost more than the rest of an edge. The tests check these blocks against that crate's.

#[cfg(target_arch = "x86_64")]
mod avx2;

use super::Kernel;
use crate::cast::low_u32;

const LANES: usize = 16;

/// The 64-bit words in one batch of blocks.
pub(crate) const BATCH_WORDS: usize = LANES * 8;

pub(crate) type Batch = [u64; BATCH_WORDS];

/// Fills `batches` with the keystream of `key` and `nonce`, from batch number `first` on.
///
/// Batch b holds blocks 16b to 16b + 15, interleaved: its 32-bit word 16i + j is word i of its
/// block j. Two such words, the low one first, make a 64-bit word.
pub(crate) fn fill(kernel: Kernel, key: &[u32; 8], nonce: u64, first: u64, batches: &mut [Batch]) {
    #[cfg(target_arch = "x86_64")]
    if kernel.0 == super::Kind::Avx2 && avx2::serves(first, batches.len()) {
        // SAFETY: this kernel exists only if the CPU has its features.
        return unsafe { avx2::fill(key, nonce, first, batches) };
    }
    kernel.run(
        #[inline(always)]
        |_| {
            for (batch, number) in batches.iter_mut().zip(first..) {
                blocks(key, nonce, number * LANES as u64, bytemuck::cast_mut(batch));
                if cfg!(target_endian = "big") {
                    batch.iter_mut().for_each(|word| *word = word.rotate_left(32));
                }
            }
        },
    );
}

/// Computes [`LANES`] blocks. The compiler vectorises the loop over lanes only if it is the
/// innermost loop, so the rounds are written out.
#[inline(always)]
fn blocks(key: &[u32; 8], nonce: u64, counter: u64, out: &mut [[u32; LANES]; 16]) {
    for lane in 0..LANES {
        let start = input(key, nonce, counter, low_u32(lane as u64));
        let mut x = start;
        double_round(&mut x);
        double_round(&mut x);
        double_round(&mut x);
        double_round(&mut x);
        for (i, row) in out.iter_mut().enumerate() {
            row[lane] = x[i].wrapping_add(start[i]);
        }
    }
}

/// The input of block `counter` + `lane`, where `counter` is a multiple of [`LANES`].
#[inline(always)]
#[rustfmt::skip]
fn input(key: &[u32; 8], nonce: u64, counter: u64, lane: u32) -> [u32; 16] {
    let [k0, k1, k2, k3, k4, k5, k6, k7] = *key;
    [
        0x6170_7865, 0x3320_646e, 0x7962_2d32, 0x6b20_6574, k0, k1, k2, k3, k4, k5, k6, k7,
        low_u32(counter) | lane, low_u32(counter >> 32), low_u32(nonce), low_u32(nonce >> 32),
    ]
}

#[inline(always)]
fn double_round(x: &mut [u32; 16]) {
    quarter_round(x, 0, 4, 8, 12);
    quarter_round(x, 1, 5, 9, 13);
    quarter_round(x, 2, 6, 10, 14);
    quarter_round(x, 3, 7, 11, 15);
    quarter_round(x, 0, 5, 10, 15);
    quarter_round(x, 1, 6, 11, 12);
    quarter_round(x, 2, 7, 8, 13);
    quarter_round(x, 3, 4, 9, 14);
}

#[inline(always)]
fn quarter_round(x: &mut [u32; 16], a: usize, b: usize, c: usize, d: usize) {
    mix(x, a, b, d, 16);
    mix(x, c, d, b, 12);
    mix(x, a, b, d, 8);
    mix(x, c, d, b, 7);
}

#[inline(always)]
fn mix(x: &mut [u32; 16], sum: usize, addend: usize, target: usize, rotation: u32) {
    x[sum] = x[sum].wrapping_add(x[addend]);
    x[target] = (x[target] ^ x[sum]).rotate_left(rotation);
}

#[cfg(test)]
mod tests;
