//! Edges as tables of equal length, for a columnar format.

use std::ops::Range;

use super::{Budget, Listing, Part, step};
use crate::block::Pair;
use crate::error::{Error, Result};
use crate::sampler::Sampler;
use crate::sink::weight::Bits;
use crate::sink::{EdgeWeight, Vertex};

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
    /// may be shorter. Other threads draw the next table meanwhile. `progress` is told the fraction
    /// done. Returns the number of rows.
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
        let append = |pairs: &mut [Pair], weights: &[u64], piece: &mut Columns<V, W::Bits>| {
            piece.sources.extend(pairs.iter().map(|&[u, _]| V::of(u)));
            piece.targets.extend(pairs.iter().map(|&[_, v]| V::of(v)));
            piece.edge_weights.extend(weights.iter().map(|&bits| W::Bits::of(bits)));
            piece.edge_weights.resize(piece.sources.len(), W::Bits::default());
        };
        let mut table = Columns::default();
        let mut hand_on = |table: Columns<V, W::Bits>| {
            let Columns { sources, targets, edge_weights } = table;
            take(Columns { sources, targets, edge_weights: W::of_bits(edge_weights) })
        };
        let mut gather = |piece: &mut Columns<V, W::Bits>| {
            let mut first = 0;
            while first < piece.sources.len() {
                let end = piece.sources.len().min(first + length - table.sources.len());
                table.extend(piece, first..end);
                if table.sources.len() == length {
                    hand_on(std::mem::take(&mut table))?;
                    table.reserve(length);
                }
                first = end;
            }
            piece.clear();
            Ok(())
        };
        let count =
            listing.for_each(length, &append, &mut gather, &mut step(&mut progress, done, 1.0))?;
        if table.sources.is_empty() { Ok(count) } else { hand_on(table).map(|()| count) }
    }
}

impl<V: Copy, W: Copy> Columns<V, W> {
    fn extend(&mut self, other: &Self, rows: Range<usize>) {
        self.sources.extend_from_slice(&other.sources[rows.clone()]);
        self.targets.extend_from_slice(&other.targets[rows.clone()]);
        self.edge_weights.extend_from_slice(&other.edge_weights[rows]);
    }

    fn reserve(&mut self, rows: usize) {
        self.sources.reserve_exact(rows);
        self.targets.reserve_exact(rows);
        self.edge_weights.reserve_exact(rows);
    }

    fn clear(&mut self) {
        self.sources.clear();
        self.targets.clear();
        self.edge_weights.clear();
    }
}
