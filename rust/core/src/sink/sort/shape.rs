//! Which entries of a matrix an edge stands for.

use std::ops::Range;

use crate::block::{Pair, Pairs};
use crate::error::{Error, Result};
use crate::model::MAX_VERTICES;
use crate::system::memory;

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

/// A matrix, and the rows of it that are wanted.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub(crate) first_row: u64,
    /// How many rows are wanted. The entries of the others are dropped.
    pub(crate) rows: u64,
    pub(crate) columns: u64,
    pub(crate) mirrored: bool,
    /// About how many entries the wanted rows have.
    pub(crate) entries: f64,
    all_rows: u64,
    transposed: bool,
    first_column: u64,
}

impl Shape {
    /// The whole matrix of about so many `edges`.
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
        Ok(Self {
            first_row: 0,
            rows,
            columns: n - first_column,
            mirrored,
            entries: if mirrored { 2.0 * edges } else { edges },
            all_rows: rows,
            transposed: adjacency == Adjacency::Incoming,
            first_column,
        })
    }

    /// Restricts a whole matrix to some `rows`, and scales the expected entries in proportion.
    pub(crate) fn only(self, rows: Range<u64>) -> Result<Self> {
        if rows.start > rows.end || rows.end > self.all_rows {
            let requirement = format!("be a range within 0..{}", self.all_rows);
            return Err(Error::invalid("rows", requirement, format!("{rows:?}")));
        }
        let count = rows.end - rows.start;
        let entries = self.entries * count as f64 / self.all_rows.max(1) as f64;
        Ok(Self { first_row: rows.start, rows: count, entries, ..self })
    }

    /// Fails unless there is memory for the rows' offsets, and `entry_bytes` for each entry.
    pub(crate) fn check_fits(self, entry_bytes: usize) -> Result<()> {
        let Self { rows, entries, .. } = self;
        memory::check_memory(
            format_args!("the sorted rows of {rows} vertices and about {entries:.3e} entries"),
            1.1 * entries * entry_bytes as f64 + 8.0 * rows as f64,
        )
    }

    pub(crate) fn is_whole(self) -> bool {
        self.rows == self.all_rows
    }

    /// Whether each edge (u, v) gives exactly one wanted entry, in row u.
    pub(crate) fn lists_edges_by_source(self) -> bool {
        self.is_whole() && !self.mirrored && !self.transposed
    }

    /// The row and column of an edge's first entry, which may lie outside the matrix.
    #[inline(always)]
    pub(crate) fn place(self, [u, v]: Pair) -> Pair {
        if self.transposed { [v, u] } else { [u, v.wrapping_sub(self.first_column)] }
    }

    /// Whether a row and a column lie in the whole matrix.
    #[inline(always)]
    pub(crate) fn holds(self, place: Pair) -> bool {
        self.outside(place) >> 63 == 0
    }

    /// A word whose top bit is set unless the matrix [`holds`](Self::holds) the place. Joining such
    /// words vectorises better than comparing.
    #[inline(always)]
    pub(super) fn outside(self, [row, column]: Pair) -> u64 {
        row | column | !row.wrapping_sub(self.all_rows) | !column.wrapping_sub(self.columns)
    }

    #[cold]
    pub(crate) fn refusal(self, edge: Pair) -> Error {
        let (rows, first) = (self.all_rows, self.first_column);
        let ([u, v], end) = (edge.map(u64::cast_signed), first + self.columns);
        let requirement = format!("hold pairs with 0 <= u < {rows} and {first} <= v < {end}");
        Error::invalid("edges", requirement, format!("({u}, {v})"))
    }
}
