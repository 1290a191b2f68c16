//! Reading the steps from random words, 128 at a time.
//!
//! Near the mean a state seldom stays put. Where the states are *calm*, only a step whose V starts
//! with b zero bits can hold any of them back. So a *stride* of 128 steps reads one wide word for
//! its directions, and the AND of b more *marks* the steps whose V must be drawn. The unmarked
//! steps move every state alike, so counting bits gives their sum.
//!
//! A *leg* is a run of strides that share their b. Its marked steps are listed before any V is
//! drawn, so that no branch depends on a single step. Its *way* is the net movement of a state if
//! each marked step counts as +1 going up and 0 going down.

use std::ops::RangeInclusive;

use super::marks::{ENOUGH, GROUP, Half, Mark, ROOM, list_few, list_many};
use crate::cast::{index, low_u32, low_u64};
use crate::random::Stream;

/// The steps taken at a time: one for each bit of a wide word.
pub(super) const STRIDE: i64 = u128::BITS as i64;

/// The totals of a leg.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Leg {
    pub(super) strides: usize,
    pub(super) marks: usize,
    /// The steps up, less the unmarked steps down. Each marked step may take 1 from it.
    pub(super) way: i32,
}

/// Reads legs, and holds the marks of the last.
pub(super) struct Reader {
    pub(super) marks: [Mark; ROOM],
    /// The input of [`list_few`]. Between legs, no entry has a marked step.
    halves: [Half; ROOM],
}

impl Default for Reader {
    fn default() -> Self {
        Self { marks: [Mark::NONE; ROOM], halves: [Half::default(); ROOM] }
    }
}

impl Reader {
    /// Reads one stride from `walk`, and more while every state's movement is sure to lie within
    /// `moves`. It reads at most `steps` steps, and does not advance `walk`.
    #[inline]
    pub(super) fn read(
        &mut self,
        walk: &mut Stream,
        b: usize,
        steps: i64,
        moves: RangeInclusive<i32>,
    ) -> Leg {
        let (kernel, words) = (walk.kernel(), walk.ahead(2 * (b + 1)).as_chunks().0);
        let strides = index((steps / STRIDE).max(1).cast_unsigned());
        let words = &words[..words.len().min(strides * (b + 1))];
        kernel.run(
            #[inline(always)]
            move |_| {
                let Self { marks, halves } = self;
                // The last stride of a round may be short, and is then a leg by itself.
                let taken = u128::MAX >> (STRIDE - steps.min(STRIDE));
                let leg = if b <= 3 && taken == u128::MAX {
                    let list = |first, half| list_many(half, &mut marks[first..]);
                    strides_of(words, b, taken, moves, list)
                } else {
                    let note = |first: usize, half| halves[first] = half;
                    // With a constant b, the loop over a stride's words is unrolled.
                    let leg = match (b, taken) {
                        (5, u128::MAX) => strides_of(words, 5, taken, moves, note),
                        (6, u128::MAX) => strides_of(words, 6, taken, moves, note),
                        (7, u128::MAX) => strides_of(words, 7, taken, moves, note),
                        (8, u128::MAX) => strides_of(words, 8, taken, moves, note),
                        _ => strides_of(words, b, taken, moves, note),
                    };
                    list_few(&mut halves[..leg.marks], marks);
                    leg
                };
                marks[leg.marks..][..GROUP].fill(Mark::NONE);
                leg
            },
        )
    }
}

/// Reads the steps that are `taken` in each stride of `words`, until the states may have left the
/// range of `moves`. It passes each half to `note`, with the number of marks before it.
#[inline(always)]
fn strides_of(
    mut words: &[[u64; 2]],
    b: usize,
    taken: u128,
    moves: RangeInclusive<i32>,
    mut note: impl FnMut(usize, Half),
) -> Leg {
    let mut leg = Leg::default();
    while let Some([directions, prefixes @ ..]) = words.split_off(..b + 1) {
        for side in 0..2 {
            let taken = low_u64(taken >> (64 * side));
            let marked = prefixes.iter().fold(taken, |all, word| all & word[side]);
            let (ups, downs) = (taken & directions[side], taken & !(directions[side] | marked));
            let half = Half { marked, ups, downs, before: leg.way };
            note(leg.marks, half);
            leg.way = half.way(u64::MAX);
            leg.marks += marked.count_ones() as usize;
        }
        leg.strides += 1;
        let least_way = leg.way - low_u32(leg.marks as u64).cast_signed();
        if least_way < *moves.start() || leg.way > *moves.end() || leg.marks >= ENOUGH {
            break;
        }
    }
    leg
}

#[cfg(test)]
mod tests;
