//! Compressed sparse rows.
//!
//! Scattering edges straight into their rows would miss the cache on every write. So they are first
//! dealt into buckets of neighbouring rows, and each bucket is then sorted within the second-level
//! cache.

mod key;
mod partition;
mod shape;
mod sort;

use bytemuck::Pod;
use key::Key;
use partition::Piece;
pub use shape::Adjacency;
pub(crate) use shape::Shape;
use sort::{Bucket, Sorter};

use super::{EdgeWeight, Vertex};
use crate::cast::index;
use crate::error::{Error, Result};
use crate::kernel::Kernel;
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
        let shape = Shape::new(n, adjacency, edges.len() as f64)?;
        Self::gathered(shape, threads, |add| add(edges, W::as_bits(weights)))
    }

    /// The columns of one row.
    pub fn row(&self, row: usize) -> &[I] {
        &self.indices[self.indptr[row]..self.indptr[row + 1]]
    }

    /// The matrix of the edges that `give` passes on, in any portions. It refuses at once if as many
    /// as `shape` expects will not fit.
    pub(crate) fn gathered<V: Vertex>(
        shape: Shape,
        threads: usize,
        give: impl FnOnce(Add<V, W::Bits>) -> Result<()>,
    ) -> Result<Self> {
        I::check_holds(shape.columns)?;
        let narrow = shape.shift + shape.column_bits() <= u32::BITS;
        let each = if narrow { 4 } else { 8 } + size_of::<I>() + 2 * size_of::<W>();
        shape.check_fits(each)?;
        let give: Give<V, W::Bits> = Box::new(give);
        let Csr { indptr, indices, edge_weights } = if narrow {
            sorted(shape, threads, &dealt::<_, u32, _>(shape, threads, give)?)?
        } else {
            sorted(shape, threads, &dealt::<_, [u32; 2], _>(shape, threads, give)?)?
        };
        Ok(Self { indptr, indices, edge_weights: W::of_bits(edge_weights) })
    }
}

/// Takes a portion of the edges, and its weights.
type Add<'a, V, B> = &'a mut dyn FnMut(&[[V; 2]], &[B]) -> Result<()>;

type Give<'a, V, B> = Box<dyn FnOnce(Add<V, B>) -> Result<()> + 'a>;

/// A piece of each portion for each thread.
fn dealt<V: Vertex, K: Key, B: Pod + Send + Sync>(
    shape: Shape,
    threads: usize,
    give: Give<V, B>,
) -> Result<Vec<Piece<K, B>>> {
    let (mut pieces, mut last) = (Vec::new(), [0; 2]);
    give(&mut |edges, weights| {
        let threads = threads::count(threads, (edges.len() / THREAD_ENTRIES) as u128);
        let (length, old) = (edges.len().div_ceil(threads), pieces.len());
        let before = |at: usize| edges[..at].last().map_or(last, |edge| edge.map(V::get));
        pieces.resize_with(old + threads, || None);
        threads::share(threads, pieces[old..].iter_mut().enumerate(), |(), (number, piece)| {
            let own = number * length..edges.len().min((number + 1) * length);
            let before = before(own.start);
            *piece = Some(Piece::new(shape, &edges[own.clone()], &weights[own], before)?);
            Ok(())
        })?;
        last = before(edges.len());
        Ok(())
    })?;
    Ok(pieces.into_iter().flatten().collect())
}

fn sorted<K: Key, I: Vertex, B: Pod + Send + Sync>(
    shape: Shape,
    threads: usize,
    pieces: &[Piece<K, B>],
) -> Result<Csr<I, B>> {
    const WHAT: &str = "the sorted rows";
    let runs = |bucket| pieces.iter().flat_map(move |piece| piece.runs(bucket));
    let lengths: Vec<usize> =
        (0..shape.buckets()).map(|bucket| runs(bucket).map(<[_]>::len).sum()).collect();
    let entries = lengths.iter().sum();
    let mut csr = Csr {
        indptr: memory::zeroed(index(shape.rows) + 1, WHAT)?,
        indices: memory::zeroed(entries, WHAT)?,
        edge_weights: memory::zeroed(entries, WHAT)?,
    };

    let (mut indices, mut weights) = (&mut csr.indices[..], &mut csr.edge_weights[..]);
    let ends = csr.indptr[1..].chunks_mut(1 << shape.shift);
    let buckets = ends.zip(lengths).enumerate().map(|(number, (ends, length))| Bucket {
        first: entries - indices.len(),
        indices: indices.split_off_mut(..length).expect("the lengths sum to the entries"),
        weights: weights.split_off_mut(..length).expect("the lengths sum to the entries"),
        column_bits: shape.column_bits(),
        ends,
        number,
    });
    let in_order = pieces.iter().all(|piece| piece.in_order);
    let threads = threads::count(threads, (entries / THREAD_ENTRIES) as u128);
    threads::share(threads, buckets, |sorter: &mut Sorter<K, B>, bucket| {
        let runs: Vec<_> = runs(bucket.number).collect();
        Kernel::fastest().run(
            #[inline(always)]
            |_| {
                if in_order {
                    bucket.fill(&runs);
                } else {
                    let sorted =
                        sorter.by_column(&runs, bucket.indices.len(), bucket.column_bits)?;
                    bucket.fill(&[sorted]);
                }
                Ok(())
            },
        )
    })?;
    Ok(csr)
}

#[cfg(test)]
mod tests;
