//! Placing a batch of cells relative to the first, which vectorises.
//!
//! Cell x, counted from the start of a row of length L, lies ⌊r⌋ rows further, where r = x/L in a
//! rectangle and r = B − √(B² − 2x) with B = L + ½ in a triangle. Doubles guess r within ½, so that
//! the guess, rounded to nearest, is the row or the next. That row's start is computed exactly, and
//! comparing x with it tells which.

use super::{Region, Shape};
use crate::block::Pair;
use crate::cast::{BIAS, low_u64, whole};
use crate::distribution::Cells;
use crate::kernel::Kernel;
use crate::number::log::Fused;
use crate::number::{about, pow2};

/// Cells per inner loop. Two short loops let the CPU overlap more cells than one long loop would.
const STEP: usize = 64;

/// The first cell of a batch: its row, that row's length, and its position within the row.
#[derive(Clone, Copy)]
pub(super) struct Anchor {
    region: Region,
    row: u64,
    length: i64,
    at: u64,
}

impl Anchor {
    pub(super) fn new(region: Region, [row, at]: [u64; 2]) -> Self {
        let length = region.width - if region.shape == Shape::Triangle { row } else { 0 };
        Self { region, row, length: length.cast_signed(), at }
    }

    /// Places `cells`, unless they reach so far that the guess could be off by ½.
    ///
    /// - x/L is computed within 6u·r. In a triangle it falls short of r by r·(r − 1)/2L, which is
    ///   at most ¼ while x² ≤ L³/8.
    /// - B − √(B² − 2x) errs by 2u·B if L < 2^25, where B² − 2x is exact.
    /// - 2x/(B + √(B² − 2x)) is within 12u·r while x ≤ L²/4, where B² − 2x is at least B²/2.
    ///
    /// With x/L below 2^47, each of these roundings is under ¼; narrow cells give x and L exactly.
    pub(super) fn place(self, kernel: Kernel, cells: Cells, pairs: &mut [Pair]) -> bool {
        let (shape, length) = (self.region.shape, self.length as f64);
        let last = about(cells.get(cells.len() - 1) - cells.get(0) + u128::from(self.at));
        let (inverse, b) = (1.0 / length, length + 0.5);
        let (straight, root) = (move |x: f64| x * inverse, move |x: f64| (b * b - 2.0 * x).sqrt());
        let triangle = shape == Shape::Triangle;
        let bends = triangle && 8.0 * last * last > length * length * length;
        let narrow =
            matches!(cells, Cells::Narrow(_)) && length < if bends { pow2(25) } else { pow2(48) };
        if !narrow && (straight(last) >= pow2(47) || (bends && 4.0 * last > length * length)) {
            return false;
        }
        kernel.run(
            #[inline(always)]
            move |fused| match cells {
                Cells::Narrow(x) if narrow => match shape {
                    Shape::Rectangle => self.narrow(Shape::Rectangle, straight, fused, x, pairs),
                    Shape::OffDiagonal => {
                        self.narrow(Shape::OffDiagonal, straight, fused, x, pairs)
                    }
                    Shape::Triangle if bends => {
                        self.narrow(Shape::Triangle, |x| b - root(x), fused, x, pairs)
                    }
                    Shape::Triangle => self.narrow(Shape::Triangle, straight, fused, x, pairs),
                },
                _ if bends => self.wide(Shape::Triangle, |x| 2.0 * x / (b + root(x)), cells, pairs),
                _ => self.wide(shape, straight, cells, pairs),
            },
        );
        true
    }

    /// With x < 2^51 and L < 2^48, a row's start is a whole number that doubles compute exactly.
    #[inline(always)]
    fn narrow(
        self,
        shape: Shape,
        guess: impl Fn(f64) -> f64,
        fused: Fused,
        offsets: &[u64],
        pairs: &mut [Pair],
    ) {
        let (length, origin) = (self.length as f64, (BIAS.to_bits() + self.at) - offsets[0]);
        let (mut all_rows, mut places) = ([0; STEP], [0; STEP]);
        for (pairs, offsets) in pairs.chunks_mut(STEP).zip(offsets.chunks(STEP)) {
            for ((whole_rows, at), offset) in all_rows.iter_mut().zip(&mut places).zip(offsets) {
                let biased_x = f64::from_bits(origin.wrapping_add(*offset));
                let biased_rows = guess(biased_x - BIAS) + BIAS;
                let rows = biased_rows - BIAS;
                let mean_length = if shape == Shape::Triangle {
                    fused.mul_add(rows, -0.5, length + 0.5)
                } else {
                    length
                };
                *whole_rows = whole(biased_rows);
                *at = whole(fused.mul_add(-rows, mean_length, biased_x));
            }
            for ((pair, &rows), &at) in pairs.iter_mut().zip(&all_rows).zip(&places) {
                *pair = self.pair(shape, rows, at);
            }
        }
    }

    /// x is less than L < 2^63 from the row's start, so arithmetic modulo 2^64 gives the distance.
    #[inline(always)]
    fn wide(self, shape: Shape, guess: impl Fn(f64) -> f64, cells: Cells, pairs: &mut [Pair]) {
        // Store the offsets' 64-bit halves in `pairs` first, since loops over `u128` do not
        // vectorise.
        let halves = |x: u128| [x, x >> 64].map(low_u64);
        match cells {
            Cells::Narrow(offsets) => {
                pairs.iter_mut().zip(offsets).for_each(|(pair, &x)| *pair = [x, 0])
            }
            Cells::Wide(offsets) => {
                pairs.iter_mut().zip(offsets).for_each(|(pair, &x)| *pair = halves(x))
            }
        }
        let shift = halves(u128::from(self.at).wrapping_sub(cells.get(0)));
        for pair in pairs {
            let low = pair[0].wrapping_add(shift[0]);
            let high = pair[1].wrapping_add(shift[1]).wrapping_add(u64::from(low < shift[0]));
            let rows = whole(guess(high.cast_signed() as f64 * pow2(64) + low as f64) + BIAS);
            let missing =
                if shape == Shape::Triangle { (rows >> 1).wrapping_mul((rows - 1) | 1) } else { 0 };
            let start = rows.wrapping_mul(self.length).wrapping_sub(missing);
            *pair = self.pair(shape, rows, low.cast_signed().wrapping_sub(start));
        }
    }

    /// The pair at place `at` of the row that is `rows` further. A negative place is in the row
    /// before.
    #[inline(always)]
    fn pair(self, shape: Shape, rows: i64, at: i64) -> Pair {
        let before = at >> 63;
        let rows = rows + before;
        let length =
            if shape == Shape::Triangle { self.length.wrapping_sub(rows) } else { self.length };
        let at = at + (before & length);
        self.region.pair(shape, [self.row + rows.cast_unsigned(), at.cast_unsigned()])
    }
}
