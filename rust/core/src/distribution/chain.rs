//! The paper's method: a Metropolis chain for the binomial, sampled by coupling from the past.
//!
//! A step draws a direction and a uniform V. Every state k moves that way unless V < 1 − α(k), with
//! α⁺(k) = (N − k)·p/((k + 1)·q) and α⁻(k) = k·q/((N − k + 1)·p), and α = 0 out of the window.
//! With c = (N + 1)·p, a state therefore stays put when
//!
//! ```text
//! up:    (k + 1)·(1 − V·q) > c          down:    c·(1 − V) > k·(1 − V·p).
//! ```
//!
//! All states move the same way by at most 1, so they keep their order: once the top and the bottom
//! have met, all have. Wilson's read-once protocol then gives the stationary law exactly.

use dashu_int::UBig;
use dashu_ratio::RBig;

use super::window::{Epsilon, Window};
use crate::cast::{floor_u64, floor_usize, truncate_i64};
use crate::error::{Error, Result};
use crate::number::pow2;
use crate::number::probability::Probability;
use crate::number::rational::Double;
use crate::number::scaled::Scaled;
use crate::random::{Draw, Stream};
use crate::system::interrupt;

/// The largest variance accepted. A draw takes about 60 steps per unit of variance.
const MAX_VARIANCE: f64 = pow2(30);

/// The bottom of the window, the state being followed, and the top, after the same steps.
type States = [i64; 3];

/// The binomial B(N, p), conditioned on its window.
pub(crate) struct Chain<'a> {
    trials: UBig,
    given: Probability<'a>,
    /// Whether the chain counts failures, which keeps p ≤ 1/2 and the states small.
    flipped: bool,
    p: f64,
    q: f64,
    /// c within 7u + 2^-1022.
    c: f64,
    /// c without its fraction.
    centre: i64,
    /// A whole number below c·q.
    room: u64,
    window: Window,
    /// The length of a round, in words of 64 steps.
    round_words: usize,
}

impl<'a> Chain<'a> {
    pub(crate) fn new(trials: UBig, given: Probability<'a>, epsilon: Epsilon) -> Result<Self> {
        let flipped = given.p > 0.5;
        let (p, q) = if flipped { (given.q, given.p) } else { (given.p, given.q) };
        let size =
            if p > 0.0 { Scaled::new(p) } else { Scaled::of_ratio(&counted(given, flipped)) };
        let mean = (Scaled::of_integer(&trials) * size).to_f64();
        if mean * q > MAX_VARIANCE {
            let requirement =
                "be at most 2^30 for method \"chain\" (method \"exact\" has no limit)";
            return Err(Error::invalid("the variance n*p*(1-p)", requirement, Double(mean * q)));
        }
        let most = if size.is_zero() { 0 } else { i64::try_from(&trials).unwrap_or(i64::MAX) };
        let window = Window::new(most, mean, epsilon);
        // The ends close in by a factor e every 2σ² steps, but never faster than 1 in 2 steps. Any
        // length fixed beforehand gives the same law; this one makes most rounds coalesce.
        let width = window.high - window.low;
        let halvings = f64::from(i64::BITS - width.leading_zeros());
        let steps = 2.0 * mean * q * (0.7 * halvings + 1.0) + 2.5 * width as f64;
        let round_words = floor_usize(steps / 64.0) + 1;
        let c = mean + p;
        let (centre, room) = (truncate_i64(c), floor_u64(c * q).saturating_sub(1));
        Ok(Self { trials, given, flipped, p, q, c, centre, room, window, round_words })
    }

    /// Starts from the end of one coalescing round, and returns the state just before the next.
    pub(crate) fn sample(&self, stream: &mut Stream) -> Result<UBig> {
        let Window { low, high } = self.window;
        let mut state = (low == high).then_some(low);
        while low < high {
            let [bottom, followed, top] = self.round(stream, state)?;
            match state {
                Some(_) if bottom == top => break,
                None if bottom < top => {}
                _ => state = Some(followed),
            }
        }
        let count = UBig::from(state.expect("a round has coalesced").cast_unsigned());
        Ok(if self.flipped { &self.trials - count } else { count })
    }

    /// Runs one round. If it follows a state and coalesces, the rest of it is of no use.
    fn round(&self, stream: &mut Stream, followed: Option<i64>) -> Result<States> {
        let mut states = [self.window.low, followed.unwrap_or(self.window.low), self.window.high];
        stream.kernel().run(
            #[inline(always)]
            |_| {
                for word in 0..self.round_words {
                    self.advance(stream, &mut states);
                    if followed.is_some() && states[0] == states[2] {
                        break;
                    }
                    interrupt::check_at(word)?;
                }
                Ok(states)
            },
        )
    }

    /// Takes 64 steps. Only a step whose V starts with b zero bits can hold any state back, so the
    /// AND of b words marks those, and a count of ones does the others.
    #[inline(always)]
    fn advance(&self, stream: &mut Stream, states: &mut States) {
        let b = self.rarity(states[0], states[2]);
        let ups = stream.word();
        let mut marked = stream.and_of(b as usize);
        let walk = |steps: u32, ups: u64| 2 * i64::from(ups.count_ones()) - i64::from(steps);
        while marked != 0 {
            let step = marked.trailing_zeros();
            let walked = walk(step, ups & ((1 << step) - 1));
            let up = ups >> step & 1 == 1;
            let draw = stream.draw();
            let stays = self.stays(stream, states.map(|k| k + walked), up, draw, b);
            for (state, stays) in states.iter_mut().zip(stays) {
                *state -= i64::from(stays) * (2 * i64::from(up) - 1);
            }
            marked &= marked - 1;
        }
        states.iter_mut().for_each(|state| *state += walk(64, ups));
    }

    /// A b such that no state within 64 steps of those given stays put with probability over 2^-b.
    ///
    /// Inside the window that probability is (k + 1 − c)/((k + 1)·q) going up and (c − k)/(c − k·p)
    /// going down. Where it is positive, its numerator is below `distance` and its denominator
    /// above c·q, which is above `room`.
    #[inline(always)]
    fn rarity(&self, bottom: i64, top: i64) -> u32 {
        let Self { centre, room, .. } = *self;
        let distance = ((top - centre).max(centre - bottom) + 66).cast_unsigned();

        if room < distance || bottom - 64 < self.window.low || top + 64 > self.window.high {
            return 0;
        }
        let b = room.ilog2() - distance.ilog2();
        b - u32::from(distance << b > room)
    }

    /// Which of `states` stay put, for V = 2^-b times the variate that `draw` starts.
    ///
    /// Each side of the module's inequalities is at most k + 1 or c. The unrevealed bits of V move a
    /// side by 2u of that, p or q by 3.1u, c by 7u and the roundings by 4u, so the two sides'
    /// difference is within 17u·(k + 1 + c). The margin is 64u·(top + 1 + c).
    #[inline(always)]
    fn stays(&self, stream: &Stream, states: States, up: bool, draw: Draw, b: u32) -> [bool; 3] {
        let v = (draw.word >> 12).cast_signed() as f64 * pow2(-52 - i64::from(b));
        // The direction is a coin toss, so an index serves better than a branch.
        let rising = 1.0 - v * self.q;
        let (slope, offset, edge) = [
            (v * self.p - 1.0, self.c * (1.0 - v), self.window.low),
            (rising, rising - self.c, self.window.high),
        ][usize::from(up)];
        let margin = ((states[2] + 1) as f64 + self.c) * pow2(-47);
        let excess = states.map(|k| slope * k as f64 + offset);
        let settled = |i: usize| (states[i] == edge) | (excess[i].abs() > margin);
        if stream.kernel().filters() & settled(0) & settled(1) & settled(2) {
            return std::array::from_fn(|i| (states[i] == edge) | (excess[i] > 0.0));
        }
        states.map(|k| k == edge || self.stays_exactly(stream, k, up, draw, b))
    }

    #[cold]
    fn stays_exactly(&self, stream: &Stream, k: i64, up: bool, draw: Draw, b: u32) -> bool {
        let (k, p) = (UBig::from(k.cast_unsigned()), counted(self.given, self.flipped));
        let odds = &p / (RBig::ONE - &p);
        let alpha = if up {
            RBig::from(&self.trials - &k) / (&k + 1u8) * odds
        } else {
            RBig::from(k.clone()) / (&self.trials - &k + 1u8) / odds
        };
        stream.uniform(draw).is_below(&((RBig::ONE - alpha) * (UBig::ONE << b as usize)))
    }
}

/// The probability of what the chain counts.
fn counted(given: Probability, flipped: bool) -> RBig {
    if flipped { RBig::ONE - given.exact() } else { given.exact() }
}

#[cfg(test)]
mod tests;
