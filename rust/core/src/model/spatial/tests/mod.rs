//! What the tests of the spatial models share: random cases, and an oracle that knows only the
//! formula.

mod contract;
mod cost;
mod expectation;
mod filters;
mod input;
mod thresholds;

use dashu_int::ops::Abs;
use dashu_ratio::RBig;

use super::*;
use crate::cast::{index, low_u64};
use crate::model::Variant;
use crate::number::pow2;
use crate::number::rational::{Rational, ratio};
use crate::random::{BATCH, Stream};
use crate::testing::{self, KINDS, double, fastest, stream, two_to, unit};

const INFINITY: f64 = f64::INFINITY;
const METRICS: [Metric; 3] = [Metric::Euclidean, Metric::Max, Metric::Manhattan];
const VARIANTS: [Variant; 3] = [Variant::Capped, Variant::Maxent, Variant::Poisson];

/// The oracle's probabilities have this many significant bits, less those of a large power.
const BITS: usize = 160;

fn pick<T: Copy>(stream: &mut Stream, choices: &[T]) -> T {
    choices[index(stream.word() % choices.len() as u64)]
}

/// The arguments of a model. The second side of a bipartite one starts at `first_side`.
#[derive(Clone, Debug)]
struct Case {
    dim: usize,
    positions: Vec<f64>,
    first_side: Option<usize>,
    /// For the two ends. Both have an entry for each vertex.
    weights: [Option<Vec<f64>>; 2],
    options: SpatialOptions,
    pairs: Pairs,
}

impl Case {
    fn new(dim: usize, positions: Vec<f64>, options: SpatialOptions) -> Self {
        let pairs = Pairs::UNDIRECTED;
        Self { dim, positions, first_side: None, weights: [None, None], options, pairs }
    }

    /// A model with `n` points of about the given `size`, some of them repeated, and any options.
    fn random(stream: &mut Stream, n: usize, size: f64, powers: &[f64]) -> Self {
        let dim = pick(stream, &[1, 2, 2, 3, 5]);
        let mut positions: Vec<_> =
            (0..n * dim).map(|_| size * (2.0 * unit(stream) - 1.0)).collect();
        positions.copy_within(..dim, dim * (n / 2));
        let near = size / (n as f64).powf(1.0 / dim as f64) * (0.5 + unit(stream) / 2.0);
        let exponent = pick(stream, &[1.0, 2.0, 2.75]);
        let decays = [Decay::Exponential { length: near }, Decay::Gaussian { sigma: near }];
        let power_decay = Some(Decay::Power { exponent });
        let decay =
            pick(stream, &[None, Some(decays[0]), Some(decays[1]), power_decay, power_decay]);
        let typical = pick(stream, &[1.0, 1.0, 1.0, 1e-312, 1e300]);
        let weights = |stream: &mut Stream| {
            let weight = |u| if u == 3 { 0.0 } else { typical * double(stream, -2, 1) };
            Some((0..n).map(weight).collect())
        };
        let (pairs, first_side) = match index(stream.word() % 5) {
            4 => (Pairs::UNDIRECTED, Some(n / 3)),
            kind => (KINDS[kind], None),
        };
        let has_two = pairs.directed || first_side.is_some();
        let weights = [true, has_two]
            .map(|may| (may && stream.word().is_multiple_of(2)).then(|| weights(stream))?);

        let mut case =
            Self { dim, positions, first_side, weights, pairs, options: SpatialOptions::default() };
        let mut scale = ratio(pick(stream, &[0.3, 1.0, 3.0]));
        for end in 0..2 {
            scale /= ratio(if case.weights_of(end).is_some() { typical } else { 1.0 });
        }
        if decay == power_decay {
            scale *= testing::exp(&(ratio(exponent) * testing::ln(&ratio(near), 64)), 64);
        }
        case.options = SpatialOptions {
            decay,
            scale: Rational(scale),
            power: pick(stream, powers),
            radius: pick(stream, &[None, Some((2.0 * near).min(f64::MAX))]),
            metric: pick(stream, &METRICS),
            period: match stream.word() % 3 {
                0 if size > 1e-299 => vec![0.9 * size],
                1 if size > 1e-299 => {
                    (0..dim).map(|axis| [size, INFINITY, size / 3.0][axis % 3]).collect()
                }
                _ => Vec::new(),
            },
            variant: pick(stream, &VARIANTS),
        };
        case
    }

    fn n(&self) -> usize {
        self.positions.len() / self.dim
    }

    fn weights_of(&self, end: usize) -> Option<&Vec<f64>> {
        self.weights[end]
            .as_ref()
            .or(self.weights[0].as_ref().filter(|_| self.first_side.is_none()))
    }

    fn points(&self) -> Points {
        let matrix = |rows: &[f64]| Matrix::new(rows.len() / self.dim, self.dim, rows).unwrap();
        let Some(n1) = self.first_side else {
            return Points::new(matrix(&self.positions), None, self.weights.clone()).unwrap();
        };
        let (first, second) = self.positions.split_at(n1 * self.dim);
        let [a, b] = &self.weights;
        let weights = [a.as_ref().map(|w| w[..n1].to_vec()), b.as_ref().map(|w| w[n1..].to_vec())];
        Points::new(matrix(first), Some(matrix(second)), weights).unwrap()
    }

    fn blocks(&self, allowance: f64) -> SpatialBlocks {
        SpatialBlocks::with_allowance(
            self.points(),
            self.options.clone(),
            self.pairs,
            Some(allowance),
        )
        .unwrap()
    }

    /// The model as users get it. Both public types hold the same blocks.
    fn model(&self) -> Spatial {
        Spatial(SpatialBlocks::new(self.points(), self.options.clone(), self.pairs).unwrap())
    }

    /// The pairs that the graph allows, in order.
    fn all_pairs(&self) -> Vec<Pair> {
        let (n, Pairs { directed, loops }) = (self.n() as u64, self.pairs);
        let is_across = |u, v| self.first_side.is_none_or(|n1| u < n1 as u64 && n1 as u64 <= v);
        let pairs = (0..n).flat_map(|u| (0..n).map(move |v| [u, v]));
        pairs
            .filter(|&[u, v]| (directed || u <= v) && (loops || u != v) && is_across(u, v))
            .collect()
    }

    fn squared_distance(&self, pair: Pair) -> RBig {
        let gaps = (0..self.dim).map(|axis| {
            let [a, b] = pair.map(|u| ratio(self.positions[index(u) * self.dim + axis]));
            let periods = &self.options.period;
            match periods.get(axis).or(periods.first()).filter(|period| period.is_finite()) {
                Some(&period) => {
                    let turns = (a - b) / ratio(period);
                    (&turns - turns.round()).abs() * ratio(period)
                }
                None => (a - b).abs(),
            }
        });
        match self.options.metric {
            Metric::Euclidean => gaps.fold(RBig::ZERO, |sum, gap| sum + gap.sqr()),
            Metric::Max => gaps.max().unwrap().sqr(),
            Metric::Manhattan => gaps.fold(RBig::ZERO, |sum, gap| sum + gap).sqr(),
        }
    }

    /// The probability of an allowed pair. One below e^−800 is given as that.
    fn probability(&self, pair: Pair) -> RBig {
        let SpatialOptions { decay, ref scale, power, radius, variant, .. } = self.options;
        let weight =
            |end| ratio(self.weights_of(end).map_or(1.0, |weights| weights[index(pair[end])]));
        let (product, square) = (&scale.0 * weight(0) * weight(1), self.squared_distance(pair));
        if product.is_zero() || radius.is_some_and(|radius| square > ratio(radius).sqr()) {
            return RBig::ZERO;
        }
        let (ln, exp) = (|x: &RBig| testing::ln(x, BITS), |x: &RBig| testing::exp(x, BITS));
        let half = two_to(-1);
        let fall = match decay {
            Some(Decay::Power { .. }) if square.is_zero() => return RBig::ONE,
            Some(Decay::Power { exponent }) if power == INFINITY => {
                let quarters = isize::try_from(ratio(4.0 * exponent).floor()).unwrap();
                return u8::from(product.pow(8) >= square.pow(quarters)).into();
            }
            Some(Decay::Power { exponent }) => ratio(exponent) * ln(&square) * half,
            Some(Decay::Gaussian { sigma }) => square / ratio(sigma).sqr() * half,
            Some(Decay::Exponential { length }) if !square.is_zero() => {
                exp(&(ln(&(square / ratio(length).sqr())) * half))
            }
            _ => RBig::ZERO,
        };
        if power == INFINITY {
            return u8::from(ln(&product) >= fall).into();
        }
        let ln_q = ratio(power) * (ln(&product) - fall);
        let q = exp(&ln_q.clamp(ratio(-800.0), ratio(200.0)));
        match variant {
            Variant::Capped => q.min(RBig::ONE),
            Variant::Maxent => &q / (RBig::ONE + &q),
            Variant::Poisson if q > ratio(200.0) => RBig::ONE,
            Variant::Poisson if q < two_to(-80) => q,
            Variant::Poisson => RBig::ONE - exp(&-q),
        }
    }
}

/// Sizes of the point sets: ordinary, subnormal, and with squares or differences out of range.
const SIZES: [f64; 10] = [1.0, 1.0, 1.0, 1e3, 1e-9, 1e-315, 1e-160, 1e-135, 1e155, 1.7e308];

/// A block's cells in batches of `length`: each batch's first cell, and the offsets from it.
fn batches(model: &dyn Reduction, block: usize, length: usize) -> Vec<(u128, Vec<u64>)> {
    let cells = model.block(block).cells;
    let offsets = |start| (0..low_u64(cells - start).min(length as u64)).collect();
    (0..cells).step_by(length).map(|start| (start, offsets(start))).collect()
}

fn placed(
    model: &dyn Reduction,
    kernel: Kernel,
    block: usize,
    start: u128,
    offsets: &[u64],
) -> Vec<Pair> {
    let mut pairs = vec![[0; 2]; offsets.len()];
    let count = model.place(kernel, block, start, Cells::Narrow(offsets), &mut pairs);
    pairs[..count].to_vec()
}

fn envelope_of(model: &dyn Reduction, block: usize) -> f64 {
    let crate::block::Rule::Each { envelope, .. } = model.block(block).rule else { unreachable!() };
    envelope.p
}

/// The pair of every cell that stands for one, with its envelope, in the order of the pairs.
fn cover(model: &dyn Reduction, kernel: Kernel) -> Vec<(Pair, f64)> {
    let mut all = Vec::new();
    for block in 0..model.block_count() {
        for (start, offsets) in batches(model, block, BATCH) {
            let pairs = placed(model, kernel, block, start, &offsets);
            all.extend(pairs.into_iter().map(|pair| (pair, envelope_of(model, block))));
        }
    }
    all.sort_by_key(|&(pair, _)| pair);
    all
}
