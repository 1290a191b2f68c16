//! Kronecker powers, level by level.
//!
//! A row of the power holds every product of one entry from each of k rows of the initiator, and a
//! square of the grid likewise. Products that are [light](Curve::light) whatever the remaining
//! levels contribute are summed as a series. The others are listed, and merged where they nearly
//! agree.

mod halves;
mod values;

use values::{Level, Products, Value, merged};

use super::{Formula, Grid, Names, VertexKind, loop_degree, without};
use crate::block::Pairs;
use crate::cast::index;
use crate::error::Result;
use crate::model::analysis::sums::{Curve, filled};
use crate::model::{Matrix, Variant};
use crate::number::scaled::Scaled;
use crate::system::interrupt;

pub(in crate::model) struct Power<'a> {
    pub(in crate::model) initiator: &'a Matrix,
    pub(in crate::model) k: u32,
    pub(in crate::model) scale: Scaled,
    pub(in crate::model) variant: Variant,
    pub(in crate::model) pairs: Pairs,
}

impl Power<'_> {
    fn side(&self) -> usize {
        self.initiator.rows()
    }

    /// The lowest digits of a `vertex`, one for each of `levels`.
    fn digits(&self, vertex: usize, levels: u32) -> impl Iterator<Item = usize> {
        let d = self.side();
        (0..levels).map(move |level| vertex / d.pow(level) % d)
    }

    /// The rows of the initiator, or for the other `end` its columns.
    fn rows(&self, end: usize) -> Result<Vec<Level>> {
        let at = |i, j| if end == 0 { self.initiator.at(i, j) } else { self.initiator.at(j, i) };
        let row = |i| Level::new((0..self.side()).map(move |j| at(i, j)), Some(i));
        (0..self.side()).map(row).collect()
    }

    /// The q of the loop at the vertex with these `digits`, if its row is scaled by `factor`.
    fn own(&self, digits: &[usize], factor: Scaled) -> f64 {
        digits.iter().fold(factor, |q, &i| q * Scaled::new(self.initiator.at(i, i))).to_f64()
    }

    /// The off-diagonal entries of the row with these `digits`, scaled by `factor`.
    fn row(&self, rows: &[Level], digits: &[usize], factor: Scaled) -> Result<Products> {
        let levels: Vec<_> = digits.iter().map(|&digit| &rows[digit]).collect();
        Products::off_diagonal(factor, &levels, self.variant)
    }

    /// The mean and variance of the degree of the vertex with these `digits`.
    fn kind(&self, rows: &[Level], digits: &[usize], factor: Scaled) -> Result<VertexKind> {
        let row = self.row(rows, digits, factor)?;
        let curves = [Curve::Mean(self.variant), Curve::Variance(self.variant)];
        let [mean, variance] = curves.map(|curve| row.sum(curve, Scaled::ONE));
        let loop_probability = f64::from(self.pairs.loops) * curves[0].at(self.own(digits, factor));
        Ok(VertexKind { vertices: 1.0, mean, variance, loop_probability })
    }
}

/// An earlier vertex with the same digits as `u`, in base `d`, if there is one. The order of the
/// digits does not matter, so it has the same degree.
fn twin(u: usize, d: usize, levels: u32) -> Option<usize> {
    let (mut rest, mut unit) = (u, 1);
    for _ in 1..levels {
        let (lower, higher) = (rest % d, rest / d % d);
        if higher > lower {
            return Some(u - (higher - lower) * (d - 1) * unit);
        }
        (rest, unit) = (rest / d, unit * d);
    }
    None
}

impl Formula for Power<'_> {
    fn degrees(&self, end: usize) -> Result<Vec<f64>> {
        let (d, rows, mean) = (self.side(), self.rows(end)?, Curve::Mean(self.variant));
        let mut degrees = filled(0.0, d.pow(self.k))?;
        if self.has_long_rows(&rows)? {
            self.add_row_sums(&rows, &mut degrees)?;
        }
        for u in 0..degrees.len() {
            interrupt::check_at(u)?;
            if let Some(twin) = twin(u, d, self.k) {
                degrees[u] = degrees[twin];
                continue;
            }
            let digits: Vec<_> = self.digits(u, self.k).collect();
            let own = mean.at(self.own(&digits, self.scale));
            // Subtracting the diagonal from a small sum could cancel. Such a row has few entries
            // that need listing, so sum it directly.
            let others = match degrees[u] {
                sum if sum >= 2.0 => sum - own,
                _ => self.row(&rows, &digits, self.scale)?.sum(mean, Scaled::ONE),
            };
            degrees[u] = others + loop_degree(self.pairs) * own;
        }
        Ok(degrees)
    }

    /// Vertices form one kind if their rows have nearly the same sum.
    fn kinds(&self, end: usize) -> Result<Vec<VertexKind>> {
        let rows = self.rows(end)?;
        let digits = rows.iter().enumerate();
        let digits = digits.map(|(example, row)| Value { value: row.sum(), count: 1.0, example });
        let digits = merged(digits.collect())?;
        let mut kinds = vec![Value { value: Scaled::ONE, count: 1.0, example: vec![] }];
        for _ in 0..self.k {
            let longer = kinds.iter().enumerate().flat_map(|(number, kind)| {
                digits.iter().map(move |digit| Value {
                    value: kind.value * digit.value,
                    count: kind.count * digit.count,
                    example: (number, digit.example),
                })
            });
            let spell = |Value { value, count, example: (number, digit) }: Value<(usize, _)>| {
                Value { value, count, example: [&kinds[number].example[..], &[digit]].concat() }
            };
            kinds = merged(longer.collect())?.into_iter().map(spell).collect();
        }
        let finish = |Value { value, count, example }: Value<Vec<usize>>| {
            let sum = example.iter().fold(Scaled::ONE, |sum, &digit| sum * rows[digit].sum());
            let factor = if sum.is_zero() { self.scale } else { self.scale * value / sum };
            Ok(VertexKind { vertices: count, ..self.kind(&rows, &example, factor)? })
        };
        kinds.into_iter().map(finish).collect()
    }

    /// A bin for each value of a vertex's leading digits.
    fn grid(&self, bins: usize, names: &Names) -> Result<Option<Grid>> {
        let d = self.side();
        if names.are_shuffled() || d >= 2 * bins {
            return Ok(None);
        }
        let leading = (2 * bins - 1).ilog(d.max(2)).min(self.k);
        let mut grid = Grid::new((d as u64).pow(self.k), d.pow(leading))?;
        let entries = self.initiator.entries().iter().copied();
        let (all, diagonal) =
            (Level::new(entries.clone(), None)?, Level::new(entries.step_by(d + 1), None)?);
        if all.largest.is_zero() && leading > 0 {
            return Ok(Some(grid));
        }
        let top = (0..leading).fold(self.scale, |x, _| x * all.largest);
        let [square, loops] = [&all, &diagonal].map(|level| {
            let levels = vec![level; index((self.k - leading).into())];
            let products = Products::all(top, &levels, self.variant)?;
            Result::Ok(Products { others: merged(products.others)?, ..products })
        });
        let (square, loops, mean) = (square?, loops?, Curve::Mean(self.variant));
        for (place, ones) in grid.ones.iter_mut().enumerate() {
            interrupt::check_at(place)?;
            let (row, column) = (place / grid.bins, place % grid.bins);
            let entry =
                |level| self.initiator.at(row / d.pow(level) % d, column / d.pow(level) % d);
            let ratio =
                (0..leading).fold(Scaled::ONE, |x, i| x * Scaled::new(entry(i)) / all.largest);
            let lacking =
                if row == column && !self.pairs.loops { loops.sum(mean, ratio) } else { 0.0 };
            *ones = without(square.sum(mean, ratio), lacking);
        }
        Ok(Some(grid))
    }
}
