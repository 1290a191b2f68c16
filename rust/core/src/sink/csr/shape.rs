//! Which entries of a matrix an edge stands for, and which bucket holds a row.

use crate::block::Pairs;
use crate::cast::{floor_u64, index};
use crate::error::{Error, Result};
use crate::model::MAX_VERTICES;
use crate::system::memory;

/// A bucket of this many entries can be sorted within the second-level cache.
const BUCKET_ENTRIES: f64 = (1 << 14) as f64;

/// Dealing to more buckets at once would itself leave that cache.
const MOST_BUCKETS: u64 = 1 << 12;

/// The entries that an edge (u, v) gives a matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Adjacency {
    /// (u, v) and (v, u); a loop gives one.
    Symmetric,
    /// (u, v).
    Outgoing,
    /// (v, u).
    Incoming,
    /// (u, v − n1), in a matrix of n1 rows and n − n1 columns.
    Bipartite {
        /// The vertices on the first side.
        n1: u64,
    },
}

/// The adjacency matrix of a graph on these pairs.
impl From<Pairs> for Adjacency {
    fn from(pairs: Pairs) -> Self {
        if pairs.directed { Self::Outgoing } else { Self::Symmetric }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub(super) rows: u64,
    pub(super) columns: u64,
    /// A bucket holds 2^this rows.
    pub(super) shift: u32,
    pub(super) mirrored: bool,
    transposed: bool,
    first_column: u64,
    /// About how many edges there will be.
    edges: f64,
}

impl Shape {
    pub(crate) fn new(n: u64, adjacency: Adjacency, edges: f64) -> Result<Self> {
        if n > MAX_VERTICES {
            return Err(Error::invalid("n", format!("be at most {MAX_VERTICES}"), n));
        }
        let (rows, first_column) = match adjacency {
            Adjacency::Bipartite { n1 } if n1 > n => {
                return Err(Error::invalid("n1", format!("be at most n = {n}"), n1));
            }
            Adjacency::Bipartite { n1 } => (n1, n1),
            _ => (n, 0),
        };
        let mirrored = adjacency == Adjacency::Symmetric;
        // A row costs a sort about as much as an entry.
        let work = if mirrored { 2.0 * edges } else { edges } + rows as f64;
        let buckets = floor_u64(work / BUCKET_ENTRIES).clamp(1, MOST_BUCKETS);
        let columns = n - first_column;
        let shift = bits(rows.div_ceil(buckets)).min(u64::BITS - bits(columns));
        let transposed = adjacency == Adjacency::Incoming;
        Ok(Self { rows, columns, shift, mirrored, transposed, first_column, edges })
    }

    /// Fails unless there is memory for the rows, and for so many `bytes` an entry.
    pub(super) fn check_fits(self, bytes: usize) -> Result<()> {
        let Self { rows, edges, .. } = self;
        memory::check_memory(
            format_args!("the sorted rows of {rows} vertices and about {edges:.3e} edges"),
            1.1 * edges * (self.entries_per_edge() * bytes) as f64 + 8.0 * rows as f64,
        )
    }

    pub(super) fn entries_per_edge(self) -> usize {
        1 + usize::from(self.mirrored)
    }

    pub(super) fn buckets(self) -> usize {
        index(self.rows.div_ceil(1 << self.shift))
    }

    pub(super) fn column_bits(self) -> u32 {
        bits(self.columns)
    }

    /// The row and column of an edge's first entry, which may lie outside the matrix.
    #[inline(always)]
    pub(super) fn place(self, [u, v]: [u64; 2]) -> [u64; 2] {
        if self.transposed { [v, u] } else { [u, v.wrapping_sub(self.first_column)] }
    }

    #[cold]
    pub(super) fn refusal(self, edge: [u64; 2]) -> Error {
        let (rows, first, end) = (self.rows, self.first_column, self.first_column + self.columns);
        let [u, v] = edge.map(u64::cast_signed);
        let requirement = format!("hold pairs with 0 <= u < {rows} and {first} <= v < {end}");
        Error::invalid("edges", requirement, format!("({u}, {v})"))
    }
}

/// The bits of the numbers below `count`.
fn bits(count: u64) -> u32 {
    u64::BITS - count.saturating_sub(1).leading_zeros()
}
