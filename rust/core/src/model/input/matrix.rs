//! A two-dimensional parameter.

use super::Domain;
use crate::advice::Advice;
use crate::block::Pairs;
use crate::error::{Error, Result};
use crate::number::rational::Double;
use crate::system::{interrupt, memory};

/// The relative difference up to which two entries count as equal: a few roundings.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// Rows of doubles, all equally long.
#[derive(Clone, Debug)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    /// The entries start at index `first`. A copied matrix is aligned to a cache line, so that a
    /// short row takes one memory fetch.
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

    /// The entries, row by row.
    #[inline]
    pub fn entries(&self) -> &[f64] {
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

    /// For an undirected graph, copies each entry above the diagonal onto its mirror image if the
    /// two differ only by rounding.
    pub(crate) fn mirrored(mut self, pairs: Pairs) -> Result<Self> {
        for i in 0..if pairs.directed { 0 } else { self.rows.min(self.columns) } {
            interrupt::check()?;
            for j in 0..i {
                let (lower, upper) = (self.at(i, j), self.at(j, i));
                if agree_to_rounding(lower, upper) {
                    self.storage[self.first + i * self.columns + j] = upper;
                }
            }
        }
        Ok(self)
    }

    /// Checks a matrix whose entry (i, j) belongs to the pairs from group i to group j.
    pub(crate) fn check_square(&self, argument: &str, domain: Domain, pairs: Pairs) -> Result<()> {
        if self.rows != self.columns {
            return Err(Error::invalid(argument, "be square", self.shape()));
        }
        self.check(argument, domain)?;
        for i in 0..if pairs.directed { 0 } else { self.rows } {
            interrupt::check()?;
            if let Some(j) = (0..i).find(|&j| self.at(i, j) != self.at(j, i)) {
                return Err(asymmetry(argument, [i, j], [self.at(i, j), self.at(j, i)]));
            }
        }
        Ok(())
    }
}

pub(crate) fn agree_to_rounding(a: f64, b: f64) -> bool {
    (a - b).abs() <= ROUNDING * a.min(b)
}

/// The error for entry (i, j) of a matrix that should be symmetric.
pub(crate) fn asymmetry(argument: &str, [i, j]: [usize; 2], [entry, mirror]: [f64; 2]) -> Error {
    let requirement = format!(
        "equal {argument}[{j}, {i}] = {} in an undirected graph ({})",
        Double(mirror),
        Advice::Asymmetric
    );
    Error::invalid(format!("{argument}[{i}, {j}]"), requirement, Double(entry))
}

impl<const R: usize, const C: usize> From<[[f64; C]; R]> for Matrix {
    fn from(rows: [[f64; C]; R]) -> Self {
        Self { rows: R, columns: C, storage: rows.as_flattened().to_vec(), first: 0 }
    }
}
