use super::*;
use crate::cast::index;
use crate::testing::{fits, stream};

#[test]
fn every_short_range_is_permuted() {
    for length in (0..70).chain([255, 256, 257, 4097]) {
        let permutation = Permutation::new(7..7 + length, length.into(), 0);
        let mut images: Vec<_> = (7..7 + length).map(|x| permutation.image(x)).collect();
        images.sort_unstable();
        assert!(images.into_iter().eq(7..7 + length));
    }
}

#[test]
fn every_kernel_gives_the_images_and_the_inverse_undoes_them() {
    let mut stream = stream(1);
    let lengths =
        (1..63).flat_map(|bits| [-1, 0, 1].map(|x| (1u64 << bits).wrapping_add_signed(x)));
    for length in lengths.chain([u64::MAX >> 1]) {
        let first = (u64::MAX >> 1) - length;
        let permutation = Permutation::new(first..first + length, 5, 1);
        let mut numbers: Vec<_> = (0..150).map(|_| first + stream.word_below(length)).collect();
        numbers.extend([first, first + length - 1]);
        let images: Vec<_> = numbers.iter().map(|&x| permutation.image(x)).collect();
        assert!(images.iter().all(|&x| permutation.contains(x)));
        assert!(images.iter().map(|&x| permutation.preimage(x)).eq(numbers.iter().copied()));
        for kernel in Kernel::supported() {
            let mut applied = numbers.clone();
            permutation.apply(kernel, &mut applied, |x| x);
            assert_eq!(applied, images);
        }
    }
}

/// Over the keys, two numbers go to any two places alike.
#[test]
fn short_ranges_are_mixed_by_their_keys() {
    for length in [2, 3, 5, 16, 17] {
        let mut counts = vec![0; index(length * length)];
        for key in 0..60_000 {
            let permutation = Permutation::new(0..length, key, 0);
            counts[index(permutation.image(0) * length + permutation.image(1))] += 1;
        }
        let each = 1.0 / (length * (length - 1)) as f64;
        let law = (0..length * length).map(|i| if i % (length + 1) == 0 { 0.0 } else { each });
        assert!(fits(&counts, &law.collect::<Vec<_>>()), "{length}");
    }
}

/// Under one key, the leading and the trailing bits of an image say nothing of the number, nor of
/// the image of a number that differs from it in one bit.
#[test]
fn long_ranges_keep_no_trace_of_their_order() {
    for length in [1 << 22, 1_000_003, 1 << 40, u64::MAX >> 1] {
        let permutation = Permutation::new(0..length, 0, 0);
        let ends = |x: u64| [x / length.div_ceil(16), x % 16].map(index);
        for bit in [0, 1, permutation.low_bits, length.ilog2() - 1] {
            let mut counts = [[0; 256]; 3];
            // The numbers below 2^16, with a 0 put in at `bit`.
            for x in (0..1 << 16).map(|x: u64| x + (x >> bit << bit)) {
                let [own, other] = [x, x | 1 << bit].map(|x| ends(permutation.image(x)));
                counts[0][own[0] * 16 + other[0]] += 1;
                counts[1][own[1] * 16 + other[1]] += 1;
                counts[2][own[0] * 16 + index(x >> if bit < 4 { 5 } else { 0 }) % 16] += 1;
            }
            assert!(
                counts.iter().all(|counts| fits(counts, &[1.0 / 256.0; 256])),
                "{length} {bit}"
            );
        }
    }
}
