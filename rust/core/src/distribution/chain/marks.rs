//! Listing the marked steps of a [leg](super::leg), from their bit masks.

use std::array::from_fn;
use std::hint::{black_box, select_unpredictable};

/// A leg ends with the stride that brings it to this many marks.
pub(super) const ENOUGH: usize = 256;

/// Marks are padded to a multiple of this, so that vector loops have no remainder.
pub(super) const GROUP: usize = 8;

/// The most marks that a leg can have, padding included.
pub(super) const ROOM: usize = ENOUGH + u128::BITS as usize + GROUP;

/// A step whose V must be drawn: twice its [`way`](Self::way), plus 1 if it goes up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Mark(i32);

impl Mark {
    /// Padding. Its way puts every state below the window, so it changes no state.
    pub(super) const NONE: Self = Self::new(-1 << 29, false);

    #[inline(always)]
    pub(super) const fn new(way: i32, up: bool) -> Self {
        Self(2 * way + up as i32)
    }

    /// The leg's way up to and including this step.
    #[inline(always)]
    pub(super) fn way(self) -> i32 {
        self.0 >> 1
    }

    #[inline(always)]
    pub(super) fn is_up(self) -> bool {
        self.0 & 1 == 1
    }
}

/// Half a stride, with a bit for each step.
#[derive(Clone, Copy, Default)]
pub(super) struct Half {
    pub(super) marked: u64,
    pub(super) ups: u64,
    /// The steps down that are not marked.
    pub(super) downs: u64,
    /// The leg's way before these steps.
    pub(super) before: i32,
}

impl Half {
    /// The leg's way after those of these steps that are in `steps`.
    #[inline(always)]
    pub(super) const fn way(&self, steps: u64) -> i32 {
        let (ups, downs) = ((self.ups & steps).count_ones(), (self.downs & steps).count_ones());
        self.before + ups.cast_signed() - downs.cast_signed()
    }

    /// The first of the steps in `marked`.
    #[inline(always)]
    const fn mark(&self, marked: u64) -> Mark {
        let so_far = marked ^ marked.wrapping_sub(1);
        Mark::new(self.way(so_far), self.ups & so_far & marked != 0)
    }
}

/// Lists the marks of `halves`, one per iteration, and clears their `marked` masks.
///
/// Each half is stored at the index of its first mark, and the entries between have no marked
/// step. So the loop reaches the next half just when it has listed the last mark of the one before.
#[inline(always)]
pub(super) fn list_few(halves: &mut [Half], marks: &mut [Mark]) {
    let (mut half, mut marked) = (&Half::default(), 0);
    for (next, mark) in halves.iter_mut().zip(marks) {
        let fresh = std::mem::take(&mut next.marked);
        (half, marked) = (select_unpredictable(fresh != 0, &*next, half), marked | fresh);
        *mark = half.mark(marked);
        marked &= marked.wrapping_sub(1);
    }
}

/// Lists the marks of all 64 steps of `half` from a table, and may overwrite the four after them.
#[inline(always)]
pub(super) fn list_many(Half { marked, ups, before, .. }: Half, marks: &mut [Mark]) {
    const LOW: u64 = 0x0f0f_0f0f_0f0f_0f0f;
    let keys = [marked & LOW | (ups & LOW) << 4, marked >> 4 & LOW | ups & !LOW];
    let keys = keys.map(u64::to_le_bytes);
    // A byte is quicker to load than to shift out of a word.
    let [evens, odds] = black_box(&keys);
    let (marks, mut count, mut shift) = (&mut marks[..64 + 4], 0, [2 * before; 4]);
    for byte in 0..8 {
        for key in [evens[byte], odds[byte]] {
            let four = &FOURS[usize::from(key)];
            let shifted: [Mark; 4] = from_fn(|i| Mark(four.marks[i].0 + shift[i]));
            marks[count % 64..][..4].copy_from_slice(&shifted);
            (count, shift) = (count + four.count, from_fn(|i| shift[i] + four.twice_way));
        }
    }
}

/// The marks and the way of four steps, starting from a way of 0.
#[derive(Clone, Copy)]
struct Four {
    marks: [Mark; 4],
    count: usize,
    twice_way: i32,
}

/// The low four bits of the key mark steps, and the high four tell which go up.
static FOURS: [Four; 256] = {
    let (mut all, mut key) = ([Four { marks: [Mark::NONE; 4], count: 0, twice_way: 0 }; 256], 0);
    while key < 256 {
        let (four, mut marked, ups) = (&mut all[key], key as u64 & 15, key as u64 >> 4);
        let half = Half { marked, ups, downs: !(ups | marked), before: 0 };
        while marked != 0 {
            four.marks[four.count] = half.mark(marked);
            (four.count, marked) = (four.count + 1, marked & (marked - 1));
        }
        (four.twice_way, key) = (2 * half.way(15), key + 1);
    }
    all
};
