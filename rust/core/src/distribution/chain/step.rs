//! One step of the chain, applied to all states at once.
//!
//! This is the paper's chain (3) without its lazy half.
//! A step draws a direction and a uniform V. Every state k moves that way unless V < 1 − α(k), with
//! α⁺(k) = (N − k)·p/((k + 1)·q) and α⁻(k) = k·q/((N − k + 1)·p), and α = 0 out of the window.
//! With c = (N + 1)·p, a state therefore stays put when
//!
//! ```text
//! up:    k + 1 > c/(1 − V·q)            down:    k < c·(1 − V)/(1 − V·p).
//! ```
//!
//! Call the floor of the right-hand side, clamped to the window, the step's barrier. The states
//! that stay are those at or beyond it. So a step adds 1 to every state if it goes up, and then,
//! whichever way it goes, takes 1 from those above the barrier.

use dashu_int::UBig;
use dashu_ratio::RBig;

use super::filter::Filter;
use super::marks::{GROUP, Mark};
use super::{Bits, Chain, States};
use crate::cast::low_u32;
use crate::random::Uniform;

impl Chain<'_> {
    /// Applies the first `count` marked steps in `bits`, without advancing the stream of uniforms.
    /// Each V is 2^-b times its uniform. The caller adds the leg's way to the states.
    #[inline]
    pub(super) fn step_all(
        &self,
        states: States,
        count: usize,
        b: usize,
        bits: &mut Bits,
    ) -> States {
        let Bits { uniforms, reader, scratch, .. } = bits;
        let (kernel, filter, low) = (uniforms.kernel(), Filter::new(self, b), self.window.low);
        if kernel.filters() {
            let words = uniforms.peek(count.next_multiple_of(GROUP));
            let (marks, scratch, [bottom, followed, top]) = (&reader.marks, &mut **scratch, states);
            let lowered = kernel.run(
                #[inline(always)]
                move |fused| {
                    let height = |k: i64| low_u32((k - low).cast_unsigned()).cast_signed();
                    let heights = [height(bottom), height(followed), height(top), height(top)];
                    filter.lower(heights, marks, words, scratch, fused)
                },
            );
            if let Some(heights) = lowered {
                return std::array::from_fn(|i| low + i64::from(heights[i]));
            }
        }
        reader.marks[..count].iter().enumerate().fold(states, |states, (place, &mark)| {
            let draw = uniforms.draw_ahead(place);
            match filter.settle(mark, draw.word).filter(|_| kernel.filters()) {
                Some(barrier) => {
                    states.map(|k| k - i64::from(k - low > (barrier - mark.way()).into()))
                }
                None => self.step_exactly(states, mark, b, uniforms.uniform(draw)),
            }
        })
    }

    /// One marked step, by the paper's α in exact arithmetic. V is 2^-b times `uniform`.
    #[cold]
    fn step_exactly(&self, states: States, mark: Mark, b: usize, mut uniform: Uniform) -> States {
        let (up, p) = (mark.is_up(), self.counted());
        let odds = &p / (RBig::ONE - &p);
        let mut stays = |k: i64| {
            if k == if up { self.window.high } else { self.window.low } {
                return true;
            }
            let k = UBig::from(k.cast_unsigned());
            let alpha = if up {
                RBig::from(&self.trials - &k) / (&k + 1u8) * &odds
            } else {
                RBig::from(k.clone()) / (&self.trials - &k + 1u8) / &odds
            };
            uniform.is_below(&((RBig::ONE - alpha) * (UBig::ONE << b)))
        };
        states.map(|k| k - i64::from(stays(k + i64::from(mark.way()) - i64::from(up)) == up))
    }
}

#[cfg(test)]
mod tests;
