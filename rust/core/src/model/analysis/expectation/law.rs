//! The histogram of degrees that a model expects.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use crate::cast::floor_u64;
use crate::error::{Error, Result};
use crate::model::analysis::sums::filled;
use crate::system::floats::with_default_floats;
use crate::system::interrupt;

/// Above this variance a degree is taken as normal.
const NORMAL_VARIANCE: f64 = 1e4;

/// A set of vertices whose degrees have the same distribution.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct VertexKind {
    /// The number of vertices in the set.
    pub vertices: f64,
    /// The mean number of edges from one of them to other vertices.
    pub mean: f64,
    /// The variance of that number.
    pub variance: f64,
    /// The probability of a loop.
    pub loop_probability: f64,
}

/// The degrees of all vertices, or their out-degrees, or their in-degrees.
#[derive(Clone, Debug, PartialEq)]
pub struct DegreeLaw {
    pub(super) kinds: Vec<VertexKind>,
    pub(super) directed: bool,
}

impl DegreeLaw {
    /// The kinds of vertices, in no particular order.
    pub fn kinds(&self) -> &[VertexKind] {
        &self.kinds
    }

    /// The expected number of vertices with a degree in each range `cuts[i]..cuts[i + 1]`. Each
    /// degree is taken as binomial, with its true mean and variance.
    pub fn histogram(&self, cuts: &[u64]) -> Result<Vec<f64>> {
        with_default_floats(|| self.binned(cuts))
    }

    fn binned(&self, cuts: &[u64]) -> Result<Vec<f64>> {
        if let Some(fall) = cuts.windows(2).find(|pair| pair[0] > pair[1]) {
            let value = format!("{} before {}", fall[0], fall[1]);
            return Err(Error::invalid("cuts", "never decrease", value));
        }
        let mut histogram = filled(0.0, cuts.len().saturating_sub(1))?;
        for VertexKind { vertices, mean, variance, loop_probability } in self.merged()? {
            interrupt::check()?;
            let with_loop = (if self.directed { 1 } else { 2 }, loop_probability);
            for (shift, chance) in [(0, 1.0 - loop_probability), with_loop] {
                if chance > 0.0 {
                    let mut take =
                        |bin: usize, mass: f64| histogram[bin] += vertices * chance * mass;
                    spread(mean, variance, shift, cuts, &mut take);
                }
            }
        }
        Ok(histogram)
    }

    /// The kinds, after merging those whose means are within an eighth of a standard deviation.
    fn merged(&self) -> Result<impl Iterator<Item = VertexKind>> {
        let mut sums = BTreeMap::<_, [f64; 4]>::new();
        for (step, kind) in self.kinds.iter().filter(|kind| kind.vertices > 0.0).enumerate() {
            interrupt::check_at(step)?;
            let VertexKind { vertices, mean, variance, loop_probability } = *kind;
            let octave = (variance.max(1e-4).sqrt() / 8.0).to_bits() >> 52;
            let place = mean / f64::from_bits(octave << 52);
            let shape = [place, 16.0 * variance / mean, 8.0 * loop_probability].map(floor_u64);
            let sum = sums.entry((octave, shape)).or_default();
            for (sum, value) in sum.iter_mut().zip([1.0, mean, variance, loop_probability]) {
                *sum += vertices * value;
            }
        }
        Ok(sums.into_values().map(|[vertices, mean, variance, loops]| VertexKind {
            vertices,
            mean: mean / vertices,
            variance: variance / vertices,
            loop_probability: loops / vertices,
        }))
    }
}

/// Calls `take` with each bin's probability under `shift` plus a binomial of this `mean` and
/// `variance`.
fn spread(mean: f64, variance: f64, shift: u64, cuts: &[u64], take: &mut impl FnMut(usize, f64)) {
    if variance > NORMAL_VARIANCE || mean > 1e15 {
        let centre = mean + shift as f64 + 0.5;
        let below = |cut: u64| normal_below((cut as f64 - centre) / variance.max(1.0).sqrt());
        for (bin, ends) in cuts.windows(2).enumerate() {
            take(bin, (below(ends[1]) - below(ends[0])).max(0.0));
        }
        return;
    }
    let mut take_degree = |degree: u64, mass: f64| {
        let above = cuts.partition_point(|&cut| cut <= degree + shift);
        if (1..cuts.len()).contains(&above) {
            take(above - 1, mass);
        }
    };
    if variance < (1e-9 * mean).min(0.25) {
        // The degree is deterministic, but an estimated mean may lie between two integers.
        for (degree, mass) in [(mean, 1.0 - mean.fract()), (mean + 1.0, mean.fract())] {
            take_degree(floor_u64(degree), mass);
        }
        return;
    }
    let failure = if mean > 0.0 { (variance / mean).clamp(1e-12, 1.0) } else { 1.0 };
    let reach = 10.0 * (mean * failure).sqrt() + 20.0;
    let degrees = floor_u64(mean - reach)..floor_u64(mean + reach);
    // The logarithm of each mass, up to a constant, from the ratio of the next to it.
    let logs = degrees.clone().scan(0.0, |log, k| {
        let (own, k) = (*log, k as f64);
        *log += ((mean - k * (1.0 - failure)) / ((k + 1.0) * failure)).max(0.0).ln();
        Some(own)
    });
    let logs: Vec<f64> = logs.collect();
    let peak = logs.iter().copied().fold(0.0, f64::max);
    let masses: Vec<f64> = logs.iter().map(|log| (log - peak).exp()).collect();
    let total: f64 = masses.iter().sum();
    degrees.zip(masses).for_each(|(degree, mass)| take_degree(degree, mass / total));
}

/// Φ(x) = ½ + φ(x)·(x + x³/3 + x⁵/(3·5) + …), within 1e-14.
fn normal_below(x: f64) -> f64 {
    if x.abs() > 8.0 {
        return f64::from(x > 0.0);
    }
    let series = (1..128).rev().fold(1.0, |rest, k| 1.0 + rest * x * x / f64::from(2 * k + 1));
    0.5 + x * series * (-x * x / 2.0).exp() / TAU.sqrt()
}
