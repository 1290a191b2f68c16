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

/// No envelope of a thinned block is smaller. Even 2^126 cells then hold next to no candidate, and
/// whatever underflows in a filter is negligible beside it.
const LEAST_ENVELOPE: f64 = pow2(-200);

/// A number of cells, each standing for one pair, and the way to pick among them.
#[derive(Clone, Copy, Debug)]
pub struct Block<'a> {
    pub(crate) cells: u128,
    pub(crate) rule: Rule<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Rule<'a> {
    /// Each cell is a candidate with probability `envelope`, independently. With a `floor`, which
    /// no pair's own probability is below, candidates are thinned. Without, they are the edges.
    Each { envelope: Probability<'a>, floor: Option<f64> },
    /// A uniform set of this many cells.
    Exactly(u128),
}

impl<'a> Block<'a> {
    /// Cells that are edges with probability `p`.
    pub(crate) fn uniform(cells: u128, p: Probability<'a>) -> Self {
        Self { cells, rule: Rule::Each { envelope: p, floor: None } }
    }

    /// Cells whose probabilities lie from min(`least`, 1) to `most`, both within half the
    /// [`TOLERANCE`], or 2^-1000.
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

/// A batch of candidates, with the first words of the draws that are to thin them.
#[derive(Clone, Copy)]
pub struct Sieve<'a> {
    pub(crate) kernel: Kernel,
    pub(crate) start: u128,
    pub(crate) cells: Cells<'a>,
    pub(crate) words: &'a [u64],
    pub(crate) envelope: f64,
}

/// How many of a batch's cells stood for a pair, and so spent a draw, and how many were kept.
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

    /// Writes the pairs of a block's `cells`, counted from its cell `start`, into `pairs`, which is
    /// as long. Returns how many it wrote: a cell that stands for no pair is passed over.
    fn place(
        &self,
        kernel: Kernel,
        block: usize,
        start: u128,
        cells: Cells,
        pairs: &mut [Pair],
    ) -> usize;

    /// Lets the model get ready for so many `candidates`, on `threads` threads. It changes no edge.
    fn prepare(&self, _candidates: u128, _threads: usize) -> Result<()> {
        Ok(())
    }

    /// What `place` and then thinning would give, if the model has a filter that does both at once
    /// and it settles the whole batch. It is tried first.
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
