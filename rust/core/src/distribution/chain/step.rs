//! One step of the chain, applied to all states at once.
//!
//! A step draws a direction and a uniform V. Every state k moves that way unless V < 1 − α(k), with
//! α⁺(k) = (N − k)·p/((k + 1)·q) and α⁻(k) = k·q/((N − k + 1)·p), and α = 0 out of the window.
//! With c = (N + 1)·p, a state therefore stays put when
//!
//! ```text
//! up:    k + 1 > c/(1 − V·q)            down:    k < c·(1 − V)/(1 − V·p).
//! ```
//!
//! Call the floor of the right-hand side, held within the window, the step's barrier. The states
//! that stay are those at or beyond it.

use dashu_int::UBig;
use dashu_ratio::RBig;

use super::Chain;
use crate::cast::{BIAS, leading_fraction, whole};
use crate::number::pow2;
use crate::random::Stream;

/// Stands for a barrier that the filter left open.
const OPEN: i64 = -1;

/// How many draws are filtered at a time.
const AHEAD: usize = 64;

/// The uniforms of the steps that need one, with their barriers worked out ahead.
pub(super) struct Barriers<'a> {
    chain: &'a Chain<'a>,
    stream: &'a mut Stream,
    /// Going down and going up, for the stream's next `filled` words, of which `used` are spent.
    barriers: [[i64; AHEAD]; 2],
    filled: usize,
    used: usize,
    /// V is 2^-b times the variate drawn.
    b: u32,
}

impl<'a> Barriers<'a> {
    pub(super) fn new(chain: &'a Chain, stream: &'a mut Stream) -> Self {
        Self { chain, stream, barriers: [[OPEN; AHEAD]; 2], filled: 0, used: 0, b: 0 }
    }

    #[inline(always)]
    pub(super) fn zeros(&self) -> u32 {
        self.b
    }

    /// From now on V is known to start with `b` zero bits.
    #[inline(always)]
    pub(super) fn set_zeros(&mut self, b: u32) {
        (self.b, self.filled) = (b, self.used);
    }

    /// Draws a V, and tells which of `states` it holds back.
    #[inline(always)]
    pub(super) fn hold(&mut self, states: [i64; 3], up: bool) -> [bool; 3] {
        if self.used == self.filled {
            self.filter();
        }
        let barrier = self.barriers[usize::from(up)][self.used % AHEAD];
        self.used += 1;
        if barrier == OPEN {
            return self.hold_exactly(states, up);
        }
        states.map(|k| (k + i64::from(up) > barrier) == up)
    }

    /// The unrevealed bits of V (2u), the 3.1u in p or q and two roundings leave a threshold's
    /// denominator D within 7.1u, and its numerator is within 11u·c. If D exceeds 2^-40, the
    /// threshold t is thus within 13u·(t + c)/D. The bound used is 64u·(t + c)/D.
    ///
    /// Rounding x − ½ gives ⌊x⌋, or x − 1 for a whole x. If the two ends of the bound give the
    /// same, so does the floor of everything strictly between them.
    #[inline(never)]
    fn filter(&mut self) {
        self.stream.skip(std::mem::take(&mut self.used));
        let (kernel, unit) = (self.stream.kernel(), pow2(-i64::from(self.b)));
        let Chain { p, q, c, window, .. } = *self.chain;
        let (low, high, words) = (window.low as f64, window.high as f64, self.stream.peek(AHEAD));
        self.filled = words.len();
        if !kernel.filters() {
            return;
        }
        let within = move |x: f64| {
            let x = if x > low { x } else { low };
            whole(if x < high { x } else { high } + BIAS)
        };
        let barriers = &mut self.barriers;
        kernel.run(
            #[inline(always)]
            move |_| {
                for (barriers, [above, below]) in barriers.iter_mut().zip([[1.0, p], [0.0, q]]) {
                    for (barrier, word) in barriers.iter_mut().zip(words) {
                        let v = leading_fraction(*word) * unit;
                        let inverse = 1.0 / (1.0 - v * below);
                        let threshold = c * (1.0 - v * above) * inverse;
                        let error = (threshold + c) * inverse * pow2(-47);
                        let [least, most] =
                            [threshold - error - 0.5, threshold + error - 0.5].map(within);
                        *barrier =
                            if (least == most) & (inverse < pow2(40)) { least } else { OPEN };
                    }
                }
            },
        );
    }

    /// Settles the draw that was just spent, from α itself.
    #[cold]
    fn hold_exactly(&mut self, states: [i64; 3], up: bool) -> [bool; 3] {
        let (draw, chain) = (self.stream.draw_ahead(self.used - 1), self.chain);
        let (mut uniform, p) = (self.stream.uniform(draw), chain.counted());
        let odds = &p / (RBig::ONE - &p);
        states.map(|k| {
            if k == if up { chain.window.high } else { chain.window.low } {
                return true;
            }
            let k = UBig::from(k.cast_unsigned());
            let alpha = if up {
                RBig::from(&chain.trials - &k) / (&k + 1u8) * &odds
            } else {
                RBig::from(k.clone()) / (&chain.trials - &k + 1u8) / &odds
            };
            uniform.is_below(&((RBig::ONE - alpha) * (UBig::ONE << self.b as usize)))
        })
    }
}

impl Drop for Barriers<'_> {
    fn drop(&mut self) {
        self.stream.skip(self.used);
    }
}

#[cfg(test)]
mod tests;
