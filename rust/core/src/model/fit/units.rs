//! Vertices of one group and the same degrees share their weights.

use super::dual::{Dual, Entry, Unit};
use super::newton::minimise;
use crate::cast::low_u32;
use crate::error::{Error, Result};
use crate::model::sums::{SUMMING, filled, sort_by_key};
use crate::system::{interrupt, memory};

/// A vertex, and what it should have.
#[derive(Clone, Copy)]
pub(super) struct Vertex {
    id: u32,
    group: u32,
    /// As a source and as a target. The latter is 0 unless the graph is directed.
    pub(super) degrees: [f64; 2],
}

impl Vertex {
    fn key(&self) -> (u32, [u64; 2]) {
        (self.group, self.degrees.map(f64::to_bits))
    }
}

/// The vertices by group and then by degrees.
pub(super) struct Sorted {
    pub(super) vertices: Vec<Vertex>,
    groups: usize,
    directed: bool,
}

/// The parameters of a fit.
pub(super) struct Solution {
    /// Those of the sources, and if the graph is directed, of the targets.
    pub(super) weights: (Vec<f64>, Option<Vec<f64>>),
    /// One for each entry.
    pub(super) factors: Vec<f64>,
}

impl Sorted {
    /// Sorts `n` vertices, given the group and the degrees `of` each.
    pub(super) fn new(
        n: usize,
        groups: usize,
        directed: bool,
        of: impl Fn(usize) -> (u32, [f64; 2]),
    ) -> Result<Self> {
        if n.max(groups) >= 1 << 31 {
            return Err(Error::invalid(
                "the vertices of a fit",
                "number below 2^31",
                n.max(groups),
            ));
        }
        let mut vertices = memory::with_capacity(n, SUMMING)?;
        vertices.extend((0..n).map(|u| {
            let (group, degrees) = of(u);
            Vertex { id: low_u32(u as u64), group, degrees: degrees.map(f64::abs) }
        }));
        sort_by_key(&mut vertices, &Vertex::key)?;
        Ok(Self { vertices, groups, directed })
    }

    fn classes(&self) -> impl Iterator<Item = &[Vertex]> {
        self.vertices.chunk_by(|a, b| a.key() == b.key())
    }

    /// The parameters under which each vertex expects its degrees, and each of `entries` its edges.
    /// Other pairs of groups have none. A vertex has room for `own` ends from itself.
    pub(super) fn fit(
        &self,
        mut entries: Vec<Entry>,
        own: usize,
        argument: &str,
    ) -> Result<Solution> {
        // The targets of a directed graph form groups of their own.
        let shift = if self.directed { self.groups } else { 0 };
        let mut inside = filled(None, self.groups + shift)?;
        for (place, Entry { groups: [g, h], .. }) in entries.iter_mut().enumerate() {
            if g == h {
                (inside[*g], inside[*g + shift]) = (Some(place), Some(place));
            }
            *h += shift;
        }
        let mut units = Vec::new();
        for (step, class) in self.classes().enumerate() {
            interrupt::check_at(step)?;
            let (Vertex { group, degrees, .. }, first) = (class[0], low_u32(units.len() as u64));
            for (end, degree) in (0..).zip(degrees).filter(|(_, degree)| *degree > 0.0) {
                let twin = match self.directed {
                    true => degrees.iter().all(|&degree| degree > 0.0).then_some(first + 1 - end),
                    false => Some(first),
                };
                let group = group + end * low_u32(shift as u64);
                memory::make_room(&mut units, SUMMING)?;
                units.push(Unit { group, twin, vertices: class.len() as f64, degree });
            }
        }
        let dual = Dual { units, entries, inside, own: own as f64 - 1.0 };
        let mut parameters = minimise(&dual, argument)?.into_iter();

        let n = self.vertices.len();
        let mut weights = [filled(0.0, n)?, filled(0.0, if self.directed { n } else { 0 })?];
        for class in self.classes() {
            let ends = weights.iter_mut().zip(class[0].degrees).filter(|(_, degree)| *degree > 0.0);
            for ((weights, _), weight) in ends.zip(&mut parameters) {
                class.iter().for_each(|vertex| weights[vertex.id as usize] = weight);
            }
        }
        let [sources, targets] = weights;
        Ok(Solution {
            weights: (sources, self.directed.then_some(targets)),
            factors: parameters.collect(),
        })
    }
}
