//! A quicker filter for threshold graphs in up to three dimensions, on coordinates of 32 bits.
//!
//! Each axis is cut into 2^32 steps around its period, or 2^30 across its points, so a wrapping
//! difference of two codes is their gap. Lengths are `f32`s, counted in the longest of the steps.

use std::array::from_fn;

use super::Metric;
use super::candidates::{LANES, Numbering, Run};
use super::law::Law;
use super::order::{Order, WHAT, extremes, in_parts};
use super::space::{greater, lesser};
use crate::block::Pair;

use crate::cast::{BIAS, low_u32, nearest_f32, whole};
use crate::error::Result;
use crate::kernel::Kernel;
use crate::number::pow2;
use crate::random::{BATCH, ones};
use crate::system::memory;

/// The grid is used only if a typical vertex's range is at least this many steps.
const LEAST_REACH: f64 = 256.0;

/// The strips of a batch: the slots of each one's first pair, and the scores of its pairs.
pub(super) struct Strips {
    scores: [[f32; LANES]; BATCH],
    corners: [[u32; 2]; BATCH],
    /// The [`marks`] of each 32 scores.
    marks: [u32; BATCH * LANES / 32],
}

impl Strips {
    pub(super) fn new() -> Self {
        Self {
            scores: [[0.0; LANES]; BATCH],
            corners: [[0; 2]; BATCH],
            marks: [0; BATCH * LANES / 32],
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Grid {
    /// For each axis, the code of each slot, and the length of a step.
    axes: Vec<(Vec<u32>, f32)>,
    is_euclidean: bool,
    /// A pair is an edge if its distance is at most both `radius` and the product of its `reaches`.
    radius: f32,
    reaches: Vec<f32>,
}

impl Grid {
    /// The grid for a law whose edges have a measure of at most `limit` and, if there are
    /// `reaches`, at most their product. Returns `None` if it would be too coarse, as with a far
    /// outlier.
    pub(super) fn new(
        kernel: Kernel,
        law: &Law,
        order: &Order,
        limit: f64,
        reaches: &[f64],
    ) -> Result<Option<Self>> {
        let (space, slots) = (&law.space, order.vertices.len());
        if space.halves.len() > 3 || space.metric == Metric::Manhattan {
            return Ok(None);
        }
        let frame = |(axis, &half): (&Vec<f64>, &f64)| match half {
            f64::INFINITY => {
                let [low, high] = extremes(&axis[..slots]);
                (low, (high - low).max(pow2(-400)) * pow2(-30))
            }
            _ => (0.0, half * pow2(-31)),
        };
        let frames: Vec<_> = order.axes.iter().zip(&space.halves).map(frame).collect();
        let unit = frames.iter().fold(0.0, |unit, &(_, step)| greater(step, unit));
        let length = |measure: f64| if space.degree() == 2 { measure.sqrt() } else { measure };
        let middle = reaches.get(slots / 2).map_or(limit, |reach| lesser(limit, reach * reach));
        let is_moderate = |&(_, step): &(f64, f64)| (pow2(-430)..=pow2(400)).contains(&step);
        if !(frames.iter().all(is_moderate) && length(middle) >= LEAST_REACH * unit) {
            return Ok(None);
        }

        let mut axes = Vec::new();
        for (coordinates, (origin, step)) in order.axes.iter().zip(frames) {
            let code = |x: f64| low_u32(whole((x - origin) * (1.0 / step) + BIAS).cast_unsigned());
            // A step that counts as 0 is too short to matter.
            let length = if step < unit * pow2(-60) { 0.0 } else { nearest_f32(step / unit) };
            axes.push((converted(kernel, coordinates, code)?, length));
        }
        // No distance is as long as 2^60, so that is as good as any greater limit.
        let (radius, factor) =
            (nearest_f32(lesser(length(limit) / unit, pow2(60))), 1.0 / unit.sqrt());
        let reaches = if reaches.is_empty() {
            converted(kernel, &order.axes[0], |_| nearest_f32(pow2(60)))?
        } else {
            converted(kernel, reaches, |reach| {
                let reach = length(reach) * factor;
                nearest_f32(if (pow2(-60) <= reach) & (reach <= pow2(60)) {
                    reach
                } else {
                    f64::NAN
                })
            })?
        };
        Ok(Some(Self { axes, is_euclidean: space.degree() == 2, radius, reaches }))
    }

    /// Writes the edges of a `run`, and returns how many they are. `is_edge` settles the close calls.
    #[inline(always)]
    pub(super) fn edges(
        &self,
        strips: &mut Strips,
        numbering: Numbering,
        run: Run,
        pairs: &mut [Pair],
        is_edge: &dyn Fn(Pair) -> bool,
    ) -> usize {
        let count = match (self.axes.len(), self.is_euclidean) {
            (1, _) => self.score::<1, false>(strips, numbering, run),
            (2, false) => self.score::<2, false>(strips, numbering, run),
            (2, true) => self.score::<2, true>(strips, numbering, run),
            (_, false) => self.score::<3, false>(strips, numbering, run),
            (_, true) => self.score::<3, true>(strips, numbering, run),
        };
        let (Strips { scores, corners, marks: words }, padded) =
            (strips, count.next_multiple_of(8));
        scores[count..padded].fill([-1.0; LANES]);
        let scores = scores.as_flattened();
        for (word, scores) in words.iter_mut().zip(scores[..padded * LANES].as_chunks().0) {
            *word = marks(scores);
        }
        let mut kept = 0;
        for (number, &[low, high]) in words[..padded / 4].as_chunks().0.iter().enumerate() {
            for lane in ones(&[u64::from(low) | u64::from(high) << 32]) {
                let place = (64 * number + lane) % (BATCH * LANES);
                let [row, column] = corners[place / LANES];
                let pair = numbering.pair([row, column + low_u32((place % LANES) as u64)]);
                pairs[kept] = pair;
                kept += 1;
                if scores[place] == 0.0 {
                    kept -= usize::from(!is_edge(pairs[kept - 1]));
                }
            }
        }
        kept
    }

    /// Scores each pair: positive if it is surely an edge, negative if it is surely none, and else
    /// +0. Returns the number of strips.
    ///
    /// With v = 2^-24: a code is within 1/2 + 2^-19 steps of its coordinate, so a gap is within
    /// 1.01 steps, and a distance within 1.01·√3 < 2. Rounding adds 3v to a gap, and 6v in all to a
    /// distance. A reach is within v + 2^-28, so the limit is within 4v. The margin allows 16v.
    #[inline(always)]
    fn score<const D: usize, const IS_EUCLIDEAN: bool>(
        &self,
        strips: &mut Strips,
        numbering: Numbering,
        run: Run,
    ) -> usize {
        let (reaches, radius, mut count) = (&self.reaches[..], self.radius, 0);
        let codes: [_; D] = from_fn(|axis| &self.axes[axis].0[..reaches.len()]);
        let steps: [_; D] = from_fn(|axis| self.axes[axis].1);
        numbering.for_each_row(
            run,
            #[inline(always)]
            |row, mut column, end| {
                let (reach, point) =
                    (reaches[row as usize], codes.map(|codes| codes[row as usize]));
                while column < end {
                    let columns = column as usize..column as usize + LANES;
                    let (reaches, left) = (&reaches[columns.clone()], (end - column).cast_signed());
                    let codes: [_; D] = from_fn(|axis| &codes[axis][columns.clone()]);
                    let scores = &mut strips.scores[count % BATCH];
                    let mut lanes = [0.0; LANES];
                    for (lane, number) in (0..LANES).zip(0..) {
                        let gap = |axis: usize| {
                            point[axis].wrapping_sub(codes[axis][lane]).cast_signed() as f32
                                * steps[axis]
                        };
                        let distance = if IS_EUCLIDEAN {
                            (1..D)
                                .fold(gap(0) * gap(0), |sum, axis| sum + gap(axis) * gap(axis))
                                .sqrt()
                        } else {
                            (1..D).fold(gap(0).abs(), |most, axis| greater(most, gap(axis).abs()))
                        };
                        let limit = lesser(radius, reach * reaches[lane]);
                        let is_settled =
                            (limit - distance).abs() > limit * nearest_f32(pow2(-20)) + 2.0;
                        let score = if is_settled { limit - distance } else { 0.0 };
                        lanes[lane] = if number < left { score } else { -1.0 };
                    }
                    *scores = lanes;
                    strips.corners[count % BATCH] = [row, column];
                    (count, column) = (count + 1, column + low_u32(LANES as u64));
                }
            },
        );
        count
    }
}

/// Bit i tells whether score i is not negative. A wider word would halve the vector lanes.
#[inline(always)]
fn marks(scores: &[f32; 32]) -> u32 {
    scores.iter().enumerate().fold(0, |marks, (i, &score)| marks | u32::from(score >= 0.0) << i)
}

#[inline(always)]
fn converted<T: bytemuck::Zeroable>(
    kernel: Kernel,
    values: &[f64],
    convert: impl Fn(f64) -> T,
) -> Result<Vec<T>> {
    let mut results = memory::zeroed(values.len(), WHAT)?;
    in_parts(0..values.len(), |part| {
        kernel.run(
            #[inline(always)]
            |_| {
                for (result, &value) in results[part.clone()].iter_mut().zip(&values[part]) {
                    *result = convert(value);
                }
            },
        );
    })?;
    Ok(results)
}
