//! One small graph after another, in the same memory.

use super::plan::Plan;
use super::worker::Worker;
use crate::error::Result;
use crate::sink::Vertex;
use crate::sink::buffer::Buffer;
use crate::system::floats::with_default_floats;

/// Draws the graph of any seed on this thread, and keeps its plan and its memory for the next.
///
/// [`Sampler::reusable`](crate::Sampler::reusable) makes it.
pub struct Reusable<'a, V> {
    plan: Plan<'a>,
    worker: Worker,
    edges: Buffer<V>,
}

impl<'a, V: Vertex> Reusable<'a, V> {
    pub(super) fn new(plan: Plan<'a>) -> Result<Self> {
        let mut edges = Buffer::new(0);
        edges.reserve(plan.edges_to_expect(plan.work(), edges.bytes_per_edge())?)?;
        with_default_floats(|| plan.model.prepare(plan.work(), 1))?;
        Ok(Self { plan, worker: Worker::default(), edges })
    }

    /// The edges of the graph for `seed`.
    pub fn edges(&mut self, seed: u128) -> Result<&[[V; 2]]> {
        let Self { plan, worker, edges } = self;
        edges.truncate(0);
        worker.forget();
        with_default_floats(|| {
            plan.tiles.clone().try_for_each(|tile| worker.run(plan, seed, tile, edges))
        })?;
        Ok(edges.contents().0)
    }
}
