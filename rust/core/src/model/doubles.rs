//! Thinning for the models in which a pair's probability is a double, exactly.
//!
//! Their `quick_probabilities` gives that double for every pair.

use super::Model;
use crate::block::thinning::bar;
use crate::block::{Chance, Pair, Sieve, Sifted};
use crate::number::Estimate;
use crate::number::rational::ratio;
use crate::random::BATCH;

/// [`Reduction::chance`](crate::block::Reduction::chance), from the model's doubles.
pub(super) fn chance(model: &dyn Model, pair: Pair) -> Chance {
    let mut value = [0.0];
    model.quick_probabilities(&[pair], &mut value);
    Chance::Clamped(ratio(value[0]))
}

/// [`Reduction::estimate`](crate::block::Reduction::estimate), likewise. It has no error.
pub(super) fn estimate(model: &dyn Model, pairs: &[Pair], estimates: &mut [Estimate]) {
    let mut values = [0.0; BATCH];
    for (pairs, estimates) in pairs.chunks(BATCH).zip(estimates.chunks_mut(BATCH)) {
        model.quick_probabilities(pairs, &mut values[..pairs.len()]);
        for (estimate, &value) in estimates.iter_mut().zip(&values) {
            *estimate = Estimate { value, error: 0.0 };
        }
    }
}

/// [`Reduction::sift`](crate::block::Reduction::sift) of placed `pairs` with these `probabilities`.
///
/// The only error is that of the [`bar`], so about one draw in 2^49 is left open.
pub(super) fn sift(sieve: Sieve, probabilities: &[f64], pairs: &mut [Pair]) -> Option<Sifted> {
    let (mut kept, mut open) = (0, false);
    for (place, (&value, &word)) in probabilities.iter().zip(sieve.words).enumerate() {
        let keeps = bar(word, sieve.envelope).is_below(Estimate { value, error: 0.0 });
        pairs[kept] = pairs[place];
        kept += usize::from(keeps == Some(true));
        open |= keeps.is_none();
    }
    (!open).then_some(Sifted { spent: probabilities.len(), kept })
}
