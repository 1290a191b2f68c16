//! The matrix p of a block model, dense or sparse.

use std::ops::Range;

use super::matrix::{agree_to_rounding, asymmetry};
use super::{Domain, Matrix};
use crate::block::Pairs;
use crate::cast::low_u32;
use crate::error::{Error, Result};
use crate::system::{interrupt, memory};

const WHAT: &str = "the entries of p";

/// A number for each pair of communities: a dense [`Matrix`], or some entries and a background.
#[derive(Clone, Debug)]
pub struct Mixing(Storage);

#[derive(Clone, Debug)]
enum Storage {
    Dense(Matrix),
    Sparse(Sparse),
}

#[derive(Clone, Debug)]
struct Sparse {
    /// Where each row's entries start, followed by the total number of entries.
    starts: Vec<usize>,
    /// In order of column within each row.
    entries: Vec<Stored>,
    background: f64,
}

/// A row, a column and the two halves of a double. Unlike a tuple, it can be read as bytes.
type Stored = [u32; 4];

#[inline(always)]
fn column_and_value(&[_, column, a, b]: &Stored) -> (usize, f64) {
    (column as usize, bytemuck::cast([a, b]))
}

/// A row, a column and the value there.
pub(crate) type Entry = (usize, usize, f64);

impl From<Matrix> for Mixing {
    fn from(matrix: Matrix) -> Self {
        Self(Storage::Dense(matrix))
    }
}

impl<const K: usize> From<[[f64; K]; K]> for Mixing {
    fn from(rows: [[f64; K]; K]) -> Self {
        Matrix::from(rows).into()
    }
}

impl Mixing {
    /// The `k` × `k` matrix that is `background` but for `entries`: rows, columns and values, in
    /// any order and each place at most once.
    pub fn sparse(
        k: usize,
        entries: impl IntoIterator<Item = (usize, usize, f64), IntoIter: Clone>,
        background: f64,
    ) -> Result<Self> {
        if u32::try_from(k).is_err() {
            return Err(Error::invalid("p", "have fewer than 2^32 rows", k));
        }
        let given = entries.into_iter();
        let mut starts = memory::with_capacity(k + 2, WHAT)?;
        starts.resize(k + 2, 0);
        for (step, (row, column, _)) in given.clone().enumerate() {
            interrupt::check_at(step)?;
            if row.max(column) >= k {
                let requirement = format!("have its entries in rows and columns below {k}");
                return Err(Error::invalid("p", requirement, format!("p[{row}, {column}]")));
            }
            starts[row + 2] += 1;
        }
        (2..k + 2).for_each(|i| starts[i] += starts[i - 1]);

        // Each row is filled from `starts[row + 1]`, which thereby becomes the next row's start.
        let count = starts.pop().expect("k + 2 of them");
        let mut entries = memory::zeroed::<Stored>(count, WHAT)?;
        for (step, (row, column, value)) in given.enumerate() {
            interrupt::check_at(step)?;
            let [a, b]: [u32; 2] = bytemuck::cast(value);
            entries[starts[row + 1]] = [low_u32(row as u64), low_u32(column as u64), a, b];
            starts[row + 1] += 1;
        }
        for g in 0..k {
            let row = &mut entries[starts[g]..starts[g + 1]];
            interrupt::check()?;
            row.sort_unstable_by_key(|&[_, column, ..]| column);
            if let Some([[_, h, ..], _]) = row.windows(2).find(|two| two[0][1] == two[1][1]) {
                return Err(Error::invalid(format!("p[{g}, {h}]"), "be given once", "it twice"));
            }
        }
        Ok(Self(Storage::Sparse(Sparse { starts, entries, background })))
    }

    pub(crate) fn rows(&self) -> usize {
        match &self.0 {
            Storage::Dense(matrix) => matrix.rows(),
            Storage::Sparse(sparse) => sparse.starts.len() - 1,
        }
    }

    pub(crate) fn dense(&self) -> Option<&Matrix> {
        match &self.0 {
            Storage::Dense(matrix) => Some(matrix),
            Storage::Sparse(_) => None,
        }
    }

    /// The doubles of a dense matrix, or the row, column and value of each stored entry.
    pub(crate) fn bytes(&self) -> &[u8] {
        match &self.0 {
            Storage::Dense(matrix) => bytemuck::cast_slice(matrix.entries()),
            Storage::Sparse(sparse) => bytemuck::cast_slice(&sparse.entries),
        }
    }

    /// The value of the entries that are not stored. A dense matrix has none, and gives 0.
    pub(crate) fn background(&self) -> f64 {
        match &self.0 {
            Storage::Dense(_) => 0.0,
            Storage::Sparse(sparse) => sparse.background,
        }
    }

    #[inline(always)]
    pub(crate) fn at(&self, row: usize, column: usize) -> f64 {
        match &self.0 {
            Storage::Dense(matrix) => matrix.at(row, column),
            Storage::Sparse(sparse) => {
                let row = sparse.row(row);
                let found = row.binary_search_by_key(&column, |&[_, column, ..]| column as usize);
                found.map_or(sparse.background, |place| column_and_value(&row[place]).1)
            }
        }
    }

    /// The stored columns and values of a row, in order, within `columns`.
    fn stored_in(
        &self,
        row: usize,
        columns: Range<usize>,
    ) -> impl Iterator<Item = (usize, f64)> + Clone {
        let (dense, sparse): (&[_], &[_]) = match &self.0 {
            Storage::Dense(matrix) => (&matrix.row(row)[columns.clone()], &[]),
            Storage::Sparse(sparse) => {
                let row = sparse.row(row);
                let before = |end| row.partition_point(|&[_, column, ..]| (column as usize) < end);
                (&[], &row[before(columns.start)..before(columns.end)])
            }
        };
        let sparse = sparse.iter().map(column_and_value);
        columns.zip(dense.iter().copied()).chain(sparse)
    }

    /// The stored entries, row by row: of an undirected graph, those from the diagonal on.
    pub(crate) fn stored(&self, pairs: Pairs) -> impl Iterator<Item = Entry> + Clone {
        (0..self.rows()).flat_map(move |g| {
            let columns = if pairs.directed { 0 } else { g }..self.rows();
            self.stored_in(g, columns).map(move |(h, value)| (g, h, value))
        })
    }

    /// Passes `columns` of a row to `take`, in order: each stored entry, and each gap between them.
    /// With `join`, neighbours of one value come as one run.
    pub(crate) fn runs(
        &self,
        row: usize,
        columns: Range<usize>,
        join: bool,
        mut take: impl FnMut(Range<usize>, f64) -> Result<()>,
    ) -> Result<()> {
        let (mut run, mut value) = (columns.start..columns.start, self.background());
        let mut reach = |end: usize, next: f64| {
            if end > run.end && !run.is_empty() && !(join && next == value) {
                take(run.clone(), value)?;
                run.start = run.end;
            }
            if end > run.end {
                (run.end, value) = (end, next);
            }
            Ok(())
        };
        for (column, entry) in self.stored_in(row, columns.clone()) {
            reach(column, self.background())?;
            reach(column + 1, entry)?;
        }
        reach(columns.end, self.background())?;
        if run.is_empty() { Ok(()) } else { take(run, value) }
    }

    /// Validates the matrix and returns it. For an undirected graph, an entry that differs from its
    /// mirror image only by rounding takes the value above the diagonal.
    pub(crate) fn checked(self, domain: Domain, pairs: Pairs) -> Result<Self> {
        if let Storage::Dense(matrix) = self.0 {
            let matrix = matrix.mirrored(pairs)?;
            return matrix.check_square("p", domain, pairs).map(|()| matrix.into());
        }
        let (background, mut symmetric) = (self.background(), true);
        domain.check_one(background, || "background".into())?;
        for (step, (g, h, value)) in self.stored(Pairs::DIRECTED).enumerate() {
            interrupt::check_at(step)?;
            domain.check_one(value, || format!("p[{g}, {h}]"))?;
        }
        for (step, (g, h, value)) in self.stored(Pairs::DIRECTED).enumerate() {
            interrupt::check_at(step)?;
            let mirror = if pairs.directed { value } else { self.at(h, g) };
            if !agree_to_rounding(value, mirror) {
                return Err(asymmetry("p", [g, h], [value, mirror]));
            }
            symmetric &= value == mirror;
        }
        if symmetric {
            return Ok(self);
        }
        let upper = self.stored(Pairs::UNDIRECTED);
        let lower = upper.clone().filter(|(g, h, _)| g < h).map(|(g, h, value)| (h, g, value));
        Self::sparse(self.rows(), upper.chain(lower), background)
    }
}

impl Sparse {
    #[inline]
    fn row(&self, row: usize) -> &[Stored] {
        &self.entries[self.starts[row]..self.starts[row + 1]]
    }
}
