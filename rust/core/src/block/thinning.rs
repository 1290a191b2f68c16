//! Thinning: a candidate is kept with probability (its own probability) / (the envelope).

use dashu_int::ops::BitTest;
use dashu_ratio::RBig;

use super::{Pair, Reduction};
use crate::cast::floor_u64;
use crate::number::interval::Interval;
use crate::number::rational::ratio;
use crate::number::{Estimate, pow2};
use crate::random::{Address, BATCH, Draw, Purpose, Stream, Uniform};

/// A pair's exact probability.
#[derive(Clone, Debug)]
pub enum Chance {
    /// This number, clamped to [0, 1].
    Clamped(RBig),
    /// 1 − e^−q for this q ≥ 0.
    Poisson(RBig),
}

impl Chance {
    pub(crate) fn to_f64(&self) -> f64 {
        match self {
            Self::Clamped(p) => p.to_f64().value().clamp(0.0, 1.0),
            // Shown to the user, and never part of a decision.
            Self::Poisson(q) => -(-q.to_f64().value()).exp_m1(),
        }
    }

    /// Whether U · `envelope` is below this probability.
    fn exceeds(&self, uniform: &mut Uniform, envelope: &RBig) -> bool {
        match self {
            Self::Clamped(p) => uniform.is_below(&(p / envelope)),
            // x < 1 − e^−q exactly when −q < ln(1 − x).
            Self::Poisson(q) => uniform.settle(|low, high, precision| {
                let precision = precision + (RBig::ONE / envelope).ceil().bit_len();
                let threshold = -Interval::of_ratio(q, precision);
                let [most, least] = [low, high].map(|u| RBig::ONE - u * envelope);
                if !least.is_zero() && threshold.precedes(&Interval::ln(&least, precision)) {
                    return Some(true);
                }
                Interval::ln(&most, precision).precedes(&threshold).then_some(false)
            }),
        }
    }
}

/// Room for thinning a batch, kept from tile to tile.
#[derive(Default)]
pub(crate) struct Scratch {
    /// The candidates that the floor did not settle: their places in the batch, and their pairs.
    places: Vec<usize>,
    pairs: Vec<Pair>,
    estimates: Vec<Estimate>,
    words: Vec<u64>,
    keep: Vec<bool>,
}

/// Thins the candidates of one tile. Each spends one draw, whatever settles it.
pub(crate) struct Thinning<'a> {
    model: &'a dyn Reduction,
    stream: Stream,
    scratch: &'a mut Scratch,
}

impl<'a> Thinning<'a> {
    pub(crate) fn new(
        model: &'a dyn Reduction,
        address: Address,
        scratch: &'a mut Scratch,
    ) -> Self {
        Self { model, stream: Stream::new(address, Purpose::Thinning), scratch }
    }

    /// Moves the `candidates` that are kept to the front, in order, and returns how many they are.
    ///
    /// A word below `sure` means U < floor/envelope, since the factor 1 − 2^-50 outweighs the two
    /// roundings. For the others, 52 bits of U times the envelope are within 3u·envelope of the
    /// real product; the bound used is 8u·envelope, which also covers the model's 2^-1000.
    pub(crate) fn thin(&mut self, candidates: &mut [Pair], envelope: f64, floor: f64) -> usize {
        let Self { model, stream, scratch } = self;
        let Scratch { places, pairs, estimates, words, keep } = scratch;
        let (kernel, first) = (stream.kernel(), stream.position());
        let sure = if kernel.filters() {
            floor_u64(floor / envelope * (1.0 - pow2(-50)) * pow2(64))
        } else {
            0
        };

        words.clear();
        while words.len() < candidates.len() {
            let more = stream.peek(candidates.len() - words.len());
            words.extend_from_slice(more);
            let count = more.len();
            stream.skip(count);
        }
        places.resize(BATCH, 0);
        let mut doubtful = 0;
        for (place, &word) in words.iter().enumerate() {
            places[doubtful] = place;
            doubtful += usize::from(word >= sure);
        }
        pairs.clear();
        pairs.extend(places[..doubtful].iter().map(|&place| candidates[place]));
        estimates.resize(doubtful, Estimate::default());
        model.estimate(kernel, pairs, estimates);

        keep.clear();
        keep.resize(candidates.len(), true);
        for (&place, &estimate) in places.iter().zip(estimates.iter()) {
            let word = words[place];
            let value = (word >> 12).cast_signed() as f64 * pow2(-52) * envelope;
            let filtered = Estimate { value, error: envelope * pow2(-50) }.is_below(estimate);
            keep[place] = filtered.filter(|_| kernel.filters()).unwrap_or_else(|| {
                let mut uniform = stream.uniform(Draw { word, index: first + place as u64 });
                model.chance(candidates[place]).exceeds(&mut uniform, &ratio(envelope))
            });
        }
        let mut kept = 0;
        for (place, &keep) in keep.iter().enumerate() {
            candidates[kept] = candidates[place];
            kept += usize::from(keep);
        }
        kept
    }
}

#[cfg(test)]
mod tests;
