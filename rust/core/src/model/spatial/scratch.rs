//! The steps that both filters take with a batch: measuring its candidates, and keeping some.

use std::cell::RefCell;

use super::candidates::{Candidates, LANES, Numbering, Values};
use super::grid::Strips;
use super::order::Order;
use super::space::{Space, gap};
use crate::block::Pair;
use crate::random::{BATCH, marks, ones};

/// Room for the work on one batch.
#[repr(C, align(64))]
pub(super) struct Scratch {
    pub(super) measures: Values<f64>,
    pub(super) doubles: Values<f64>,
    pub(super) singles: Values<f32>,
    pub(super) halves: Values<i32>,
    pub(super) strips: Strips,
    pub(super) candidates: Candidates,
}

thread_local! {
    static SCRATCH: RefCell<Box<Scratch>> = RefCell::new(Box::new(Scratch {
        measures: [0.0; BATCH + LANES],
        doubles: [0.0; BATCH + LANES],
        singles: [0.0; BATCH + LANES],
        halves: [0; BATCH + LANES],
        strips: Strips::new(),
candidates: Candidates::new(),
    }));
}

/// Lends this thread's scratch to `work`, since a new one would have to be cleared for each batch.
pub(super) fn with_scratch<T>(work: impl FnOnce(&mut Scratch) -> T) -> T {
    SCRATCH.with_borrow_mut(|scratch| work(scratch))
}

impl Scratch {
    /// Writes each candidate's measure. It is within (D + 4)u if it is in the safe range.
    #[inline(always)]
    pub(super) fn measure(&mut self, space: &Space, order: &Order) {
        let Self { candidates, measures, doubles, .. } = self;
        let padded = candidates.padded();
        for (axis, (coordinates, &half)) in order.axes.iter().zip(&space.halves).enumerate() {
            let gaps = if axis == 0 { &mut *measures } else { &mut *doubles };
            if half == f64::INFINITY {
                candidates.gather(coordinates, gaps, |a, b| (a - b).abs());
            } else {
                candidates.gather(coordinates, gaps, |a, b| gap(a, b, half));
            }
            if axis > 0 {
                space.add_gaps(&mut measures[..padded], &doubles[..padded]);
            } else if space.degree() == 2 {
                measures[..padded].iter_mut().for_each(|gap| *gap *= *gap);
            }
        }
    }
}

/// Writes the pairs whose score is positive, and those whose score is NaN if `settle` keeps them.
/// Returns how many they are, unless `settle` cannot tell.
#[inline(always)]
pub(super) fn keep<T: Copy + PartialOrd + From<i8>>(
    candidates: &Candidates,
    numbering: Numbering,
    scores: &mut Values<T>,
    pairs: &mut [Pair],
    settle: &dyn Fn(usize, Pair) -> Option<bool>,
) -> Option<usize> {
    let (zero, count) = (T::from(0), candidates.count);
    let is_open = |score: &T| score.partial_cmp(score).is_none();
    // Unlike a search, this fold vectorises.
    if scores[..count].iter().fold(false, |any, score| any | is_open(score)) {
        for (place, score) in scores[..count].iter_mut().enumerate().filter(|(_, x)| is_open(x)) {
            *score = T::from(settle(place, numbering.pair(candidates.slots(place)))?.into());
        }
    }
    let mut kept = 0;
    for (first, scores) in (0..count).step_by(64).zip(scores.as_chunks::<64>().0) {
        let valid = u64::MAX >> 64usize.saturating_sub(count - first);
        for lane in ones(&[marks(scores, |score| score > zero) & valid]) {
            pairs[kept] = numbering.pair(candidates.slots(first + lane));
            kept += 1;
        }
    }
    Some(kept)
}
