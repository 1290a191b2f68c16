//! The vertices at one end of the pairs, sorted by group and weight class.

use std::ops::Range;

use crate::cast::{index, low_u32};
use crate::error::{Error, Result};
use crate::number::scaled::Scaled;
use crate::system::{interrupt, memory};

/// A class holds the weights that share their exponent and this many leading mantissa bits.
const CLASS_BITS: u32 = 4;

/// Weights must lie within a factor 2^this of 1. That leaves room around the doubles.
const EXPONENT_RANGE: i64 = 1 << 13;

const SORTING: &str = "sorting the vertices";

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

#[derive(Clone, Copy, Default)]
struct Member {
    vertex: u32,
    group: u32,
    key: u32,
}

/// The vertices of positive weight. One of weight 0 has no class and no edges.
#[derive(Clone, Debug)]
pub(in crate::model) struct Side {
    vertices: Vec<u32>,
    classes: Vec<Class>,
    groups: Vec<Classes>,
}

impl Side {
    /// Sorts the vertices below `n`, given with their group and weight. A vertex may be in several
    /// groups. At most `most` have a positive weight.
    pub(in crate::model) fn new(
        n: usize,
        most: usize,
        given: impl Iterator<Item = (usize, usize, Scaled)>,
    ) -> Result<Self> {
        if u32::try_from(n).is_err() {
            return Err(Error::invalid(
                "the vertices with a weight or vector",
                "number below 2^32",
                n,
            ));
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
        let members = counting_sort(counting_sort(members, |m| m.key)?, |m| m.group)?;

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

/// The number of a positive weight's class. It never decreases as the weight grows.
#[inline]
fn key(weight: Scaled) -> u32 {
    let exponent = (weight.exponent() + EXPONENT_RANGE).cast_unsigned();
    debug_assert!(weight.exponent().abs() < EXPONENT_RANGE);
    let leading = weight.mantissa().to_bits() >> (52 - CLASS_BITS) & ((1 << CLASS_BITS) - 1);
    low_u32(exponent << CLASS_BITS | leading)
}

/// The least and greatest weight seen with each key, in a table as long as the keys range.
#[derive(Default)]
struct ByKey {
    first: u32,
    extremes: Vec<[Scaled; 2]>,
}

impl ByKey {
    #[inline]
    fn include(&mut self, key: u32, weight: Scaled) {
        if key.wrapping_sub(self.first) as usize >= self.extremes.len() {
            self.widen(key);
        }
        let [least, most] = &mut self.extremes[(key - self.first) as usize];
        (*least, *most) = (least.min(weight), most.max(weight));
    }

    #[cold]
    fn widen(&mut self, key: u32) {
        let unseen = [Scaled::ONE.shifted(EXPONENT_RANGE), Scaled::ZERO];
        if self.extremes.is_empty() {
            self.first = key;
        }
        if key < self.first {
            // Doubling keeps weights that come in falling order from costing quadratic time.
            let first = key.saturating_sub(low_u32(self.extremes.len() as u64));
            self.extremes.splice(0..0, (first..self.first).map(|_| unseen));
            self.first = first;
        } else {
            self.extremes.resize((key - self.first) as usize + 1, unseen);
        }
    }

    fn get(&self, key: u32) -> [Scaled; 2] {
        self.extremes[(key - self.first) as usize]
    }
}

/// A stable sort, in time linear in the members plus the range of `bucket`.
fn counting_sort(members: Vec<Member>, bucket: impl Fn(&Member) -> u32) -> Result<Vec<Member>> {
    if members.is_sorted_by_key(&bucket) {
        return Ok(members);
    }
    let (least, most) =
        members.iter().map(&bucket).fold((u32::MAX, 0), |(a, b), x| (a.min(x), b.max(x)));
    memory::check_memory(SORTING, 8.0 * f64::from(most - least))?;
    let mut next = vec![0; (most - least) as usize + 2];
    members.iter().for_each(|member| next[(bucket(member) - least) as usize + 1] += 1);
    (1..next.len()).for_each(|i| next[i] += next[i - 1]);
    let mut sorted = memory::with_capacity(members.len(), SORTING)?;
    sorted.resize(members.len(), Member::default());
    for (step, member) in members.iter().enumerate() {
        interrupt::check_at(step)?;
        let place = &mut next[(bucket(member) - least) as usize];
        sorted[*place] = *member;
        *place += 1;
    }
    Ok(sorted)
}
