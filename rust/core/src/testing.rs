//! What the tests share: an independent oracle, scripted uniforms and a goodness-of-fit test.

use dashu_float::FBig;
use dashu_float::round::mode::HalfEven;
use dashu_int::ops::{Abs, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::block::Pairs;
use crate::cast::{leading_fraction, truncate_i64};
use crate::kernel::Kernel;
use crate::number::rational::{Exact, ratio};
use crate::number::scaled::Scaled;
use crate::number::{Estimate, pow2};
use crate::random::{Address, Purpose, Stream};

/// The unit of the error bounds.
pub(crate) const U: f64 = pow2(-53);

/// How many draws each test of the slow suite takes.
pub(crate) const SLOW_DRAWS: u64 = 1_000_000_000;

/// How close scripted uniforms come to a threshold, in bits: within the filters' reach, at its
/// edge, and far beyond one word and three.
pub(crate) const CLOSENESS: [usize; 7] = [20, 40, 47, 52, 56, 70, 210];

/// Every kind of graph.
pub(crate) const KINDS: [Pairs; 4] = [
    Pairs { directed: false, loops: false },
    Pairs { directed: false, loops: true },
    Pairs { directed: true, loops: false },
    Pairs { directed: true, loops: true },
];

pub(crate) fn address(kernel: Kernel, seed: u128) -> Address {
    Address { kernel, seed, tile: 0 }
}

pub(crate) fn fastest() -> Kernel {
    Kernel::supported().next().unwrap()
}

pub(crate) fn stream(seed: u128) -> Stream {
    Stream::new(address(fastest(), seed), Purpose::Binomial)
}

pub(crate) fn exact(text: &str) -> RBig {
    text.to_rational("x").unwrap().0
}

pub(crate) fn two_to(exponent: i64) -> RBig {
    RBig::from(2u8).pow(isize::try_from(exponent).unwrap())
}

pub(crate) fn scaled(x: Scaled) -> RBig {
    if x.is_zero() { RBig::ZERO } else { ratio(x.mantissa()) * two_to(x.exponent()) }
}

/// A double with a random mantissa and an exponent from `least` to `most`.
pub(crate) fn double(stream: &mut Stream, least: i64, most: i64) -> f64 {
    let exponent = least + truncate_i64(unit(stream) * (most - least + 1) as f64);
    (1.0 + unit(stream)) * pow2(exponent / 2) * pow2(exponent - exponent / 2)
}

pub(crate) fn unit(stream: &mut Stream) -> f64 {
    leading_fraction(stream.word())
}

/// The oracle: `dashu-float`, which shares no code with this crate's series.
fn float(x: &RBig, bits: usize) -> FBig<HalfEven> {
    let whole = |x: IBig| FBig::<HalfEven>::from(x).with_precision(bits).value();
    whole(x.numerator().clone()) / whole(x.denominator().clone().into())
}

fn fraction(x: FBig<HalfEven>) -> RBig {
    let (significand, exponent) = x.into_repr().into_parts();
    RBig::from(significand) * two_to(exponent as i64)
}

/// ln x to about `bits` bits after the point.
pub(crate) fn ln(x: &RBig, bits: usize) -> RBig {
    fraction(float(x, bits + 32).ln())
}

/// e^x to about `bits` significant bits.
pub(crate) fn exp(x: &RBig, bits: usize) -> RBig {
    fraction(float(x, bits + 32).exp())
}

/// The words of a uniform just below `threshold`, and of one just above, within 2^(1−bits) of it.
/// One that would leave [0, 1) is left out. Each comes with whether it is below.
pub(crate) fn around(threshold: &RBig, bits: usize) -> Vec<(Vec<u64>, bool)> {
    let words = bits.div_ceil(64) + 1;
    let script = |value: RBig| {
        let whole = (value * two_to(64 * words as i64)).floor().unsigned_abs();
        let word = |i: usize| u64::try_from((&whole >> (64 * i)) & UBig::from(u64::MAX)).unwrap();
        (0..words).rev().map(word).collect()
    };
    let step = two_to(-(bits as i64));
    let sides = [(threshold - &step, true), (threshold + &step, false)].into_iter();
    sides
        .filter(|(x, _)| RBig::ZERO <= *x && *x < RBig::ONE)
        .map(|(x, below)| (script(x), below))
        .collect()
}

#[track_caller]
pub(crate) fn assert_within(estimate: Estimate, truth: &RBig) {
    let error = (ratio(estimate.value) - truth).abs();
    assert!(error <= ratio(estimate.error), "{estimate:?} is off by {}", error.to_f64().value());
}

#[track_caller]
pub(crate) fn assert_relative(value: &RBig, truth: &RBig, units: f64) {
    let error = (value - truth).abs();
    assert!(
        error <= ratio(units * U) * truth.clone().abs(),
        "off by {}u",
        (error / truth).to_f64().value() / U
    );
}

/// Pearson's test, with neighbouring outcomes pooled until each expects 100.
///
/// A χ² with d degrees of freedom exceeds d + 2√(d·x) + 2x with probability at most e^−x (Laurent
/// and Massart). With x = 21, a call raises a false alarm about once in 10^9 times.
pub(crate) fn fits(counts: &[u64], probabilities: &[f64]) -> bool {
    assert_eq!(counts.len(), probabilities.len());
    assert!((probabilities.iter().sum::<f64>() - 1.0).abs() < 1e-9);
    let total = counts.iter().sum::<u64>() as f64;
    let (mut pools, mut open) = (Vec::<[f64; 2]>::new(), [0.0; 2]);
    for (&count, &p) in counts.iter().zip(probabilities) {
        if p == 0.0 && count > 0 {
            return false;
        }
        open = [open[0] + count as f64, open[1] + p * total];
        if open[1] >= 100.0 {
            pools.push(std::mem::take(&mut open));
        }
    }
    let [_, .., last] = &mut pools[..] else {
        panic!("too few draws to tell one law from another")
    };
    *last = [last[0] + open[0], last[1] + open[1]];
    let statistic: f64 = pools.iter().map(|[seen, due]| (seen - due).powi(2) / due).sum();
    let (d, x) = (pools.len() as f64 - 1.0, 21.0);
    statistic <= d + 2.0 * (d * x).sqrt() + 2.0 * x
}

/// How often each outcome below `outcomes` comes up in `draws` calls.
pub(crate) fn tally(outcomes: usize, draws: u64, mut draw: impl FnMut() -> usize) -> Vec<u64> {
    let mut counts = vec![0; outcomes];
    (0..draws).for_each(|_| counts[draw()] += 1);
    counts
}

/// The law whose logarithm rises by `ln_step(k)` from k to k + 1.
pub(crate) fn law(outcomes: usize, ln_step: impl Fn(f64) -> f64) -> Vec<f64> {
    let mut logs = vec![0.0];
    (1..outcomes).for_each(|k| logs.push(logs[k - 1] + ln_step(k as f64 - 1.0)));
    let top = logs.iter().copied().fold(f64::MIN, f64::max);
    let total: f64 = logs.iter().map(|log| (log - top).exp()).sum();
    logs.iter().map(|log| (log - top).exp() / total).collect()
}

/// The first `outcomes` probabilities of B(n, p), which must hold practically all of it.
pub(crate) fn binomial_law(n: f64, p: f64, outcomes: usize) -> Vec<f64> {
    law(outcomes, |k| ((n - k) / (k + 1.0) * p / (1.0 - p)).ln())
}

#[test]
fn the_fit_test_tells_a_slightly_wrong_law_from_the_right_one() {
    let mut stream = stream(1);
    let counts = tally(4, 400_000, || usize::try_from(stream.word() % 4).unwrap());
    assert!(fits(&counts, &[0.25; 4]));
    assert!(!fits(&counts, &[0.256, 0.244, 0.25, 0.25]));
}
