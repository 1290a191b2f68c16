//! The vertices at one end of the pairs, sorted by group and weight class.

use std::ops::Range;

use super::key::{ByKey, key};
use super::sort::{Member, SORTING, sorted};
use crate::cast::low_u32;
use crate::error::{Error, Result};
use crate::model::input::collect;
use crate::number::scaled::Scaled;
use crate::system::{interrupt, memory};

/// The weights that are read between two looks for an interruption.
const CHUNK: usize = 1 << 16;

/// Consecutive classes of one group.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Classes {
    first: u32,
    last: u32,
}

#[derive(Clone, Debug)]
struct Class {
    key: u32,
    places: Range<u32>,
}

/// The vertices of positive weight. One of weight 0 has no class and no edges.
#[derive(Clone, Debug)]
pub(in crate::model) struct Side {
    vertices: Vec<u32>,
    classes: Vec<Class>,
    /// Each group's first class, and then their number.
    groups: Vec<u32>,
    /// Bounds on the weights of each key, whatever their group.
    by_key: ByKey,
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
        let mut side = Self::empty(n.max(most))?;
        let mut members = memory::with_capacity(most, SORTING)?;
        for (step, (vertex, group, weight)) in given.enumerate() {
            interrupt::check_at(step)?;
            if !weight.is_zero() {
                let [vertex, group] = [vertex, group].map(|number| low_u32(number as u64));
                members.push(Member { vertex, group, key: side.by_key.include(weight) });
            }
        }
        let members = sorted(members)?;
        side.vertices = collect(members.iter().map(|member| member.vertex), SORTING)?;
        for run in members.chunk_by(|a, b| (a.group, a.key) == (b.group, b.key)) {
            side.push(run[0].group, run[0].key, low_u32(run.len() as u64))?;
        }
        Ok(side)
    }

    /// What [`new`](Self::new) gives for one group that holds every vertex, in two quick passes.
    pub(in crate::model) fn of_weights(weights: &[f64]) -> Result<Self> {
        let mut side = Self::empty(weights.len())?;
        for chunk in weights.chunks(CHUNK) {
            interrupt::check()?;
            for &weight in chunk.iter().filter(|&&weight| weight != 0.0) {
                side.by_key.include(Scaled::new(weight));
            }
        }
        // From its count, each key's entry turns into the next place that is free in its class.
        let (first, mut next) = (side.by_key.first(), side.by_key.counts().collect::<Vec<_>>());
        for (key, entry) in (first..).zip(&mut next).filter(|(_, count)| **count > 0) {
            *entry = side.push(0, key, *entry)?;
        }
        let members = side.classes.last().map_or(0, |class| class.places.end);
        side.vertices = collect((0..members).map(|_| 0), SORTING)?;
        for (number, chunk) in weights.chunks(CHUNK).enumerate() {
            interrupt::check()?;
            for (vertex, &weight) in (number * CHUNK..).zip(chunk).filter(|(_, w)| **w != 0.0) {
                let place = &mut next[(key(Scaled::new(weight)) - first) as usize];
                side.vertices[*place as usize] = low_u32(vertex as u64);
                *place += 1;
            }
        }
        Ok(side)
    }

    /// The members of a single group, parted into `count` groups. `group` takes a vertex.
    pub(in crate::model) fn grouped(
        &self,
        count: usize,
        group: impl Fn(u32) -> usize,
    ) -> Result<Self> {
        // From its size, each group's entry turns into its next free place, and so into its end.
        let mut next = collect((0..count).map(|_| 0u32), SORTING)?;
        let mut groups = memory::with_capacity(self.vertices.len(), SORTING)?;
        for chunk in self.vertices.chunks(CHUNK) {
            interrupt::check()?;
            groups.extend(chunk.iter().map(|&vertex| low_u32(group(vertex) as u64)));
            groups[groups.len() - chunk.len()..].iter().for_each(|&g| next[g as usize] += 1);
        }
        next.iter_mut().fold(0, |start, entry| start + std::mem::replace(entry, start));

        let mut members = collect(self.vertices.iter().map(|_| [0; 2]), SORTING)?;
        for class in &self.classes {
            for place in class.places.start as usize..class.places.end as usize {
                interrupt::check_at(place)?;
                let free = &mut next[groups[place] as usize];
                members[*free as usize] = [self.vertices[place], class.key];
                *free += 1;
            }
        }
        drop(groups);
        let vertices = collect(members.iter().map(|&[vertex, _]| vertex), SORTING)?;
        let mut side = Self { vertices, by_key: self.by_key.clone(), ..Self::empty(0)? };
        let mut start = 0;
        for (group, end) in (0..).zip(next) {
            interrupt::check_at(group as usize)?;
            for run in members[start..end as usize].chunk_by(|a, b| a[1] == b[1]) {
                side.push(group, run[0][1], low_u32(run.len() as u64))?;
            }
            start = end as usize;
        }
        Ok(side)
    }

    fn empty(most: usize) -> Result<Self> {
        if most > Self::MOST_MEMBERS {
            let argument = "the vertices with a weight or vector";
            return Err(Error::invalid(argument, "number below 2^32", most));
        }
        Ok(Self { vertices: vec![], classes: vec![], groups: vec![0], by_key: ByKey::default() })
    }

    /// Adds the next class in order, and returns its first place.
    fn push(&mut self, group: u32, key: u32, members: u32) -> Result<u32> {
        let (number, group_end) = (low_u32(self.classes.len() as u64), group as usize + 1);
        while self.groups.len() <= group_end {
            memory::make_room(&mut self.groups, "the weight classes")?;
            self.groups.push(number);
        }
        self.groups[group_end] += 1;
        let start = self.classes.last().map_or(0, |class| class.places.end);
        memory::make_room(&mut self.classes, "the weight classes")?;
        self.classes.push(Class { key, places: start..start + members });
        Ok(start)
    }

    /// No group from this number on has members.
    pub(super) fn group_count(&self) -> usize {
        self.groups.len() - 1
    }

    /// All the classes of a group, if it has any.
    #[inline]
    pub(super) fn classes_of(&self, group: usize) -> Option<Classes> {
        let &[first, end] = self.groups.get(group..)?.first_chunk()?;
        (first < end).then(|| Classes { first, last: end - 1 })
    }

    #[inline]
    fn ends(&self, classes: Classes) -> [&Class; 2] {
        [&self.classes[classes.first as usize], &self.classes[classes.last as usize]]
    }

    /// The group of the member at `place`.
    pub(super) fn group_at(&self, place: u32) -> usize {
        let class = self.classes.partition_point(|class| class.places.end <= place);
        self.groups.partition_point(|&first| first as usize <= class) - 1
    }

    /// Where the members stand in the sorted order.
    #[inline]
    pub(super) fn places(&self, classes: Classes) -> Range<u32> {
        let [first, last] = self.ends(classes);
        first.places.start..last.places.end
    }

    /// The vertex at each place.
    pub(super) fn vertices(&self) -> &[u32] {
        &self.vertices
    }

    /// The vertices of each class.
    pub(super) fn members(&self, classes: Classes) -> impl Iterator<Item = &[u32]> {
        let classes = &self.classes[classes.first as usize..=classes.last as usize];
        classes
            .iter()
            .map(|class| &self.vertices[class.places.start as usize..class.places.end as usize])
    }

    /// A lower and an upper bound on the members' weights.
    #[inline]
    pub(super) fn extremes(&self, classes: Classes) -> [Scaled; 2] {
        let [first, last] = self.ends(classes);
        [self.by_key.extreme(first.key, 0), self.by_key.extreme(last.key, 1)]
    }

    /// About the logarithm of the ratio of the extremes; 0 for a single class.
    #[inline]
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
