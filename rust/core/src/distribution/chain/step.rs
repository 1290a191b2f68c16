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
//! that stay are those at or beyond it. So a step adds 1 to every state if it goes up, and then,
//! whichever way it goes, takes 1 from those above the barrier.

use dashu_int::UBig;
use dashu_ratio::RBig;

use super::{Chain, STRIDE, States};
use crate::cast::{BIAS, index, leading_fraction, low_u32, whole};
use crate::distribution::window::Window;
use crate::number::pow2;
use crate::random::Stream;

/// Stands for a barrier that the filter left open.
const OPEN: i32 = -1;

/// The states, counted from the bottom of the window. The top comes twice, to fill a vector.
pub(super) type Heights = [i32; 4];

impl Window {
    /// A state, counted from the bottom. The limits on variance and ε keep that far below 2^31.
    #[inline(always)]
    pub(super) fn height(self, k: i64) -> i32 {
        low_u32((k - self.low).cast_unsigned()).cast_signed()
    }

    pub(super) fn states(self, [bottom, followed, top, _]: Heights) -> States {
        [bottom, followed, top].map(|height| self.low + i64::from(height))
    }
}

/// The uniforms of the steps that need one, with their barriers worked out ahead.
pub(super) struct Barriers<'a> {
    chain: &'a Chain<'a>,
    stream: &'a mut Stream,
    /// V is 2^-b times the variate drawn.
    b: u32,
    /// For an even b and for an odd one, as the states often waver between two.
    known: [Known; 2],
}

/// The heights of the barriers under one b, going down and going up, of the draws from `first` on.
/// None is open.
#[derive(Default)]
struct Known {
    b: u32,
    first: u64,
    barriers: Vec<[i32; 2]>,
}

/// Takes 1 from those of `states` that are above `barrier`, once moved by `way`.
#[inline(always)]
pub(super) fn lowered(states: Heights, way: i32, barrier: i32) -> Heights {
    std::array::from_fn(|i| states[i] + ((barrier - way - states[i]) >> 31))
}

impl<'a> Barriers<'a> {
    pub(super) fn new(chain: &'a Chain, stream: &'a mut Stream) -> Self {
        Self { chain, stream, b: 0, known: Default::default() }
    }

    /// From now on V is known to start with `b` zero bits.
    #[inline]
    pub(super) fn set_zeros(&mut self, b: u32) {
        self.b = b;
    }

    /// The barriers of the next draws: `least` or more, unless one of those is open.
    #[inline]
    pub(super) fn ahead(&mut self, least: usize) -> &[[i32; 2]] {
        let (parity, position) = (self.b as usize % 2, self.stream.position());
        let Known { b, first, ref barriers } = self.known[parity];
        if b != self.b || position + least as u64 > first + barriers.len() as u64 {
            // About what a few strides take, or a short chain.
            let more = self.chain.steps.min(3 * STRIDE).cast_unsigned() >> self.b;
            self.filter((least + index(more)).next_multiple_of(16));
        }
        let known = &self.known[parity];
        &known.barriers[index(position - known.first)..]
    }

    /// Spends `count` of the draws [`ahead`](Self::ahead).
    #[inline]
    pub(super) fn skip(&mut self, count: usize) {
        self.stream.skip(count);
    }

    /// Draws a V, and returns `states` [`lowered`] by its barrier. The `way` counts the step itself
    /// if it goes `up`.
    pub(super) fn lower(&mut self, states: Heights, way: i32, up: bool) -> Heights {
        if let Some(&barriers) = self.ahead(1).first() {
            self.skip(1);
            return lowered(states, way, barriers[usize::from(up)]);
        }
        let before = self.chain.window.states(states.map(|k| k + way - i32::from(up)));
        let held = self.hold_exactly(before, up);
        std::array::from_fn(|i| states[i] - i32::from(held[i.min(2)] == up))
    }

    /// The unrevealed bits of V (2u), the 3.1u in p or q and two roundings leave a threshold's
    /// denominator D within 7.1u, and its numerator is within 11u·c. If D exceeds 2^-40, the
    /// threshold t is thus within 13u·(t + c)/D, and sharing one division between the two
    /// directions adds 2u·t. The bound used is 64u·(t + c)/D.
    ///
    /// Rounding x − ½ gives ⌊x⌋, or x − 1 for a whole x. If the two ends of the bound give the
    /// same, so does the floor of everything strictly between them.
    #[inline(never)]
    fn filter(&mut self, count: usize) {
        let (kernel, unit) = (self.stream.kernel(), pow2(-i64::from(self.b)));
        let known = &mut self.known[self.b as usize % 2];
        (known.b, known.first) = (self.b, self.stream.position());
        if !kernel.filters() {
            return;
        }
        let Chain { p, q, c, window, .. } = *self.chain;
        let (low, high, words) = (window.low as f64, window.high as f64, self.stream.peek(count));
        let within = move |x: f64| {
            let x = if x > low { x } else { low };
            whole(if x < high { x } else { high } + BIAS)
        };
        known.barriers.resize(words.len(), [OPEN; 2]);
        let barriers = &mut known.barriers[..];
        let any_open = kernel.run(
            #[inline(always)]
            move |_| {
                let barrier = |numerator: f64, inverse: f64| {
                    let threshold = numerator * inverse;
                    let error = (threshold + c) * inverse * pow2(-47);
                    let (least, most) =
                        (within(threshold - error - 0.5), within(threshold + error - 0.5));
                    if (least == most) & (inverse < pow2(40)) { window.height(least) } else { OPEN }
                };
                let mut signs = 0;
                for (barriers, word) in barriers.iter_mut().zip(words) {
                    let v = leading_fraction(*word) * unit;
                    let (down, up) = (1.0 - v * p, 1.0 - v * q);
                    let both = 1.0 / (down * up);
                    *barriers = [barrier(c * (1.0 - v), both * up), barrier(c, both * down)];
                    signs |= barriers[0] | barriers[1];
                }
                signs < 0
            },
        );
        if any_open {
            let settled = known.barriers.iter().take_while(|both| !both.contains(&OPEN)).count();
            known.barriers.truncate(settled);
        }
    }

    /// Draws a V, and tells from α itself which of `states` it holds back.
    #[cold]
    fn hold_exactly(&mut self, states: States, up: bool) -> [bool; 3] {
        let (draw, chain) = (self.stream.draw(), self.chain);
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

#[cfg(test)]
mod tests;
