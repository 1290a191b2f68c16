//! A validated request, with its model laid out as tiles.

use std::ops::Range;

use super::request::{Handle, Request};
use crate::block::layout::{Grain, Layout};
use crate::distribution::edge_weight::EdgeWeightLaw;
use crate::distribution::epsilon::Epsilon;
use crate::error::{Error, Result};
use crate::kernel::Kernel;
use crate::number::about;
use crate::sink::{EdgeWeight, Vertex};
use crate::system::floats::with_default_floats;
use crate::system::{memory, threads};

/// A tile's edges should stay in the second-level cache until they are copied out.
const EXACT_GRAIN: Grain = Grain { tiles: 1024, work: 1 << 8..=1 << 14 };

/// The chain's time per edge falls as its counts grow.
const CHAIN_GRAIN: Grain = Grain { tiles: 128, work: 1 << 8..=1 << 17 };

/// The least work that is worth starting a thread for.
pub(super) const THREAD_WORK: u128 = 1 << 16;

pub(super) struct Plan<'a> {
    pub(super) model: Handle<'a>,
    pub(super) seed: u128,
    pub(super) kernel: Kernel,
    pub(super) layout: Layout,
    /// The error budget of each count under the chain; `None` under the exact method.
    pub(super) draw_epsilon: Option<Epsilon>,
    /// The law of the edge weights, if they are wanted.
    pub(super) law: Option<EdgeWeightLaw>,
    /// The tiles of the shard that was asked for.
    pub(super) tiles: Range<u128>,
    threads: usize,
}

impl<'a> Plan<'a> {
    /// The plan for vertices of type `V`, and edge weights of type `W`.
    pub(super) fn new<V: Vertex, W: EdgeWeight>(request: Request<'a>) -> Result<Self> {
        V::check_holds(request.model.n())?;
        let law = W::law(request.model.edge_weight_law())?;
        with_default_floats(|| Self::with_law(request, law))
    }

    fn with_law(request: Request<'a>, law: Option<EdgeWeightLaw>) -> Result<Self> {
        let distance = request.distance();
        let Request { model, seed, threads, shard: (index, count), kernel, .. } = request;
        if index >= count {
            return Err(Error::invalid(
                "shard",
                "be (i, k) with i below k",
                format!("({index}, {count})"),
            ));
        }
        let kernel = kernel.map_or_else(Kernel::detect, Ok)?;
        let layout =
            Layout::new(&*model, if distance.is_some() { &CHAIN_GRAIN } else { &EXACT_GRAIN })?;
        // A count is drawn for each whole block, and for each tile of a block that is cut.
        let draws = model.block_count() as u128 + layout.tiles().end;
        let draw_epsilon = distance.map(|epsilon| epsilon.shared_among(draws));
        let tiles = if count == 1 { layout.tiles() } else { layout.shard(index, count) };
        Ok(Self { model, seed, kernel, layout, draw_epsilon, law, tiles, threads })
    }

    /// The work of the shard.
    pub(super) fn work(&self) -> u128 {
        self.layout.work(self.tiles.clone())
    }

    /// The share of the shard's work that lies before `tile`.
    pub(super) fn fraction_before(&self, tile: u128) -> f64 {
        if tile == self.tiles.end {
            return 1.0;
        }
        about(self.layout.work(self.tiles.start..tile)) / about(self.work())
    }

    /// How many edges to reserve room for, given the `work` and the `bytes` of an edge.
    pub(super) fn edges_to_expect(&self, work: u128, bytes: usize) -> Result<f64> {
        work_or_mean(work, bytes, || self.mean_edges(work))
    }

    /// The expected edges in this much `work`, at the whole graph's ratio of edges to work.
    pub(super) fn mean_edges(&self, work: u128) -> Result<f64> {
        Ok(self.model.expected_edges()? * work as f64
            / self.layout.work(self.layout.tiles()).max(1) as f64)
    }

    pub(super) fn threads_for(&self, work: u128) -> usize {
        threads::count(self.threads, work / THREAD_WORK)
    }
}

/// How many edges to reserve room for. `work` bounds their mean and costs nothing to find, so the
/// slower `mean` is called only if `work` edges of `bytes` each would not fit in memory.
pub(super) fn work_or_mean(
    work: u128,
    bytes: usize,
    mean: impl Fn() -> Result<f64>,
) -> Result<f64> {
    let work = about(work);
    memory::check_memory("", 1.01 * work * bytes as f64).map_or_else(|_| mean(), |()| Ok(work))
}
