//! A uniform set of a given size, in increasing order.
//!
//! Cells picked independently form a uniform set of whatever size they happen to have, and so does
//! what is left after a uniformly chosen part is dropped. So pick slightly too many by gaps and
//! drop the surplus, which is about 3√k of k cells. Nothing is sorted or hashed, at any density.

use super::gaps::Gaps;
use super::{Cells, Emit};
use crate::cast::index;
use crate::error::Result;
use crate::number::probability::Probability;
use crate::random::{Address, BATCH, Purpose, Stream};

/// Buffers for a combination, reused from tile to tile.
#[derive(Default)]
pub(crate) struct Scratch {
    narrow: Vec<u64>,
    wide: Vec<u128>,
    dropped: Vec<u64>,
}

/// Draws the combinations of one tile.
pub(crate) struct Combination<'a> {
    surplus: Stream,
    scratch: &'a mut Scratch,
}

impl<'a> Combination<'a> {
    pub(crate) fn new(address: Address, scratch: &'a mut Scratch) -> Self {
        Self { surplus: Stream::new(address, Purpose::Surplus), scratch }
    }

    /// Picks `count` of `cells` cells, with every such set equally likely.
    pub(crate) fn pick(
        &mut self,
        gaps: &mut Gaps,
        cells: u128,
        count: u128,
        emit: Emit,
    ) -> Result<()> {
        let count = usize::try_from(count).expect("a tile's count is near its bounded mean");
        if count == 0 {
            return Ok(());
        }
        // The law is the same for any p. This one picks too few cells in under 1 of 400 tries.
        let mean = count as f64 + 3.0 * (count as f64).sqrt() + 3.0;
        let p = Probability::double((mean / cells as f64).min(1.0));
        let Scratch { narrow, wide, dropped } = self.scratch;
        loop {
            narrow.clear();
            wide.clear();
            gaps.pick(cells, p, &mut |batch| {
                match batch {
                    Cells::Narrow(offsets) => narrow.extend_from_slice(offsets),
                    Cells::Wide(offsets) => wide.extend_from_slice(offsets),
                }
                Ok(())
            })?;
            if narrow.len().max(wide.len()) >= count {
                break;
            }
        }
        if wide.is_empty() {
            keep_uniformly(narrow, count, dropped, &mut self.surplus);
            narrow.chunks(BATCH).try_for_each(|batch| emit(Cells::Narrow(batch)))
        } else {
            keep_uniformly(wide, count, dropped, &mut self.surplus);
            wide.chunks(BATCH).try_for_each(|batch| emit(Cells::Wide(batch)))
        }
    }
}

/// Drops uniformly chosen items until `count` are left. `dropped` is a scratch bit set.
fn keep_uniformly<T: Copy>(
    items: &mut Vec<T>,
    count: usize,
    dropped: &mut Vec<u64>,
    stream: &mut Stream,
) {
    dropped.clear();
    dropped.resize(items.len().div_ceil(64), 0);
    let mut left = items.len();
    while left > count {
        let item = index(stream.word_below(items.len() as u64));
        let (word, bit) = (&mut dropped[item / 64], 1 << (item % 64));
        left -= usize::from(*word & bit == 0);
        *word |= bit;
    }
    let (mut from, mut to) = (0, 0);
    for (at, mut word) in dropped.iter().copied().enumerate() {
        while word != 0 {
            let item = 64 * at + word.trailing_zeros() as usize;
            items.copy_within(from..item, to);
            (from, to) = (item + 1, to + (item - from));
            word &= word - 1;
        }
    }
    items.copy_within(from.., to);
    items.truncate(count);
}

#[cfg(test)]
mod tests;
