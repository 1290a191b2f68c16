//! Vertices of one group and the same degrees share their weights.

use std::iter::repeat_n;

use super::coarse;
use super::dual::{Dual, Entry, Unit};
use super::newton::minimise;
use crate::cast::{index, low_u32};
use crate::error::{Error, Result};
use crate::model::analysis::sums::{SUMMING, filled, sort_by_key};
use crate::system::{interrupt, memory};

/// Vertices with the same group and the same target degrees.
#[derive(Clone, Copy)]
struct Class {
    /// Its place before the classes were sorted.
    id: u32,
    vertices: u32,
    group: u32,
    /// The degree as a source and as a target. The latter is 0 unless the graph is directed.
    degrees: [f64; 2],
}

impl Class {
    fn key(&self) -> (u32, u64, u64) {
        (self.group, self.degrees[0].to_bits(), self.degrees[1].to_bits())
    }

    /// Sixteen bits of the key, well mixed.
    fn hash(&self) -> usize {
        let (group, out, into) = self.key();
        let word = out ^ out >> 32 ^ into.rotate_left(12) ^ u64::from(group) << 32;
        index(word.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 48)
    }
}

/// The classes, by group and then by degrees.
pub(super) struct Classes {
    classes: Vec<Class>,
    of_vertex: Vec<u32>,
    groups: usize,
    directed: bool,
}

/// The parameters of a fit.
pub(super) struct Solution {
    /// The weights of the sources and, if the graph is directed, of the targets.
    pub(super) weights: (Vec<f64>, Option<Vec<f64>>),
    /// One for each entry.
    pub(super) factors: Vec<f64>,
}

impl Classes {
    /// The classes of `n` vertices, given the group and the degrees `of` each.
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
        // Most vertices find their class in a small table, and so need no sorting.
        let (mut classes, mut recent) = (Vec::<Class>::new(), filled(u32::MAX, 1 << 16)?);
        let mut of_vertex = memory::with_capacity(n, SUMMING)?;
        for u in 0..n {
            interrupt::check_at(u)?;
            let ((group, degrees), id) = (of(u), low_u32(classes.len() as u64));
            let new = Class { id, vertices: 0, group, degrees: degrees.map(f64::abs) };
            let found = &mut recent[new.hash()];
            if classes.get(*found as usize).is_none_or(|class| class.key() != new.key()) {
                memory::make_room(&mut classes, SUMMING)?;
                classes.push(new);
                *found = id;
            }
            classes[*found as usize].vertices += 1;
            of_vertex.push(*found);
        }

        sort_by_key(&mut classes, &Class::key)?;
        let mut places = filled(0, classes.len())?;
        for (same, place) in classes.chunk_by(|a, b| a.key() == b.key()).zip(0..) {
            same.iter().for_each(|class| places[class.id as usize] = place);
        }
        of_vertex.iter_mut().for_each(|class| *class = places[*class as usize]);
        classes.dedup_by(|later, first| {
            let same = later.key() == first.key();
            first.vertices += u32::from(same) * later.vertices;
            same
        });
        Ok(Self { classes, of_vertex, groups, directed })
    }

    /// The degrees of each vertex of group 0, from the largest down.
    pub(super) fn busiest(&self) -> impl Iterator<Item = [f64; 2]> {
        let classes = self.classes.iter().rev().filter(|class| class.group == 0);
        classes.flat_map(|class| repeat_n(class.degrees, class.vertices as usize))
    }

    /// The parameters under which each vertex expects its degrees, and each of `entries` its edges.
    /// Other pairs of groups have none. A loop adds `own` to a degree, which is 0 without loops.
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
        for (step, &Class { vertices, group, degrees, .. }) in self.classes.iter().enumerate() {
            interrupt::check_at(step)?;
            let first = low_u32(units.len() as u64);
            for (end, degree) in (0..).zip(degrees).filter(|(_, degree)| *degree > 0.0) {
                let twin = match self.directed {
                    true => degrees.iter().all(|&degree| degree > 0.0).then_some(first + 1 - end),
                    false => Some(first),
                };
                let group = group + end * low_u32(shift as u64);
                memory::make_room(&mut units, SUMMING)?;
                units.push(Unit { group, twin, vertices: vertices.into(), degree });
            }
        }
        let dual = Dual { units, entries, inside, own: own as f64 - 1.0 };
        let mut parameters = minimise(&dual, coarse::start(&dual)?, argument)?.into_iter();

        let mut weight = |degree| if degree > 0.0 { parameters.next().unwrap_or(0.0) } else { 0.0 };
        let weights =
            memory::collect(self.classes.iter().map(|x| x.degrees.map(&mut weight)), SUMMING)?;
        let side = |end: usize| {
            memory::collect(
                self.of_vertex.iter().map(|&class| weights[class as usize][end]),
                SUMMING,
            )
        };
        Ok(Solution {
            weights: (side(0)?, self.directed.then(|| side(1)).transpose()?),
            factors: parameters.collect(),
        })
    }
}
