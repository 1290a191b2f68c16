//! Compressed sparse rows, sorted in memory.

mod in_order;

use std::ops::Range;

use bytemuck::{Pod, cast_slice};

pub use super::sort::Adjacency;
pub(crate) use super::sort::Shape;
use super::sort::{
    MOST_BUCKETS, Order, Packing, Pile, Slab, Store, THREAD_ENTRIES, WeightCode, assemble,
};
use super::weight::Bits;
use super::{EdgeWeight, Vertex};
use crate::block::Pair;
use crate::error::{Error, Result, entry_count};
use crate::system::{interrupt, threads};

/// How many edges are dealt at a time. They stay in the first-level cache.
const BLOCK_EDGES: usize = 1 << 9;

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
    /// Where each row starts, followed by the total number of entries.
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
        Self::of_edges(Shape::new(n, adjacency, edges.len() as f64)?, edges, weights, threads)
    }

    /// Like [`weighted`](Self::weighted), for some `rows` alone. Row 0 is then `rows.start`.
    pub fn of_rows<V: Vertex>(
        n: u64,
        edges: &[[V; 2]],
        weights: &[W],
        adjacency: Adjacency,
        rows: Range<u64>,
        threads: usize,
    ) -> Result<Self> {
        let shape = Shape::new(n, adjacency, edges.len() as f64)?.only(rows)?;
        Self::of_edges(shape, edges, weights, threads)
    }

    /// The columns of one row.
    pub fn row(&self, row: usize) -> &[I] {
        &self.indices[self.indptr[row]..self.indptr[row + 1]]
    }

    fn of_edges<V: Vertex>(
        shape: Shape,
        edges: &[[V; 2]],
        weights: &[W],
        threads: usize,
    ) -> Result<Self> {
        if weights.len() != edges.len() {
            let requirement = format!("have {}, one per edge", entry_count(edges.len() as u64));
            return Err(Error::invalid("edge_weights", requirement, weights.len()));
        }
        if in_order::are_the_entries(shape, edges)? {
            return Self::copied(shape, edges, weights);
        }
        Self::gathered(shape, threads, |add| add(edges, W::as_bits(weights)))
    }

    /// The matrix of the edges that `give` passes to its callback, in batches of any size. Fails at
    /// once if the entries that `shape` expects will not fit in memory.
    pub(crate) fn gathered<V: Vertex>(
        shape: Shape,
        threads: usize,
        give: impl FnOnce(Add<V, W::Bits>) -> Result<()>,
    ) -> Result<Self> {
        let packing =
            Packing::new(shape, WeightCode { least: 0, bits: W::Bits::COUNT }, MOST_BUCKETS);
        Self::check_fits(&packing)?;
        let (mut store, mut last) = (Store { in_order: true, ..Store::default() }, [0; 2]);
        give(&mut |edges, weights| {
            for share in deal(&packing, edges, weights, last, threads)? {
                store.piles.extend(share.piles);
                store.in_order &= share.in_order;
            }
            last = edges.last().map_or(last, |edge| edge.map(V::get));
            Ok(())
        })?;
        Self::of_slabs(&store.into_slabs(&packing), &packing, threads)
    }

    /// Fails unless `I` holds the columns, and there is memory for the records and the matrix.
    pub(crate) fn check_fits(packing: &Packing) -> Result<()> {
        I::check_holds(packing.shape.columns)?;
        packing.shape.check_fits(packing.size() + size_of::<I>() + size_of::<W>())
    }

    /// See [`assemble`].
    pub(crate) fn of_slabs(slabs: &[Slab], packing: &Packing, threads: usize) -> Result<Self> {
        let (indptr, indices, weights) = assemble(slabs, packing, threads)?;
        Ok(Self { indptr, indices, edge_weights: W::of_bits(weights) })
    }
}

/// A callback for one batch of edges and their weights.
type Add<'a, V, B> = &'a mut dyn FnMut(&[[V; 2]], &[B]) -> Result<()>;

/// The piles that one thread has filled.
#[derive(Default)]
struct Dealt {
    piles: Vec<Pile>,
    /// Whether the edges came in an order that leaves each row sorted.
    in_order: bool,
}

/// Distributes `edges` into piles. Each thread takes a consecutive range, so that the piles keep
/// the edges' order. `before` is the edge that precedes them.
fn deal<V: Vertex, B: Bits>(
    packing: &Packing,
    edges: &[[V; 2]],
    weights: &[B],
    before: Pair,
    threads: usize,
) -> Result<Vec<Dealt>> {
    let threads = threads::count(threads, (edges.len() / THREAD_ENTRIES) as u128);
    let mut shares: Vec<_> = (0..threads).map(|_| Dealt::default()).collect();
    let length = edges.len().div_ceil(threads);
    threads::share(threads, shares.iter_mut().enumerate(), |(), (number, share)| {
        let own = number * length..edges.len().min((number + 1) * length);
        let last = edges[..own.start].last().map_or(before, |edge| edge.map(V::get));
        let (mut order, mut wide_ends, mut wide_bits) = (Order::after(last), vec![], vec![]);
        for start in own.clone().step_by(BLOCK_EDGES) {
            let block = start..own.end.min(start + BLOCK_EDGES);
            let ends = widened(edges[block.clone()].as_flattened(), V::get, &mut wide_ends);
            let (pairs, bits) =
                (ends.as_chunks().0, widened(&weights[block], B::get, &mut wide_bits));
            order.follow(packing.shape, pairs);
            share.deal(packing, pairs, bits, own.len())?;
        }
        share.in_order = order.is_kept();
        Ok(())
    })?;
    Ok(shares)
}

impl Dealt {
    /// Distributes a batch of `edges`, out of the `total` that this thread will get.
    fn deal(
        &mut self,
        packing: &Packing,
        edges: &[Pair],
        weights: &[u64],
        total: usize,
    ) -> Result<()> {
        interrupt::check()?;
        let shape = packing.shape;
        let mut taken =
            self.piles.last_mut().map_or(Ok(0), |pile| pile.deal(packing, edges, weights))?;
        while taken < edges.len() {
            // A subset of the rows may hold any share of the entries, so its piles start small and
            // double.
            let most = (total << u32::from(shape.mirrored)).min(Pile::MOST_RECORDS);
            let doubled = THREAD_ENTRIES << self.piles.len().min(14);
            let records = if shape.is_whole() { most } else { most.min(doubled) };
            let mut pile = Pile::new(packing.size(), packing.buckets(), records)?;
            taken += pile.deal(packing, &edges[taken..], weights.get(taken..).unwrap_or(&[]))?;
            self.piles.push(pile);
        }
        Ok(())
    }
}

/// `values` in 64 bits each. Narrower ones are copied into `room`, and those of no size left out.
fn widened<'a, T: Pod>(
    values: &'a [T],
    widen: impl Fn(T) -> u64,
    room: &'a mut Vec<u64>,
) -> &'a [u64] {
    match size_of::<T>() {
        0 => &[],
        8 => cast_slice(values),
        _ => {
            room.clear();
            room.extend(values.iter().map(|&value| widen(value)));
            room
        }
    }
}

#[cfg(test)]
mod tests;
