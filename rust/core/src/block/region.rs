//! From cell to pair, in a rectangle or a triangle of the adjacency matrix.

use std::ops::Range;

use strength_reduce::StrengthReducedU128;

use super::Pair;
use crate::cast::{floor_u64, low_u64, truncate_i64};
use crate::distribution::Cells;
use crate::kernel::Kernel;
use crate::number::log::Fused;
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
        let placed = kernel.filters()
            && match cells {
                Cells::Narrow(offsets) => self.place_narrow(kernel, start, offsets, pairs),
                Cells::Wide(offsets) => self.place_narrowed(kernel, start, offsets, pairs),
            };
        if !placed {
            self.place_exactly(start, cells, pairs);
        }
        pairs.len()
    }

    /// Places the cells in integers.
    fn place_exactly(&self, start: u128, cells: Cells, pairs: &mut [Pair]) {
        if self.shape == Shape::Triangle || pairs.len() < 8 {
            for (i, pair) in pairs.iter_mut().enumerate() {
                *pair = self.pair(self.shape, self.locate(start + cells.get(i)));
            }
        } else {
            let width = StrengthReducedU128::new(self.width.into());
            for (i, pair) in pairs.iter_mut().enumerate() {
                let (row, at) = StrengthReducedU128::div_rem(start + cells.get(i), width);
                *pair = self.pair(self.shape, [low_u64(row), low_u64(at)]);
            }
        }
    }

    /// Wide offsets that lie close together are narrow ones from the first of them.
    fn place_narrowed(
        &self,
        kernel: Kernel,
        start: u128,
        offsets: &[u128],
        pairs: &mut [Pair],
    ) -> bool {
        let first = offsets[0];
        offsets[offsets.len() - 1] - first < 1 << 50 && {
            let narrow: Vec<_> = offsets.iter().map(|offset| low_u64(offset - first)).collect();
            self.place_narrow(kernel, start + first, &narrow, pairs)
        }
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
    /// where r = x/L in a rectangle and r = B − √(B² − 2x), B = L + ½, in a triangle. The guess at r
    /// errs by less than ½:
    ///
    /// - x/L is computed within 2u·r. In a triangle it falls short of r by r·(r − 1)/2L, which is
    ///   at most ¼ while x² ≤ L³/8.
    /// - The root errs by u·B if L < 2^25, where B² − 2x is exact, and by 4u·B if x ≤ L²/4, where
    ///   B² − 2x is at least B²/2.
    ///
    /// So the guess, rounded to nearest, is the row or the next. That row's start is a whole number
    /// below 2^53, computed exactly, and comparing x with it tells which.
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
        let (anchor, inverse, b) =
            (Anchor { region: *self, row, length, shift }, 1.0 / length, length + 0.5);
        let straight = |x: f64| x * inverse;
        kernel.run(
            #[inline(always)]
            |fused| match self.shape {
                Shape::Rectangle => anchor.place(Shape::Rectangle, straight, fused, offsets, pairs),
                Shape::OffDiagonal => {
                    anchor.place(Shape::OffDiagonal, straight, fused, offsets, pairs)
                }
                Shape::Triangle if 8.0 * last * last <= length * length * length => {
                    anchor.place(Shape::Triangle, straight, fused, offsets, pairs);
                }
                Shape::Triangle => anchor.place(
                    Shape::Triangle,
                    |x| b - (b * b - 2.0 * x).sqrt(),
                    fused,
                    offsets,
                    pairs,
                ),
            },
        );
        true
    }
}

/// A row of a region, and what turns an offset into a count of cells from that row's start.
#[derive(Clone, Copy)]
struct Anchor {
    region: Region,
    row: u64,
    length: f64,
    shift: u64,
}

impl Anchor {
    #[inline(always)]
    fn place(
        self,
        shape: Shape,
        guess: impl Fn(f64) -> f64,
        fused: Fused,
        offsets: &[u64],
        pairs: &mut [Pair],
    ) {
        // Whole numbers below 2^51 convert by way of this constant's bits, on any instruction set.
        const ZERO: f64 = 1.5 * pow2(52);
        let whole = |biased: f64| biased.to_bits().wrapping_sub(ZERO.to_bits()).cast_signed();
        let (length, origin) = (whole(self.length + ZERO), self.shift.wrapping_add(ZERO.to_bits()));
        for (pair, offset) in pairs.iter_mut().zip(offsets) {
            let x = f64::from_bits(offset.wrapping_add(origin));
            let rounded = guess(x - ZERO) + ZERO;
            let (rows, shrinks) = (rounded - ZERO, shape == Shape::Triangle);
            let mean_length =
                if shrinks { fused.mul_add(rows, -0.5, self.length + 0.5) } else { self.length };
            let (rows, at) = (whole(rounded), whole(fused.mul_add(-rows, mean_length, x)));
            let previous_length = if shrinks { length + 1 - rows } else { length };
            let [rows, at] = if at < 0 { [rows - 1, at + previous_length] } else { [rows, at] };
            *pair = self.region.pair(shape, [self.row + rows.cast_unsigned(), at.cast_unsigned()]);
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
