//! The expected number of edges of a model that has no closed form for it.
//!
//! The dot product chooses its envelope by [`sampled_edges`], which makes that function, and the
//! estimates that it reads, part of the stream version.

use super::{Pair, Reduction, Rule};
use crate::cast::{floor_u128, low_u64};
use crate::distribution::Cells;
use crate::error::Result;
use crate::kernel::Kernel;
use crate::number::Estimate;
use crate::random::BATCH;
use crate::system::interrupt;

/// [`sampled_edges`] with the budget used for the public `expected_edges`.
pub(crate) fn expected_edges(model: &(impl Reduction + ?Sized)) -> Result<f64> {
    sampled_edges(model, 1 << 22)
}

/// Sums the probabilities of all cells if there are at most `budget`, and otherwise estimates the
/// sum from a stratified sample. The budget counts cells, not pairs: overlapping blocks have more
/// cells than the model has pairs.
///
/// Each thinned block gets a share of the budget in proportion to its candidates. It is cut into
/// that many equal runs, each represented by one cell at a scrambled place.
pub(crate) fn sampled_edges(model: &(impl Reduction + ?Sized), budget: u128) -> Result<f64> {
    let blocks = || (0..model.block_count()).map(|index| model.block(index));
    let all_cells: u128 = blocks().map(|block| block.cells).sum();
    let all_candidates: f64 = blocks().map(|block| block.candidates()).sum();
    let mut total = 0.0;
    for (index, block) in blocks().enumerate() {
        interrupt::check_at(index)?;
        total += match block.rule {
            Rule::Each { floor: Some(_), .. } if block.cells > 0 => {
                let share = floor_u128(budget as f64 * block.candidates() / all_candidates) + 1;
                let looks = if all_cells <= budget { block.cells } else { share.min(block.cells) };
                block.cells as f64 / looks as f64 * sum_over(model, index, block.cells, looks)?
            }
            _ => block.candidates(),
        };
    }
    Ok(total)
}

fn sum_over(
    model: &(impl Reduction + ?Sized),
    block: usize,
    cells: u128,
    looks: u128,
) -> Result<f64> {
    let kernel = Kernel::PORTABLE;
    let mut sum = 0.0;
    for first in (0..looks).step_by(BATCH) {
        interrupt::check()?;
        let runs = first..looks.min(first + BATCH as u128);
        let offsets: Vec<u128> = runs.map(|run| spread_cell(cells, looks, run)).collect();
        let mut pairs = vec![[0; 2]; offsets.len()];
        let placed = model.place(kernel, block, 0, Cells::Wide(&offsets), &mut pairs);
        let values = &mut [0.0; BATCH][..placed];
        probabilities(model, &pairs[..placed], 0.0, values);
        sum = values.iter().fold(sum, |sum, value| sum + value.min(1.0));
    }
    Ok(sum)
}

/// The sampled cell of run number `run`, when `cells` cells are cut into `looks` equal runs.
pub(crate) fn spread_cell(cells: u128, looks: u128, run: u128) -> u128 {
    if looks == cells {
        return run;
    }
    let boundary = |run: u128| cells / looks * run + cells % looks * run / looks;
    boundary(run) + scramble(run) % (boundary(run + 1) - boundary(run))
}

/// The probabilities of a batch of `pairs`; a value above 1 stands for 1. The error of each is at
/// most 1e-10 times the larger of its value and `least`.
pub(crate) fn probabilities(
    model: &(impl Reduction + ?Sized),
    pairs: &[Pair],
    least: f64,
    values: &mut [f64],
) {
    let estimates = &mut [Estimate::default(); BATCH][..pairs.len()];
    model.estimate(Kernel::PORTABLE, pairs, estimates);
    for ((value, estimate), &pair) in values.iter_mut().zip(estimates).zip(pairs) {
        // Cancellation can leave an estimate with few correct digits, or none.
        let accurate = estimate.error <= 1e-10 * estimate.value.abs().clamp(least, f64::MAX);
        *value = if accurate { estimate.value.max(0.0) } else { model.chance(pair).to_f64() };
    }
}

/// Hashes consecutive numbers over 128 bits, so that the sample cannot line up with a row length.
fn scramble(x: u128) -> u128 {
    const ODD: u128 = 0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835;
    let spread = (x + 1).wrapping_mul(ODD);
    (spread ^ u128::from(low_u64(spread >> 64))).wrapping_mul(ODD).rotate_left(64)
}

/// Whether every envelope is below 1, so that no pair's probability has been capped.
pub(crate) fn is_uncapped(model: &impl Reduction) -> bool {
    (0..model.block_count()).all(|index| match model.block(index).rule {
        Rule::Each { envelope, .. } => !envelope.is_one(),
        Rule::Exactly(_) => true,
    })
}
