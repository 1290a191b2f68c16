//! Edges as tables of equal length, for a columnar format.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use super::{Budget, Listing, Part, Progress, step};
use crate::block::Pair;
use crate::error::{Error, Result};
use crate::sampler::Sampler;
use crate::sink::weight::Bits;
use crate::sink::{EdgeWeight, Vertex};
use crate::system::memory;
use crate::system::relay::{self, Give};

/// Some edges as the columns of a table.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Columns<V, W = ()> {
    /// The first end of each edge.
    pub sources: Vec<V>,
    /// The second end of each edge.
    pub targets: Vec<V>,
    /// The weight of each edge.
    pub edge_weights: Vec<W>,
}

impl Sampler<'_> {
    /// Passes the edges, or the entries of a `part`, to `take` as tables of `length` rows; the last
    /// may be shorter. The sampler's other threads draw the next table while the
    /// calling thread runs `take`. `progress` is told the fraction done. Returns the number of rows.
    ///
    /// Use it to write a columnar format, such as Parquet.
    pub fn for_each_table<V: Vertex, W: EdgeWeight>(
        &self,
        part: Option<&Part>,
        budget: &Budget,
        length: usize,
        mut take: impl FnMut(Columns<V, W>) -> Result<()>,
        mut progress: impl FnMut(f64),
    ) -> Result<u64> {
        if length == 0 {
            return Err(Error::invalid("length", "be at least 1", 0));
        }
        V::check_holds(self.model().n())?;
        W::law(self.model().edge_weight_law())?;
        let (listing, done) = Listing::new(self, part, budget, &mut progress)?;
        let progress = &mut step(&mut progress, done, 1.0);
        let mut hand_on = |table: Columns<V, W::Bits>| {
            let Columns { sources, targets, edge_weights } = table;
            take(Columns { sources, targets, edge_weights: W::of_bits(edge_weights) })
        };
        if listing.threads() == 1 {
            return tables(&listing, length, &mut hand_on, progress);
        }
        // An encoder is usually slower than sampling, so this thread does nothing but feed it.
        let done = AtomicU64::new(0);
        let note = |fraction: f64| done.store(fraction.to_bits(), Ordering::Relaxed);
        let count = relay::run(&|give| tables(&listing, length, give, &mut &note), &mut |table| {
            table.map_or(Ok(()), &mut hand_on)?;
            progress(f64::from_bits(done.load(Ordering::Relaxed)));
            Ok(())
        })?;
        progress(1.0);
        Ok(count)
    }
}

/// Gives the pairs of `listing` as tables of `length` rows, and returns their number.
fn tables<V: Vertex, B: Bits>(
    listing: &Listing,
    length: usize,
    give: Give<Columns<V, B>>,
    progress: Progress,
) -> Result<u64> {
    let append = |pairs: &mut [Pair], weights: &[u64], piece: &mut Columns<V, B>| {
        piece.sources.extend(pairs.iter().map(|&[u, _]| V::of(u)));
        piece.targets.extend(pairs.iter().map(|&[_, v]| V::of(v)));
        piece.edge_weights.extend(weights.iter().map(|&bits| B::of(bits)));
        piece.edge_weights.resize(piece.sources.len(), B::default());
    };
    let mut table = Columns::default();
    let mut gather = |piece: &mut Columns<V, B>| {
        let mut first = 0;
        while first < piece.sources.len() {
            let count = (piece.sources.len() - first).min(length - table.sources.len());
            table.extend(piece, first..first + count);
            if table.sources.len() == length {
                give(std::mem::take(&mut table))?;
                table = Columns::with_capacity(length)?;
            }
            first += count;
        }
        piece.clear();
        Ok(())
    };
    let count = listing.for_each(&append, &mut gather, progress)?;
    if table.sources.is_empty() { Ok(count) } else { give(table).map(|()| count) }
}

impl<V: Copy, W: Copy> Columns<V, W> {
    fn extend(&mut self, other: &Self, rows: Range<usize>) {
        self.sources.extend_from_slice(&other.sources[rows.clone()]);
        self.targets.extend_from_slice(&other.targets[rows.clone()]);
        self.edge_weights.extend_from_slice(&other.edge_weights[rows]);
    }

    fn with_capacity(rows: usize) -> Result<Self> {
        const WHAT: &str = "a table of edges";
        Ok(Self {
            sources: memory::with_capacity(rows, WHAT)?,
            targets: memory::with_capacity(rows, WHAT)?,
            edge_weights: memory::with_capacity(rows, WHAT)?,
        })
    }

    fn clear(&mut self) {
        self.sources.clear();
        self.targets.clear();
        self.edge_weights.clear();
    }
}
