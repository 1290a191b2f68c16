//! The vertices at one end of the pairs, sorted by group and weight class.

use std::ops::Range;

use super::key::{ByKey, key};
use super::sort::{Member, SORTING, sorted};
use crate::cast::{index, low_u32};
use crate::error::{Error, Result};
use crate::number::scaled::Scaled;
use crate::system::{interrupt, memory};

/// Consecutive classes of one group.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Classes {
    first: u32,
    last: u32,
}

#[derive(Clone, Debug)]
struct Class {
    group: u32,
    key: u32,
    places: Range<u32>,
    /// Bounds on the members' weights.
    extremes: [Scaled; 2],
}

/// The vertices of positive weight. One of weight 0 has no class and no edges.
#[derive(Clone, Debug)]
pub(in crate::model) struct Side {
    vertices: Vec<u32>,
    classes: Vec<Class>,
    groups: Vec<Classes>,
}

impl Side {
    /// Vertices and places have 32 bits.
    pub(in crate::model) const MOST_MEMBERS: usize = u32::MAX as usize;

    /// Sorts the vertices below `n`, given with their group and weight. A vertex may be in several
    /// groups. At most `most` have a positive weight.
    pub(in crate::model) fn new(
        n: usize,
        most: usize,
        given: impl Iterator<Item = (usize, usize, Scaled)>,
    ) -> Result<Self> {
        if n.max(most) > Self::MOST_MEMBERS {
            let argument = "the vertices with a weight or vector";
            return Err(Error::invalid(argument, "number below 2^32", n.max(most)));
        }
        let mut members = memory::with_capacity(most, SORTING)?;
        let mut extremes = ByKey::default();
        for (step, (vertex, group, weight)) in given.enumerate() {
            interrupt::check_at(step)?;
            if !weight.is_zero() {
                let key = key(weight);
                extremes.include(key, weight);
                members.push(Member {
                    vertex: low_u32(vertex as u64),
                    group: low_u32(group as u64),
                    key,
                });
            }
        }
        let members = sorted(members)?;

        let mut side = Self {
            vertices: memory::with_capacity(members.len(), SORTING)?,
            classes: vec![],
            groups: vec![],
        };
        side.vertices.extend(members.iter().map(|member| member.vertex));
        for run in members.chunk_by(|a, b| (a.group, a.key) == (b.group, b.key)) {
            memory::make_room(&mut side.classes, "the weight classes")?;
            side.push(run, extremes.get(run[0].key));
        }
        Ok(side)
    }

    fn push(&mut self, members: &[Member], extremes: [Scaled; 2]) {
        let (Member { group, key, .. }, number) = (members[0], low_u32(self.classes.len() as u64));
        let previous = self.classes.last();
        let start = previous.map_or(0, |class| class.places.end);
        match self.groups.last_mut() {
            Some(classes) if previous.is_some_and(|class| class.group == group) => {
                classes.last = number
            }
            _ => self.groups.push(Classes { first: number, last: number }),
        }
        self.classes.push(Class {
            group,
            key,
            places: start..start + low_u32(members.len() as u64),
            extremes,
        });
    }

    /// The classes of each group that has any.
    pub(super) fn groups(&self) -> &[Classes] {
        &self.groups
    }

    fn ends(&self, classes: Classes) -> [&Class; 2] {
        [&self.classes[classes.first as usize], &self.classes[classes.last as usize]]
    }

    pub(super) fn group(&self, classes: Classes) -> usize {
        self.ends(classes)[0].group as usize
    }

    /// Where the members stand in the sorted order.
    pub(super) fn places(&self, classes: Classes) -> Range<u64> {
        let [first, last] = self.ends(classes);
        first.places.start.into()..last.places.end.into()
    }

    #[inline]
    pub(super) fn vertex(&self, place: u64) -> u64 {
        self.vertices[index(place)].into()
    }

    /// The vertices of each class.
    pub(super) fn members(&self, classes: Classes) -> impl Iterator<Item = &[u32]> {
        let classes = &self.classes[classes.first as usize..=classes.last as usize];
        classes
            .iter()
            .map(|class| &self.vertices[class.places.start as usize..class.places.end as usize])
    }

    /// A lower and an upper bound on the members' weights.
    pub(super) fn extremes(&self, classes: Classes) -> [Scaled; 2] {
        let [first, last] = self.ends(classes);
        [first.extremes[0], last.extremes[1]]
    }

    /// About the logarithm of the ratio of the extremes; 0 for a single class.
    pub(super) fn spread(&self, classes: Classes) -> u32 {
        let [first, last] = self.ends(classes);
        last.key - first.key
    }

    /// The lighter and the heavier of two or more classes, parted at the middle of their spread.
    pub(super) fn halves(&self, classes: Classes) -> [Classes; 2] {
        let Classes { first, last } = classes;
        let middle = self.ends(classes)[0].key + self.spread(classes) / 2;
        let lighter = self.classes[first as usize..last as usize]
            .partition_point(|class| class.key <= middle);
        let boundary = first + low_u32(lighter as u64);
        [Classes { first, last: boundary - 1 }, Classes { first: boundary, last }]
    }
}
