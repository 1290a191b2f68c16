//! Walking a model's tiles: in order, on threads, in chunks or one shard of them.

mod chunks;
mod parallel;
mod plan;
mod worker;

use std::num::NonZeroUsize;
use std::ops::Deref;
use std::sync::Arc;

pub use chunks::Chunks;
use plan::Plan;

use crate::distribution::epsilon::Epsilon;
use crate::error::{Error, Result};
use crate::kernel::Kernel;
use crate::model::Model;
use crate::sink::Vertex;
use crate::sink::buffer::Buffer;

/// How cells are picked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// By the gaps between them. The law is the model's, with no error at all.
    #[default]
    Exact,
    /// By a count from Blanca and Mihail's Metropolis chain, and a combination. The law of the
    /// whole result is within this total variation distance of the model's.
    Chain(Epsilon),
}

/// One graph of a model, and the way to compute it.
///
/// The model, the seed and the method name the graph: its edges and their order. Threads, shards,
/// chunks, the kernel and the integer type change neither.
///
/// ```
/// use exactgraph::{Gnp, Pairs, Sampler};
///
/// let model = Gnp::new(10_000, "1/1000", Pairs::UNDIRECTED)?;
/// let whole = Sampler::new(&model, 7).collect::<u32>()?;
///
/// let mut joined = Vec::new();
/// for shard in 0..3 {
///     joined.extend(Sampler::new(&model, 7).shard(shard, 3).collect::<u32>()?);
/// }
/// assert_eq!(joined, whole);
/// # Ok::<(), exactgraph::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "a sampler does nothing until its edges are asked for"]
pub struct Sampler<'a> {
    model: Handle<'a>,
    seed: u128,
    method: Method,
    threads: Option<NonZeroUsize>,
    shard: (u64, u64),
    kernel: Option<Kernel>,
}

#[derive(Clone)]
enum Handle<'a> {
    Borrowed(&'a dyn Model),
    Shared(Arc<dyn Model>),
}

impl<'a> Deref for Handle<'a> {
    type Target = dyn Model + 'a;

    fn deref(&self) -> &Self::Target {
        match self {
            Self::Borrowed(model) => *model,
            Self::Shared(model) => &**model,
        }
    }
}

impl<'a> Sampler<'a> {
    /// The graph of `model` that `seed` names under the exact method.
    pub fn new(model: &'a dyn Model, seed: u128) -> Self {
        Self::of(Handle::Borrowed(model), seed)
    }

    /// Like [`new`](Self::new), for a sampler that must own its model.
    pub fn shared(model: Arc<dyn Model>, seed: u128) -> Self {
        Self::of(Handle::Shared(model), seed)
    }

    fn of(model: Handle<'a>, seed: u128) -> Self {
        Self { model, seed, method: Method::Exact, threads: None, shard: (0, 1), kernel: None }
    }

    /// Uses `method`.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Uses at most `threads` threads, the caller's among them. The default, and the meaning of 0,
    /// is the CPUs that this process may use. Small graphs start no thread.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: NonZeroUsize::new(threads), ..self }
    }

    /// Gives only part `index` of `count` parts of about equal work. The parts, joined in order,
    /// are the whole graph.
    pub fn shard(self, index: u64, count: u64) -> Self {
        Self { shard: (index, count), ..self }
    }

    /// Uses `kernel` instead of [`Kernel::detect`]'s.
    pub fn kernel(self, kernel: Kernel) -> Self {
        Self { kernel: Some(kernel), ..self }
    }

    /// The most that the graph's law can differ from the model's, or `None` if it cannot.
    pub fn distance(&self) -> Option<Epsilon> {
        match self.method {
            Method::Chain(epsilon) if !plan::has_fixed_count(&*self.model) => Some(epsilon),
            _ => None,
        }
    }

    /// All the edges. If they would not fit in memory, it fails before allocating any.
    pub fn collect<V: Vertex>(&self) -> Result<Vec<[V; 2]>> {
        self.collect_with_progress(|_| ())
    }

    /// Like [`collect`](Self::collect), telling `progress` the fraction done as it goes.
    pub fn collect_with_progress<V: Vertex>(
        &self,
        mut progress: impl FnMut(f64),
    ) -> Result<Vec<[V; 2]>> {
        let plan = Plan::new::<V>(self.clone())?;
        let mut buffer = Buffer::default();
        plan.append(plan.tiles.clone(), &mut buffer, &mut |tile| {
            progress(plan.fraction_before(tile))
        })?;
        let mut edges = buffer.take(buffer.edges().len());
        edges.shrink_to_fit();
        progress(1.0);
        Ok(edges)
    }

    /// The edges, `chunk_edges` at a time, in memory that follows the chunk and not the graph.
    pub fn chunks<V: Vertex>(&self, chunk_edges: usize) -> Result<Chunks<'a, V>> {
        if chunk_edges == 0 {
            return Err(Error::invalid("chunk_edges", "be at least 1", 0));
        }
        Ok(Chunks::new(Plan::new::<V>(self.clone())?, chunk_edges))
    }

    /// Passes the edges to `take`, in order and in bounded memory, until it fails.
    pub fn for_each<V: Vertex, E: From<Error>>(
        &self,
        mut take: impl FnMut(&[[V; 2]]) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        self.chunks(1 << 20)?.try_for_each(|chunk| take(&chunk?))
    }
}

#[cfg(test)]
mod tests;
