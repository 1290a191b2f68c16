//! Interpolation nodes: a few weights that represent many in a sum.
//!
//! Equal weights share a node. Where many lie within a quarter of each other, a smooth curve is a
//! polynomial of degree 7 to within 1e-10, so its values at eight nodes determine the rest.

use std::ops::Range;

use super::sort_by_key;
use crate::error::Result;
use crate::system::{interrupt, memory};

/// What the memory is for, in the error if there is too little.
pub(in crate::model) const SUMMING: &str = "summing over the vertices";

const ORDER: usize = 8;

/// The greatest ratio of two weights under one polynomial.
const SPAN: f64 = 1.25;

/// Chebyshev's nodes in [−1, 1]. They need not be exact.
const PLACES: [f64; ORDER] = [-0.9808, -0.8315, -0.5556, -0.1951, 0.1951, 0.5556, 0.8315, 0.9808];

/// Row j has the coefficients of the polynomial that is 1 at place j and 0 at the others.
const LAGRANGE: [[f64; ORDER]; ORDER] = {
    let (mut rows, mut j) = ([[0.0; ORDER]; ORDER], 0);
    while j < ORDER {
        rows[j][0] = 1.0;
        let mut other = 1;
        while other < ORDER {
            let (root, mut t) = (PLACES[(j + other) % ORDER], ORDER);
            while t > 0 {
                t -= 1;
                let lower = if t > 0 { rows[j][t - 1] } else { 0.0 };
                rows[j][t] = (lower - root * rows[j][t]) / (PLACES[j] - root);
            }
            other += 1;
        }
        j += 1;
    }
    rows
};

/// A vertex, or several that are alike, with a positive weight. The caller knows it by `id`.
#[derive(Clone, Copy)]
pub(in crate::model) struct Member {
    pub(in crate::model) group: u32,
    pub(in crate::model) id: u32,
    pub(in crate::model) weight: f64,
}

/// Consecutive members with one node, or with [`ORDER`] of them.
struct Segment {
    members: Range<usize>,
    nodes: Range<usize>,
}

/// The nodes of some members, by group and then by weight.
pub(in crate::model) struct Nodes {
    /// In that order too. Under a polynomial, `weight` has become a place in [−1, 1].
    members: Vec<Member>,
    segments: Vec<Segment>,
    pub(super) weights: Vec<f64>,
    /// The first node of each group, followed by the total number of nodes.
    starts: Vec<usize>,
}

impl Nodes {
    /// Polynomials are used only if the curves are `smooth`.
    pub(in crate::model) fn new(
        mut members: Vec<Member>,
        groups: usize,
        smooth: bool,
    ) -> Result<Self> {
        sort_by_key(&mut members, &|member| (member.group, member.weight.to_bits()))?;
        let starts = memory::with_capacity(groups + 1, SUMMING)?;
        let mut nodes = Self { members, segments: vec![], weights: vec![], starts };
        let mut first = 0;
        while let Some(&Member { group, weight: least, .. }) = nodes.members.get(first) {
            interrupt::check_at(nodes.segments.len())?;
            nodes.starts.resize(group as usize + 1, nodes.weights.len());
            let most = if smooth && least.is_normal() { SPAN * least } else { least };
            let is_near = |member: &&Member| member.group == group && member.weight <= most;
            let count = nodes.members[first..].iter().take_while(is_near).count();
            nodes.cover(first..first + count)?;
            first += count;
        }
        nodes.starts.resize(groups + 1, nodes.weights.len());
        Ok(nodes)
    }

    /// Adds the nodes of some `members` that lie close together.
    fn cover(&mut self, members: Range<usize>) -> Result<()> {
        let Self { segments, weights, .. } = self;
        let mut push = |members: Range<usize>, nodes: &[f64]| {
            memory::make_room(segments, SUMMING)?;
            segments.push(Segment { members, nodes: weights.len()..weights.len() + nodes.len() });
            nodes.iter().try_for_each(|&node| {
                memory::make_room(weights, SUMMING).map(|()| weights.push(node))
            })
        };
        let near = &mut self.members[members.clone()];
        let is_tie = |a: &Member, b: &Member| a.weight == b.weight;
        if near.chunk_by(is_tie).nth(ORDER).is_none() {
            let mut first = members.start;
            for tie in near.chunk_by(is_tie) {
                push(first..first + tie.len(), &[tie[0].weight])?;
                first += tie.len();
            }
            return Ok(());
        }
        let radius = (near[near.len() - 1].weight - near[0].weight) / 2.0;
        let centre = near[0].weight + radius;
        near.iter_mut().for_each(|member| member.weight = (member.weight - centre) / radius);
        push(members, &PLACES.map(|place| centre + radius * place))
    }

    pub(in crate::model) fn len(&self) -> usize {
        self.weights.len()
    }

    /// The ids of the members, in their order.
    pub(in crate::model) fn ids(&self) -> impl Iterator<Item = u32> {
        self.members.iter().map(|member| member.id)
    }

    pub(super) fn of_group(&self, group: usize) -> Range<usize> {
        self.starts[group]..self.starts[group + 1]
    }

    pub(super) fn groups(&self) -> impl Iterator<Item = Range<usize>> {
        self.starts.windows(2).map(|ends| ends[0]..ends[1])
    }

    /// Masses on the nodes that give the same sums as each member's `mass`.
    pub(in crate::model) fn gather(&self, mass: impl Fn(usize) -> f64) -> Result<Vec<f64>> {
        let mut masses = memory::with_capacity(self.len(), SUMMING)?;
        self.for_each_segment(|members, nodes| {
            let members = members.iter().map(|member| (mass(member.id as usize), member.weight));
            match nodes.len() {
                1 => masses.push(members.map(|(mass, _)| mass).sum()),
                _ => masses.extend(shares(members)),
            }
        })?;
        Ok(masses)
    }

    /// Calls `take` with each member's id, its nodes, and the share of its mass that each of them
    /// gets.
    pub(in crate::model) fn for_each_share(
        &self,
        mut take: impl FnMut(usize, Range<usize>, &[f64]),
    ) -> Result<()> {
        self.for_each_segment(|members, nodes| {
            for &Member { id, weight, .. } in members {
                match nodes.len() {
                    1 => take(id as usize, nodes.clone(), &[1.0]),
                    _ => take(id as usize, nodes.clone(), &shares([(1.0, weight)].into_iter())),
                }
            }
        })
    }

    /// Calls `take` with each member's id and its value, interpolated from the `values` at the
    /// nodes.
    pub(in crate::model) fn scatter(
        &self,
        values: &[f64],
        mut take: impl FnMut(usize, f64),
    ) -> Result<()> {
        self.for_each_segment(|members, nodes| {
            let values = &values[nodes];
            if let &[value] = values {
                return members.iter().for_each(|member| take(member.id as usize, value));
            }
            let [a, b, c, d, e, f, g, h]: [f64; ORDER] = std::array::from_fn(|t| {
                LAGRANGE.iter().zip(values).map(|(row, value)| row[t] * value).sum()
            });
            for &Member { id, weight: x, .. } in members {
                let square = x * x;
                let low = (a + b * x) + square * (c + d * x);
                let high = (e + f * x) + square * (g + h * x);
                take(id as usize, low + square * square * high);
            }
        })
    }

    fn for_each_segment(&self, mut visit: impl FnMut(&[Member], Range<usize>)) -> Result<()> {
        for (step, Segment { members, nodes }) in self.segments.iter().enumerate() {
            interrupt::check_at(if members.len() > 1024 { 1023 } else { step })?;
            visit(&self.members[members.clone()], nodes.clone());
        }
        Ok(())
    }
}

/// The masses on a polynomial's nodes, from masses and their places.
#[inline]
fn shares(members: impl Iterator<Item = (f64, f64)>) -> [f64; ORDER] {
    let mut moments = [0.0; ORDER];
    for (mut term, place) in members {
        for moment in &mut moments {
            *moment += term;
            term *= place;
        }
    }
    LAGRANGE.map(|row| row.iter().zip(moments).map(|(a, b)| a * b).sum())
}
