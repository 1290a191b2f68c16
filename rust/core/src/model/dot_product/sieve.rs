//! Placing and thinning in one pass. The sketch judges pairs of places, and only the pairs that it
//! keeps or leaves undecided are mapped to vertices.

use super::DotProduct;
use super::sketch::Sketch;
use crate::block::thinning::bar;
use crate::block::{Pair, Sieve, Sifted};
use crate::model::weighted::WeightedBlocks;
use crate::number::Estimate;
use crate::random::{BATCH, marks, ones};

impl DotProduct {
    /// The sketch, if it is valid under this `envelope`. Its error bound needs an envelope that
    /// bounds the product of the norms, which one capped at 1 may not.
    pub(super) fn sketch_under(&self, envelope: f64) -> Option<(&Sketch, &WeightedBlocks)> {
        self.envelope.sketch().filter(|_| envelope < 1.0)
    }

    /// [`Reduction::sift`](crate::block::Reduction::sift).
    pub(super) fn sift_by_sketch(
        &self,
        block: usize,
        Sieve { kernel, start, cells, words, envelope }: Sieve,
        pairs: &mut [Pair],
    ) -> Option<Sifted> {
        let (sketch, blocks) = self.sketch_under(envelope)?;
        let spent = blocks.places(block).place(kernel, start, cells, pairs);
        if blocks.has_barred_loop(pairs) {
            return None;
        }
        // Subtract U·envelope from each estimate. The sign of the result is certain beyond the
        // margin. The sketch's bound has 2^-13 of the envelope to spare, for the error of
        // U·envelope and a rounding.
        let (excesses, margin) = (&mut [0.0; BATCH][..spent], sketch.error(envelope));
        sketch.estimate(kernel, pairs, excesses);
        let (mut kept, mut doubted) = ([0; BATCH / 64], [0; BATCH / 64]);
        kernel.run(
            #[inline(always)]
            |_| {
                for (excess, &word) in excesses.iter_mut().zip(words) {
                    *excess -= bar(word, envelope).value;
                }
                for (number, excesses) in excesses.chunks(64).enumerate() {
                    kept[number] = marks(excesses, |excess| excess > margin);
                    doubted[number] = marks(excesses, |excess| excess.abs() <= margin);
                }
            },
        );

        let mut doubts = Vec::with_capacity(32);
        doubts.extend(ones(&doubted).map(|place| pairs[place]));
        let mut estimates = vec![Estimate::default(); doubts.len()];
        blocks.name(kernel, &mut doubts);
        self.filter(kernel, &doubts, &mut estimates);
        for (place, estimate) in ones(&doubted).zip(estimates) {
            let keeps = bar(words[place], envelope).is_below(estimate)?;
            kept[place / 64] |= u64::from(keeps) << (place % 64);
        }

        let kept = ones(&kept).fold(0, |count, place| {
            pairs[count] = pairs[place];
            count + 1
        });
        blocks.name(kernel, &mut pairs[..kept]);
        Some(Sifted { spent, kept })
    }
}
