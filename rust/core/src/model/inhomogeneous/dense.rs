//! One pass over a dense matrix of probabilities, which checks it and sums it.
//!
//! The sum shapes the blocks, so the order of its additions is part of the stream version.

use std::ops::Range;

use crate::block::{Pair, Pairs};
use crate::error::Result;
use crate::kernel::{Kernel, prefetch};
use crate::model::input::{Domain, Matrix};
use crate::random::find;
use crate::system::interrupt;

/// The number of rows checked and compared with their columns at a time, while they are in the
/// cache.
const STRIP: usize = 16;

/// How many rows ahead to prefetch when reading down a column.
const LOOK_AHEAD: usize = 16;

const LANES: usize = 8;

/// The sum and the extremes of the entries that stand for pairs.
#[derive(Clone, Copy)]
pub(super) struct Summary {
    pub(super) sum: f64,
    pub(super) least: f64,
    pub(super) most: f64,
}

/// The columns of a `row` that stand for pairs: those before the diagonal, and the rest.
#[inline(always)]
pub(super) fn columns_of(row: usize, width: usize, pairs: Pairs) -> [Range<usize>; 2] {
    let before = if pairs.directed { row.min(width) } else { 0 };
    [0..before, (row + usize::from(!pairs.loops)).min(width)..width]
}

/// `matrix` and its summary, if it holds probabilities for these `pairs`.
pub(super) fn checked(matrix: Matrix, pairs: Pairs) -> Result<(Matrix, Summary)> {
    if let Some(summary) = summary(&matrix, pairs)? {
        return Ok((matrix, summary));
    }
    matrix.check("p", Domain::Probability)?;
    let matrix = matrix.mirrored(pairs)?;
    matrix.check_square("p", Domain::Probability, pairs)?;
    let summary = summary(&matrix, pairs)?.expect("the matrix has passed the checks");
    Ok((matrix, summary))
}

/// The summary, unless an entry is outside [0, 1] or an undirected graph's matrix is not symmetric.
fn summary(matrix: &Matrix, pairs: Pairs) -> Result<Option<Summary>> {
    let mut all = Summary { sum: 0.0, least: 1.0, most: 0.0 };
    for first in (0..matrix.rows()).step_by(STRIP) {
        interrupt::check()?;
        let rows = first..matrix.rows().min(first + STRIP);
        let is_sound = Kernel::fastest().run(
            #[inline(always)]
            |_| {
                let mut is_sound = true;
                for row in rows.clone() {
                    let entries = matrix.row(row);
                    for columns in columns_of(row, entries.len(), pairs) {
                        all.include(&entries[columns]);
                    }
                    is_sound &= entries.get(row).is_none_or(|p| (0.0..=1.0).contains(p));
                }
                is_sound && (pairs.directed || is_symmetric(matrix, rows))
            },
        );
        // A NaN does not show in the extremes, but makes the sum NaN.
        if !(is_sound && all.least >= 0.0 && all.most <= 1.0 && all.sum >= 0.0) {
            return Ok(None);
        }
    }
    Ok(Some(all))
}

impl Summary {
    #[inline(always)]
    fn include(&mut self, entries: &[f64]) {
        let (chunks, rest) = entries.as_chunks::<LANES>();
        let (mut sums, mut least, mut most) = ([0.0; LANES], [1.0; LANES], [0.0; LANES]);
        for chunk in chunks {
            for (lane, &p) in chunk.iter().enumerate() {
                sums[lane] += p;
                least[lane] = if p < least[lane] { p } else { least[lane] };
                most[lane] = if p > most[lane] { p } else { most[lane] };
            }
        }
        self.sum += sums.iter().chain(rest).sum::<f64>();
        self.least = least.iter().chain(rest).fold(self.least, |least, &p| least.min(p));
        self.most = most.iter().chain(rest).fold(self.most, |most, &p| most.max(p));
    }
}

/// Whether some `rows` equal their columns, from the diagonal on.
#[inline(always)]
fn is_symmetric(matrix: &Matrix, rows: Range<usize>) -> bool {
    let (n, entries) = (matrix.columns(), matrix.entries());
    let strip = &entries[rows.start * n..rows.end * n];
    (rows.start..n).fold(true, |equal, v| {
        prefetch(entries, (v + LOOK_AHEAD) * n + rows.start, STRIP);
        let mirror = &entries[v * n..][rows.clone()];
        mirror.iter().enumerate().fold(equal, |equal, (u, &p)| equal & (p == strip[u * n + v]))
    })
}

/// Calls `take` with each entry above `level` that stands for one of the `pairs`, in order. Column
/// j is vertex `offset` + j.
pub(super) fn above(
    matrix: &Matrix,
    pairs: Pairs,
    level: f64,
    offset: u64,
    take: &mut dyn FnMut(Pair, f64),
) -> Result<()> {
    let (kernel, mut found) = (Kernel::fastest(), Vec::new());
    for row in 0..matrix.rows() {
        interrupt::check()?;
        for columns in columns_of(row, matrix.columns(), pairs) {
            let (first, entries) = (offset + columns.start as u64, &matrix.row(row)[columns]);
            find(kernel, entries, |p| p > level, &mut found);
            found.drain(..).for_each(|j| take([row as u64, first + j as u64], entries[j]));
        }
    }
    Ok(())
}
