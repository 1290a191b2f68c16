//! Running consecutive units of work into one buffer, on as many threads as are useful.

use std::ops::Range;

use super::parallel::{self, Units};
use super::plan::Plan;
use super::worker::Worker;
use crate::error::Result;
use crate::sink::Vertex;
use crate::sink::buffer::Buffer;
use crate::system::floats::{call_back, with_default_floats};

/// Appends the edges of `tiles`. Reports progress by calling `reached` with the next tile.
pub(super) fn tiles<V: Vertex>(
    plan: &Plan,
    tiles: Range<u128>,
    edges: &mut Buffer<V>,
    reached: &mut dyn FnMut(u128),
) -> Result<()> {
    let work = plan.layout.work(tiles.clone());
    edges.reserve(plan.edges_to_expect(work, edges.bytes_per_edge())?)?;
    let all = Units {
        leading: &|tiles, work| plan.layout.leading(tiles, work),
        run: &|worker, tile, edges| worker.run(plan, plan.seed, tile, edges),
    };
    let threads = plan.threads_for(work);
    with_default_floats(|| plan.model.prepare(plan.work(), threads))?;
    units(&all, tiles, threads, edges, reached)
}

/// Appends the edges of a range of `units`. Reports progress by calling `reached` with the next
/// unit.
pub(super) fn units<V: Vertex>(
    all: &Units<V>,
    mut units: Range<u128>,
    threads: usize,
    edges: &mut Buffer<V>,
    reached: &mut dyn FnMut(u128),
) -> Result<()> {
    with_default_floats(|| {
        let reached = &mut |unit| call_back(|| reached(unit));
        if threads > 1 {
            loop {
                units.start = parallel::append(all, units.clone(), threads, edges, reached)?;
                if units.is_empty() {
                    return Ok(());
                }
                edges.grow()?;
            }
        }
        let mut worker = Worker::default();
        units.try_for_each(|unit| {
            reached(unit)?;
            (all.run)(&mut worker, unit, edges)
        })
    })
}
