//! The vertices at one end of the pairs, sorted by group and weight class.

use std::ops::Range;

use super::key::{ByKey, key};
use super::slot::{Slot, Weighed};
use super::sort::{Member, SORTING, sorted};
use crate::cast::low_u32;
use crate::error::{Error, Result};
use crate::number::scaled::Scaled;
use crate::system::{interrupt, memory};

/// The number of weights read between two checks for interruption.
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

/// The vertices of positive weight, sorted into classes. A vertex of weight 0 has no class and no
/// edges.
#[derive(Clone, Debug)]
pub(in crate::model) struct Side<S = u32> {
    slots: Vec<S>,
    classes: Vec<Class>,
    /// Each group's first class, followed by the total number of classes.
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
        side.slots = memory::collect(members.iter().map(|member| member.vertex), SORTING)?;
        for run in members.chunk_by(|a, b| (a.group, a.key) == (b.group, b.key)) {
            side.push(run[0].group, run[0].key, low_u32(run.len() as u64))?;
        }
        Ok(side)
    }
}

impl Side<Weighed> {
    /// [`Side::new`] for a single group that holds every vertex, by a counting sort in two passes.
    pub(in crate::model) fn of_weights(weights: &[f64]) -> Result<Self> {
        let mut side = Self::empty(weights.len())?;
        for chunk in weights.chunks(CHUNK) {
            interrupt::check()?;
            for &weight in chunk.iter().filter(|&&weight| weight != 0.0) {
                side.by_key.include(Scaled::new(weight));
            }
        }
        // Turn each key's count into the next free place of its class.
        let (first, mut next) = (side.by_key.first(), side.by_key.counts().collect::<Vec<_>>());
        for (key, entry) in (first..).zip(&mut next).filter(|(_, count)| **count > 0) {
            *entry = side.push(0, key, *entry)?;
        }
        let members = side.classes.last().map_or(0, |class| class.places.end);
        side.slots = unfilled(members as usize)?;
        for (number, chunk) in weights.chunks(CHUNK).enumerate() {
            interrupt::check()?;
            for (vertex, &weight) in (number * CHUNK..).zip(chunk).filter(|(_, w)| **w != 0.0) {
                let weight = Scaled::new(weight);
                let place = &mut next[(key(weight) - first) as usize];
                side.slots[*place as usize] = Weighed::new(low_u32(vertex as u64), weight);
                *place += 1;
            }
        }
        Ok(side)
    }

    /// Splits a side that has one group into `count` groups. `group` gives the group of a vertex.
    pub(in crate::model) fn grouped(
        &self,
        count: usize,
        group: impl Fn(u32) -> usize,
    ) -> Result<Self> {
        // Each entry of `next` is first its group's size, then its next free place, and finally its
        // end.
        let mut next = memory::collect((0..count).map(|_| 0u32), SORTING)?;
        let mut groups = memory::with_capacity(self.slots.len(), SORTING)?;
        for chunk in self.slots.chunks(CHUNK) {
            interrupt::check()?;
            groups.extend(chunk.iter().map(|slot| low_u32(group(slot.vertex()) as u64)));
            groups[groups.len() - chunk.len()..].iter().for_each(|&g| next[g as usize] += 1);
        }
        next.iter_mut().fold(0, |start, entry| start + std::mem::replace(entry, start));

        let mut slots = unfilled(self.slots.len())?;
        for (chunk, groups) in self.slots.chunks(CHUNK).zip(groups.chunks(CHUNK)) {
            interrupt::check()?;
            for (&slot, &group) in chunk.iter().zip(groups) {
                slots[next[group as usize] as usize] = slot;
                next[group as usize] += 1;
            }
        }
        drop(groups);
        let (mut side, mut start) = (Self { by_key: self.by_key.clone(), ..Self::empty(0)? }, 0);
        for (group, end) in (0..).zip(next) {
            interrupt::check_at(group as usize)?;
            let members = &slots[start..end as usize];
            for run in members.chunk_by(|a, b| key(a.scaled()) == key(b.scaled())) {
                side.push(group, key(run[0].scaled()), low_u32(run.len() as u64))?;
            }
            start = end as usize;
        }
        Ok(Self { slots, ..side })
    }
}

fn unfilled(length: usize) -> Result<Vec<Weighed>> {
    // The two types have the same layout, so this reuses the allocation and touches no page.
    Ok(memory::zeroed(length, SORTING)?.into_iter().map(Weighed).collect())
}

impl<S> Side<S> {
    fn empty(most: usize) -> Result<Self> {
        if most > Side::MOST_MEMBERS {
            let argument = "the vertices with a weight or vector";
            return Err(Error::invalid(argument, "number below 2^32", most));
        }
        Ok(Self { slots: vec![], classes: vec![], groups: vec![0], by_key: ByKey::default() })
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

    /// One more than the greatest group that has members.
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

    /// The slots in sorted order, indexed by place.
    #[inline]
    pub(super) fn slots(&self) -> &[S] {
        &self.slots
    }

    /// The members of each class.
    pub(super) fn members(&self, classes: Classes) -> impl Iterator<Item = &[S]> {
        let classes = &self.classes[classes.first as usize..=classes.last as usize];
        classes
            .iter()
            .map(|class| &self.slots[class.places.start as usize..class.places.end as usize])
    }

    /// A lower and an upper bound on the members' weights.
    #[inline]
    pub(super) fn extremes(&self, classes: Classes) -> [Scaled; 2] {
        let [first, last] = self.ends(classes);
        [self.by_key.extreme(first.key, 0), self.by_key.extreme(last.key, 1)]
    }

    /// The difference between the last and first keys, which is about proportional to the logarithm
    /// of the ratio of the extreme weights. It is 0 for a single class.
    #[inline]
    pub(super) fn spread(&self, classes: Classes) -> u32 {
        let [first, last] = self.ends(classes);
        last.key - first.key
    }

    /// Splits two or more classes into a lighter and a heavier part, at the middle of their spread.
    pub(super) fn halves(&self, classes: Classes) -> [Classes; 2] {
        let Classes { first, last } = classes;
        let middle = self.ends(classes)[0].key + self.spread(classes) / 2;
        let lighter = self.classes[first as usize..last as usize]
            .partition_point(|class| class.key <= middle);
        let boundary = first + low_u32(lighter as u64);
        [Classes { first, last: boundary - 1 }, Classes { first: boundary, last }]
    }
}
