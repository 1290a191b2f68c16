//! Dealing edges into buckets of rows, keeping their order within each.

use std::iter::successors;

use bytemuck::Pod;

use super::key::Key;
use super::shape::Shape;
use crate::cast::index;
use crate::error::Result;
use crate::kernel::{Kernel, prefetch};
use crate::sink::Vertex;
use crate::system::{interrupt, memory};

const WHAT: &str = "sorting the edges";

/// The most entries in a run. Shorter runs are slower to gather, and longer ones waste room.
const RUN: usize = 1 << 9;

/// The entries of consecutive edges. A bucket fills one run of them, and then takes the next free
/// one, so nothing has to be counted first.
pub(super) struct Piece<K, B> {
    entries: Vec<(K, B)>,
    /// A run has 2^this entries. Bucket b starts with run b.
    run_bits: u32,
    /// For each full run, the next of its bucket.
    following: Vec<usize>,
    /// Where each bucket's next entry would go.
    ends: Vec<usize>,
    /// Whether the edges came in an order that leaves each row sorted.
    pub(super) in_order: bool,
}

impl<K: Key, B: Pod> Piece<K, B> {
    /// `before` is the edge that these follow.
    pub(super) fn new<V: Vertex>(
        shape: Shape,
        edges: &[[V; 2]],
        weights: &[B],
        mut before: [u64; 2],
    ) -> Result<Self> {
        let (most, buckets) = (edges.len() * shape.entries_per_edge(), shape.buckets());
        let run_bits = (most / buckets.max(1) / 8).clamp(1, RUN).ilog2();
        let (runs, mut free) = (buckets + (most >> run_bits), buckets);
        let mut piece = Self {
            entries: memory::zeroed(runs << run_bits, WHAT)?,
            following: memory::zeroed(runs, WHAT)?,
            ends: memory::with_capacity(buckets, WHAT)?,
            run_bits,
            in_order: true,
        };
        piece.ends.extend((0..buckets).map(|bucket| bucket << run_bits));
        for (edges, weights) in edges.chunks(1 << 10).zip(weights.chunks(1 << 10)) {
            interrupt::check()?;
            Kernel::fastest().run(
                #[inline(always)]
                |_| piece.deal(shape, edges, weights, &mut free),
            )?;
            piece.in_order = piece.in_order && are_sorted(shape, &mut before, edges);
        }
        Ok(piece)
    }

    #[inline(always)]
    fn deal<V: Vertex>(
        &mut self,
        shape: Shape,
        edges: &[[V; 2]],
        weights: &[B],
        free: &mut usize,
    ) -> Result<()> {
        let (entries, ends, run_bits) = (&mut self.entries[..], &mut self.ends[..], self.run_bits);
        let (row_mask, run_mask) = ((1 << shape.shift) - 1, (1 << run_bits) - 1);
        let (column_bits, line) = (shape.column_bits(), 64 / size_of::<(K, B)>());
        for (&[u, v], &weight) in edges.iter().zip(weights) {
            let [row, column] = shape.place([u.get(), v.get()]);
            if row >= shape.rows || column >= shape.columns {
                return Err(shape.refusal([u.get(), v.get()]));
            }
            let mut put = |row: u64, column: u64| {
                let end = &mut ends[index(row >> shape.shift)];
                let place = *end;
                entries[place] = (K::of((row & row_mask) << column_bits | column), weight);
                prefetch(entries, place + line, 1);
                *end = place + 1;
                if (place + 1) & run_mask == 0 {
                    self.following[place >> run_bits] = *free;
                    (*end, *free) = (*free << run_bits, *free + 1);
                }
            };
            put(row, column);
            if shape.mirrored && row != column {
                put(column, row);
            }
        }
        Ok(())
    }

    /// One bucket's runs, in order.
    pub(super) fn runs(&self, bucket: usize) -> impl Iterator<Item = &[(K, B)]> {
        let (end, bits) = (self.ends[bucket], self.run_bits);
        successors(Some(bucket), move |&run| (run != end >> bits).then(|| self.following[run]))
            .map(move |run| &self.entries[run << bits..end.min((run + 1) << bits)])
    }
}

/// With u ≤ v, the mirror images in row r all come before the edges from r, and are smaller.
fn are_sorted<V: Vertex>(shape: Shape, before: &mut [u64; 2], edges: &[[V; 2]]) -> bool {
    let key = |[u, v]: [u64; 2]| u128::from(u) << 64 | u128::from(v);
    edges.iter().all(|&[u, v]| {
        let edge = [u.get(), v.get()];
        key(std::mem::replace(before, edge)) <= key(edge) && (!shape.mirrored || edge[0] <= edge[1])
    })
}
