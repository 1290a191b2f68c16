//! A user's own model: a probability for each pair, and a bound on rectangles of them.

mod check;
mod cut;
mod pair_model;

use std::sync::OnceLock;

pub use check::check_model;
use cut::{Outline, Piece};
pub use pair_model::PairModel;
use pair_model::{above_bound, allows, check_probability};

use super::{Model, doubles, labels};
use crate::block::pool::{Pool, PoolBuilder};
use crate::block::{Block, Chance, Pair, Pairs, Reduction, Rule, Sieve, Sifted, retain, survey};
use crate::distribution::Cells;
use crate::error::{Error, Result};
use crate::kernel::Kernel;
use crate::number::Estimate;
use crate::number::rational::Double;
use crate::random::BATCH;
use crate::system::floats::{call_back, with_default_floats};

/// A bound is refused if a graph would examine more pairs than this, and more than
/// [`MOST_PER_EDGE`] for each of its edges.
const MANY_CANDIDATES: f64 = (1 << 30) as f64;
const MOST_PER_EDGE: f64 = 1024.0;

/// Turns your own [`PairModel`] into a [`Model`], with every feature of the built-in models.
///
/// ```
/// # use std::ops::Range;
/// use exactgraph::{Custom, Model, PairModel, Pairs, Sampler};
///
/// /// Vertices in the order of their arrival. Each joins an earlier one with probability 1/v.
/// struct Growing(u64);
///
/// impl PairModel for Growing {
///     fn n(&self) -> u64 { self.0 }
///     fn pairs(&self) -> Pairs { Pairs::UNDIRECTED }
///     fn probability(&self, _: u64, v: u64) -> f64 { 1.0 / v as f64 }
///     fn upper_bound(&self, _: Range<u64>, v: Range<u64>) -> f64 { 1.0 / v.start as f64 }
/// }
///
/// let model = Custom::new(Growing(1000))?;
/// assert_eq!(model.expected_edges()?.round(), 999.0);
/// assert!(Sampler::new(&model, 1).collect::<u32>()?.contains(&[0, 1]));
/// # Ok::<(), exactgraph::Error>(())
/// ```
///
/// # Faults
///
/// Every probability that is asked for is checked. A NaN, one outside \[0, 1\], or one above the
/// bound that it was proposed under makes the call fail with [`Error::Invalid`], before any edge of
/// its tile is handed out. A panic in your code unwinds into the caller, from any thread. After
/// either, every later draw from this value fails too.
///
/// A pair that is never proposed is never checked: [`check_model`] looks for those.
#[derive(Clone, Debug)]
pub struct Custom<M> {
    model: M,
    outline: Outline,
    pool: Pool<u64>,
    /// The first invalid probability or panic from the user's code.
    fault: OnceLock<Error>,
}

impl<M: PairModel> Custom<M> {
    /// Halves the adjacency matrix into rectangles on which the bound of `model` is nearly tight,
    /// two million at most, and checks the bound at five pairs of each.
    ///
    /// It refuses a bound so loose that a graph would examine over 2^30 pairs, and over 1,024 for
    /// each edge.
    pub fn new(model: M) -> Result<Self> {
        with_default_floats(|| {
            let outline = Outline::of(&model)?;
            let pool = pooled(&model, outline)?;
            let this = Self { model, outline, pool, fault: OnceLock::new() };
            check_cost(&this).map(|()| this)
        })
    }

    /// The model that it was made from.
    pub fn pair_model(&self) -> &M {
        &self.model
    }

    /// The probabilities of some allowed `pairs`. One that is not from 0 to `envelope` is recorded
    /// as the fault, and 0 takes its place.
    fn evaluate(&self, pairs: &[Pair], envelope: f64, values: &mut [f64]) {
        let guard = PanicGuard(&self.fault);
        let outcome = call_back(|| {
            for (value, &[u, v]) in values.iter_mut().zip(pairs) {
                *value = self.model.probability(u, v);
            }
        });
        std::mem::forget(guard);
        if let Err(fault) = outcome.and_then(|()| check_all(pairs, envelope, values)) {
            self.fault.get_or_init(|| fault);
            values.fill(0.0);
        }
    }

    /// Places a block's cells, and evaluates the pairs among them.
    fn propose<'a>(
        &self,
        block: usize,
        start: u128,
        cells: Cells,
        pairs: &mut [Pair],
        values: &'a mut [f64; BATCH],
    ) -> &'a [f64] {
        let placed = self.pool.place(block, start, cells, pairs);
        let count = retain(&mut pairs[..placed], |pair| allows(self.outline.pairs, pair));
        let Rule::Each { envelope, .. } = self.pool.block(block).rule else {
            unreachable!("a pool has no block of a fixed count")
        };
        self.evaluate(&pairs[..count], envelope.p, &mut values[..count]);
        &values[..count]
    }
}

fn pooled(model: &dyn PairModel, outline: Outline) -> Result<Pool<u64>> {
    let mut pool = PoolBuilder::new();
    outline.cut(model, &mut |Piece { sides: [u, v], bound }| pool.push(u, v, bound))?;
    pool.finish()
}

/// Refuses a model whose bound is so loose that sampling would spend nearly all of a very long time
/// on rejected candidates.
fn check_cost(model: &dyn Model) -> Result<()> {
    let candidates: f64 = (0..model.block_count()).map(|i| model.block(i).candidates()).sum();
    if candidates <= MANY_CANDIDATES {
        return Ok(());
    }
    let edges = survey::sampled_edges(model, 1 << 18)?;
    model.check_faults()?;
    if candidates <= MOST_PER_EDGE * edges {
        return Ok(());
    }
    Err(Error::invalid(
        "upper_bound",
        format!("be tight enough that a graph examines at most {MOST_PER_EDGE} pairs an edge"),
        format!("{candidates:.1e} pairs for about {edges:.0e} edges"),
    ))
}

fn check_all(pairs: &[Pair], envelope: f64, values: &[f64]) -> Result<()> {
    // Unlike a search, this fold vectorises.
    if values.iter().fold(true, |all, &p| all & (p >= 0.0) & (p <= envelope)) {
        return Ok(());
    }
    pairs.iter().zip(values).try_for_each(|(&pair, &p)| {
        check_probability(pair, p)?;
        let bound = format_args!("its upper_bound, which was {} or less", Double(envelope));
        if p > envelope { Err(above_bound(pair, p, bound)) } else { Ok(()) }
    })
}

/// Records a panic in the user's code as the fault. A caller who catches it could otherwise go on
/// reading chunks from a tile that was left half drawn.
struct PanicGuard<'a>(&'a OnceLock<Error>);

impl Drop for PanicGuard<'_> {
    fn drop(&mut self) {
        self.0.get_or_init(|| Error::invalid("probability", "return", "a panic"));
    }
}

impl<M: PairModel> Model for Custom<M> {
    fn n(&self) -> u64 {
        self.outline.n
    }

    fn pairs(&self) -> Pairs {
        self.outline.pairs
    }

    fn first_side(&self) -> Option<u64> {
        self.outline.first_side
    }

    fn labels(&self) -> Result<Option<Vec<u32>>> {
        self.first_side().map(|n1| labels::of_ranges(&[0, n1, self.n()])).transpose()
    }

    fn quick_probabilities(&self, pairs: &[Pair], values: &mut [f64]) {
        for (value, &pair @ [u, v]) in values.iter_mut().zip(pairs) {
            *value = 0.0;
            if allows(self.pairs(), pair) && self.first_side().is_none_or(|n1| u < n1 && n1 <= v) {
                self.evaluate(&[pair], 1.0, std::slice::from_mut(value));
            }
        }
    }

    fn check_faults(&self) -> Result<()> {
        self.fault.get().cloned().map_or(Ok(()), Err)
    }
}

impl<M: PairModel> Reduction for Custom<M> {
    fn block_count(&self) -> usize {
        self.pool.block_count()
    }

    fn block(&self, index: usize) -> Block<'_> {
        self.pool.block(index)
    }

    /// Evaluates the pairs only to check them against the block's envelope: `estimate` and
    /// `chance`, which thin them next, are not told the block.
    fn place(
        &self,
        _: Kernel,
        block: usize,
        start: u128,
        cells: Cells,
        pairs: &mut [Pair],
    ) -> usize {
        self.propose(block, start, cells, pairs, &mut [0.0; BATCH]).len()
    }

    fn sift(&self, block: usize, sieve: Sieve, pairs: &mut [Pair]) -> Option<Sifted> {
        let values = &mut [0.0; BATCH];
        doubles::sift(sieve, self.propose(block, sieve.start, sieve.cells, pairs, values), pairs)
    }

    fn chance(&self, pair: Pair) -> Chance {
        doubles::chance(self, pair)
    }

    fn estimate(&self, _: Kernel, pairs: &[Pair], estimates: &mut [Estimate]) {
        doubles::estimate(self, pairs, estimates);
    }
}
