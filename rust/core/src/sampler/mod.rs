//! Walking a model's tiles: in order, on threads, in chunks or one shard of them.

mod batch;
mod chunks;
mod parallel;
#[cfg(feature = "petgraph")]
mod petgraph;
mod plan;
pub(crate) mod portions;
mod request;
mod reusable;
mod walk;
mod worker;

use std::sync::Arc;

pub use batch::Batch;
pub use chunks::{Chunks, WeightedChunks};
use plan::Plan;
pub use request::Method;
use request::{Handle, Request};
pub use reusable::Reusable;

use crate::distribution::epsilon::Epsilon;
use crate::error::{Error, Result};
use crate::kernel::Kernel;
use crate::model::Model;
use crate::sink::buffer::Buffer;
use crate::sink::csr::{Adjacency, Csr, Shape};
use crate::sink::{EdgeWeight, Edges, Vertex};

/// The edges that are drawn at a time for a CSR matrix.
const CSR_CHUNK: usize = 1 << 21;

/// One graph of a model, and the way to compute it.
///
/// The model, the seed and the method determine the graph: its edges and their order. Threads,
/// shards, chunks, the kernel and the integer type change neither.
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
pub struct Sampler<'a>(Request<'a>);

impl<'a> Sampler<'a> {
    /// The graph that `seed` selects from `model`, under the exact method.
    pub fn new(model: &'a dyn Model, seed: u128) -> Self {
        Self(Request::new(Handle::Borrowed(model), seed))
    }

    /// Like [`new`](Self::new), for a sampler that must own its model.
    pub fn shared(model: Arc<dyn Model>, seed: u128) -> Self {
        Self(Request::new(Handle::Shared(model), seed))
    }

    /// Like [`new`](Self::new), with a [`seed`](Self::seed) from `rng`. It needs the `rand` feature.
    #[cfg(feature = "rand")]
    pub fn from_rng<R: rand::Rng + ?Sized>(model: &'a dyn Model, rng: &mut R) -> Self {
        Self::new(model, rand::RngExt::random(rng))
    }

    /// Uses `method`.
    pub fn method(self, method: Method) -> Self {
        Self(Request { method, ..self.0 })
    }

    /// Uses at most `threads` threads, the caller's among them. The default, and the meaning of 0,
    /// is the CPUs that this process may use. Small graphs start no thread.
    pub fn threads(self, threads: usize) -> Self {
        Self(Request { threads, ..self.0 })
    }

    /// Gives only part `index` of `count` parts of about equal work. The parts, joined in order,
    /// are the whole graph.
    pub fn shard(self, index: u64, count: u64) -> Self {
        Self(Request { shard: (index, count), ..self.0 })
    }

    /// Uses `kernel` instead of [`Kernel::detect`]'s.
    pub fn kernel(self, kernel: Kernel) -> Self {
        Self(Request { kernel: Some(kernel), ..self.0 })
    }

    /// The seed that selects the graph.
    pub fn seed(&self) -> u128 {
        self.0.seed
    }

    /// A bound on the total variation distance from the model's law, or `None` if the draw is
    /// exact.
    pub fn distance(&self) -> Option<Epsilon> {
        self.0.distance()
    }

    /// All the edges. If they would not fit in memory, it fails before allocating any.
    pub fn collect<V: Vertex>(&self) -> Result<Vec<[V; 2]>> {
        self.collect_with_progress(|_| ())
    }

    /// Like [`collect`](Self::collect), telling `progress` the fraction done as it goes.
    pub fn collect_with_progress<V: Vertex>(
        &self,
        progress: impl FnMut(f64),
    ) -> Result<Vec<[V; 2]>> {
        Ok(self.collect_weighted_with_progress::<V, ()>(progress)?.0)
    }

    /// All the edges and their weights. `W` must hold what the model's
    /// [`EdgeWeightLaw`](crate::EdgeWeightLaw) draws.
    pub fn collect_weighted<V: Vertex, W: EdgeWeight>(&self) -> Result<Edges<V, W>> {
        self.collect_weighted_with_progress(|_| ())
    }

    /// Like [`collect_weighted`](Self::collect_weighted), telling `progress` the fraction done.
    pub fn collect_weighted_with_progress<V: Vertex, W: EdgeWeight>(
        &self,
        mut progress: impl FnMut(f64),
    ) -> Result<Edges<V, W>> {
        let plan = Plan::new::<V, W>(self.0.clone())?;
        let mut buffer = Buffer::new(size_of::<W>());
        walk::tiles(&plan, plan.tiles.clone(), &mut buffer, &mut |tile| {
            progress(plan.fraction_before(tile))
        })?;
        let edges = buffer.finish();
        progress(1.0);
        Ok(edges)
    }

    /// The edges, `chunk_edges` at a time. Memory use depends on the chunk size, not on the graph.
    pub fn chunks<V: Vertex>(&self, chunk_edges: usize) -> Result<Chunks<'a, V>> {
        self.weighted_chunks(chunk_edges).map(Chunks)
    }

    /// Like [`chunks`](Self::chunks), with the weights of the edges.
    pub fn weighted_chunks<V: Vertex, W: EdgeWeight>(
        &self,
        chunk_edges: usize,
    ) -> Result<WeightedChunks<'a, V, W>> {
        if chunk_edges == 0 {
            return Err(Error::invalid("chunk_edges", "be at least 1", 0));
        }
        Ok(WeightedChunks::new(Plan::new::<V, W>(self.0.clone())?, chunk_edges))
    }

    /// The adjacency matrix, with both directions of an undirected edge. The edge array is never
    /// held. `W` is `()` to leave the edge weights out.
    ///
    /// ```
    /// use exactgraph::{Csr, Gnp, Pairs, Sampler};
    ///
    /// let csr: Csr<u32> = Sampler::new(&Gnp::new(4, 1, Pairs::UNDIRECTED)?, 1).csr()?;
    /// assert_eq!(csr.row(2), [0, 1, 3]);
    /// # Ok::<(), exactgraph::Error>(())
    /// ```
    pub fn csr<I: Vertex, W: EdgeWeight>(&self) -> Result<Csr<I, W>> {
        self.csr_with_progress(self.0.model.pairs().into(), |_| ())
    }

    /// Like [`csr`](Self::csr) for any `adjacency`, telling `progress` the fraction drawn.
    pub fn csr_with_progress<I: Vertex, W: EdgeWeight>(
        &self,
        adjacency: Adjacency,
        mut progress: impl FnMut(f64),
    ) -> Result<Csr<I, W>> {
        let plan = Plan::new::<I, W>(self.0.clone())?;
        let edges = plan.edges_to_expect(plan.work(), 64)?;
        let shape = Shape::new(plan.model.n(), adjacency, edges)?;
        Csr::gathered(shape, self.0.threads, |add| {
            let mut chunks = WeightedChunks::<I, W>::new(plan, CSR_CHUNK);
            while let Some((edges, weights)) = chunks.next().transpose()? {
                add(&edges, W::as_bits(&weights))?;
                chunks.recycle(edges);
                progress(chunks.progress());
            }
            Ok(())
        })
    }

    /// The graphs of many `samplers` in one array, at far less cost per graph than a call each. The
    /// last sampler's thread count applies, and each graph is drawn by one thread.
    ///
    /// ```
    /// use exactgraph::{Batch, Gnp, Pairs, Sampler};
    ///
    /// let model = Gnp::new(16, 0.3, Pairs::UNDIRECTED)?;
    /// let batch: Batch<u32> = Sampler::batch((0..1000).map(|seed| Sampler::new(&model, seed)))?;
    /// assert_eq!(batch.graph(7), Sampler::new(&model, 7).collect::<u32>()?);
    /// # Ok::<(), exactgraph::Error>(())
    /// ```
    pub fn batch<V: Vertex, W: EdgeWeight>(
        samplers: impl IntoIterator<Item = Self>,
    ) -> Result<Batch<V, W>> {
        Self::batch_with_progress(samplers, |_| ())
    }

    /// Like [`batch`](Self::batch), telling `progress` the fraction of the graphs done.
    pub fn batch_with_progress<V: Vertex, W: EdgeWeight>(
        samplers: impl IntoIterator<Item = Self>,
        mut progress: impl FnMut(f64),
    ) -> Result<Batch<V, W>> {
        batch::draw(samplers.into_iter().map(|sampler| sampler.0), &mut progress)
    }

    /// A sampler for many seeds, one at a time. It plans and allocates once, which makes small
    /// graphs cheaper than with [`collect`](Self::collect).
    ///
    /// ```
    /// use exactgraph::{Gnm, Pairs, Sampler};
    ///
    /// let model = Gnm::new(90, 3000, Pairs::UNDIRECTED)?;
    /// let mut graphs = Sampler::new(&model, 0).reusable::<u32>()?;
    /// for seed in 0..10 {
    ///     assert_eq!(graphs.edges(seed)?, Sampler::new(&model, seed).collect::<u32>()?);
    /// }
    /// # Ok::<(), exactgraph::Error>(())
    /// ```
    pub fn reusable<V: Vertex>(&self) -> Result<Reusable<'a, V>> {
        Reusable::new(Plan::new::<V, ()>(self.0.clone())?)
    }

    /// Passes the edges to `take`, in order and in bounded memory, until it fails.
    pub fn for_each<V: Vertex, E: From<Error>>(
        &self,
        mut take: impl FnMut(&[[V; 2]]) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        let mut chunks = self.chunks(1 << 20)?;
        while let Some(chunk) = chunks.next().transpose()? {
            take(&chunk)?;
            chunks.recycle(chunk);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests;
