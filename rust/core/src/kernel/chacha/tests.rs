use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};

use super::*;

#[test]
fn every_kernel_gives_the_blocks_of_the_chacha20_crate() {
    let key: [u32; 8] = std::array::from_fn(|i| 0x9e37_79b9u32.wrapping_mul(low_u32(i as u64) + 1));
    let nonce = 0x0123_4567_89ab_cdef;
    // The second start carries into the counter's high word.
    for (kernel, first) in Kernel::supported()
        .flat_map(|kernel| [0, (1 << 28) - 1, 5 << 28 | 7].map(|first| (kernel, first)))
    {
        let mut peer =
            ChaCha8Rng::from_seed(key.map(u32::to_le_bytes).as_flattened().try_into().unwrap());
        peer.set_stream(nonce);
        peer.set_word_pos(u128::from(first) * 256);
        let mut batches = [[0; BATCH_WORDS]; 2];
        fill(kernel, &key, nonce, first, &mut batches);
        for batch in batches {
            for place in (0..LANES).flat_map(|block| (0..16).map(move |word| 16 * word + block)) {
                assert_eq!(low_u32(batch[place / 2] >> (place % 2 * 32)), peer.next_u32());
            }
        }
    }
}
