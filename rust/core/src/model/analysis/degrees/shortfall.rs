//! How far the expected degrees fall short when a model uses the target degrees as its weights.

use std::collections::HashMap;
use std::fmt;

use super::{Degrees, Shape};
use crate::advice::Advice;
use crate::error::Result;
use crate::model::Variant;
use crate::model::analysis::sums::{Curve, Masses, Member, Nodes, Sums, TERMS, narrow_bin};
use crate::number::decimal::{grouped, rounded};
use crate::number::rational::ratio;
use crate::number::scaled::Scaled;
use crate::system::floats::with_default_floats;
use crate::system::interrupt;

/// The fraction of a vertex's degree that an uncapped variant may lose without a warning.
const NEGLIGIBLE: f64 = 0.01;

/// What a model loses by taking degrees for its weights. Each array holds the model's expected
/// value, and then the value if every pair had probability q. It displays as a warning.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shortfall {
    /// The variant that causes it.
    pub variant: Variant,
    /// The expected number of edges.
    pub edges: [f64; 2],
    /// The degree of the hub that loses the largest share.
    pub hub: [f64; 2],
}

impl Degrees<'_> {
    /// What the model of `from_degrees` loses, if it is [`Capped`](Variant::Capped) and caps some
    /// pair, or is of another `variant` and some vertex loses 1% of its degree.
    pub fn shortfall(&self, variant: Variant) -> Result<Option<Shortfall>> {
        with_default_floats(|| {
            if self.sums[0].is_zero() || (variant == Variant::Capped && !self.caps_a_pair()) {
                return Ok(None);
            }
            let scale = Scaled::of_ratio(&self.scale().0);
            let [first, second] = [0, 1].map(|end| self.hub(end, scale, variant));
            let hub = if second[0] / second[1] < first[0] / first[1] { second } else { first };
            if variant != Variant::Capped && hub[0] >= (1.0 - NEGLIGIBLE) * hub[1] {
                return Ok(None);
            }
            let edges = [self.edges(scale, variant)?, self.linear_edges(scale)];
            Ok(Some(Shortfall { variant, edges, hub }))
        })
    }

    fn caps_a_pair(&self) -> bool {
        let ([sources, targets], [rows, columns]) = (self.sides, self.sides.map(two_largest));
        let may_meet = |u, v| self.loops || self.shape == Shape::Bipartite || u != v;
        let caps = |u: usize, v: usize| ratio(sources[u]) * ratio(targets[v]) > self.sums[0];
        rows.iter().any(|&u| columns.iter().any(|&v| may_meet(u, v) && caps(u, v)))
    }

    /// The sums of p and of q over the pairs of the heaviest vertex at one `end`.
    fn hub(&self, end: usize, scale: Scaled, variant: Variant) -> [f64; 2] {
        let (hub, link) = (two_largest(self.sides[end])[0], variant.link());
        let row = (scale * Scaled::new(self.sides[end][hub])).to_f64();
        let own = if self.shape == Shape::Bipartite { 1.0 } else { self.own_ends() as f64 };
        self.sides[1 - end].iter().enumerate().fold([0.0; 2], |[p, q], (v, &degree)| {
            let times = if v == hub { own } else { 1.0 };
            [p + times * link(row * degree), q + times * row * degree]
        })
    }

    /// The sum of p over all pairs, to about seven digits.
    fn edges(&self, scale: Scaled, variant: Variant) -> Result<f64> {
        let side = |end: usize| binned(self.sides[end], variant != Variant::Capped);
        let (rows, row_masses) = side(0)?;
        let other = (self.shape != Shape::Undirected).then(|| side(1)).transpose()?;
        let (columns, masses) = other.as_ref().map_or((&rows, &row_masses), |(a, b)| (a, b));
        let columns = Masses::<TERMS>::new(columns, masses.clone())?;
        let (masses, curve) = (Masses::new(&rows, row_masses)?, Curve::Mean(variant));
        let all = Sums::new(&rows, curve)?.add([0, 0], scale, &columns, 1.0, Some(&masses))?;
        Ok(self.over_pairs(all, scale, variant.link()))
    }

    /// The sum of q over all pairs.
    fn linear_edges(&self, scale: Scaled) -> f64 {
        self.over_pairs(self.sums[1].to_f64().value(), scale, |q| q)
    }

    /// The sum of `link`(q) over the allowed pairs, given `all`, its sum over the whole matrix.
    fn over_pairs(&self, all: f64, scale: Scaled, link: fn(f64) -> f64) -> f64 {
        let own = |(&x, &y)| link((scale * Scaled::new(x) * Scaled::new(y)).to_f64());
        let diagonal: f64 = self.sides[0].iter().zip(self.sides[1]).map(own).sum();
        let loops = if self.loops { diagonal } else { 0.0 };
        match self.shape {
            Shape::Undirected => (all - diagonal).max(0.0) / 2.0 + loops,
            Shape::Directed => (all - diagonal).max(0.0) + loops,
            Shape::Bipartite => all,
        }
    }
}

/// Nodes and masses that summarise `degrees`. Binning them first avoids sorting them all.
fn binned(degrees: &[f64], smooth: bool) -> Result<(Nodes, Vec<f64>)> {
    let mut bins = HashMap::<_, [f64; 2]>::new();
    for (step, &degree) in degrees.iter().enumerate().filter(|(_, degree)| **degree > 0.0) {
        interrupt::check_at(step)?;
        let [count, mean] = bins.entry(narrow_bin(degree)).or_default();
        *count += 1.0;
        *mean += (degree - *mean) / *count;
    }
    let bins: Vec<_> = bins.into_values().collect();
    let members = bins.iter().zip(0..).map(|(&[_, weight], id)| Member { group: 0, id, weight });
    let nodes = Nodes::new(members.collect(), 1, smooth)?;
    let masses = nodes.gather(|id| bins[id][0])?;
    Ok((nodes, masses))
}

/// The indices of the two largest `values`, which must not be empty. The two may be the same.
fn two_largest(values: &[f64]) -> [usize; 2] {
    (1..values.len()).fold([0, 0], |[first, second], u| match values[u] {
        value if value > values[first] => [u, first],
        value if value > values[second] || second == first => [first, u],
        _ => [first, second],
    })
}

impl Shortfall {
    /// The advice that its warning ends with, if any.
    pub fn advice(&self) -> Option<Advice> {
        (self.variant != Variant::Capped).then_some(Advice::Fit)
    }
}

impl fmt::Display for Shortfall {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let lost = rounded((100.0 * (1.0 - self.edges[0] / self.edges[1])).max(0.0), 3);
        let ([edges, due], [hub, degree]) = (self.edges.map(grouped), self.hub.map(grouped));
        let cause = match self.variant {
            Variant::Capped => "some pairs are capped at probability 1",
            Variant::Maxent => "the maxent variant lowers every probability",
            Variant::Poisson => "the poisson variant lowers every probability",
        };
        write!(f, "{cause}, so expected degrees fall short of the input by {lost}% in all: ")?;
        write!(f, "{edges} edges instead of {due}")?;
        self.advice()
            .map_or(Ok(()), |advice| write!(f, ", and {hub} instead of {degree} at a hub{advice}"))
    }
}
