//! The parameters that several models share, and their checks.

use dashu_ratio::RBig;

use crate::block::region::Pairs;
use crate::error::{Error, Result};
use crate::number::rational::{Double, Exact, Rational};
use crate::number::scaled::Scaled;
use crate::system::{interrupt, memory};

/// The most vertices that a graph can have: 2^63 − 1.
pub const MAX_VERTICES: u64 = u64::MAX >> 1;

/// Something that each vertex has: once in an undirected graph, twice in a directed one.
#[derive(Clone, Debug)]
pub enum Sides<T> {
    /// The same for both ends of an edge.
    Undirected(T),
    /// One for each end of an arc.
    Directed {
        /// For the vertex that an arc leaves.
        sources: T,
        /// For the vertex that an arc enters.
        targets: T,
    },
}

impl<T> Sides<T> {
    /// Directed if there are `targets`.
    pub fn new(sources: T, targets: Option<T>) -> Self {
        match targets {
            None => Self::Undirected(sources),
            Some(targets) => Self::Directed { sources, targets },
        }
    }

    #[inline]
    pub(crate) fn both(&self) -> [&T; 2] {
        match self {
            Self::Undirected(side) => [side, side],
            Self::Directed { sources, targets } => [sources, targets],
        }
    }

    pub(crate) fn pairs(&self, loops: bool) -> Pairs {
        Pairs { directed: matches!(self, Self::Directed { .. }), loops }
    }

    /// Calls `f(side number, value)` once on each value.
    pub(crate) fn try_map<U>(&self, mut f: impl FnMut(usize, &T) -> Result<U>) -> Result<Sides<U>> {
        Ok(match self {
            Self::Undirected(side) => Sides::Undirected(f(0, side)?),
            Self::Directed { sources, targets } => {
                Sides::Directed { sources: f(0, sources)?, targets: f(1, targets)? }
            }
        })
    }
}

/// Rows of doubles, all equally long.
#[derive(Clone, Debug)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    /// The entries start at `first`: on a cache line if copied in, so that a short row is one fetch
    /// from memory.
    storage: Vec<f64>,
    first: usize,
}

impl Matrix {
    /// A copy of `entries`, which are listed row by row.
    pub fn new(rows: usize, columns: usize, entries: &[f64]) -> Result<Self> {
        if rows.checked_mul(columns) != Some(entries.len()) {
            return Err(Error::invalid(
                "entries",
                format!("number {rows} x {columns}"),
                entries.len(),
            ));
        }
        let mut storage = memory::with_capacity::<f64>(entries.len() + 7, "a matrix")?;
        let first = storage.as_ptr().addr().wrapping_neg() % 64 / 8;
        storage.resize(first, 0.0);
        storage.extend_from_slice(entries);
        Ok(Self { rows, columns, storage, first })
    }

    pub(crate) fn rows(&self) -> usize {
        self.rows
    }

    pub(crate) fn columns(&self) -> usize {
        self.columns
    }

    #[inline]
    pub(crate) fn entries(&self) -> &[f64] {
        &self.storage[self.first..]
    }

    #[inline]
    pub(crate) fn row(&self, row: usize) -> &[f64] {
        &self.storage[self.first + row * self.columns..][..self.columns]
    }

    #[inline]
    pub(crate) fn at(&self, row: usize, column: usize) -> f64 {
        self.entries()[row * self.columns + column]
    }

    pub(crate) fn shape(&self) -> String {
        format!("shape ({}, {})", self.rows, self.columns)
    }

    pub(crate) fn check(&self, argument: &str, domain: Domain) -> Result<()> {
        domain.check(self.entries(), |i| {
            format!("{argument}[{}, {}]", i / self.columns, i % self.columns)
        })
    }

    /// Checks a matrix of which entry (i, j) belongs to the pairs from some group i to some group
    /// j.
    pub(crate) fn check_square(&self, argument: &str, domain: Domain, pairs: Pairs) -> Result<()> {
        if self.rows != self.columns {
            return Err(Error::invalid(argument, "be square", self.shape()));
        }
        self.check(argument, domain)?;
        for i in 0..if pairs.directed { 0 } else { self.rows } {
            interrupt::check()?;
            if let Some(j) = (0..i).find(|&j| self.at(i, j) != self.at(j, i)) {
                let mirror = Double(self.at(j, i));
                let requirement = format!(
                    "equal {argument}[{j}, {i}] = {mirror} for a symmetric matrix, as the graph is undirected"
                );
                return Err(Error::invalid(
                    format!("{argument}[{i}, {j}]"),
                    requirement,
                    Double(self.at(i, j)),
                ));
            }
        }
        Ok(())
    }
}

impl<const R: usize, const C: usize> From<[[f64; C]; R]> for Matrix {
    fn from(rows: [[f64; C]; R]) -> Self {
        Self { rows: R, columns: C, storage: rows.as_flattened().to_vec(), first: 0 }
    }
}

/// The values that the entries of an array may take.
#[derive(Clone, Copy)]
pub(crate) enum Domain {
    Finite,
    NonNegative,
    Probability,
}

impl Domain {
    fn check(self, entries: &[f64], name: impl Fn(usize) -> String) -> Result<()> {
        let (range, requirement) = match self {
            Self::Finite => (f64::MIN..=f64::MAX, "be finite"),
            Self::NonNegative => (0.0..=f64::MAX, "be finite and at least 0"),
            Self::Probability => (0.0..=1.0, "be from 0 to 1"),
        };
        // Counting has no early exit, and so vectorises.
        let is_bad = |entry: &f64| !range.contains(entry);
        for (number, chunk) in entries.chunks(1 << 16).enumerate() {
            interrupt::check()?;
            if chunk.iter().filter(|entry| is_bad(entry)).count() > 0 {
                let index =
                    (number << 16) + chunk.iter().take_while(|entry| !is_bad(entry)).count();
                return Err(Error::invalid(name(index), requirement, Double(entries[index])));
            }
        }
        Ok(())
    }
}

pub(crate) fn check_weights(argument: &str, weights: &[f64], n: u64) -> Result<()> {
    if weights.len() as u64 != n {
        return Err(Error::invalid(
            argument,
            format!("have {n} entries, one per vertex"),
            weights.len(),
        ));
    }
    Domain::NonNegative.check(weights, |index| format!("{argument}[{index}]"))
}

pub(crate) fn vertex_count(argument: &str, n: u128) -> Result<u64> {
    let fitting = u64::try_from(n).ok().filter(|&n| n <= MAX_VERTICES);
    fitting.ok_or_else(|| Error::invalid(argument, "be at most 2^63 - 1", n))
}

/// A factor on every pair's probability.
#[derive(Clone, Debug)]
pub(crate) struct Scale {
    pub(crate) exact: RBig,
    /// Within 3.1u.
    pub(crate) rounded: Scaled,
}

impl Scale {
    pub(crate) fn new(scale: &impl Exact) -> Result<Self> {
        let exact = scale.to_rational("scale")?.0;
        if exact < RBig::ZERO {
            return Err(Error::invalid("scale", "be at least 0", Rational(exact)));
        }
        Ok(Self { rounded: Scaled::of_ratio(&exact), exact })
    }
}
