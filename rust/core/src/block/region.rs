//! From cell to pair, in a rectangle or a triangle of the adjacency matrix.

mod anchor;

use std::ops::Range;

use anchor::Anchor;

use super::{Pair, Pairs};
use crate::cast::low_u64;
use crate::distribution::Cells;
use crate::kernel::Kernel;

/// A rectangle or triangle of pairs, with its cells numbered in the order of (u, v).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Region {
    corner: Pair,
    rows: u64,
    /// The cells in the first row.
    width: u64,
    shape: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Rectangle,
    /// A square whose rows each skip their cell on the diagonal.
    OffDiagonal,
    /// Each row starts one column later than the last and is one cell shorter.
    Triangle,
}

impl Region {
    /// The pairs from one range of vertices to another.
    pub(crate) fn between(rows: Range<u64>, columns: Range<u64>) -> Self {
        let (corner, width) = ([rows.start, columns.start], columns.end - columns.start);
        Self { corner, rows: rows.end - rows.start, width, shape: Shape::Rectangle }
    }

    /// The pairs inside one range of vertices.
    pub(crate) fn within(vertices: Range<u64>, pairs: Pairs) -> Self {
        let square = Self::between(vertices.clone(), vertices);
        let skipped = u64::from(!pairs.loops);
        let width = square.width.saturating_sub(skipped);
        match (pairs.directed, pairs.loops) {
            (true, true) => square,
            (true, false) => Self { width, shape: Shape::OffDiagonal, ..square },
            (false, _) => {
                let corner = [square.corner[0], square.corner[1] + skipped];
                Self { corner, rows: width, width, shape: Shape::Triangle }
            }
        }
    }

    pub(crate) fn cells(&self) -> u128 {
        match self.shape {
            Shape::Triangle => triangular(self.width),
            _ => u128::from(self.rows) * u128::from(self.width),
        }
    }

    /// Whether the region contains a pair. It tests only the bounding box, so the caller must rule
    /// out a pair that the diagonal excludes.
    pub(crate) fn spans(&self, [u, v]: Pair) -> bool {
        let columns = self.width + u64::from(self.shape == Shape::OffDiagonal);
        u.wrapping_sub(self.corner[0]) < self.rows && v.wrapping_sub(self.corner[1]) < columns
    }

    /// Writes the pair of each of `cells`, counted from cell `start` modulo 2^128, so that they
    /// may be counted from before the region. Returns how many there are.
    pub(crate) fn place(
        &self,
        kernel: Kernel,
        start: u128,
        cells: Cells,
        pairs: &mut [Pair],
    ) -> usize {
        let first = self.locate(start.wrapping_add(cells.get(0)));
        if pairs.len() == 1 {
            pairs[0] = self.pair(self.shape, first);
        } else if !(kernel.filters() && Anchor::new(*self, first).place(kernel, cells, pairs)) {
            let ((near, far), (near_pairs, far_pairs)) =
                (cells.split_at(pairs.len() / 2), pairs.split_at_mut(cells.len() / 2));
            self.place(kernel, start, near, near_pairs);
            self.place(kernel, start, far, far_pairs);
        }
        pairs.len()
    }

    /// The pair at place `at` of row `row`. The shape is passed so that it can be a constant.
    #[inline(always)]
    fn pair(&self, shape: Shape, [row, at]: [u64; 2]) -> Pair {
        let column = match shape {
            Shape::Rectangle => at,
            Shape::OffDiagonal => at + u64::from(at.cast_signed() >= row.cast_signed()),
            Shape::Triangle => at + row,
        };
        [self.corner[0] + row, self.corner[1] + column]
    }

    /// A cell's row and its place in that row, in integers.
    fn locate(&self, cell: u128) -> [u64; 2] {
        if cell < u128::from(self.width) {
            return [0, low_u64(cell)];
        }
        if self.shape != Shape::Triangle {
            // Many CPUs divide 32 bits several times as fast as 64.
            let row = match (u32::try_from(cell), u32::try_from(self.width)) {
                (Ok(cell), Ok(width)) => u128::from(cell / width),
                _ => cell / u128::from(self.width),
            };
            return [low_u64(row), low_u64(cell - row * u128::from(self.width))];
        }
        // From the end, the rows have 1, 2, 3, … cells.
        let after = self.cells() - 1 - cell;
        let square = 8 * after + 1;
        let root = u64::try_from(square).map_or_else(|_| square.isqrt(), |x| x.isqrt().into());
        let rows_after = low_u64((root - 1) / 2);
        [self.width - 1 - rows_after, rows_after - low_u64(after - triangular(rows_after))]
    }
}

/// 1 + 2 + … + j.
fn triangular(j: u64) -> u128 {
    u128::from(j) * u128::from(j + 1) / 2
}

#[cfg(test)]
mod tests;
