use super::*;
use crate::kernel::Kernel;
use crate::number::pow2;
use crate::testing::{SLOW_DRAWS, address, fastest, fits, tally};

fn picks(gaps: &mut Gaps, cells: u128, p: f64) -> Vec<u128> {
    let mut picks = Vec::new();
    let take = &mut |batch: Cells| {
        assert!((1..=BATCH).contains(&batch.len()));
        picks.extend((0..batch.len()).map(|i| batch.get(i)));
        Ok(())
    };
    gaps.pick(cells, Probability::double(p), take).unwrap();
    assert!(picks.is_sorted_by(|a, b| a < b) && picks.last().is_none_or(|&last| last < cells));
    picks
}

#[test]
fn every_subset_has_its_probability() {
    let mut gaps = Gaps::new(address(fastest(), 1));
    for p in [0.2f64, 0.9] {
        let counts =
            tally(16, 20_000, || picks(&mut gaps, 4, p).iter().map(|cell| 1 << cell).sum());
        let law = |set: u32| {
            p.powf(set.count_ones().into()) * (1.0 - p).powf((4 - set.count_ones()).into())
        };
        assert!(fits(&counts, &(0..16).map(law).collect::<Vec<_>>()));
    }
}

#[test]
fn the_certain_cases_draw_nothing() {
    let mut gaps = Gaps::new(address(fastest(), 1));
    assert!(picks(&mut gaps, 1500, 1.0).into_iter().eq(0..1500));
    assert!(picks(&mut gaps, 1 << 126, 0.0).is_empty() && picks(&mut gaps, 0, 0.5).is_empty());
    assert_eq!(gaps.main.position(), 0);
}

/// The first `draws` gaps or so, by their sixteenth of the mean and by their lowest four bits.
fn check_gaps(p: f64, draws: u64) {
    let cells = crate::cast::floor_u128(draws.min(1 << 19) as f64 / p);
    let (mut gaps, mut sizes, mut bits) =
        (Gaps::new(address(fastest(), 2)), vec![0; 400], vec![0; 16]);
    let bin = crate::cast::floor_u128(1.0 / 16.0 / p).max(1);
    while bits.iter().sum::<u64>() < draws {
        // A fixed number of leading gaps, so that the run's end does not select among them.
        let picks = picks(&mut gaps, cells, p);
        for pair in picks[..floor_usize(0.9 * p * cells as f64)].windows(2) {
            let gap = pair[1] - pair[0] - 1;
            sizes[usize::try_from(gap / bin).unwrap().min(399)] += 1;
            bits[usize::try_from(gap % 16).unwrap()] += 1;
        }
    }
    let beyond = |gap: f64| (gap * (-p).ln_1p()).exp();
    let at_least = |i: u32| if i == 400 { 0.0 } else { beyond(f64::from(i) * bin as f64) };
    assert!(
        fits(&sizes, &(0..400).map(|i| at_least(i) - at_least(i + 1)).collect::<Vec<_>>()),
        "{p}"
    );
    let total: f64 = (0..16).map(|r| beyond(r.into())).sum();
    assert!(fits(&bits, &(0..16).map(|r| beyond(r.into()) / total).collect::<Vec<_>>()), "{p}");
}

#[test]
fn gaps_are_geometric_down_to_their_lowest_bits() {
    [0.3, 2e-5, pow2(-28), 1e-12, 1e-32].into_iter().for_each(|p| check_gaps(p, 15_000));
}

#[test]
#[ignore = "slow"]
fn slow_whole_gaps() {
    [0.3, 2e-5].into_iter().for_each(|p| check_gaps(p, SLOW_DRAWS));
}

#[test]
#[ignore = "slow"]
fn slow_split_gaps() {
    check_gaps(1e-30, SLOW_DRAWS);
}

/// Each run in turn takes one draw per pick and one more, wherever the batches end.
#[test]
fn runs_spend_their_draws_one_after_another() {
    for (p, scale) in [(0.4, 1), (1e-20, 1 << 65), (1e-32, 1 << 105)] {
        let law = Geometric::new(Probability::double(p));
        for kernel in Kernel::supported() {
            let (mut gaps, mut plain) =
                (Gaps::new(address(kernel, 3)), Gaps::new(address(fastest(), 3)));
            for cells in [1, 2, 1, 40, 3, if kernel.filters() { 2000 } else { 5 }, 7]
                .map(|cells| cells * scale)
            {
                let mut expected = Vec::new();
                loop {
                    let next = expected.last().map_or(0, |cell| cell + 1);
                    let (draw, limit) =
                        (plain.main.draw(), low_u64((cells - next) >> law.shift()) + 1);
                    let mut high = [0];
                    law.filter(fastest(), &[draw.word], &mut high);
                    let split = law.shift() > 0
                        && high[0] < limit
                        && next + (u128::from(high[0]) << law.shift()) < cells;
                    let low = if split { law.low_part(&mut plain.low_bits) } else { 0 };
                    match next + (u128::from(high[0]) << law.shift()) + low {
                        cell if cell < cells => expected.push(cell),
                        _ => break,
                    }
                }
                assert_eq!(picks(&mut gaps, cells, p), expected);
            }
        }
    }
}

/// The picks among `cells` at p = 1e-20, where H is 3 and then huge, and L has these words.
fn split_picks(cells: impl Fn(u128) -> u128, low_bits: &[&[u64]]) -> Vec<u128> {
    let (p, mut gaps) = (1e-20, Gaps::new(address(fastest(), 0)));
    let start = 3 * Geometric::new(Probability::double(p)).unit();
    let word = u64::MAX - crate::cast::floor_u64((start as f64 + 1e12) * p * pow2(64));
    gaps.main = Stream::scripted(fastest(), &[&[word], &[1 << 63]]);
    gaps.low_bits = Stream::scripted(fastest(), low_bits);
    picks(&mut gaps, cells(start), p).into_iter().map(|cell| cell - start).collect()
}

/// The last cell of a run can be picked and the one after it cannot, even where H alone fits.
#[test]
fn a_split_gap_ends_exactly_at_the_last_cell() {
    assert_eq!(split_picks(|start| start + 10, &[&[9], &[0]]), [9]);
    assert_eq!(split_picks(|start| start + 9, &[&[9], &[0]]), []);
}

#[test]
fn a_low_part_that_is_not_kept_is_drawn_again() {
    let low_bits: [&[u64]; 4] = [&[1 << 40], &[u64::MAX; 3], &[9], &[0]];
    assert_eq!(split_picks(|start| 2 * start, &low_bits), [9]);
}

#[test]
fn an_open_gap_is_refined_from_its_own_further_bits() {
    for (rest, second) in [(0, 3), (u64::MAX, 2)] {
        let mut gaps = Gaps::new(address(fastest(), 0));
        // With p = 1/2 the gap is the number of leading zeros.
        let tiny = [0, u64::MAX >> (second - 2), rest];
        gaps.main = Stream::scripted(fastest(), &[&[3 << 61], &tiny, &[3 << 62], &[5]]);
        let cell = 64 + second;
        assert_eq!(picks(&mut gaps, 80, 0.5), [1, cell, cell + 1]);
    }
}
