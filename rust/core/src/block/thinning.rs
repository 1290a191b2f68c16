//! Thinning: a candidate is kept with probability (its own probability) / (the envelope).

use super::{Pair, Reduction};
use crate::cast::{floor_u64, leading_fraction};
use crate::kernel::Kernel;
use crate::number::rational::ratio;
use crate::number::{Estimate, pow2};
use crate::random::{Address, BATCH, Draw, Purpose, Stream};

/// Room for thinning a batch, kept from tile to tile.
#[derive(Default)]
pub(crate) struct Scratch {
    /// The candidates that the floor did not settle, and their words.
    pairs: Vec<Pair>,
    words: Vec<u64>,
    estimates: Vec<Estimate>,
}

/// What a filter says of a candidate.
#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Drop,
    Keep,
    Open,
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
    pub(crate) fn thin(&mut self, candidates: &mut [Pair], envelope: f64, floor: f64) -> usize {
        let (first, mut words) = (self.stream.position(), [0; BATCH]);
        let words = &mut words[..candidates.len()];
        self.stream.fill(words);
        let verdicts = &mut [Verdict::Open; BATCH][..candidates.len()];
        if self.stream.kernel().filters() {
            self.filter(candidates, words, [envelope, floor], verdicts);
        }
        let mut kept = 0;
        for (place, &verdict) in verdicts.iter().enumerate() {
            let pair = candidates[place];
            candidates[kept] = pair;
            kept += match verdict {
                Verdict::Open => self
                    .refine(
                        pair,
                        Draw { word: words[place], index: first + place as u64 },
                        envelope,
                    )
                    .into(),
                settled => settled as usize,
            };
        }
        kept
    }

    /// A word below `sure` means U < floor/envelope, since the factor 1 − 2^-50 outweighs the two
    /// roundings. Such a candidate is kept without a look at its parameters.
    fn filter(
        &mut self,
        candidates: &[Pair],
        all_words: &[u64],
        [envelope, floor]: [f64; 2],
        verdicts: &mut [Verdict],
    ) {
        let (kernel, Scratch { pairs, words, estimates }) =
            (self.stream.kernel(), &mut *self.scratch);
        let sure = floor_u64(floor / envelope * (1.0 - pow2(-50)) * pow2(64));
        let mut judge = |pairs: &[Pair], words: &[u64], verdicts: &mut [Verdict]| {
            estimates.resize(pairs.len(), Estimate::default());
            self.model.estimate(kernel, pairs, estimates);
            compare(kernel, words, envelope, estimates, verdicts);
        };
        if sure == 0 {
            return judge(candidates, all_words, verdicts);
        }
        let (mut places, mut doubtful) = ([0u16; BATCH], 0);
        for (place, &word) in (0..).zip(all_words) {
            places[doubtful % BATCH] = place;
            doubtful += usize::from(word >= sure);
        }
        let places = places[..doubtful].iter().map(|&place| usize::from(place));
        pairs.clear();
        pairs.extend(places.clone().map(|place| candidates[place]));
        words.clear();
        words.extend(places.clone().map(|place| all_words[place]));
        let mut judged = [Verdict::Open; BATCH];
        judge(pairs, words, &mut judged);
        verdicts.fill(Verdict::Keep);
        places.zip(judged).for_each(|(place, verdict)| verdicts[place] = verdict);
    }

    #[cold]
    fn refine(&self, pair: Pair, draw: Draw, envelope: f64) -> bool {
        self.model.chance(pair).exceeds(&mut self.stream.uniform(draw), &ratio(envelope))
    }
}

/// Compares U·`envelope` with each estimate. From 52 bits of U that product is within 3u·envelope;
/// the bound used is 8u·envelope, which also covers the 2^-1000 that an estimate may leave out.
fn compare(
    kernel: Kernel,
    words: &[u64],
    envelope: f64,
    estimates: &[Estimate],
    verdicts: &mut [Verdict],
) {
    kernel.run(
        #[inline(always)]
        move |_| {
            for ((verdict, &word), &estimate) in verdicts.iter_mut().zip(words).zip(estimates) {
                let product = Estimate {
                    value: leading_fraction(word) * envelope,
                    error: envelope * pow2(-50),
                };
                *verdict = match product.is_below(estimate) {
                    Some(false) => Verdict::Drop,
                    Some(true) => Verdict::Keep,
                    None => Verdict::Open,
                };
            }
        },
    );
}

#[cfg(test)]
mod tests;
