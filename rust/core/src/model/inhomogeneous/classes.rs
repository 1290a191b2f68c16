//! Listed pairs, sorted into classes of nearly equal probability. Each class is a block.
//!
//! The classes, and the order within each, are part of the stream version.

use std::ops::Range;

use super::sparse::{Stored, WHAT, place, stored, value};
use crate::block::{Block, Pair};
use crate::cast::{index, low_u64};
use crate::distribution::Cells;
use crate::error::Result;
use crate::number::pow2;
use crate::number::probability::Probability;
use crate::system::memory;

/// Probabilities below this share the last class. No list that fits in memory is long enough for
/// that class to waste many candidates.
const LEAST: f64 = pow2(-40);

/// One class for p = 1, and two for each octave below it, down to [`LEAST`].
const CLASSES: usize = 81;

#[inline(always)]
fn class_of(p: f64) -> usize {
    index((1f64.to_bits() >> 51) - (p.max(LEAST).to_bits() >> 51))
}

/// A block of `cells` whose probabilities are doubles from `least` to `most`.
pub(super) fn block(cells: u128, [least, most]: [f64; 2]) -> Block<'static> {
    if least == most {
        Block::uniform(cells, Probability::double(most))
    } else {
        Block::thinned(cells, least, most)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Classes {
    /// Pairs of vertices with their probabilities, class by class.
    entries: Vec<Stored>,
    /// The entries of each class that has any, and their extremes.
    classes: Vec<(Range<usize>, [f64; 2])>,
}

/// Calls its argument with each pair and its positive probability, in the same order on every call.
pub(super) type List<'a> = &'a dyn Fn(&mut dyn FnMut(Pair, f64)) -> Result<()>;

impl Classes {
    /// A counting sort, which goes through the `list` twice.
    pub(super) fn new(list: List) -> Result<Self> {
        let mut tallies = [(0, [1f64, 0f64]); CLASSES];
        list(&mut |_, p| {
            let (count, [least, most]) = &mut tallies[class_of(p)];
            (*count, *least, *most) = (*count + 1, least.min(p), most.max(p));
        })?;
        let (mut classes, mut total) = (Vec::new(), 0);
        let mut next = tallies.map(|(count, extremes)| {
            classes.extend((count > 0).then_some((total..total + count, extremes)));
            total += count;
            total - count
        });
        let mut entries = memory::zeroed(total, WHAT)?;
        list(&mut |pair, p| {
            let next = &mut next[class_of(p)];
            entries[*next] = stored(pair, p);
            *next += 1;
        })?;
        Ok(Self { entries, classes })
    }

    pub(super) fn count(&self) -> usize {
        self.classes.len()
    }

    pub(super) fn block(&self, class: usize) -> Block<'static> {
        let (entries, extremes) = &self.classes[class];
        block(entries.len() as u128, *extremes)
    }

    /// Writes the pairs of a class's `cells`, counted from its cell `start`, and their `values`.
    pub(super) fn place(
        &self,
        class: usize,
        start: u128,
        cells: Cells,
        pairs: &mut [Pair],
        values: &mut [f64],
    ) {
        let entries = &self.entries[self.classes[class].0.clone()][index(low_u64(start))..];
        for (cell, (pair, p)) in pairs.iter_mut().zip(values).enumerate() {
            let entry = &entries[index(low_u64(cells.get(cell)))];
            (*pair, *p) = (place(entry), value(entry));
        }
    }
}
