//! The sketch: a first filter that reads a copy of the vectors with two bytes per coordinate.
//!
//! The copy is in the blocks' own order, so a block reads two short stretches of it, whereas the
//! original vectors are scattered in memory. It settles about 98 candidates in 100.

use super::norm::norm;
use crate::block::Pair;
use crate::cast::{low_u32, nearest_f32};
use crate::error::Result;
use crate::kernel::{Kernel, prefetch};
use crate::model::input::{Matrix, Sides};
use crate::number::pow2;
use crate::number::scaled::Scaled;
use crate::system::{memory, threads};

/// The most coordinates whose sum in single precision keeps the bound.
const MAX_DIMENSIONS: usize = 1 << 12;

/// A coordinate below this is left out, so that no product underflows.
const LEAST: f64 = pow2(-60);

/// The words of each side that are gathered at a time.
const GATHERED: usize = 1 << 9;

/// How many rows ahead to prefetch.
const LOOK_AHEAD: usize = 32;

/// The words that a thread fills at a time: a huge page.
const JOB: usize = 1 << 19;

#[derive(Clone, Debug)]
pub(super) struct Sketch {
    sides: Sides<Rows>,
    /// The scale times the units of both sides.
    factor: f64,
}

/// One side's vectors, divided by a *unit*: a power of two above all their norms.
#[derive(Clone, Debug)]
struct Rows {
    /// Each word holds the leading halves of two `f32`. The rows start on a cache line, at `first`.
    words: Vec<u32>,
    first: usize,
    /// The words in a row: a multiple of 4, and a power of two if they fit a cache line.
    width: usize,
}

impl Sketch {
    /// The sketch of the `vectors`, listed in each side's `order`. The last vector in that order is
    /// within 7% of the largest norm. Returns `None` if the numbers are too extreme.
    pub(super) fn new(
        vectors: &Sides<Matrix>,
        order: [&[u32]; 2],
        scale: Scaled,
        threads: usize,
    ) -> Result<Option<Self>> {
        let matrices = vectors.both();
        let unit = |side: usize| {
            let largest = norm(matrices[side].row(*order[side].last()? as usize));
            (largest.exponent().abs() < 1000).then(|| Scaled::ONE.shifted(largest.exponent() + 2))
        };
        let [Some(first), Some(second)] = [0, 1].map(unit) else { return Ok(None) };
        let factor = (scale * first * second).to_f64();
        if matrices[0].columns() > MAX_DIMENSIONS || !(pow2(-500)..pow2(500)).contains(&factor) {
            return Ok(None);
        }
        let rows = |side: usize, matrix: &Matrix| {
            Rows::new(matrix, order[side], [first, second][side], threads)
        };
        Ok(Some(Self { sides: vectors.try_map(rows)?, factor }))
    }

    /// The most that an estimate errs by, for a pair whose scale·‖a‖·‖b‖ is at most `envelope`.
    ///
    /// A coordinate is within 2^-8 + 2^-23, so a product is within 2^-7 + 2^-15, and their sum errs
    /// by another 2^-12 of Σ|a_k·b_k|, which is at most ‖a‖·‖b‖. With the 3.1u in the factor, that
    /// is under 2^-7 + 2^-11 of the envelope. The coordinates left out cost at most 2·√d·2^-60.
    pub(super) fn error(&self, envelope: f64) -> f64 {
        envelope * (pow2(-7) + pow2(-11)) + self.factor * pow2(-52)
    }

    /// Estimates the probabilities of the pairs at these `places`.
    pub(super) fn estimate(&self, kernel: Kernel, places: &[Pair], estimates: &mut [f64]) {
        kernel.run(
            #[inline(always)]
            |_| match self.sides.both()[0].width {
                4 => self.estimate_all(4, places, estimates),
                8 => self.estimate_all(8, places, estimates),
                16 => self.estimate_all(16, places, estimates),
                width => self.estimate_all(width, places, estimates),
            },
        );
    }

    /// The rows are copied side by side first. That loop is short, so its cache misses overlap, and
    /// the others then vectorise whatever the `width`.
    #[inline(always)]
    fn estimate_all(&self, width: usize, places: &[Pair], estimates: &mut [f64]) {
        let [sources, targets] = self.sides.both().map(|rows| &rows.words[rows.first..]);
        let (low, high) =
            (|x: u32| f32::from_bits(x << 16), |x: u32| f32::from_bits(x >> 16 << 16));
        let count = (GATHERED / width).clamp(1, LOOK_AHEAD);
        let mut room = vec![0; 2 * count * width];
        let (a, b) = room.split_at_mut(count * width);
        let row = |place: u64| low_u32(place) as usize * width;
        let mut later = places.chunks(count).skip(1);
        for (places, estimates) in places.chunks(count).zip(estimates.chunks_mut(count)) {
            for &[u, v] in later.next().unwrap_or_default() {
                prefetch(sources, row(u), width);
                prefetch(targets, row(v), width);
            }
            let rows = a.chunks_exact_mut(width).zip(b.chunks_exact_mut(width));
            for ((a, b), &[u, v]) in rows.zip(places) {
                a.copy_from_slice(&sources[row(u)..row(u) + width]);
                b.copy_from_slice(&targets[row(v)..row(v) + width]);
            }
            for (a, &b) in a.iter_mut().zip(&*b) {
                *a = (low(*a) * low(b) + high(*a) * high(b)).to_bits();
            }
            let (terms, left) =
                halved(bytemuck::cast_slice_mut(a), bytemuck::cast_slice_mut(b), width);
            for (estimate, terms) in estimates.iter_mut().zip(terms.chunks_exact(left)) {
                *estimate = self.factor * f64::from(terms.iter().sum::<f32>());
            }
        }
    }
}

/// Adds neighbouring `terms` until an odd number is left of each row's `width`. Unlike a sum along
/// each row, these loops vectorise.
#[inline(always)]
fn halved<'a>(
    mut terms: &'a mut [f32],
    mut room: &'a mut [f32],
    mut width: usize,
) -> (&'a [f32], usize) {
    while width.is_multiple_of(2) {
        let sums = &mut room[..terms.len() / 2];
        for (sum, &two) in sums.iter_mut().zip(terms.as_chunks::<2>().0) {
            let two: u64 = bytemuck::cast(two);
            *sum = f32::from_bits(low_u32(two)) + f32::from_bits(low_u32(two >> 32));
        }
        (terms, room, width) = (sums, terms, width / 2);
    }
    (terms, width)
}

impl Rows {
    fn new(matrix: &Matrix, order: &[u32], unit: Scaled, threads: usize) -> Result<Self> {
        let (d, inverse) = (matrix.columns(), (Scaled::ONE / unit).to_f64());
        let width = if d <= 32 { d.next_power_of_two() } else { d }.next_multiple_of(8) / 2;
        let mut words = memory::zeroed::<u32>(order.len() * width + 15, "a copy of the vectors")?;
        let first = words.as_ptr().addr().wrapping_neg() % 64 / 4;
        let jobs = words[first..].chunks_mut(JOB / width * width).zip(order.chunks(JOB / width));
        threads::share(threads, jobs, |(): &mut (), (words, order)| {
            Kernel::fastest().run(
                #[inline(always)]
                |_| {
                    for (place, row) in words.chunks_mut(width).take(order.len()).enumerate() {
                        if let Some(&later) = order.get(place + LOOK_AHEAD) {
                            prefetch(matrix.entries(), later as usize * d, d);
                        }
                        let vector = matrix.row(order[place] as usize);
                        narrow(vector, inverse, bytemuck::cast_slice_mut(row));
                    }
                },
            );
            Ok(())
        })?;
        Ok(Self { words, first, width })
    }
}

/// Writes `vector` times `factor` into `halves`. Eight at a time, even a short row vectorises.
#[inline(always)]
fn narrow(vector: &[f64], factor: f64, halves: &mut [u16]) {
    let (eights, rest) = vector.as_chunks::<8>();
    for (halves, eight) in halves.as_chunks_mut::<8>().0.iter_mut().zip(eights) {
        *halves = std::array::from_fn(|k| narrowed(eight[k] * factor));
    }
    for (half, x) in halves[8 * eights.len()..].iter_mut().zip(rest) {
        *half = narrowed(x * factor);
    }
}

/// `x` rounded to the upper 16 bits of an `f32`, the bfloat16 format.
#[inline(always)]
fn narrowed(x: f64) -> u16 {
    let single = nearest_f32(if x.abs() < LEAST { 0.0 } else { x });
    ((single.to_bits() + 0x8000) >> 16) as u16
}
