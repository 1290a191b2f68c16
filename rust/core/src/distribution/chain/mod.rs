//! The paper's method: a Metropolis chain for the binomial, sampled by coupling from the past.
//!
//! The paper is Antonio Blanca and Milena Mihail, *Efficient Generation ε-close to G(n,p) and
//! Generalizations*, [arXiv:1204.5834](https://arxiv.org/abs/1204.5834), section 2.1.
//!
//! | In the paper | Here |
//! |---|---|
//! | The interval I and Fact 1 | [`Window`] |
//! | The chain (3), with α⁺ and α⁻ | [`step`] |
//! | The coupling (4) of the two ends of I | [`round`], where all states take the same steps |
//! | Lemma 4, which stops where the ends meet | [`Chain::sample`], as that state is not stationary |
//!
//! In a step all states move the same way by at most 1, so they keep their order: once the top and
//! the bottom of the window have met, all have. Wilson's read-once protocol then gives the
//! stationary law exactly.
//!
//! The rest only makes the steps fast. [`leg`] reads them from random words, [`marks`] lists those
//! that may hold a state back, and [`filter`] decides these in floating point.

mod filter;
mod leg;
mod marks;
mod round;
mod step;

use dashu_int::UBig;
use dashu_ratio::RBig;

use filter::Scratch;
use leg::Reader;

use super::epsilon::Epsilon;
use super::window::Window;
use crate::cast::truncate_i64;
use crate::error::{Error, Result};
use crate::number::pow2;
use crate::number::probability::Probability;
use crate::number::rational::Double;
use crate::number::scaled::Scaled;
use crate::random::{Address, Purpose, Stream};

/// The largest variance accepted. A draw takes about 60 steps per unit of variance.
const MAX_VARIANCE: f64 = pow2(30);

/// How many words of the walk are computed at a time. A leg ends with them, and has a fixed cost.
/// More would not fit in the first-level cache.
const WALK_WORDS: u64 = 1 << 11;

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
    /// (N + 1)·p, within 7u + 2^-1022.
    c: f64,
    /// ⌊c⌋.
    centre: i64,
    /// An integer below c·q, which is about the variance.
    room: i64,
    window: Window,
    /// The number of steps in a round.
    steps: i64,
}

/// The random bits of a chain, and buffers for reading them.
pub(crate) struct Bits {
    /// The steps' directions, and the leading bits of their uniforms.
    walk: Stream,
    /// The rest of the uniforms of the marked steps.
    uniforms: Stream,
    reader: Box<Reader>,
    scratch: Box<Scratch>,
}

impl Bits {
    pub(crate) fn new(address: Address) -> Self {
        Self {
            walk: Stream::new(address, Purpose::Walk).with_refills_of(WALK_WORDS),
            uniforms: Stream::new(address, Purpose::Steps),
            reader: Box::default(),
            scratch: Box::default(),
        }
    }

    /// Switches to another tile's streams, reusing the buffers.
    pub(crate) fn restart(&mut self, address: Address) {
        self.walk.restart(address);
        self.uniforms.restart(address);
    }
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
        let steps = truncate_i64(steps) + 1;
        let c = mean + p;
        let (centre, room) = (truncate_i64(c), truncate_i64(c * q) - 1);
        Ok(Self { trials, given, flipped, p, q, c, centre, room, window, steps })
    }

    fn counted(&self) -> RBig {
        counted(self.given, self.flipped)
    }

    /// Starts from the end of one coalescing round, and returns the state just before the next.
    pub(crate) fn sample(&self, bits: &mut Bits) -> Result<UBig> {
        let mut state = (self.window.low == self.window.high).then_some(self.window.low);
        let count = loop {
            let [bottom, followed, top] = self.round(bits, state)?;
            match state {
                Some(before) if bottom == top => break UBig::from(before.cast_unsigned()),
                None if bottom < top => {}
                _ => state = Some(followed),
            }
        };
        Ok(if self.flipped { &self.trials - count } else { count })
    }
}

/// The exact probability of the outcome that the chain counts: p, or 1 − p if `flipped`.
fn counted(given: Probability, flipped: bool) -> RBig {
    if flipped { RBig::ONE - given.exact() } else { given.exact() }
}

#[cfg(test)]
mod tests;
