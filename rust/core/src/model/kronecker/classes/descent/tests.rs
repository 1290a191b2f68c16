use super::*;
use crate::block::{Pairs, Reduction};
use crate::model::Kronecker;
use crate::number::scaled::Scaled;
use crate::testing::stream;

/// Numbers at both ends of a quotient's range, up to the largest, against `u128`'s own division.
#[test]
fn every_way_to_divide_is_exact() {
    let mut stream = stream(1);
    for size in [1, 2, 3, 7, 49, 16_384, 65_535 * 65_535 - 9] {
        let group = Group::new(0, None, 9..9 + size, [Scaled::ONE; 2]);
        let size = u128::from(size);
        for (cells, start) in [(NARROW, 0), (NARROW, 12_345), (1 << 126, 1 << 70)] {
            let quotients = (0..200).map(|i| match (cells - start) / size {
                most if i < 100 => most - 1 - i,
                most => (stream.wide_word() % most) >> (i % 40),
            });
            let numbers: Vec<_> =
                quotients.flat_map(|q| [0, size - 1].map(|r| start + q * size + r)).collect();
            let expected: Vec<_> =
                numbers.iter().map(|x| ((x - start) / size, 9 + (x - start) % size)).collect();
            check::<u128>(&numbers, start, &group, &expected);
            if cells == NARROW {
                check::<u64>(&numbers, start, &group, &expected);
            }
        }
    }
}

fn check<N: Number + Into<u128>>(
    numbers: &[u128],
    start: u128,
    group: &Group,
    expected: &[(u128, u128)],
) {
    for (&number, &expected) in numbers.iter().zip(expected) {
        let mut alone = N::of(number);
        let entry = alone.divide(N::of(start), group);
        assert_eq!((alone.into(), entry.into()), expected);
        for fused in [false, true] {
            let (mut run, mut entries) = ([N::of(number)], [0]);
            N::divide_all(&mut run, N::of(start), group, Fused(fused), &mut entries);
            assert_eq!((run[0].into(), entries[0].into()), expected);
        }
    }
}

/// Batches of long runs and of short ones, in narrow nodes and in wide. Equal entries make arms
/// nearly as large as their nodes, on both sides of [`NARROW`].
#[test]
fn a_batch_gets_the_pairs_that_its_cells_get_alone() {
    let skewed = [9, 20, 30, 45].map(|k| ([[0.9, 0.5], [0.4, 0.1]], k));
    for (initiator, k) in skewed.into_iter().chain((25..=28).map(|k| ([[0.5; 2]; 2], k))) {
        let model = Kronecker::new(initiator.into(), k, 1, Pairs::DIRECTED).unwrap();
        for (block, step) in (0..model.block_count()).step_by(37).zip([1, 999, 1 << 40].repeat(99))
        {
            let cells = model.block(block).cells;
            let (start, length) = (cells / 3, (cells / 2).min(100));
            let step = low_u64((cells / 200).clamp(1, step));
            let offsets: Vec<_> = (0..low_u64(length)).map(|i| i * step).collect();
            let place = |kernel, offsets: &[u64]| {
                let mut pairs = vec![[0; 2]; offsets.len()];
                model.place(kernel, block, start, Cells::Narrow(offsets), &mut pairs);
                pairs
            };
            let reference = Kernel::supported().last().unwrap();
            let alone: Vec<_> = offsets.chunks(1).flat_map(|x| place(reference, x)).collect();
            assert!(Kernel::supported().all(|kernel| place(kernel, &offsets) == alone));
        }
    }
}
