//! The entries of one table, grouped by size.

use std::f64::consts::LN_2;
use std::ops::Range;

use strength_reduce::StrengthReducedU64;

use super::table::Table;
use crate::block::Pair;
use crate::cast::{floor_u64, low_u32};
use crate::error::Result;
use crate::number::log::ln_scaled;
use crate::number::scaled::Scaled;
use crate::system::{interrupt, memory};

/// How entries and their products are sorted by size. It shapes the blocks and has no part in the
/// law: a block's bounds come from its entries themselves.
#[derive(Clone, Copy)]
pub(super) struct Grading {
    pub(super) steps_per_octave: f64,
    /// Everything this many steps or more below the largest is lumped together.
    pub(super) deepest: u64,
}

impl Grading {
    /// The depth of an entry that is `ratio` ≥ 1 times smaller than the largest: its logarithm in
    /// steps, rounded to nearest.
    pub(super) fn depth(self, ratio: Scaled) -> u64 {
        floor_u64(ln_scaled(ratio) / LN_2 * self.steps_per_octave + 0.5).min(self.deepest)
    }
}

/// Where an entry lies in its table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Position {
    Diagonal,
    Above,
    Below,
}

/// Some entries of a table, of one depth.
#[derive(Clone, Debug)]
pub(super) struct Group {
    pub(super) depth: u64,
    /// Where they all lie, or `None` for a group that holds every entry of its depth.
    pub(super) position: Option<Position>,
    pub(super) first: u32,
    pub(super) size: StrengthReducedU64,
    /// 1/size, rounded.
    pub(super) inverse: f64,
    pub(super) extremes: [Scaled; 2],
}

impl Group {
    /// The entries at some `places` of their table.
    pub(super) fn new(
        depth: u64,
        position: Option<Position>,
        places: Range<u32>,
        extremes: [Scaled; 2],
    ) -> Self {
        let size = places.end - places.start;
        let (size, inverse) = (StrengthReducedU64::new(size.into()), 1.0 / f64::from(size));
        Self { depth, position, first: places.start, size, inverse, extremes }
    }
}

/// A table's positive entries. Each is in two groups: that of its depth, and that of its position.
#[derive(Clone, Debug)]
pub(super) struct Grouped {
    pub(super) side: u64,
    /// Rows and columns, by depth and then position, as the bytes of `[u16; 2]`.
    places: Vec<u32>,
    pub(super) groups: Vec<Group>,
}

impl Grouped {
    pub(super) fn new(table: &Table, grading: Grading) -> Result<Self> {
        let largest = table.largest();
        let graded = |(pair, entry)| {
            let place: [u16; 2] = Pair::map(pair, |x| x.try_into().expect("a side below 2^16"));
            ((grading.depth(largest / entry), position(pair)), bytemuck::cast(place), entry)
        };
        let mut entries =
            memory::with_capacity(table.positive().count(), "the initiator's tables")?;
        for entry in table.positive().map(graded) {
            interrupt::check_at(entries.len())?;
            entries.push(entry);
        }
        entries.sort_by_key(|&(grade, ..)| grade);
        interrupt::check()?;

        let mut groups = Vec::new();
        for by_position in [false, true] {
            let label =
                |(depth, position): (u64, Position)| (depth, by_position.then_some(position));
            let mut first = 0;
            for run in entries.chunk_by(|a, b| label(a.0) == label(b.0)) {
                let (depth, position) = label(run[0].0);
                let extremes =
                    run.iter().fold([run[0].2; 2], |[a, b], &(.., x)| [a.min(x), b.max(x)]);
                let end = first + low_u32(run.len() as u64);
                groups.push(Group::new(depth, position, first..end, extremes));
                first = end;
            }
        }
        Ok(Self {
            side: table.side(),
            places: entries.iter().map(|&(_, place, _)| place).collect(),
            groups,
        })
    }

    /// Replaces each of `entries`, which are places, by its row and column.
    #[inline(always)]
    pub(super) fn look_up(&self, entries: &mut [u32]) {
        // Clamping the index removes the bounds check, so that the loop vectorises.
        let (places, last) =
            (&self.places[..], self.places.len().checked_sub(1).expect("an entry"));
        entries.iter_mut().for_each(|entry| *entry = places[last.min(*entry as usize)]);
    }
}

fn position([row, column]: Pair) -> Position {
    match row.cmp(&column) {
        std::cmp::Ordering::Equal => Position::Diagonal,
        std::cmp::Ordering::Less => Position::Above,
        std::cmp::Ordering::Greater => Position::Below,
    }
}
