//! The steps of a round, a stride at a time.
//!
//! Where the states are calm, only a step whose V starts with b zero bits can hold any of them
//! back. A stride takes a wide word for its directions, and the AND of b more marks those steps. A
//! count of ones does the others.

use std::ops::RangeInclusive;

use super::step::{Barriers, Heights, lowered};
use super::{Chain, STRIDE, States};
use crate::cast::{low_u32, low_u64};
use crate::error::Result;
use crate::random::Stream;
use crate::system::interrupt;

impl Chain<'_> {
    /// Runs one round. If it follows a state and coalesces, the rest of it is of no use.
    pub(super) fn round(
        &self,
        walk: &mut Stream,
        barriers: &mut Barriers,
        followed: Option<i64>,
    ) -> Result<States> {
        let window = self.window;
        let [middle, top] = [followed.unwrap_or(window.low), window.high].map(|k| window.height(k));
        let least_spread = followed.is_some().into();
        let mut round = Round { states: [0, middle, top, top], left: self.steps, least_spread };
        // The states for which b zeros are safe. The ranges shrink as b grows.
        let calm = |b: usize| match b.checked_sub(1).map(|place| self.calm.get(place)) {
            None => i32::MIN..=i32::MAX,
            Some(Some(calm)) => window.height(*calm.start())..=window.height(*calm.end()),
            Some(None) => i32::MAX..=i32::MAX,
        };
        walk.kernel().run(
            #[inline(always)]
            |_| {
                let (mut b, mut turns) = (0, 0);
                while !round.is_over() {
                    let ranges = [calm(b), calm(b + 1)];
                    if !round.is_within(&ranges[0]) {
                        b -= 1;
                    } else if round.is_within(&ranges[1]) {
                        b += 1;
                    } else {
                        round.go_on(b, ranges, walk, barriers);
                    }
                    interrupt::check_at(turns)?;
                    turns += 1;
                }
                Ok(window.states(round.states))
            },
        )
    }
}

/// A round in progress.
#[derive(Clone, Copy)]
struct Round {
    states: Heights,
    /// The steps that it has yet to take.
    left: i64,
    /// 1 if it is of no use once the ends have met, and else 0.
    least_spread: i32,
}

impl Round {
    #[inline(always)]
    fn is_over(&self) -> bool {
        self.left <= 0 || self.states[2] - self.states[0] < self.least_spread
    }

    #[inline(always)]
    fn is_within(&self, calm: &RangeInclusive<i32>) -> bool {
        *calm.start() <= self.states[0] && self.states[2] <= *calm.end()
    }

    /// Takes one stride or more, from states within the calm range of `b` but not the next.
    #[inline(always)]
    fn go_on(
        &mut self,
        b: usize,
        calm: [RangeInclusive<i32>; 2],
        walk: &mut Stream,
        barriers: &mut Barriers,
    ) {
        let (first, later) = walk.ahead(2 * (b + 1)).as_chunks().0.split_at(b + 1);
        let first = Stride::new(first).first(self.left);
        barriers.set_zeros(low_u32(b as u64));
        let known = barriers.ahead(first.marks());
        if known.len() < first.marks() {
            self.take(first, |states, way, up| barriers.lower(states, way, up));
            return walk.skip(2 * (b + 1));
        }
        let (strides, used) = self.hurry(first, later, b + 1, known, calm);
        walk.skip(2 * (b + 1) * strides);
        barriers.skip(used);
    }

    /// Takes the `stride`, and then whole ones of `each` wide words, while their barriers are
    /// `known` and the states stay within the outer range but not the inner. Returns how many
    /// strides and barriers that was. The loop makes no call, so its values stay in registers.
    #[inline(always)]
    fn hurry(
        &mut self,
        mut stride: Stride,
        mut words: &[[u64; 2]],
        each: usize,
        known: &[[i32; 2]],
        [outer, inner]: [RangeInclusive<i32>; 2],
    ) -> (usize, usize) {
        let (mut round, mut used) = (*self, 0);
        loop {
            // Read early, the next marks are ready when the branches on them come.
            let next = words.split_off(..each).map(Stride::new);
            round.take(stride, |states, way, up| {
                used += 1;
                lowered(states, way, known[used - 1][usize::from(up)])
            });
            let goes_on = round.is_within(&outer) && !round.is_within(&inner) && !round.is_over();
            match next {
                Some(next)
                    if goes_on && round.left >= STRIDE && used + next.marks() <= known.len() =>
                {
                    stride = next
                }
                _ => break,
            }
        }
        let strides = (std::mem::replace(self, round).left - round.left) / STRIDE;
        (strides.try_into().expect("a count"), used)
    }

    /// Takes a stride. For each marked step, `lower` is given the states at the start of its half,
    /// the way gone since, and whether it goes up.
    #[inline(always)]
    fn take(&mut self, stride: Stride, mut lower: impl FnMut(Heights, i32, bool) -> Heights) {
        for half in 0..2 {
            let (ups, downs, mut marked) =
                (stride.ups[half], stride.downs[half], stride.marked[half]);
            let way = |steps: u64| {
                (ups & steps).count_ones().wrapping_sub((downs & steps).count_ones()).cast_signed()
            };
            while marked != 0 {
                let so_far = marked ^ (marked - 1);
                self.states = lower(self.states, way(so_far), ups & marked & so_far != 0);
                marked &= marked - 1;
            }
            self.states = std::array::from_fn(|i| self.states[i] + way(u64::MAX));
        }
        self.left -= STRIDE;
    }
}

/// A bit for each step, in two halves.
#[derive(Clone, Copy)]
struct Stride {
    ups: [u64; 2],
    /// The steps down that are not marked.
    downs: [u64; 2],
    marked: [u64; 2],
}

impl Stride {
    #[inline(always)]
    fn new(words: &[[u64; 2]]) -> Self {
        // As 128-bit numbers, these few words are spared the set-up of a vector loop.
        let and = |words: &[[u64; 2]]| {
            words.iter().fold(u128::MAX, |all, &word| all & bytemuck::cast::<_, u128>(word))
        };
        // Two ends of a fixed length need no loop, and they may overlap.
        let all = match (words[1..].first_chunk::<5>(), words.last_chunk::<5>()) {
            (Some(first), Some(last)) if words.len() <= 11 => and(first) & and(last),
            _ => and(&words[1..]),
        };
        let (ups, marked): (_, [u64; 2]) = (words[0], bytemuck::cast(all));
        Self { ups, downs: [!(ups[0] | marked[0]), !(ups[1] | marked[1])], marked }
    }

    /// No more than the first `steps`.
    #[inline(always)]
    fn first(self, steps: i64) -> Self {
        let taken = u128::MAX >> (STRIDE - steps.min(STRIDE));
        let cut = |[low, high]: [u64; 2]| [low & low_u64(taken), high & low_u64(taken >> 64)];
        Self { ups: cut(self.ups), downs: cut(self.downs), marked: cut(self.marked) }
    }

    #[inline(always)]
    fn marks(self) -> usize {
        (self.marked[0].count_ones() + self.marked[1].count_ones()) as usize
    }
}

#[cfg(test)]
mod tests;
