//! A batch of cells as pairs of slots. Both filters read the vertices through it.

use std::array::from_fn;

use super::cut::Symmetry;
use crate::block::pool::Rectangle;
use crate::block::{Pair, Pairs};
use crate::cast::{low_u32, low_u64};
use crate::distribution::Cells;
use crate::random::BATCH;

/// The columns of a strip. Each array by slot has as many spare entries at its end.
pub(super) const LANES: usize = 8;

/// A value for each candidate of a batch, and room for the last strip to overshoot.
pub(super) type Values<T> = [T; BATCH + LANES];

/// Some rectangles, and the number within the first of them of a batch's first cell.
pub(super) type Start<'a> = (&'a [Rectangle<u32>], u128);

/// Consecutive cells: where they start, and how many they are.
pub(super) type Run<'a> = (Start<'a>, u32);

/// The map from pairs of slots to pairs of vertices, and which of them are allowed.
#[derive(Clone, Copy)]
pub(super) struct Numbering<'a> {
    pub(super) vertices: &'a [u32],
    pub(super) symmetry: Symmetry,
    pub(super) pairs: Pairs,
    /// Whether a vertex has a slot on each of two sides, and may not be paired with itself.
    pub(super) has_twins: bool,
}

impl Numbering<'_> {
    /// Whether a rectangle may have cells that stand for no pair.
    #[inline(always)]
    fn has_holes(&self, rectangle: &Rectangle<u32>) -> bool {
        self.has_twins | (rectangle.row == rectangle.column)
    }

    /// Whether a cell of such a rectangle stands for a pair.
    #[inline(always)]
    fn allows(&self, [row, column]: [u32; 2]) -> bool {
        match self.symmetry {
            Symmetry::Undirected => row < column + u32::from(self.pairs.loops),
            Symmetry::Directed => self.pairs.loops | (row != column),
            Symmetry::TwoSides => self.vertices[row as usize] != self.vertices[column as usize],
        }
    }

    /// The `cells` as a run, if they are consecutive and can be read row by row.
    #[inline(always)]
    pub(super) fn run<'a>(&self, start: Start<'a>, cells: Cells) -> Option<Run<'a>> {
        let span = low_u64(cells.get(cells.len() - 1) - cells.get(0)) + 1;
        (span == cells.len() as u64 && !self.has_twins).then_some((start, low_u32(span)))
    }

    /// Calls `visit(row, column, end)` for the pairs of a run, in order. A range may be empty.
    #[inline(always)]
    pub(super) fn for_each_row(
        &self,
        ((rectangles, within), mut left): Run,
        mut visit: impl FnMut(u32, u32, u32),
    ) {
        let mut start = Some(rectangles[0].pair(within).map(low_u32));
        for rectangle in rectangles {
            let [mut row, mut column] = start.take().unwrap_or([rectangle.row, rectangle.column]);
            let (has_holes, right) =
                (self.has_holes(rectangle), rectangle.column + rectangle.width);
            while row < rectangle.row + rectangle.height {
                let (mut from, mut end) = (column, column + (right - column).min(left));
                if has_holes && !self.allows([row, column]) {
                    from = row + u32::from(!self.pairs.loops);
                } else if has_holes && column < row && !self.pairs.loops {
                    // The rest of the row, from the diagonal on, comes next.
                    end = end.min(row);
                }
                visit(row, from, end);
                left -= end - column;
                if left == 0 {
                    return;
                }
                (row, column) = if end == right { (row + 1, rectangle.column) } else { (row, end) };
            }
        }
    }

    /// The vertices in two slots, as the graph lists them.
    #[inline(always)]
    pub(super) fn pair(&self, [row, column]: [u32; 2]) -> Pair {
        let (u, v) = (self.vertices[row as usize], self.vertices[column as usize]);
        if self.pairs.directed { [u.into(), v.into()] } else { [u.min(v).into(), u.max(v).into()] }
    }
}

/// Up to [`LANES`] candidates in one row, from the batch's number `place` on.
#[derive(Clone, Copy, Default)]
struct Strip {
    row: u32,
    column: u32,
    place: u32,
}

/// The cells of a batch that stand for a pair.
pub(super) struct Candidates {
    pub(super) count: usize,
    rows: Values<u32>,
    columns: Values<u32>,
    /// If the cells are consecutive, they are read a strip at a time, with vector instructions.
    strips: [Strip; BATCH],
    strip_count: usize,
}

impl Candidates {
    pub(super) fn new() -> Self {
        let (rows, columns) = ([0; BATCH + LANES], [0; BATCH + LANES]);
        Self { count: 0, rows, columns, strips: [Strip::default(); BATCH], strip_count: 0 }
    }

    /// The row and column of the candidate at `place`.
    #[inline(always)]
    pub(super) fn slots(&self, place: usize) -> [u32; 2] {
        [self.rows[place % BATCH], self.columns[place % BATCH]]
    }

    /// The count, rounded up so that vector loops have no remainder.
    #[inline(always)]
    pub(super) fn padded(&self) -> usize {
        self.count.next_multiple_of(32).min(BATCH)
    }

    /// Takes up to [`BATCH`] `cells`.
    #[inline(always)]
    pub(super) fn locate(&mut self, numbering: Numbering, start: Start, cells: Cells) {
        let (rectangles, within) = start;
        if let Some(run) = numbering.run(start, cells) {
            self.locate_run(numbering, run);
        } else if let Cells::Narrow(offsets) = cells {
            self.locate_each(numbering, rectangles, low_u64(within), offsets);
        } else {
            // A block has fewer than 2^62 cells.
            let offsets: Vec<_> = (0..cells.len()).map(|i| low_u64(cells.get(i))).collect();
            self.locate_each(numbering, rectangles, low_u64(within), &offsets);
        }
    }

    #[inline(never)]
    fn locate_each(
        &mut self,
        numbering: Numbering,
        rectangles: &[Rectangle<u32>],
        within: u64,
        offsets: &[u64],
    ) {
        // The offset of the rectangle's first cell, modulo 2^64.
        let mut first = offsets[0].wrapping_sub(within);
        let (mut place, mut count) = (0, 0);
        for rectangle in rectangles {
            let (size, has_holes) = (low_u64(rectangle.cells()), numbering.has_holes(rectangle));
            while place < offsets.len() && offsets[place].wrapping_sub(first) < size {
                let [row, column] = rectangle.pair(offsets[place].wrapping_sub(first).into());
                let slots = [low_u32(row), low_u32(column)];
                [self.rows[count % BATCH], self.columns[count % BATCH]] = slots;
                count += usize::from(!has_holes || numbering.allows(slots));
                place += 1;
            }
            if place == offsets.len() {
                break;
            }
            first = first.wrapping_add(size);
        }
        (self.count, self.strip_count) = (count, 0);
        self.rows[count..][..LANES].fill(0);
        self.columns[count..][..LANES].fill(0);
    }

    #[inline(always)]
    fn locate_run(&mut self, numbering: Numbering, run: Run) {
        let (mut count, mut strip_count, step) = (0, 0, low_u32(LANES as u64));
        numbering.for_each_row(
            run,
            #[inline(always)]
            |row, mut column, end| {
                while column < end {
                    self.strips[strip_count % BATCH] = Strip { row, column, place: count };
                    (strip_count, count) = (strip_count + 1, count + (end - column).min(step));
                    column += step;
                }
            },
        );
        (self.count, self.strip_count) = (count as usize, strip_count);
        for &Strip { row, column, place } in &self.strips[..strip_count] {
            write_strip(&mut self.rows, place, [row; LANES]);
            write_strip(&mut self.columns, place, from_fn(|lane| column + low_u32(lane as u64)));
        }
    }

    /// Writes `combine` of each candidate's two entries of `values`, which are listed by slot.
    #[inline(always)]
    pub(super) fn gather<T: Copy>(
        &self,
        values: &[T],
        results: &mut Values<T>,
        combine: impl Fn(T, T) -> T,
    ) {
        if self.strip_count == 0 {
            let slots =
                self.rows.as_chunks::<LANES>().0.iter().zip(self.columns.as_chunks::<LANES>().0);
            let results = results.as_chunks_mut::<LANES>().0.iter_mut();
            for (results, (rows, columns)) in results.zip(slots).take(self.count.div_ceil(LANES)) {
                let a: [T; LANES] = from_fn(|lane| values[rows[lane] as usize]);
                let b: [T; LANES] = from_fn(|lane| values[columns[lane] as usize]);
                *results = from_fn(|lane| combine(a[lane], b[lane]));
            }
        }
        for &Strip { row, column, place } in &self.strips[..self.strip_count] {
            let (a, b) = (values[row as usize], &values[column as usize..column as usize + LANES]);
            write_strip(results, place, from_fn(|lane| combine(a, b[lane])));
        }
    }
}

/// The next strip overwrites the lanes that this one does not use.
#[inline(always)]
fn write_strip<T: Copy>(values: &mut Values<T>, place: u32, lanes: [T; LANES]) {
    values[place as usize % BATCH..][..LANES].copy_from_slice(&lanes);
}
