//! Thinning: a candidate is kept with probability (its own probability) / (the envelope).

use super::{Pair, Reduction, Sieve, Sifted};
use crate::cast::{floor_u64, leading_fraction};
use crate::distribution::Cells;
use crate::kernel::Kernel;
use crate::number::rational::ratio;
use crate::number::{Estimate, pow2};
use crate::random::{Address, Purpose, Stream, find, room};

/// Buffers for thinning a batch, reused from tile to tile.
#[derive(Default)]
pub(crate) struct Scratch {
    verdicts: Vec<Verdict>,
    doubts: Doubts,
}

/// The candidates that the floor alone did not accept, so that their probabilities are needed.
#[derive(Default)]
struct Doubts {
    places: Vec<usize>,
    pairs: Vec<Pair>,
    words: Vec<u64>,
    estimates: Vec<Estimate>,
    verdicts: Vec<Verdict>,
}

/// What a filter says of a candidate.
#[derive(Clone, Copy, Default, PartialEq)]
enum Verdict {
    Drop,
    Keep,
    #[default]
    Open,
}

/// Thins the candidates of one tile. Each uses exactly one draw, whichever test decides it.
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

    /// Writes the edges among some `cells` of a block into `pairs`, and returns how many they are.
    #[inline]
    pub(crate) fn edges(
        &mut self,
        block: usize,
        start: u128,
        cells: Cells,
        [floor, envelope]: [f64; 2],
        pairs: &mut [Pair],
    ) -> usize {
        let (model, kernel) = (self.model, self.stream.kernel());
        let sieve = Sieve { kernel, start, cells, words: self.stream.peek(cells.len()), envelope };
        if let Some(Sifted { spent, kept }) =
            kernel.filters().then(|| model.sift(block, sieve, pairs)).flatten()
        {
            self.stream.skip(spent);
            return kept;
        }
        let placed = model.place(kernel, block, start, cells, pairs);
        self.thin(&mut pairs[..placed], envelope, floor)
    }

    /// Moves the `candidates` that are kept to the front, in order, and returns how many they are.
    pub(crate) fn thin(&mut self, candidates: &mut [Pair], envelope: f64, floor: f64) -> usize {
        let kernel = self.stream.kernel();
        let Scratch { verdicts, doubts } = &mut *self.scratch;
        let (words, verdicts) =
            (self.stream.peek(candidates.len()), room(verdicts, candidates.len()));
        if kernel.filters() {
            doubts.filter(self.model, kernel, candidates, words, [floor, envelope], verdicts);
        } else {
            verdicts.fill(Verdict::Open);
        }
        // Unlike a search, these folds vectorise.
        if verdicts.iter().fold(false, |any, &verdict| any | (verdict == Verdict::Open)) {
            for (place, verdict) in verdicts.iter_mut().enumerate() {
                if *verdict == Verdict::Open {
                    let draw = self.stream.draw_ahead(place);
                    let chance = self.model.chance(candidates[place]);
                    let kept = chance.exceeds(&mut self.stream.uniform(draw), &ratio(envelope));
                    *verdict = if kept { Verdict::Keep } else { Verdict::Drop };
                }
            }
        }
        self.stream.skip(candidates.len());
        if verdicts.iter().fold(true, |all, &verdict| all & (verdict == Verdict::Keep)) {
            return candidates.len();
        }
        let mut kept = 0;
        for (place, &verdict) in verdicts[..candidates.len()].iter().enumerate() {
            candidates[kept] = candidates[place];
            kept += verdict as usize;
        }
        kept
    }
}

impl Doubts {
    /// Sets each candidate's verdict. A word below `sure` means U < floor/envelope, since the
    /// factor 1 − 2^-50 outweighs the two roundings. Such a candidate is kept without a look at its
    /// parameters.
    fn filter(
        &mut self,
        model: &dyn Reduction,
        kernel: Kernel,
        candidates: &[Pair],
        all_words: &[u64],
        [floor, envelope]: [f64; 2],
        all_verdicts: &mut [Verdict],
    ) {
        let Self { places, pairs, words, estimates, verdicts } = self;
        let mut judge = |pairs: &[Pair], words: &[u64], verdicts: &mut [Verdict]| {
            let estimates = room(estimates, pairs.len());
            model.estimate(kernel, pairs, estimates);
            compare(kernel, words, envelope, estimates, verdicts);
        };
        let sure = floor_u64(floor / envelope * (1.0 - pow2(-50)) * pow2(64));
        if sure == 0 {
            return judge(candidates, all_words, all_verdicts);
        }
        all_verdicts.fill(Verdict::Keep);
        places.clear();
        find(kernel, all_words, |word| word >= sure, places);
        if places.is_empty() {
            return;
        }
        let count = places.len();
        let (pairs, words, verdicts) =
            (room(pairs, count), room(words, count), room(verdicts, count));
        for (doubt, &place) in places.iter().enumerate() {
            (pairs[doubt], words[doubt]) = (candidates[place], all_words[place]);
        }
        judge(pairs, words, verdicts);
        places.iter().zip(verdicts).for_each(|(&place, verdict)| all_verdicts[place] = *verdict);
    }
}

/// U·`envelope`, for the U that starts with `word`. From 52 bits of U it is within 3u·envelope; the
/// bound used is 8u·envelope, which also covers the 2^-1000 that a model's estimate may leave out.
#[inline(always)]
pub(crate) fn bar(word: u64, envelope: f64) -> Estimate {
    Estimate { value: leading_fraction(word) * envelope, error: envelope * pow2(-50) }
}

/// Compares each estimate with its [`bar`].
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
                *verdict = match bar(word, envelope).is_below(estimate) {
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
