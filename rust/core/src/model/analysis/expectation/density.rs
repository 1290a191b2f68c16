//! The expected adjacency matrix at a coarse resolution.

use std::ops::Range;

use crate::cast::index;
use crate::error::Result;
use crate::model::analysis::sums::filled;

/// The expected adjacency matrix, averaged over squares. It is symmetric if the graph is undirected.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Density {
    /// The vertices in each bin. The last may have fewer.
    pub width: u64,
    /// The number of bins.
    pub bins: usize,
    /// For each pair of bins, row by row, the share of its entries that are expected to be ones.
    pub shares: Vec<f64>,
}

/// The expected number of ones in each square of the adjacency matrix.
pub(in crate::model) struct Grid {
    n: u64,
    width: u64,
    pub(super) bins: usize,
    pub(super) ones: Vec<f64>,
}

impl Grid {
    /// An empty grid of at most `bins` rows.
    pub(super) fn new(n: u64, bins: usize) -> Result<Self> {
        let width = n.div_ceil(bins as u64).max(1);
        let bins = index(n.div_ceil(width));
        Ok(Self { n, width, bins, ones: filled(0.0, bins * bins)? })
    }

    #[inline]
    pub(super) fn bin(&self, vertex: u64) -> usize {
        index(vertex / self.width)
    }

    pub(super) fn vertices(&self, bin: usize) -> Range<u64> {
        let first = bin as u64 * self.width;
        first..self.n.min(first + self.width)
    }

    pub(super) fn size(&self, bin: usize) -> f64 {
        (self.vertices(bin).end - self.vertices(bin).start) as f64
    }

    pub(super) fn into_density(mut self) -> Density {
        for square in 0..self.ones.len() {
            let entries = self.size(square / self.bins) * self.size(square % self.bins);
            self.ones[square] = (self.ones[square] / entries).clamp(0.0, 1.0);
        }
        Density { width: self.width, bins: self.bins, shares: self.ones }
    }
}
