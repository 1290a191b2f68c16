//! A round: the same steps, applied to the two ends of the window and to a state between them.
//!
//! It goes a [leg](super::leg) at a time. Each stride uses the greatest b that its states allow.

use std::ops::RangeInclusive;

use super::leg::STRIDE;
use super::{Bits, Chain, States};
use crate::error::Result;
use crate::system::interrupt;

/// Further than any state moves in a leg.
const FAR: i64 = 1 << 30;

impl Chain<'_> {
    /// Runs one round. If it follows a state, it ends with the stride in which the ends meet.
    pub(super) fn round(&self, bits: &mut Bits, followed: Option<i64>) -> Result<States> {
        let mut states = [self.window.low, followed.unwrap_or(self.window.low), self.window.high];
        let is_over = |[bottom, _, top]: States| followed.is_some() && bottom == top;
        let (mut left, mut longest, mut b, mut legs) = (self.steps, i64::MAX, 0, 0);
        while left > 0 && !is_over(states) {
            interrupt::check_at(legs)?;
            legs += 1;
            let moves;
            (b, moves) = self.zeros(states, b);
            let leg = bits.reader.read(&mut bits.walk, b, left.min(longest), moves);
            let after = self.step_all(states, leg.marks, b, bits);
            if is_over(after) && leg.strides > 1 {
                // The next draw's bits start where the ends met, so go back and find that stride.
                longest = STRIDE;
                continue;
            }
            bits.walk.skip(2 * (b + 1) * leg.strides);
            bits.uniforms.skip(leg.marks);
            states = after.map(|k| k + i64::from(leg.way));
            left -= STRIDE * leg.strides as i64;
        }
        Ok(states)
    }

    /// The greatest b for which `states` are calm, found from a `guess`. It stays the greatest
    /// while each state has moved by an amount in the range returned.
    #[inline]
    fn zeros(&self, [bottom, _, top]: States, guess: usize) -> (usize, RangeInclusive<i32>) {
        // The least and the greatest move after which both ends are calm.
        let moves = |b| match b {
            0 => Some([-FAR, FAR]),
            _ => self.calm(b).map(|calm| [calm.start() - bottom, calm.end() - top]),
        };
        let mut b = guess;
        let [least, most] = loop {
            let [least, most] = moves(b).expect("no greater than one that has a range");
            match moves(b + 1) {
                _ if least > 0 || most < 0 => b -= 1,
                None => break [least, most],
                Some([rise, fall]) if rise <= 0 && fall >= 0 => b += 1,
                // The end that lies further outside the next range must stay outside it.
                Some([rise, fall]) if rise > -fall => break [least, most.min(rise - 1)],
                Some([_, fall]) => break [least.max(fall + 1), most],
            }
        };
        let narrow = |x: i64| i32::try_from(x).expect("within the width of a window");
        (b, narrow(least)..=narrow(most))
    }

    /// The states from which no step of a stride stays put with probability over 2^-b, for b ≥ 1.
    /// The ranges shrink as b grows, until there is none.
    ///
    /// Inside the window a state k stays put with probability (k + 1 − c)/((k + 1)·q) going up, and
    /// (c − k)/(c − k·p) going down. Where that is positive its denominator is above c·q, and so
    /// above `room`; and its numerator is below the distance from k to `centre`, plus 2.
    #[inline]
    pub(super) fn calm(&self, b: usize) -> Option<RangeInclusive<i64>> {
        let Self { centre, room, window, .. } = *self;
        let reach = (room >> b) - 2;
        let (low, high) = ((centre - reach).max(window.low), (centre + reach).min(window.high));
        (reach >= STRIDE).then_some(low + STRIDE..=high - STRIDE)
    }
}
