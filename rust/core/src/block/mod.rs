//! Blocks: what a model hands to the methods.

mod chance;
pub(crate) mod layout;
mod pairs;

pub(crate) mod pool;
pub(crate) mod region;
pub(crate) mod survey;
pub(crate) mod thinning;

pub(crate) use chance::{Chance, Link};
pub use pairs::Pairs;
pub(crate) use pairs::{Pair, retain};

use crate::distribution::Cells;
use crate::error::Result;
use crate::kernel::Kernel;
use crate::number::probability::Probability;
use crate::number::{Estimate, about, pow2};

/// The relative error allowed in a model's floating-point probabilities: 512u.
pub(crate) const TOLERANCE: f64 = pow2(-44);

/// The least envelope of a thinned block. At this value even 2^126 cells expect almost no
/// candidate, and any underflow in a filter is negligible beside it.
const LEAST_ENVELOPE: f64 = pow2(-200);

/// A number of cells, each standing for one pair, and the way to pick among them.
#[derive(Clone, Copy, Debug)]
pub struct Block<'a> {
    pub(crate) cells: u128,
    pub(crate) rule: Rule<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Rule<'a> {
    /// Each cell is a candidate with probability `envelope`, independently. If there is a `floor`,
    /// a lower bound on every pair's probability, the candidates are thinned. If there is none,
    /// every candidate is an edge.
    Each { envelope: Probability<'a>, floor: Option<f64> },
    /// A uniform set of this many cells.
    Exactly(u128),
}

impl<'a> Block<'a> {
    /// Cells that are edges with probability `p`.
    pub(crate) fn uniform(cells: u128, p: Probability<'a>) -> Self {
        Self { cells, rule: Rule::Each { envelope: p, floor: None } }
    }

    /// Cells whose probabilities lie from min(`least`, 1) to `most`. Each of the two bounds may be
    /// off by half the [`TOLERANCE`], relatively, or by 2^-1000.
    pub(crate) fn thinned(cells: u128, least: f64, most: f64) -> Self {
        let envelope = Probability::double((most * (1.0 + TOLERANCE)).clamp(LEAST_ENVELOPE, 1.0));
        let floor = if least < LEAST_ENVELOPE { 0.0 } else { least * (1.0 - TOLERANCE) };
        Self { cells, rule: Rule::Each { envelope, floor: (floor < 1.0).then_some(floor) } }
    }

    /// The mean number of cells picked.
    pub(crate) fn candidates(&self) -> f64 {
        match self.rule {
            Rule::Each { envelope, .. } => about(self.cells) * envelope.p,
            Rule::Exactly(count) => about(count),
        }
    }
}

/// A batch of candidates, with the first word of the uniform that thins each.
#[derive(Clone, Copy)]
pub struct Sieve<'a> {
    pub(crate) kernel: Kernel,
    pub(crate) start: u128,
    pub(crate) cells: Cells<'a>,
    pub(crate) words: &'a [u64],
    pub(crate) envelope: f64,
}

/// The result of [`Reduction::sift`]: `spent` cells mapped to a pair and so used a draw, and `kept`
/// of those are edges.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sifted {
    pub(crate) spent: usize,
    pub(crate) kept: usize,
}

/// A model as the pipeline sees it: numbered blocks that hold each possible edge exactly once.
pub trait Reduction: Send + Sync {
    /// The number of blocks.
    fn block_count(&self) -> usize;

    /// Block number `index`.
    fn block(&self, index: usize) -> Block<'_>;

    /// Writes the pairs of a block's `cells`, counted from its cell `start`, into `pairs`, which
    /// has the same length. Returns how many it wrote: a cell that stands for no pair is skipped.
    fn place(
        &self,
        kernel: Kernel,
        block: usize,
        start: u128,
        cells: Cells,
        pairs: &mut [Pair],
    ) -> usize;

    /// Builds any tables that pay off for this many `candidates`, on `threads` threads. They affect
    /// speed only, never the edges.
    fn prepare(&self, _candidates: u128, _threads: usize) -> Result<()> {
        Ok(())
    }

    /// An optional fast path that does `place` and thinning in one pass, with the same result. It
    /// is tried first, and returns `None` if the model has no such filter or any candidate is
    /// undecided.
    fn sift(&self, _block: usize, _: Sieve, _pairs: &mut [Pair]) -> Option<Sifted> {
        None
    }

    /// The probability of a pair that the model allows.
    fn chance(&self, pair: Pair) -> Chance;

    /// The probability of each of `pairs`, in floating point. Values above 1 stand for 1, values
    /// below 0 for 0, and errors below 2^-1000 need not be counted. Only thinning needs it fast.
    fn estimate(&self, _kernel: Kernel, pairs: &[Pair], estimates: &mut [Estimate]) {
        for (estimate, &pair) in estimates.iter_mut().zip(pairs) {
            *estimate = Estimate::relative(self.chance(pair).to_f64(), TOLERANCE);
        }
    }
}
