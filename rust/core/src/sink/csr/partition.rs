//! Dealing edges into buckets of rows, keeping their order within each.

use std::sync::atomic::{AtomicBool, Ordering};

use bytemuck::Pod;

use super::shape::Shape;
use crate::cast::{index, low_u32};
use crate::error::Result;
use crate::sink::Vertex;
use crate::system::{memory, threads};

/// A row within its bucket, a column and an edge weight.
pub(super) type Entry<I, B> = (u32, I, B);

/// The edges of a piece: few enough to be still in cache when they are read a second time.
const PIECE_EDGES: usize = 1 << 16;

/// The entries of consecutive pieces of some edges. Each piece has a run of them for each bucket.
pub(super) struct Pieces<I, B> {
    entries: Vec<Entry<I, B>>,
    piece_entries: usize,
    /// For each piece, where each of its runs starts, and where the last one ends.
    bounds: Vec<u32>,
    buckets: usize,
    /// Whether the edges were sorted, so that each row's entries are.
    pub(super) in_order: bool,
}

impl<I: Vertex, B: Pod + Send + Sync> Pieces<I, B> {
    /// The edges count as sorted only if there is an edge `before` them, and they follow it.
    pub(super) fn new<V: Vertex>(
        shape: Shape,
        edges: &[[V; 2]],
        weights: &[B],
        before: Option<[u64; 2]>,
        threads: usize,
    ) -> Result<Self> {
        const WHAT: &str = "sorting the edges";
        let buckets = shape.buckets();
        // Runs of a few entries would be slow to gather.
        let piece_edges = PIECE_EDGES.max(64 * buckets);
        let piece_entries = piece_edges * shape.entries_per_edge();
        let mut entries = memory::zeroed(edges.len() * shape.entries_per_edge(), WHAT)?;
        let mut bounds = memory::zeroed(edges.len().div_ceil(piece_edges) * (buckets + 1), WHAT)?;

        let in_order = AtomicBool::new(before.is_some());
        let places = entries.chunks_mut(piece_entries).zip(bounds.chunks_mut(buckets + 1));
        let pieces = (0..).step_by(piece_edges).zip(places);
        threads::share(threads, pieces, |(), (first, (entries, bounds))| {
            let piece = first..edges.len().min(first + piece_edges);
            if in_order.load(Ordering::Relaxed) {
                let before = if first == 0 { before } else { Some(edges[first - 1].map(V::get)) };
                let sorted = is_sorted(shape, before.unwrap_or_default(), &edges[piece.clone()]);
                in_order.fetch_and(sorted, Ordering::Relaxed);
            }
            deal(shape, &edges[piece.clone()], &weights[piece], entries, bounds)
        })?;
        Ok(Self { entries, piece_entries, bounds, buckets, in_order: in_order.into_inner() })
    }

    /// One bucket's run in each piece.
    pub(super) fn runs(&self, bucket: usize) -> impl Iterator<Item = &[Entry<I, B>]> {
        let pieces = self.entries.chunks(self.piece_entries);
        pieces.zip(self.bounds.chunks(self.buckets + 1)).map(move |(piece, bounds)| {
            &piece[bounds[bucket] as usize..bounds[bucket + 1] as usize]
        })
    }
}

/// With u ≤ v, the mirror images in row r all come before the edges from r, and are smaller.
fn is_sorted<V: Vertex>(shape: Shape, mut before: [u64; 2], edges: &[[V; 2]]) -> bool {
    let key = |[u, v]: [u64; 2]| u128::from(u) << 64 | u128::from(v);
    edges.iter().fold(true, |sorted, edge| {
        let edge = edge.map(V::get);
        let follows = key(std::mem::replace(&mut before, edge)) <= key(edge);
        sorted & follows & (!shape.mirrored | (edge[0] <= edge[1]))
    })
}

fn deal<V: Vertex, I: Vertex, B: Pod>(
    shape: Shape,
    edges: &[[V; 2]],
    weights: &[B],
    entries: &mut [Entry<I, B>],
    bounds: &mut [u32],
) -> Result<()> {
    let (bucket, mask) = (|row: u64| index(row >> shape.shift), (1 << shape.shift) - 1);
    // Each of these counts a bucket's entries, then holds its next place, and so ends as its end.
    let next = &mut bounds[1..];
    for edge in edges {
        let [row, column] = shape.place(edge.map(V::get));
        if row >= shape.rows || column >= shape.columns {
            return Err(shape.refusal(edge.map(V::get)));
        }
        next[bucket(row)] += 1;
        if shape.mirrored && row != column {
            next[bucket(column)] += 1;
        }
    }
    next.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
    for (edge, &weight) in edges.iter().zip(weights) {
        let mut put = |row: u64, column: u64| {
            let place = &mut next[bucket(row)];
            entries[*place as usize] = (low_u32(row & mask), I::of(column), weight);
            *place += 1;
        };
        let [row, column] = shape.place(edge.map(V::get));
        put(row, column);
        if shape.mirrored && row != column {
            put(column, row);
        }
    }
    Ok(())
}
