//! From cell to pair, in a rectangle or a triangle of the adjacency matrix.

use std::ops::Range;

use strength_reduce::StrengthReducedU128;

use super::Pair;
use crate::distribution::Cells;
use crate::kernel::Kernel;
use crate::number::cast::{floor_u64, low_u64, truncate_i64};
use crate::number::pow2;

/// Which pairs of vertices can be edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pairs {
    /// Whether (u, v) and (v, u) are different pairs. If not, an edge is listed once, with u ≤ v.
    pub directed: bool,
    /// Whether the pairs (u, u) are included.
    pub loops: bool,
}

impl Pairs {
    /// The pairs u < v.
    pub const UNDIRECTED: Self = Self { directed: false, loops: false };
    /// The pairs u ≠ v.
    pub const DIRECTED: Self = Self { directed: true, loops: false };

    /// These pairs and the pairs (u, u).
    pub const fn with_loops(self) -> Self {
        Self { loops: true, ..self }
    }
}

/// Pairs, numbered in the order of (u, v).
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

    /// Whether a pair that lies on the right side of the diagonal is one of these.
    pub(crate) fn spans(&self, [u, v]: Pair) -> bool {
        let columns = self.width + u64::from(self.shape == Shape::OffDiagonal);
        u.wrapping_sub(self.corner[0]) < self.rows && v.wrapping_sub(self.corner[1]) < columns
    }

    /// Writes the pair of each of `cells`, counted from cell `start`. Returns how many there are.
    pub(crate) fn place(
        &self,
        kernel: Kernel,
        start: u128,
        cells: Cells,
        pairs: &mut [Pair],
    ) -> usize {
        match cells {
            Cells::Narrow(offsets)
                if kernel.filters() && self.place_narrow(kernel, start, offsets, pairs) => {}
            _ if self.shape == Shape::Triangle || pairs.len() < 8 => {
                for (i, pair) in pairs.iter_mut().enumerate() {
                    *pair = self.pair(self.shape, self.locate(start + cells.get(i)));
                }
            }
            _ => {
                let width = StrengthReducedU128::new(self.width.into());
                for (i, pair) in pairs.iter_mut().enumerate() {
                    let (row, at) = StrengthReducedU128::div_rem(start + cells.get(i), width);
                    *pair = self.pair(self.shape, [low_u64(row), low_u64(at)]);
                }
            }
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

    /// A cell's row and its place in that row.
    #[inline]
    fn locate(&self, cell: u128) -> [u64; 2] {
        if self.shape != Shape::Triangle {
            let row = cell / u128::from(self.width);
            return [low_u64(row), low_u64(cell - row * u128::from(self.width))];
        }
        let after = self.cells() - 1 - cell;
        let rows_after = triangular_root(after);
        [self.width - 1 - rows_after, rows_after - low_u64(after - triangular(rows_after))]
    }

    /// Places the cells in doubles, relative to the first one's row, if that is exact.
    ///
    /// Cell x < 2^51, counted from the start of that row of length L < 2^48, lies ⌊r⌋ rows further,
    /// where r = x/L in a rectangle and r = B − √(B² − 2x), B = L + ½, in a triangle. The computed r
    /// errs by less than ½: in a rectangle by 2u·r; in a triangle by u·B if L < 2^25, where
    /// B² − 2x is exact, and by 4u·B if x ≤ L²/4, where it is at least B²/2. So r rounded to nearest
    /// is the row or the next. That row's start is a whole number below 2^53, computed exactly, and
    /// comparing x with it tells which.
    fn place_narrow(
        &self,
        kernel: Kernel,
        start: u128,
        offsets: &[u64],
        pairs: &mut [Pair],
    ) -> bool {
        let [row, at] = self.locate(start + u128::from(offsets[0]));
        let triangle = self.shape == Shape::Triangle;
        let length = (self.width - if triangle { row } else { 0 }) as f64;
        let shift = at.wrapping_sub(offsets[0]);
        let last = offsets[offsets.len() - 1].wrapping_add(shift) as f64;
        if length >= pow2(48) || (triangle && length >= pow2(25) && last > length * length / 4.0) {
            return false;
        }
        kernel.run(
            #[inline(always)]
            |_| match self.shape {
                Shape::Rectangle => {
                    self.place_rows(Shape::Rectangle, row, length, shift, offsets, pairs)
                }
                Shape::OffDiagonal => {
                    self.place_rows(Shape::OffDiagonal, row, length, shift, offsets, pairs)
                }
                Shape::Triangle => {
                    self.place_rows(Shape::Triangle, row, length, shift, offsets, pairs)
                }
            },
        );
        true
    }

    #[inline(always)]
    fn place_rows(
        self,
        shape: Shape,
        row: u64,
        length: f64,
        shift: u64,
        offsets: &[u64],
        pairs: &mut [Pair],
    ) {
        // Whole numbers below 2^52 convert by way of this constant's bits, on any instruction set.
        const UNIT: f64 = pow2(52);
        let (inverse, b) = (1.0 / length, length + 0.5);
        for (pair, offset) in pairs.iter_mut().zip(offsets) {
            let x = f64::from_bits(offset.wrapping_add(shift) | UNIT.to_bits()) - UNIT;
            let (rows, at, previous_length) = if shape == Shape::Triangle {
                let rows = (b - (b * b - 2.0 * x).sqrt() + UNIT) - UNIT;
                (rows, x - rows * (b - 0.5 * rows), length + 1.0 - rows)
            } else {
                let rows = (x * inverse + UNIT) - UNIT;
                (rows, x - rows * length, length)
            };
            let [rows, at] = if at < 0.0 { [rows - 1.0, at + previous_length] } else { [rows, at] };
            let whole = |x: f64| (x + UNIT).to_bits() - UNIT.to_bits();
            *pair = self.pair(shape, [row + whole(rows), whole(at)]);
        }
    }
}

/// 1 + 2 + … + j.
#[inline]
fn triangular(j: u64) -> u128 {
    u128::from(j) * u128::from(j + 1) / 2
}

/// The largest j with 1 + 2 + … + j ≤ y. Doubles only guess it; the loops decide.
#[inline]
fn triangular_root(y: u128) -> u64 {
    let root = (2.0 * y as f64).sqrt();
    let mut j = floor_u64(root - 0.5);
    if j > 1 << 50 {
        // The guess is off by up to 2^11. One Newton step mends that.
        let excess = y.wrapping_sub(triangular(j)).cast_signed() >> 32;
        let step = low_u64(excess.cast_unsigned()).cast_signed() as f64 * pow2(32) / root;
        j = j.wrapping_add_signed(truncate_i64(step + pow2(20)) - (1 << 20));
    }
    while triangular(j) > y {
        j -= 1;
    }
    while triangular(j + 1) <= y {
        j += 1;
    }
    j
}

#[cfg(test)]
mod tests;
