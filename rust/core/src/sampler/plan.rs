//! A sampler's settings, checked and laid out as tiles.

use std::num::NonZeroUsize;
use std::ops::Range;
use std::thread::available_parallelism;

use super::worker::Worker;
use super::{Handle, Sampler, parallel};
use crate::block::Rule;
use crate::block::layout::{Grain, Layout};
use crate::distribution::epsilon::Epsilon;
use crate::error::{Error, Result};
use crate::kernel::Kernel;
use crate::model::Model;
use crate::sink::Vertex;
use crate::sink::buffer::Buffer;
use crate::system::memory;

/// A tile's edges should stay in the second-level cache until they are copied out.
const EXACT_GRAIN: Grain = Grain { tiles: 1024, work: 1 << 8..=1 << 14 };

/// The chain's time per edge falls as its counts grow.
const CHAIN_GRAIN: Grain = Grain { tiles: 128, work: 1 << 8..=1 << 17 };

/// The least work that pays for starting a thread.
pub(super) const THREAD_WORK: u128 = 1 << 16;

const MAX_THREADS: usize = 1024;

pub(super) struct Plan<'a> {
    pub(super) model: Handle<'a>,
    pub(super) seed: u128,
    pub(super) kernel: Kernel,
    pub(super) layout: Layout,
    /// What each count may use up under the chain; `None` under the exact method.
    pub(super) draw_epsilon: Option<Epsilon>,
    /// The tiles of the shard that was asked for.
    pub(super) tiles: Range<u128>,
    threads: Option<NonZeroUsize>,
}

impl<'a> Plan<'a> {
    pub(super) fn new<V: Vertex>(sampler: Sampler<'a>) -> Result<Self> {
        let distance = sampler.distance();
        let Sampler { model, seed, threads, shard: (index, count), kernel, .. } = sampler;
        if model.n().saturating_sub(1) > V::MAX {
            return Err(Error::invalid(
                "dtype",
                format!("hold vertices up to n - 1 = {}", model.n() - 1),
                V::NAME,
            ));
        }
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
        Ok(Self {
            tiles: layout.shard(index, count),
            model,
            seed,
            kernel,
            layout,
            draw_epsilon,
            threads,
        })
    }

    /// The share of the shard's work that lies before `tile`.
    pub(super) fn fraction_before(&self, tile: u128) -> f64 {
        if tile == self.tiles.end {
            return 1.0;
        }
        self.layout.work(self.tiles.start..tile) as f64
            / self.layout.work(self.tiles.clone()) as f64
    }

    /// Appends the edges of `tiles`, telling `reached` now and then which tile is next.
    pub(super) fn append<V: Vertex>(
        &self,
        mut tiles: Range<u128>,
        edges: &mut Buffer<V>,
        reached: &mut dyn FnMut(u128),
    ) -> Result<()> {
        let work = self.layout.work(tiles.clone());
        edges.reserve(self.edges_to_expect::<V>(work)?)?;
        let threads = self.threads_for(work);
        if threads > 1 {
            loop {
                tiles.start = parallel::append(self, tiles.clone(), threads, edges, reached)?;
                if tiles.is_empty() {
                    return Ok(());
                }
                edges.grow()?;
            }
        }
        let mut worker = Worker::new(self);
        tiles.try_for_each(|tile| {
            reached(tile);
            worker.run(tile, edges)
        })
    }

    /// The work bounds the edges. Only if that bound would not fit is a closer figure worth
    /// finding.
    fn edges_to_expect<V>(&self, work: u128) -> Result<f64> {
        if memory::check_memory("", 1.01 * work as f64 * size_of::<[V; 2]>() as f64).is_ok() {
            return Ok(work as f64);
        }
        Ok(self.model.expected_edges()? * work as f64
            / self.layout.work(self.layout.tiles()) as f64)
    }

    fn threads_for(&self, work: u128) -> usize {
        let useful = usize::try_from(work / THREAD_WORK).unwrap_or(usize::MAX).min(MAX_THREADS);
        if useful < 2 {
            return 1;
        }
        self.threads
            .or_else(|| available_parallelism().ok())
            .map_or(1, NonZeroUsize::get)
            .min(useful)
    }
}

/// Whether the model fixes its number of edges, which leaves the chain nothing to draw.
pub(super) fn has_fixed_count(model: &dyn Model) -> bool {
    model.block_count() > 0 && matches!(model.block(0).rule, Rule::Exactly(_))
}
