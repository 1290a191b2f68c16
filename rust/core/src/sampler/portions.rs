//! Drawing a graph in portions of a few tiles, for callers that run their own threads.

use std::ops::Range;

use super::Sampler;
use super::plan::{Plan, THREAD_WORK};
use super::worker::Worker;
use crate::block::Pair;
use crate::cast::floor_u128;
use crate::error::Result;
use crate::model::Model;
use crate::number::about;
use crate::sink::buffer::Buffer;
use crate::system::floats::with_default_floats;
use crate::system::threads;

/// A portion's edges, and whatever is made of them, should stay in the second-level cache.
pub(crate) const PORTION_WORK: u64 = 1 << 14;

/// The portions of a sampler's graph or shard. Their boundaries do not depend on the thread count.
pub(crate) struct Portions<'a>(Plan<'a>);

/// One thread's buffers, reused from portion to portion.
#[derive(Default)]
pub(crate) struct Workspace {
    worker: Worker,
    edges: Option<Buffer<u64>>,
}

impl<'a> Sampler<'a> {
    pub(crate) fn model(&self) -> &dyn Model {
        &*self.0.model
    }

    /// The number of threads worth using for this many `edges`.
    pub(crate) fn threads_for(&self, edges: f64) -> usize {
        threads::count(self.0.threads, floor_u128(edges) / THREAD_WORK)
    }

    /// About how many edges the graph or its shard has.
    pub(crate) fn mean_edges(&self) -> Result<f64> {
        Ok(self.0.model.expected_edges()? / self.shard_count().max(1) as f64)
    }

    /// How many shards the graph is cut into.
    pub(crate) fn shard_count(&self) -> u64 {
        self.0.shard.1
    }

    /// The portions, with the model's edge weights if it has any.
    pub(crate) fn portions(&self) -> Result<Portions<'a>> {
        let mut plan = Plan::new::<u64, ()>(self.0.clone())?;
        plan.law = plan.model.edge_weight_law();
        with_default_floats(|| plan.model.prepare(plan.work(), plan.threads_for(plan.work())))?;
        Ok(Portions(plan))
    }
}

impl Portions<'_> {
    /// The number of threads worth using.
    pub(crate) fn threads(&self) -> usize {
        self.0.threads_for(self.0.work())
    }

    /// Slightly more than the mean number of candidates, and so an upper bound on the mean edges.
    pub(crate) fn work(&self) -> f64 {
        about(self.0.work())
    }

    /// The tiles of each portion, in order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = Range<u128>> + Send {
        let mut rest = self.0.tiles.clone();
        std::iter::from_fn(move || {
            let tiles = (!rest.is_empty())
                .then(|| self.0.layout.leading(rest.clone(), PORTION_WORK.into()))?;
            rest.start = tiles.end;
            Some(tiles)
        })
    }

    /// The fraction of the work that is done after the portion with these `tiles`.
    pub(crate) fn fraction_after(&self, tiles: &Range<u128>) -> f64 {
        self.0.fraction_before(tiles.end)
    }

    /// The edges of one portion, and the bits of their weights if they have any. The thread must be
    /// in the default floating-point mode.
    pub(crate) fn draw<'w>(
        &self,
        tiles: Range<u128>,
        space: &'w mut Workspace,
    ) -> Result<(&'w mut [Pair], &'w [u64])> {
        let plan = &self.0;
        let edges = space.edges.get_or_insert_with(|| Buffer::new(plan.law.map_or(0, |_| 8)));
        edges.truncate(0);
        for tile in tiles {
            space.worker.run(plan, plan.seed, tile, edges)?;
        }
        let (pairs, weights) = edges.contents();
        Ok((pairs, if weights.is_empty() { &[] } else { bytemuck::cast_slice(weights) }))
    }
}
