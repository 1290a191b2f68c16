//! Compressed sparse rows.
//!
//! Scattering edges straight into their rows would miss the cache on every write. So they are first
//! dealt into buckets of neighbouring rows, a piece at a time, and each bucket is then sorted within
//! the second-level cache.

mod partition;
mod shape;
mod sort;

use partition::{Entry, Pieces};
pub use shape::Adjacency;
use shape::Shape;
use sort::{Bucket, Sorter};

use super::{EdgeWeight, Vertex};
use crate::cast::index;
use crate::error::{Error, Result};
use crate::system::{memory, threads};

/// The least entries that pay for starting a thread.
const THREAD_ENTRIES: usize = 1 << 17;

/// A sparse matrix whose row r has the columns `indices[indptr[r]..indptr[r + 1]]`, sorted.
///
/// ```
/// use exactgraph::{Adjacency, Csr};
///
/// let csr = Csr::<u32>::new(3, &[[1u32, 2], [0, 1]], Adjacency::Symmetric, 1)?;
/// assert_eq!((csr.row(1), &csr.indptr[..]), (&[0, 2][..], &[0, 1, 3, 4][..]));
/// # Ok::<(), exactgraph::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Csr<I, W = ()> {
    /// Where each row starts, and then the number of entries.
    pub indptr: Vec<usize>,
    /// The column of each entry.
    pub indices: Vec<I>,
    /// The weight of each entry's edge.
    pub edge_weights: Vec<W>,
}

impl<I: Vertex> Csr<I> {
    /// The matrix of some `edges` on `n` vertices, built on at most `threads` threads (0 for all
    /// CPUs). [`Sampler::csr`](crate::Sampler::csr) needs no edge array.
    pub fn new<V: Vertex>(
        n: u64,
        edges: &[[V; 2]],
        adjacency: Adjacency,
        threads: usize,
    ) -> Result<Self> {
        Self::weighted(n, edges, &vec![(); edges.len()], adjacency, threads)
    }
}

impl<I: Vertex, W: EdgeWeight> Csr<I, W> {
    /// Like [`new`](Csr::new), with a weight for each edge.
    pub fn weighted<V: Vertex>(
        n: u64,
        edges: &[[V; 2]],
        weights: &[W],
        adjacency: Adjacency,
        threads: usize,
    ) -> Result<Self> {
        if weights.len() != edges.len() {
            let requirement = format!("have {} entries, one per edge", edges.len());
            return Err(Error::invalid("edge_weights", requirement, weights.len()));
        }
        let mut builder = Builder::new(n, adjacency, edges.len() as f64, threads)?;
        builder.add(edges, W::as_bits(weights))?;
        builder.finish().map(Self::of_bits)
    }

    /// The columns of one row.
    pub fn row(&self, row: usize) -> &[I] {
        &self.indices[self.indptr[row]..self.indptr[row + 1]]
    }

    pub(crate) fn of_bits(Csr { indptr, indices, edge_weights }: Csr<I, W::Bits>) -> Self {
        Self { indptr, indices, edge_weights: W::of_bits(edge_weights) }
    }
}

/// Takes a graph's edges, in any portions, and then sorts them.
pub(crate) struct Builder<I, B> {
    shape: Shape,
    portions: Vec<Pieces<I, B>>,
    /// The last edge, as long as all have come in an order that leaves each row sorted.
    last_in_order: Option<[u64; 2]>,
    threads: usize,
}

impl<I: Vertex, B: bytemuck::Pod + Send + Sync> Builder<I, B> {
    /// Refuses at once if about so many `edges` will not fit.
    pub(crate) fn new(n: u64, adjacency: Adjacency, edges: f64, threads: usize) -> Result<Self> {
        let shape = Shape::new(n, adjacency, edges)?;
        I::check_holds(shape.columns)?;
        let each = size_of::<Entry<I, B>>() + size_of::<I>() + size_of::<B>();
        memory::check_memory(
            format_args!("the sorted rows of {n} vertices and about {edges:.3e} edges"),
            edges * (shape.entries_per_edge() * each) as f64 + 8.0 * shape.rows as f64,
        )?;
        Ok(Self { shape, portions: vec![], last_in_order: Some([0; 2]), threads })
    }

    pub(crate) fn add<V: Vertex>(&mut self, edges: &[[V; 2]], weights: &[B]) -> Result<()> {
        let threads = threads::count(self.threads, (edges.len() / THREAD_ENTRIES) as u128);
        let pieces = Pieces::new(self.shape, edges, weights, self.last_in_order, threads)?;
        let last = edges.last().map(|edge| edge.map(V::get));
        self.last_in_order = last.or(self.last_in_order).filter(|_| pieces.in_order);
        self.portions.push(pieces);
        Ok(())
    }

    pub(crate) fn finish(self) -> Result<Csr<I, B>> {
        const WHAT: &str = "the sorted rows";
        let runs = |bucket| self.portions.iter().flat_map(move |pieces| pieces.runs(bucket));
        let lengths: Vec<usize> =
            (0..self.shape.buckets()).map(|bucket| runs(bucket).map(<[_]>::len).sum()).collect();
        let entries = lengths.iter().sum();
        let mut csr = Csr {
            indptr: memory::zeroed(index(self.shape.rows) + 1, WHAT)?,
            indices: memory::zeroed(entries, WHAT)?,
            edge_weights: memory::zeroed(entries, WHAT)?,
        };

        let (mut indices, mut weights) = (&mut csr.indices[..], &mut csr.edge_weights[..]);
        let ends = csr.indptr[1..].chunks_mut(1 << self.shape.shift);
        let buckets = ends.zip(lengths).enumerate().map(|(number, (ends, length))| Bucket {
            first: entries - indices.len(),
            indices: indices.split_off_mut(..length).expect("the lengths sum to the entries"),
            weights: weights.split_off_mut(..length).expect("the lengths sum to the entries"),
            ends,
            number,
        });
        let column_bits = if self.last_in_order.is_some() { 0 } else { self.shape.column_bits() };
        let threads = threads::count(self.threads, (entries / THREAD_ENTRIES) as u128);
        threads::share(threads, buckets, |sorter: &mut Sorter<I, B>, bucket| {
            sorter.sort(&runs(bucket.number).collect::<Vec<_>>(), column_bits, bucket)
        })?;
        Ok(csr)
    }
}

#[cfg(test)]
mod tests;
