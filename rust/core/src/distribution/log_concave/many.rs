//! Many draws from one law, whose trials are read and filtered a batch at a time.
//!
//! One at a time, a trial costs two branches that no CPU can predict. The draws are the same either
//! way.

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};

use super::LogConcave;
use super::parabola::Parabola;
use crate::cast::{floor_u64, index, low_u32};
use crate::error::Result;
use crate::number::Estimate;
use crate::number::log::{Fused, ln_uniform};
use crate::random::{BATCH, Draw, Stream, find, marks, room};
use crate::system::interrupt;

/// The widest law that has a table. For wider ones the parabola settles nearly every trial.
const TABLED_WIDTH: u32 = 128;

/// A table holds the proposals with j below this.
const TABLED_STEPS: u32 = 10;

/// The threshold of a proposal outside the support: it stands for ln 0.
const NEVER: Estimate = Estimate { value: f64::MIN, error: 0.0 };

/// A threshold with infinite error, which leaves the trial to the exact test.
const UNKNOWN: Estimate = Estimate { value: 0.0, error: f64::INFINITY };

/// The most trials in a batch of words. Each takes at least three words.
const TRIALS: usize = BATCH / 2;

impl LogConcave {
    /// Passes the next `count` results of [`sample`](Self::sample) to `take`.
    pub(crate) fn sample_many(
        &self,
        stream: &mut Stream,
        count: u64,
        take: &mut dyn FnMut(UBig),
    ) -> Result<()> {
        let width = u32::try_from(&self.width).ok().filter(|_| stream.kernel().filters());
        let mut batch = width.filter(|_| count > 1).map(|width| Trials::new(self, width, count));
        let mut left = count;
        while left > 0 {
            interrupt::check()?;
            let mut keep = |x: IBig| take((self.mode.as_ibig() + x).unsigned_abs());
            let first = stream.position();
            let spent = batch.as_mut().map_or(0, |trials| trials.filter(stream));
            for trial in batch.iter().flat_map(Trials::hopeful) {
                let draw = Draw { word: trial.word, index: first + trial.place as u64 };
                if left > 0 && (trial.sure || self.keeps(stream, draw, &trial.x.into(), trial.j)) {
                    keep(trial.x.into());
                    left -= 1;
                }
            }
            stream.skip(spent);
            if spent == 0
                && let Some(x) = self.trial(stream)
            {
                keep(x);
                left -= 1;
            }
        }
        Ok(())
    }
}

/// A trial that the filters did not drop.
struct Hopeful {
    x: i64,
    j: u32,
    /// The first word of its uniform, and that word's place in the batch.
    word: u64,
    place: usize,
    sure: bool,
}

/// The filters of one law, and their results for the current batch.
struct Trials {
    width: u64,
    parabola: Parabola,
    /// For a narrow law, the thresholds of the likely proposals, indexed as in [`proposal`].
    table: Vec<Estimate>,
    /// Quick rejection limits, by distance from the mode: a uniform whose word exceeds the cut is
    /// above the thresholds on both sides. The last cut rejects nothing, and serves all greater
    /// distances.
    cuts: Vec<u64>,
    /// For each trial that passed its cut, the positions of its first word and of its uniform.
    places: Box<[[u32; 2]; TRIALS]>,
    /// For the same trials: the encoded [`proposal`], j, uniform, threshold and verdict.
    slots: Vec<u64>,
    steps: Vec<u32>,
    words: Vec<u64>,
    thresholds: Vec<Estimate>,
    verdicts: Vec<Option<bool>>,
    /// The indices of the trials that the filter did not reject.
    hopeful: Vec<usize>,
}

impl Trials {
    fn new(law: &LogConcave, width: u32, draws: u64) -> Self {
        let tabled = width <= TABLED_WIDTH && draws >= 8 * u64::from(width);
        let threshold = |slot: u32| {
            let x = proposal(slot.into()).into();
            law.moved(&x).map_or(NEVER, |moved| law.estimate(&x, &moved, slot / 2 / width))
        };
        let slots = if tabled { 2 * TABLED_STEPS * width } else { 0 };
        let table: Vec<_> = (0..slots).map(threshold).collect();
        let cuts = table.chunks(2).map(|sides| cut(sides[0]).max(cut(sides[1])));
        let (slots, steps, words, thresholds, verdicts, hopeful) = Default::default();
        Self {
            width: width.into(),
            parabola: Parabola::new(&law.factors, law.slope),
            cuts: cuts.chain([u64::MAX]).collect(),
            table,
            places: Box::new([[0; 2]; _]),
            slots,
            steps,
            words,
            thresholds,
            verdicts,
            hopeful,
        }
    }

    /// Filters the upcoming trials in `stream`, without advancing it. Returns how many words they
    /// take.
    fn filter(&mut self, stream: &mut Stream) -> usize {
        let kernel = stream.kernel();
        let spent = kernel.run(
            #[inline(always)]
            |fused| {
                let words = stream.peek(BATCH);
                let (spent, count) = self.read(words);
                self.judge(words, count, fused);
                spent
            },
        );
        self.hopeful.clear();
        find(kernel, &self.verdicts, |verdict| verdict != Some(false), &mut self.hopeful);
        spent
    }

    /// Reads the trials at the start of `words`, up to any that is not of the usual form: one word
    /// for its side and j, a few until one is below the width, and a uniform. Returns how many
    /// words they take, and how many of them pass their cut.
    #[inline(always)]
    fn read(&mut self, words: &[u64]) -> (usize, usize) {
        let (width, mask) = (self.width, self.width.next_power_of_two() - 1);
        let (cuts, last) = (&self.cuts[..], self.cuts.len().checked_sub(1).expect("a last cut"));
        let (places, mut spent, mut count) = (&mut *self.places, 0, 0);
        while let Some(window) = words[spent..].first_chunk::<64>() {
            let (below, mut at) = (marks(window, |word| word & mask < width) >> 1, 0);
            loop {
                let (first, within) =
                    (window[at], at + 1 + (below >> at).trailing_zeros() as usize);
                if within >= 62 || first <= 1 {
                    break;
                }
                let distance = u64::from(first.leading_zeros()) * width + (window[within] & mask);
                places[count % TRIALS] = [at, within + 1].map(|x| low_u32((spent + x) as u64));
                count += usize::from(window[within + 1] <= cuts[index(distance.min(last as u64))]);
                at = within + 2;
            }
            if at == 0 {
                break;
            }
            spent += at;
        }
        (spent, count)
    }

    /// Compares the uniforms of the first `count` trials with their thresholds.
    #[inline(always)]
    fn judge(&mut self, all_words: &[u64], count: usize, fused: Fused) {
        let (width, mask) = (self.width, self.width.next_power_of_two() - 1);
        let (slots, steps) = (room(&mut self.slots, count), room(&mut self.steps, count));
        let (words, thresholds) = (room(&mut self.words, count), room(&mut self.thresholds, count));
        for (trial, &[at, uniform]) in self.places[..count].iter().enumerate() {
            let (first, within) = (all_words[at as usize], all_words[uniform as usize - 1] & mask);
            (steps[trial], words[trial]) = (first.leading_zeros(), all_words[uniform as usize]);
            slots[trial] = 2 * (u64::from(steps[trial]) * width + within) + (first & 1);
        }
        let (parabola, table) = (self.parabola, &self.table[..]);
        if table.is_empty() {
            for ((threshold, &slot), &j) in thresholds.iter_mut().zip(&*slots).zip(&*steps) {
                *threshold = parabola.threshold(proposal(slot) as f64, j.into());
            }
        } else {
            for (threshold, &slot) in thresholds.iter_mut().zip(&*slots) {
                *threshold = *table.get(index(slot)).unwrap_or(&UNKNOWN);
            }
        }
        self.verdicts.resize(count, None);
        for ((verdict, &word), &threshold) in
            self.verdicts.iter_mut().zip(&*words).zip(&*thresholds)
        {
            *verdict = ln_uniform(word, fused).is_below(threshold);
        }
    }

    fn hopeful(&self) -> impl Iterator<Item = Hopeful> {
        self.hopeful.iter().map(|&trial| Hopeful {
            x: proposal(self.slots[trial]),
            j: self.steps[trial],
            word: self.words[trial],
            place: self.places[trial][1] as usize,
            sure: self.verdicts[trial].is_some(),
        })
    }
}

/// A word above 2^(64 − z) − 1 means ln U ≥ −z·ln 2. As 0.7 exceeds ln 2 by far more than the
/// roundings, that is above the threshold.
fn cut(threshold: Estimate) -> u64 {
    u64::MAX >> floor_u64(-(threshold.value + threshold.error) / 0.7).min(63)
}

/// Decodes a proposal x from `slot`: twice the distance from the mode, plus 1 on the upper side.
#[inline(always)]
fn proposal(slot: u64) -> i64 {
    ((slot >> 1) ^ (slot & 1).wrapping_sub(1)).cast_signed()
}
