//! Many small rectangles of the adjacency matrix, pooled into few blocks.
//!
//! A block costs about as much as ten candidates, which is too much for a rectangle that expects
//! a handful. So envelopes are rounded up to four levels an octave, and the rectangles of one level
//! are numbered one after another as a single block. The levels and the order of the rectangles
//! are part of the stream version.

use std::ops::{Range, Sub};

use super::{Block, LEAST_ENVELOPE, Pair, Rule};
use crate::cast::{index, low_u32, low_u64};
use crate::distribution::Cells;
use crate::error::Result;
use crate::number::probability::Probability;
use crate::system::{memory, pages};

const WHAT: &str = "the model's blocks";

/// This many consecutive rectangles are pooled together, so that their vertices stay in the cache
/// from one of their blocks to the next.
const SEGMENT: usize = 1 << 16;

/// The cell offset is stored for every `STRIDE`-th rectangle, and found by a scan for the others.
const STRIDE: usize = 16;

/// A level keeps a double's exponent and two fraction bits. This many low bits are dropped.
const LEVEL_SHIFT: u32 = 50;
const LEVELS: usize = level(LEAST_ENVELOPE) + 1;

/// The number of levels from 1 down to the envelope of `most`, which is `most` rounded up to 1,
/// 1.25, 1.5 or 1.75 times a power of two, and held within [2^-200, 1].
#[inline(always)]
const fn level(most: f64) -> usize {
    ((1f64.to_bits() - most.clamp(LEAST_ENVELOPE, 1.0).to_bits()) >> LEVEL_SHIFT) as usize
}

fn envelope_at(level: usize) -> f64 {
    f64::from_bits(1f64.to_bits() - ((level as u64) << LEVEL_SHIFT))
}

/// The type in which a pool stores vertices: `u32` or `u64`.
pub(crate) trait Index: Copy + Default + Ord + Into<u64> + Sub<Output = Self> {}

impl Index for u32 {}
impl Index for u64 {}

/// A rectangle of the adjacency matrix, with its cells numbered row by row.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rectangle<I> {
    pub(crate) row: I,
    pub(crate) column: I,
    pub(crate) height: I,
    pub(crate) width: I,
}

impl<I: Index> Rectangle<I> {
    #[inline(always)]
    pub(crate) fn cells(&self) -> u128 {
        u128::from(self.height.into()) * u128::from(self.width.into())
    }

    #[inline(always)]
    pub(crate) fn pair(&self, cell: u128) -> Pair {
        let width = self.width.into();
        // Many CPUs divide 32 bits several times as fast as 64.
        let row = match (u32::try_from(cell), u32::try_from(width)) {
            (Ok(cell), Ok(width)) => u64::from(cell / width),
            _ => low_u64(cell / u128::from(width)),
        };
        let column = low_u64(cell).wrapping_sub(row.wrapping_mul(width));
        [self.row.into() + row, self.column.into() + column]
    }
}

/// The rectangles that form one block.
#[derive(Clone, Debug)]
struct Group {
    rectangles: Range<usize>,
    /// This block's range of [`Pool::starts`].
    starts: Range<usize>,
    cells: u128,
    envelope: f64,
}

/// Rectangles of the adjacency matrix, grouped into thinned blocks.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pool<I> {
    groups: Vec<Group>,
    rectangles: Vec<Rectangle<I>>,
    /// The first cell of every [`STRIDE`]-th rectangle of each group.
    starts: Vec<u128>,
}

impl<I: Index> Pool<I> {
    pub(crate) fn block_count(&self) -> usize {
        self.groups.len()
    }

    pub(crate) fn block(&self, index: usize) -> Block<'static> {
        let Group { cells, envelope, .. } = self.groups[index];
        let rule = Rule::Each { envelope: Probability::double(envelope), floor: Some(0.0) };
        Block { cells, rule }
    }

    pub(crate) fn envelope(&self, block: usize) -> f64 {
        self.groups[block].envelope
    }

    /// A block's rectangles from the one that holds `cell` on, and that cell's number within it.
    #[inline]
    pub(crate) fn seek(&self, block: usize, cell: u128) -> (&[Rectangle<I>], u128) {
        let group = &self.groups[block];
        let starts = &self.starts[group.starts.clone()];
        let stride = starts.partition_point(|&start| start <= cell) - 1;
        let mut rectangles = &self.rectangles[group.rectangles.clone()][stride * STRIDE..];
        let mut cell = cell - starts[stride];
        while cell >= rectangles[0].cells() {
            (cell, rectangles) = (cell - rectangles[0].cells(), &rectangles[1..]);
        }
        (rectangles, cell)
    }

    /// Writes the row and column of each of a block's `cells`, counted from its cell `start`.
    /// Returns how many they are.
    pub(crate) fn place(
        &self,
        block: usize,
        start: u128,
        cells: Cells,
        pairs: &mut [Pair],
    ) -> usize {
        let (rectangles, within) = self.seek(block, start + cells.get(0));
        // The offset of the current rectangle's first cell, modulo 2^128.
        let (mut current, mut first) = (0, cells.get(0).wrapping_sub(within));
        for (place, pair) in pairs[..cells.len()].iter_mut().enumerate() {
            let offset = cells.get(place);
            while offset.wrapping_sub(first) >= rectangles[current].cells() {
                first = first.wrapping_add(rectangles[current].cells());
                current += 1;
            }
            *pair = rectangles[current].pair(offset.wrapping_sub(first));
        }
        cells.len()
    }
}

/// Collects the rectangles of a [`Pool`].
#[derive(Default)]
pub(crate) struct PoolBuilder<I> {
    pool: Pool<I>,
    /// The rectangles of the segment that is being filled, and their levels.
    pending: Vec<(Rectangle<I>, u32)>,
}

impl<I: Index> PoolBuilder<I> {
    pub(crate) fn new() -> Self {
        Self::default()
    }

    /// The number of rectangles so far.
    pub(crate) fn len(&self) -> usize {
        self.pool.rectangles.len() + self.pending.len()
    }

    /// Adds the pairs of `rows` and `columns`, none of whose probabilities exceeds `most`.
    #[inline]
    pub(crate) fn push(&mut self, rows: Range<I>, columns: Range<I>, most: f64) -> Result<()> {
        debug_assert!(most >= 0.0);
        if most == 0.0 || rows.is_empty() || columns.is_empty() {
            return Ok(());
        }
        let (height, width) = (rows.end - rows.start, columns.end - columns.start);
        let rectangle = Rectangle { row: rows.start, column: columns.start, height, width };
        self.pending.push((rectangle, low_u32(level(most) as u64)));
        if self.pending.len() == SEGMENT { self.flush() } else { Ok(()) }
    }

    pub(crate) fn finish(mut self) -> Result<Pool<I>> {
        self.flush()?;
        self.pool.rectangles.shrink_to_fit();
        self.pool.starts.shrink_to_fit();
        Ok(self.pool)
    }

    /// Makes a block of each level among the pending rectangles, by a counting sort.
    fn flush(&mut self) -> Result<()> {
        let Pool { groups, rectangles, starts } = &mut self.pool;
        let mut places = [0; LEVELS];
        self.pending.iter().for_each(|&(_, level)| places[index(level.into())] += 1);
        let mut first = rectangles.len();
        let mut end = first;
        places.iter_mut().for_each(|place| (*place, end) = (end, end + *place));
        lengthen(rectangles, end)?;
        for (rectangle, level) in self.pending.drain(..) {
            let place = &mut places[index(level.into())];
            rectangles[*place] = rectangle;
            *place += 1;
        }
        for (level, end) in places.into_iter().enumerate() {
            if end == first {
                continue;
            }
            let (first_start, mut cells) = (starts.len(), 0);
            for stride in rectangles[first..end].chunks(STRIDE) {
                memory::make_room(starts, WHAT)?;
                starts.push(cells);
                cells += stride.iter().map(Rectangle::cells).sum::<u128>();
            }
            let (starts, envelope) = (first_start..starts.len(), envelope_at(level));
            memory::make_room(groups, WHAT)?;
            groups.push(Group { rectangles: first..end, starts, cells, envelope });
            first = end;
        }
        Ok(())
    }
}

/// Pads `items` to `length`, if there is memory for that.
fn lengthen<T: Clone + Default>(items: &mut Vec<T>, length: usize) -> Result<()> {
    while items.capacity() < length {
        items.resize(items.capacity(), T::default());
        memory::make_room(items, WHAT)?;
        pages::prefer_huge(items);
    }
    items.resize(length, T::default());
    Ok(())
}

#[cfg(test)]
mod tests;
