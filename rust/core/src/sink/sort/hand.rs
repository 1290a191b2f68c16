//! A few records with their buckets, ready to be dealt.
//!
//! Packing the records apart from dealing them lets the compiler vectorise the packing.

use super::Packing;
use super::record::{Field, Record};
use crate::block::Pair;
use crate::cast::low_u32;
use crate::error::Result;
use crate::kernel::Kernel;

/// The most records in a hand. It stays in the first-level cache.
pub(super) const HAND: usize = 256;

pub(super) struct Hand<R> {
    records: [(u32, R); HAND],
    len: usize,
}

impl<R: Record> Hand<R> {
    pub(super) fn new() -> Self {
        Self { records: [(0, R::zeroed()); HAND], len: 0 }
    }

    /// Pairs of a bucket and a record.
    pub(super) fn records(&self) -> &[(u32, R)] {
        &self.records[..self.len]
    }

    /// Holds `records`, whose bucket is their `field`.
    pub(super) fn take(&mut self, records: &[R], field: Field) {
        for (place, &record) in self.records.iter_mut().zip(records) {
            *place = (low_u32(field.of(record)), record);
        }
        self.len = records.len();
    }

    /// Holds the entries that `edges` have in the wanted rows. An edge has up to two, so there may be
    /// at most `HAND / 2` edges.
    pub(super) fn pack(
        &mut self,
        packing: &Packing,
        edges: &[Pair],
        weights: &[u64],
    ) -> Result<()> {
        let is_usual = packing.shape.is_whole()
            && Kernel::fastest().run(
                #[inline(always)]
                |_| self.pack_all(*packing, edges, weights),
            );
        if is_usual { Ok(()) } else { self.pack_some(*packing, edges, weights) }
    }

    /// Packs with no branch. Returns false if it cannot: an edge lies outside the matrix, or is a
    /// loop in a mirrored one.
    #[inline(always)]
    fn pack_all(&mut self, packing: Packing, edges: &[Pair], weights: &[u64]) -> bool {
        let (shape, mut unusual) = (packing.shape, 0);
        let edges = edges.iter().zip(weights);
        self.len = edges.len() << u32::from(shape.mirrored);
        if shape.mirrored {
            for (places, (&[u, v], &weight)) in self.records.as_chunks_mut().0.iter_mut().zip(edges)
            {
                unusual |= shape.outside([u, v]) | (u ^ v).wrapping_sub(1);
                *places = [packing.record(u, v, weight), packing.record(v, u, weight)];
            }
        } else {
            for (place, (&edge, &weight)) in self.records.iter_mut().zip(edges) {
                let [row, column] = shape.place(edge);
                unusual |= shape.outside([row, column]);
                *place = packing.record(row, column, weight);
            }
        }
        unusual >> 63 == 0
    }

    /// Packs any edges, and refuses one that lies outside the matrix.
    fn pack_some(&mut self, packing: Packing, edges: &[Pair], weights: &[u64]) -> Result<()> {
        let (shape, mut len) = (packing.shape, 0);
        for (&edge, &weight) in edges.iter().zip(weights) {
            let [row, column] = shape.place(edge);
            if !shape.holds([row, column]) {
                return Err(shape.refusal(edge));
            }
            // Writing each entry and counting only those that are wanted takes no branch.
            let mut add = |row: u64, column: u64, exists: bool| {
                let row = row.wrapping_sub(shape.first_row);
                self.records[len] = packing.record(row, column, weight);
                len += usize::from(exists & (row < shape.rows));
            };
            add(row, column, true);
            add(column, row, shape.mirrored & (row != column));
        }
        self.len = len;
        Ok(())
    }
}
