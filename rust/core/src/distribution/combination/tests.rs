use super::*;
use crate::testing::{SLOW_DRAWS, address, fastest, fits, tally};

/// Calls `test` with a function that draws the next combination.
fn with_combinations(test: impl FnOnce(&mut dyn FnMut(u128, u128, &mut dyn FnMut(u128)))) {
    let (address, mut scratch) = (address(fastest(), 1), Scratch::default());
    let (mut gaps, mut combination) = (Gaps::new(address), Combination::new(address, &mut scratch));
    test(&mut |cells, count, take| {
        let (mut taken, mut next) = (0, 0);
        let emit = &mut |batch: Cells| {
            for cell in (0..batch.len()).map(|i| batch.get(i)) {
                assert!((next..cells).contains(&cell));
                (taken, next) = (taken + 1, cell + 1);
                take(cell);
            }
            Ok(())
        };
        combination.pick(&mut gaps, cells, count, emit).unwrap();
        assert_eq!(taken, count);
    });
}

fn check_subsets(cells: u32, count: u32, draws: u64) {
    with_combinations(|draw| {
        let counts = tally(1 << cells, draws, || {
            let mut set = 0;
            draw(cells.into(), count.into(), &mut |cell| set |= 1 << cell);
            set
        });
        let allowed: Vec<_> =
            (0u32..1 << cells).map(|set| f64::from(set.count_ones() == count)).collect();
        let sets: f64 = allowed.iter().sum();
        assert!(fits(&counts, &allowed.iter().map(|x| x / sets).collect::<Vec<_>>()));
    });
}

#[test]
fn every_subset_is_equally_likely() {
    [(6, 3), (5, 4), (12, 1), (12, 2)]
        .into_iter()
        .for_each(|(cells, count)| check_subsets(cells, count, 10_000));
}

#[test]
#[ignore = "slow"]
fn slow_combination() {
    check_subsets(12, 2, SLOW_DRAWS);
}

#[test]
fn every_cell_is_equally_likely_at_any_density() {
    for (cells, count) in [(640, 0), (640, 640), (640, 600), (6400, 700), (640 << 100, 700)] {
        with_combinations(|draw| {
            let mut counts = vec![0; 64];
            for _ in 0..20 {
                draw(cells, count, &mut |cell| {
                    counts[usize::try_from(cell / (cells / 64)).unwrap()] += 1
                });
            }
            assert!(count == 0 || fits(&counts, &[1.0 / 64.0; 64]));
        });
    }
}

#[test]
fn every_item_is_equally_likely_to_be_dropped() {
    let (mut stream, mut counts) = (crate::testing::stream(1), vec![0; 200]);
    for _ in 0..1000 {
        let mut items: Vec<usize> = (0..200).collect();
        keep_uniformly(&mut items, 170, &mut Vec::new(), &mut stream);
        (0..200)
            .filter(|item| items.binary_search(item).is_err())
            .for_each(|item| counts[item] += 1);
    }
    assert!(counts.iter().sum::<u64>() == 30_000 && fits(&counts, &[0.005; 200]));
}
