//! Many graphs in one array.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::parallel::Units;
use super::plan::{Plan, THREAD_WORK, work_or_mean};
use super::request::Request;
use super::walk;
use crate::cast::{index, low_u64};
use crate::error::Result;
use crate::sink::buffer::Buffer;
use crate::sink::{EdgeWeight, Vertex};
use crate::system::memory::{make_room, with_capacity};
use crate::system::{interrupt, threads};

const WHAT: &str = "the table of a batch's graphs";

/// The edges of many graphs, one after the other and each in its own numbering.
///
/// [`Sampler::batch`](crate::Sampler::batch) draws it.
#[derive(Clone, Debug, PartialEq)]
pub struct Batch<V, W = ()> {
    /// The edges of all the graphs.
    pub edges: Vec<[V; 2]>,
    /// The weight of each.
    pub edge_weights: Vec<W>,
    /// Where each graph's edges start, followed by the total number of edges.
    pub offsets: Vec<usize>,
}

impl<V, W> Batch<V, W> {
    /// The edges of graph `number`.
    pub fn graph(&self, number: usize) -> &[[V; 2]] {
        &self.edges[self.offsets[number]..self.offsets[number + 1]]
    }
}

struct Graph {
    plan: usize,
    seed: u128,
    /// The total work of this graph and all earlier ones.
    work: u128,
    edges: AtomicUsize,
}

/// The graphs of a batch. Consecutive graphs that differ only in their seed share a plan.
#[derive(Default)]
struct Graphs<'a> {
    plans: Vec<Plan<'a>>,
    graphs: Vec<Graph>,
    threads: usize,
}

pub(super) fn draw<'a, V: Vertex, W: EdgeWeight>(
    mut requests: impl Iterator<Item = Request<'a>>,
    progress: &mut dyn FnMut(f64),
) -> Result<Batch<V, W>> {
    let all = Graphs::new(&mut requests, Plan::new::<V, W>)?;
    let mut buffer = Buffer::new(size_of::<W>());
    let offsets = append(all, &mut buffer, progress)?;
    let (edges, edge_weights) = buffer.finish();
    Ok(Batch { edges, edge_weights, offsets })
}

/// Appends the edges of `all` the graphs, and returns their offsets.
fn append<V: Vertex>(
    all: Graphs,
    buffer: &mut Buffer<V>,
    progress: &mut dyn FnMut(f64),
) -> Result<Vec<usize>> {
    let (count, work) = (all.graphs.len(), all.work_before(all.graphs.len()));
    buffer.reserve(all.edges_to_expect(buffer.bytes_per_edge())?)?;
    let units = Units {
        leading: &|graphs, work| all.leading(graphs, work),
        run: &|worker, number, edges| {
            let (graph, before) = (&all.graphs[position(number)], edges.len());
            let plan = &all.plans[graph.plan];
            worker.forget();
            plan.tiles.clone().try_for_each(|tile| worker.run(plan, graph.seed, tile, edges))?;
            graph.edges.store(edges.len() - before, Ordering::Relaxed);
            Ok(())
        },
    };
    let threads = threads::count(all.threads, (work / THREAD_WORK).min(count as u128));
    let reached = &mut |number| progress(position(number) as f64 / count as f64);
    walk::units(&units, 0..count as u128, threads, buffer, reached)?;

    let mut offsets = with_capacity(count + 1, WHAT)?;
    offsets.push(0);
    for (number, graph) in all.graphs.into_iter().enumerate() {
        offsets.push(offsets[number] + graph.edges.into_inner());
    }
    Ok(offsets)
}

impl<'a> Graphs<'a> {
    fn new(
        requests: &mut dyn Iterator<Item = Request<'a>>,
        plan: fn(Request<'a>) -> Result<Plan<'a>>,
    ) -> Result<Self> {
        let (mut all, mut previous) = (Self::default(), None::<Request>);
        for request in requests {
            interrupt::check_at(all.graphs.len())?;
            let seed = request.seed;
            all.threads = request.threads;
            if !previous.as_ref().is_some_and(|previous| previous.has_the_plan_of(&request)) {
                make_room(&mut all.plans, WHAT)?;
                all.plans.push(plan(request.clone())?);
                previous = Some(request);
            }
            all.push(seed)?;
        }
        Ok(all)
    }

    /// Adds a graph that uses the most recently added plan.
    fn push(&mut self, seed: u128) -> Result<()> {
        let plan = self.plans.len() - 1;
        let work = self.work_before(self.graphs.len()).saturating_add(self.plans[plan].work());
        make_room(&mut self.graphs, WHAT)?;
        self.graphs.push(Graph { plan, seed, work, edges: AtomicUsize::new(0) });
        Ok(())
    }

    fn work_before(&self, number: usize) -> u128 {
        self.graphs[..number].last().map_or(0, |graph| graph.work)
    }

    fn edges_to_expect(&self, bytes: usize) -> Result<f64> {
        work_or_mean(self.work_before(self.graphs.len()), bytes, || {
            let runs = self.graphs.chunk_by(|a, b| a.plan == b.plan);
            let each = |plan: &Plan| plan.mean_edges(plan.work());
            runs.map(|run| Ok(each(&self.plans[run[0].plan])? * run.len() as f64)).sum()
        })
    }

    /// The prefix of `graphs` that holds about `work`. It has at least one graph.
    fn leading(&self, graphs: Range<u128>, work: u128) -> Range<u128> {
        let (first, end) = (position(graphs.start), position(graphs.end));
        let limit = self.work_before(first) + work;
        let count = self.graphs[first..end].partition_point(|graph| graph.work <= limit);
        graphs.start..graphs.start + count.max(1) as u128
    }
}

fn position(number: u128) -> usize {
    index(low_u64(number))
}
