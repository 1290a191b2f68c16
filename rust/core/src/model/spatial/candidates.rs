//! A batch of cells as pairs of slots, with their measures. Both filters start from it.

use std::cell::RefCell;

use super::cut::Symmetry;
use super::order::Order;
use super::space::{Space, gap};
use crate::block::pool::Rectangle;
use crate::block::{Pair, Pairs};
use crate::cast::{low_u32, low_u64};
use crate::distribution::Cells;
use crate::random::{BATCH, marks, ones};

/// The columns of a strip. Each array by slot has as many spare entries at its end.
pub(super) const LANES: usize = 8;
pub(super) const ROOM: usize = BATCH + LANES;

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
    /// The row and column of each.
    slots: [[u32; 2]; ROOM],
    /// If the cells are consecutive, they are read a strip at a time, with vector instructions.
    strips: [Strip; BATCH],
    strip_count: usize,
}

/// Room for the work on one batch.
pub(super) struct Scratch {
    pub(super) candidates: Candidates,
    pub(super) measures: [f64; ROOM],
    pub(super) doubles: [f64; ROOM],
    pub(super) singles: [f32; ROOM],
}

thread_local! {
    static SCRATCH: RefCell<Box<Scratch>> = RefCell::new(Box::new(Scratch {
        candidates: Candidates {
            count: 0,
            slots: [[0; 2]; ROOM],
            strips: [Strip::default(); BATCH],
            strip_count: 0,
        },
        measures: [0.0; ROOM],
        doubles: [0.0; ROOM],
        singles: [0.0; ROOM],
    }));
}

/// Lends this thread's scratch to `work`. Clearing a new one would cost a fifth of a batch.
pub(super) fn with_scratch<T>(work: impl FnOnce(&mut Scratch) -> T) -> T {
    SCRATCH.with_borrow_mut(|scratch| work(scratch))
}

/// Which cells stand for a pair, and for which.
#[derive(Clone, Copy)]
pub(super) struct Numbering<'a> {
    pub(super) vertices: &'a [u32],
    pub(super) symmetry: Symmetry,
    pub(super) pairs: Pairs,
    /// Whether a vertex has a slot on each of two sides, and may not be paired with itself.
    pub(super) has_twins: bool,
}

impl Numbering<'_> {
    /// Whether a rectangle has cells that stand for no pair.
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

    #[inline(always)]
    pub(super) fn pair(&self, [row, column]: [u32; 2]) -> Pair {
        let (u, v) = (self.vertices[row as usize], self.vertices[column as usize]);
        let is_turned = !self.pairs.directed & (u > v);
        let turn = std::hint::select_unpredictable(is_turned, u ^ v, 0);
        [(u ^ turn).into(), (v ^ turn).into()]
    }
}

impl Candidates {
    pub(super) fn slots(&self) -> &[[u32; 2]] {
        &self.slots[..self.count]
    }

    /// Takes up to [`BATCH`] `cells`, the first of which is number `within` of the `rectangles`.
    #[inline(always)]
    pub(super) fn locate(
        &mut self,
        numbering: Numbering,
        (rectangles, within): (&[Rectangle<u32>], u128),
        cells: Cells,
    ) {
        let span = cells.get(cells.len() - 1) - cells.get(0) + 1;
        if span == cells.len() as u128 && !numbering.has_twins {
            self.locate_run(numbering, rectangles, within, low_u32(low_u64(span)));
        } else {
            self.locate_each(numbering, rectangles, low_u64(within), cells);
        }
    }

    #[inline(always)]
    fn locate_each(
        &mut self,
        numbering: Numbering,
        rectangles: &[Rectangle<u32>],
        within: u64,
        cells: Cells,
    ) {
        // The offset of the rectangle's first cell, modulo 2^64.
        let mut first = low_u64(cells.get(0)).wrapping_sub(within);
        let (mut place, mut count) = (0, 0);
        'batch: for rectangle in rectangles {
            let (size, has_holes) = (low_u64(rectangle.cells()), numbering.has_holes(rectangle));
            loop {
                let cell = low_u64(cells.get(place)).wrapping_sub(first);
                if cell >= size {
                    break;
                }
                let [row, column] = rectangle.pair(cell.into());
                let slots = [low_u32(row), low_u32(column)];
                self.slots[count] = slots;
                count += usize::from(!has_holes || numbering.allows(slots));
                place += 1;
                if place == cells.len() {
                    break 'batch;
                }
            }
            first = first.wrapping_add(size);
        }
        (self.count, self.strip_count) = (count, 0);
    }

    /// Takes `left` consecutive cells.
    #[inline(always)]
    fn locate_run(
        &mut self,
        numbering: Numbering,
        rectangles: &[Rectangle<u32>],
        within: u128,
        mut left: u32,
    ) {
        let (mut count, mut strip_count) = (0, 0);
        let mut add = |row: u32, mut column: u32, end: u32| {
            while column < end {
                self.strips[strip_count] = Strip { row, column, place: count };
                (strip_count, count) = (strip_count + 1, count + (end - column).min(8));
                column += 8;
            }
        };
        let mut start = Some(rectangles[0].pair(within).map(low_u32));
        'batch: for rectangle in rectangles {
            let [top, mut column] = start.take().unwrap_or([rectangle.row, rectangle.column]);
            let (has_holes, right) =
                (numbering.has_holes(rectangle), rectangle.column + rectangle.width);
            for row in top..rectangle.row + rectangle.height {
                let end = column + (right - column).min(left);
                if has_holes {
                    if numbering.symmetry == Symmetry::Directed {
                        add(row, column, end.min(row));
                    }
                    add(row, column.max(row + u32::from(!numbering.pairs.loops)), end);
                } else {
                    add(row, column, end);
                }
                left -= end - column;
                if left == 0 {
                    break 'batch;
                }
                column = rectangle.column;
            }
        }
        (self.count, self.strip_count) = (count as usize, strip_count);
        for &Strip { row, column, place } in &self.strips[..strip_count] {
            let slots = &mut self.slots[place as usize..][..LANES];
            slots.iter_mut().zip(0..).for_each(|(slots, lane)| *slots = [row, column + lane]);
        }
    }

    /// Writes `combine` of each candidate's two entries of `values`, which are listed by slot.
    #[inline(always)]
    pub(super) fn gather<T: Copy>(
        &self,
        values: &[T],
        results: &mut [T; ROOM],
        combine: impl Fn(T, T) -> T,
    ) {
        if self.strip_count == 0 {
            for (result, &[row, column]) in results.iter_mut().zip(self.slots()) {
                *result = combine(values[row as usize], values[column as usize]);
            }
        }
        // The next strip overwrites the lanes that one does not use.
        for &Strip { row, column, place } in &self.strips[..self.strip_count] {
            let (a, others) =
                (values[row as usize], &values[column as usize..column as usize + LANES]);
            let lanes: [T; LANES] = std::array::from_fn(|lane| combine(a, others[lane]));
            results[place as usize % BATCH..][..LANES].copy_from_slice(&lanes);
        }
    }

    /// Writes each candidate's measure. It is within (D + 4)u if it is in the safe range.
    #[inline(always)]
    pub(super) fn measure(
        &self,
        space: &Space,
        order: &Order,
        measures: &mut [f64; ROOM],
        gaps: &mut [f64; ROOM],
    ) {
        let padded = self.padded();
        measures[..padded].fill(0.0);
        for (coordinates, &half) in order.axes.iter().zip(&space.halves) {
            if half == f64::INFINITY {
                self.gather(coordinates, gaps, |a, b| (a - b).abs());
            } else {
                self.gather(coordinates, gaps, |a, b| gap(a, b, half));
            }
            space.add_gaps(&mut measures[..padded], &gaps[..padded]);
        }
    }

    /// The count, rounded up so that vector loops have no remainder.
    #[inline(always)]
    pub(super) fn padded(&self) -> usize {
        self.count.next_multiple_of(32).min(BATCH)
    }

    /// Writes the pairs whose score is positive, and those whose score is NaN if `settle` keeps
    /// them. Returns how many they are, unless `settle` cannot tell.
    #[inline(always)]
    pub(super) fn keep<T: Copy + Default + PartialOrd>(
        &self,
        numbering: Numbering,
        scores: &[T; ROOM],
        pairs: &mut [Pair],
        settle: &dyn Fn(usize, Pair) -> Option<bool>,
    ) -> Option<usize> {
        let (zero, mut kept) = (T::default(), 0);
        for first in (0..self.count).step_by(64) {
            let dropped = marks(&scores[first..first + 64], |score| score < zero);
            let valid = u64::MAX >> 64usize.saturating_sub(self.count - first);
            for place in ones(&[!dropped & valid]).map(|lane| first + lane) {
                let pair = numbering.pair(self.slots[place]);
                pairs[kept] = pair;
                if scores[place] > zero || settle(place, pair)? {
                    kept += 1;
                }
            }
        }
        Some(kept)
    }
}
