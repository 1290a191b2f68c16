//! Sums of a curve of factor·x·y over the weights y of a group, for all weights x of another, in
//! near-linear time.
//!
//! Both groups are sorted. Against one x, the light y follow the curve's series, so their sum comes
//! from the running sums of their powers, and the heavy y each give a constant. Only the nodes
//! between are visited. The x that find every y light are served together, by one polynomial.
//!
//! Only +, −, × and ÷ are used, in a fixed order, so every machine gets the same sums.

mod curve;
mod nodes;
mod sort;

pub(in crate::model) use curve::{CAPPED_TERMS, Curve, TERMS, plus, powers, termwise};
pub(in crate::model) use nodes::{Member, Nodes, SUMMING};
pub(in crate::model) use sort::sort_by_key;

use crate::error::Result;
use crate::number::pow2;
use crate::number::scaled::Scaled;
use crate::system::{interrupt, memory};

/// `length` copies of `item`.
pub(in crate::model) fn filled<T: Clone>(item: T, length: usize) -> Result<Vec<T>> {
    let mut items = memory::with_capacity(length, SUMMING)?;
    items.resize(length, item);
    Ok(items)
}

/// A bin number, shared only by values within a relative 2^-10. Replacing them by their mean keeps
/// a curve's sum to about seven digits.
#[inline]
pub(in crate::model) fn narrow_bin(value: f64) -> u64 {
    value.to_bits() >> 42
}

/// A mass on each of some nodes, ready for series of `T` terms.
pub(in crate::model) struct Masses<'a, const T: usize> {
    nodes: &'a Nodes,
    masses: Vec<f64>,
    /// For node j, Σ mass_i·(y_i/y_j)^t over the nodes i ≤ j of its group. Nothing overflows.
    moments: Vec<[f64; T]>,
    /// The mass of node j and the heavier nodes of its group.
    tails: Vec<f64>,
}

impl<'a, const T: usize> Masses<'a, T> {
    pub(in crate::model) fn new(nodes: &'a Nodes, masses: Vec<f64>) -> Result<Self> {
        let (mut moments, mut tails) = (filled([0.0; T], nodes.len())?, filled(0.0, nodes.len())?);
        for group in nodes.groups() {
            let (mut running, mut last, mut tail) = ([0.0; T], 0.0, 0.0);
            for (j, back) in group.clone().zip(group.rev()) {
                interrupt::check_at(j)?;
                let y = nodes.weights[j];
                running = termwise(running, powers(1.0, last / y)).map(|sum| sum + masses[j]);
                tail += masses[back];
                (moments[j], tails[back], last) = (running, tail, y);
            }
        }
        Ok(Self { nodes, masses, moments, tails })
    }
}

/// The sum so far at each node x.
pub(in crate::model) struct Sums<'a, const T: usize> {
    rows: &'a Nodes,
    curve: Curve,
    series: [f64; T],
    sums: Vec<f64>,
    /// For node i, a polynomial in x/x_i that [`finish`](Self::finish) will add to it and to the
    /// lighter nodes of its group.
    owed: Vec<[f64; T]>,
    steps: usize,
}

impl<'a, const T: usize> Sums<'a, T> {
    pub(in crate::model) fn new(rows: &'a Nodes, curve: Curve) -> Result<Self> {
        let (sums, owed) = (filled(0.0, rows.len())?, filled([0.0; T], rows.len())?);
        Ok(Self { rows, curve, series: curve.series(), sums, owed, steps: 0 })
    }

    /// Adds `times`·Σ mass·curve(`factor`·x·y) at each x of group g, over the y of group h in
    /// `columns`. Given masses on the rows, it returns the total of those sums without `times`.
    pub(in crate::model) fn add(
        &mut self,
        [g, h]: [usize; 2],
        factor: Scaled,
        columns: &Masses<T>,
        times: f64,
        rows: Option<&Masses<T>>,
    ) -> Result<f64> {
        let (g, h) = (self.rows.of_group(g), columns.nodes.of_group(h));
        if g.is_empty() || h.is_empty() || factor.is_zero() {
            return Ok(0.0);
        }
        self.count(1)?;
        let (xs, ys) = (&self.rows.weights, &columns.nodes.weights);
        let (light, heavy, series) = (self.curve.light(), self.curve.heavy(), self.series);
        let terms = |q, j: usize| termwise(termwise(series, powers(1.0, q)), columns.moments[j]);

        let (heaviest, mut total) = (multiplier(factor * Scaled::new(ys[h.end - 1])), 0.0);
        let mixed = g.start + xs[g.clone()].partition_point(|&x| heaviest(x) <= light);
        if mixed > g.start {
            let (i, terms) = (mixed - 1, terms(heaviest(xs[mixed - 1]), h.end - 1));
            self.owed[i] = plus(self.owed[i], terms.map(|term| times * term));
            total = rows.map_or(0.0, |rows| termwise(terms, rows.moments[i]).iter().sum());
        }

        let (limit, mut first, mut end) = (self.curve.at(f64::INFINITY), h.end, h.end);
        for (i, &x) in (mixed..).zip(&xs[mixed..g.end]) {
            let q = multiplier(factor * Scaled::new(x));
            let lower = |end, bound| h.start + last_within(&ys[h.start..end], |y| q(y) <= bound);
            (first, end) = (lower(first, light), lower(end, heavy));
            let mut sum = self.curve.sum(q, &ys[first..end], &columns.masses[first..end]);
            if first > h.start {
                sum += terms(q(ys[first - 1]), first - 1).iter().sum::<f64>();
            }
            if end < h.end {
                sum += limit * columns.tails[end];
            }
            self.sums[i] += times * sum;
            total += rows.map_or(0.0, |rows| rows.masses[i] * sum);
            self.count(8 + end - first)?;
        }
        Ok(total)
    }

    fn count(&mut self, steps: usize) -> Result<()> {
        let before = self.steps;
        self.steps += steps;
        if before >> 16 == self.steps >> 16 { Ok(()) } else { interrupt::check() }
    }

    /// A measure of the work so far. It does not depend on the masses.
    pub(in crate::model) fn steps(&self) -> usize {
        self.steps
    }

    /// The sum at each node.
    pub(in crate::model) fn finish(mut self) -> Result<Vec<f64>> {
        for group in self.rows.groups() {
            let (mut running, mut last) = ([0.0; T], f64::INFINITY);
            for i in group.rev() {
                interrupt::check_at(i)?;
                let x = self.rows.weights[i];
                (running, last) = (plus(termwise(running, powers(1.0, x / last)), self.owed[i]), x);
                self.sums[i] += running.iter().sum::<f64>();
            }
        }
        Ok(self.sums)
    }
}

/// How many of the sorted `weights` are `within` a bound. It is quick if few are not.
#[inline(always)]
fn last_within(weights: &[f64], within: impl Fn(f64) -> bool) -> usize {
    match weights.iter().rev().take(4).position(|&y| within(y)) {
        Some(beyond) => weights.len() - beyond,
        None => weights[..weights.len().saturating_sub(4)].partition_point(|&y| within(y)),
    }
}

/// Multiplication by a number that may be outside the range of doubles. It is applied as two
/// factors, so only a product that is itself extreme overflows or underflows.
#[inline(always)]
fn multiplier(by: Scaled) -> impl Fn(f64) -> f64 + Copy {
    let exponent = by.exponent().clamp(-2040, 2040);
    let (first, second) = (by.mantissa() * pow2(exponent / 2), pow2(exponent - exponent / 2));
    move |x| x * first * second
}
