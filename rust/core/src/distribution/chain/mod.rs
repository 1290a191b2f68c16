//! The paper's method: a Metropolis chain for the binomial, sampled by coupling from the past.
//!
//! In a [`step`] all states move the same way by at most 1, so they keep their order: once the top
//! and the bottom of the window have met, all have. Wilson's read-once protocol then gives the
//! stationary law exactly.

mod round;
mod step;

use std::ops::RangeInclusive;

use dashu_int::UBig;
use dashu_ratio::RBig;

use step::Barriers;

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

/// The steps taken at a time: one for each bit of a wide word.
const STRIDE: i64 = u128::BITS as i64;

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
    window: Window,
    /// The length of a round.
    steps: i64,
    /// For b = 1, 2, …, the states from which no step of a stride stays put with probability over
    /// 2^-b.
    calm: Vec<RangeInclusive<i64>>,
}

/// The random bits of a chain.
pub(crate) struct Bits {
    /// The steps' directions, and the leading bits of their uniforms.
    walk: Stream,
    /// The rest of the few uniforms that need more.
    uniforms: Stream,
}

impl Bits {
    pub(crate) fn new(address: Address) -> Self {
        Self {
            walk: Stream::new(address, Purpose::Walk),
            uniforms: Stream::new(address, Purpose::Steps),
        }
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
        Ok(Self { trials, given, flipped, p, q, c, window, steps, calm: calm(window, c, q) })
    }

    fn counted(&self) -> RBig {
        counted(self.given, self.flipped)
    }

    /// Starts from the end of one coalescing round, and returns the state just before the next.
    pub(crate) fn sample(&self, bits: &mut Bits) -> Result<UBig> {
        let mut state = (self.window.low == self.window.high).then_some(self.window.low);
        let barriers = &mut Barriers::new(self, &mut bits.uniforms);
        let count = loop {
            let [bottom, followed, top] = self.round(&mut bits.walk, barriers, state)?;
            match state {
                Some(before) if bottom == top => break UBig::from(before.cast_unsigned()),
                None if bottom < top => {}
                _ => state = Some(followed),
            }
        };
        Ok(if self.flipped { &self.trials - count } else { count })
    }
}

/// Inside the window a state k stays put with probability (k + 1 − c)/((k + 1)·q) going up, and
/// (c − k)/(c − k·p) going down. Where that is positive its denominator is above c·q, and so above
/// `room`; and its numerator is below the distance from k to `centre`, plus 2.
fn calm(window: Window, c: f64, q: f64) -> Vec<RangeInclusive<i64>> {
    let (centre, room) = (truncate_i64(c), truncate_i64(c * q) - 1);
    let reaches = (1..).map(|b| (room >> b) - 2).take_while(|&reach| reach >= STRIDE);
    let range = |reach: i64| {
        (centre - reach).max(window.low) + STRIDE..=(centre + reach).min(window.high) - STRIDE
    };
    reaches.map(range).collect()
}

/// The probability of what the chain counts.
fn counted(given: Probability, flipped: bool) -> RBig {
    if flipped { RBig::ONE - given.exact() } else { given.exact() }
}

#[cfg(test)]
mod tests;
