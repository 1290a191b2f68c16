//! Kronecker powers, level by level.
//!
//! A row of the power holds every product of one entry from each of k rows of the initiator, and a
//! square of the grid likewise. Products that stay light however they go on are summed as a series.
//! The others are listed, and merged where they nearly agree.

use super::{Formula, Grid, Names, VertexKind, loop_degree, without};
use crate::block::Pairs;
use crate::cast::{index, truncate_i64};
use crate::error::Result;
use crate::model::analysis::sums::{
    Curve, SUMMING, TERMS, filled, plus, powers, sort_by_key, termwise,
};
use crate::model::{Matrix, Variant};
use crate::number::log::ln_scaled;
use crate::number::scaled::Scaled;
use crate::system::{interrupt, memory};

/// About the most values that a list keeps apart.
const MOST_VALUES: usize = 1024;

pub(in crate::model) struct Power<'a> {
    pub(in crate::model) initiator: &'a Matrix,
    pub(in crate::model) k: u32,
    pub(in crate::model) scale: Scaled,
    pub(in crate::model) variant: Variant,
    pub(in crate::model) pairs: Pairs,
}

/// A number, how often it occurs, and an example of where.
#[derive(Clone)]
struct Value<T = ()> {
    value: Scaled,
    count: f64,
    example: T,
}

/// `values` with the equal ones merged and, if they are still many, the close ones too. A merged
/// value is the mean of its parts, and has the example of the commonest.
fn merged<T: Clone>(mut values: Vec<Value<T>>) -> Result<Vec<Value<T>>> {
    sort_by_key(&mut values, &|x| (x.value.exponent(), x.value.mantissa().to_bits()))?;
    let log = |x: &Value<T>| (!x.value.is_zero()).then(|| ln_scaled(x.value));
    let (Some(least), Some(most)) = (values.iter().find_map(log), values.last().and_then(log))
    else {
        return Ok(merged_by(values, |_| None));
    };
    let slot = |width: f64| move |x: &Value<T>| log(x).map(|x| truncate_i64((x - least) / width));
    let distinct = merged_by(values, slot(1e-11));
    let width = (most - least) / MOST_VALUES as f64;
    Ok(if distinct.len() > MOST_VALUES { merged_by(distinct, slot(width)) } else { distinct })
}

fn merged_by<T: Clone>(
    values: Vec<Value<T>>,
    slot: impl Fn(&Value<T>) -> Option<i64>,
) -> Vec<Value<T>> {
    let merge = |close: &[Value<T>]| {
        let count: f64 = close.iter().map(|x| x.count).sum();
        let sum = close.iter().fold(Scaled::ZERO, |sum, x| sum + x.value * Scaled::new(x.count));
        let commonest = close.iter().fold(&close[0], |a, b| if b.count > a.count { b } else { a });
        Value { value: sum / Scaled::new(count), count, example: commonest.example.clone() }
    };
    values.chunk_by(|a, b| slot(a) == slot(b)).map(merge).collect()
}

/// The entries that one level chooses from, relative to the largest.
struct Level {
    largest: Scaled,
    ratios: Vec<Value>,
    /// The sums of their powers.
    moments: [f64; TERMS],
}

impl Level {
    fn new(entries: impl ExactSizeIterator<Item = f64> + Clone) -> Result<Self> {
        let largest = Scaled::new(entries.clone().fold(0.0, f64::max));
        let mut ratios = memory::with_capacity(entries.len(), SUMMING)?;
        let positive = entries.filter(|&entry| entry > 0.0).map(Scaled::new);
        ratios.extend(positive.map(|x| Value { value: x / largest, count: 1.0, example: () }));
        let moments = ratios.iter().map(|x| powers(1.0, x.value.to_f64())).fold([0.0; TERMS], plus);
        Ok(Self { largest, ratios: merged(ratios)?, moments })
    }

    fn sum(&self) -> Scaled {
        self.largest * Scaled::new(self.moments[0])
    }
}

/// Every product of a factor and of one entry from each of some levels.
struct Products {
    /// The sums of the powers of the light ones.
    light: [f64; TERMS],
    others: Vec<Value>,
}

impl Products {
    /// It starts from the largest product, which each level then splits into smaller ones.
    fn new<'a>(
        factor: Scaled,
        levels: impl Iterator<Item = &'a Level> + Clone,
        variant: Variant,
    ) -> Result<Self> {
        let (light, mut products) =
            (Curve::Mean(variant).light(), Self { light: [0.0; TERMS], others: vec![] });
        products.include(levels.clone().fold(factor, |x, level| x * level.largest), 1.0, light);
        for level in levels {
            products.light = termwise(products.light, level.moments);
            for product in merged(std::mem::take(&mut products.others))? {
                for ratio in &level.ratios {
                    products.include(
                        product.value * ratio.value,
                        product.count * ratio.count,
                        light,
                    );
                }
            }
        }
        Ok(products)
    }

    fn include(&mut self, value: Scaled, count: f64, light: f64) {
        match value.to_f64() {
            q if q <= light => self.light = plus(self.light, powers(count, q)),
            _ => self.others.push(Value { value, count, example: () }),
        }
    }

    /// The sum of a `curve` over the products, each times a `ratio` of at most 1.
    fn sum(&self, curve: Curve, ratio: Scaled) -> f64 {
        let terms = termwise(termwise(curve.series(), self.light), powers(1.0, ratio.to_f64()));
        let others = self.others.iter().map(|x| x.count * curve.at((x.value * ratio).to_f64()));
        terms.into_iter().chain(others).sum()
    }
}

impl Power<'_> {
    fn side(&self) -> usize {
        self.initiator.rows()
    }

    /// The rows of the initiator, or for the other `end` its columns.
    fn rows(&self, end: usize) -> Result<Vec<Level>> {
        let at = |i, j| if end == 0 { self.initiator.at(i, j) } else { self.initiator.at(j, i) };
        (0..self.side()).map(|i| Level::new((0..self.side()).map(move |j| at(i, j)))).collect()
    }

    /// The kind of the vertex with these `digits`, if its row is scaled by `factor`.
    fn kind(&self, rows: &[Level], digits: &[usize], factor: Scaled) -> Result<VertexKind> {
        let row = Products::new(factor, digits.iter().map(|&digit| &rows[digit]), self.variant)?;
        let own = digits.iter().fold(factor, |q, &i| q * Scaled::new(self.initiator.at(i, i)));
        let curves = [Curve::Mean(self.variant), Curve::Variance(self.variant)];
        let [mean, variance] =
            curves.map(|curve| without(row.sum(curve, Scaled::ONE), curve.at(own.to_f64())));
        let loop_probability = f64::from(self.pairs.loops) * curves[0].at(own.to_f64());
        Ok(VertexKind { vertices: 1.0, mean, variance, loop_probability })
    }
}

impl Formula for Power<'_> {
    /// The order of a vertex's digits does not matter. So if a digit is above the next lower one,
    /// swapping them gives an earlier vertex of the same degree.
    fn degrees(&self, end: usize) -> Result<Vec<f64>> {
        let (d, rows, mut digits) = (self.side(), self.rows(end)?, vec![0; self.k as usize]);
        let mut degrees = filled(0.0, d.pow(self.k))?;
        for u in 0..degrees.len() {
            interrupt::check_at(u)?;
            degrees[u] = match (0..).zip(digits.windows(2)).find(|(_, two)| two[1] > two[0]) {
                Some((place, two)) => degrees[u - (two[1] - two[0]) * (d - 1) * d.pow(place)],
                None => {
                    let kind = self.kind(&rows, &digits, self.scale)?;
                    kind.mean + loop_degree(self.pairs) * kind.loop_probability
                }
            };
            for digit in &mut digits {
                *digit = if *digit + 1 < d { *digit + 1 } else { 0 };
                if *digit > 0 {
                    break;
                }
            }
        }
        Ok(degrees)
    }

    /// Vertices are of one kind if their rows have one sum, or nearly.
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
        let (all, diagonal) = (Level::new(entries.clone())?, Level::new(entries.step_by(d + 1))?);
        if all.largest.is_zero() && leading > 0 {
            return Ok(Some(grid));
        }
        let top = (0..leading).fold(self.scale, |x, _| x * all.largest);
        let [square, loops] = [&all, &diagonal].map(|level| {
            let levels = std::iter::repeat_n(level, index((self.k - leading).into()));
            let products = Products::new(top, levels, self.variant)?;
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
