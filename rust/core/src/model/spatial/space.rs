//! Distances, in doubles and exactly.
//!
//! A *gap* is the distance along one axis. A *measure* is what the gaps add up to without a root:
//! d² in the Euclidean metric, and d in the others.

use std::ops::RangeInclusive;

use super::{Metric, SpatialOptions};
use crate::number::dyadic::Dyadic;
use crate::number::pow2;
use crate::number::scaled::Scaled;

/// The most coordinates of a point. The error bounds count on it.
pub(super) const MAX_DIM: usize = 1 << 16;

/// A measure in this range has not overflowed, and has lost nothing of note to underflow.
pub(super) const SAFE: RangeInclusive<f64> = pow2(-900)..=pow2(900);

/// The coordinate in [−`half`, `half`] that differs from `x` by a whole number of periods, exactly.
///
/// A remainder is always exact. So is the difference of two doubles within a factor of two.
#[inline(always)]
pub(super) fn wrap(x: f64, half: f64) -> f64 {
    let period = 2.0 * half;
    let x = if x.abs() <= period { x } else { x % period };
    x - f64::from(u8::from(x.abs() > half)) * period.min(f64::MAX).copysign(x)
}

/// The gap between two wrapped coordinates within 2u, unless it overflows.
///
/// The way around is a sum of two terms that are not negative, so nothing cancels. If `a` and `b`
/// have one sign, that sum is not the way around, but it is no less than the direct way.
#[inline(always)]
pub(super) fn gap(a: f64, b: f64, half: f64) -> f64 {
    lesser((a - b).abs(), (half - a.abs()) + (half - b.abs()))
}

/// The smaller of the two, or `b` if either is NaN. Unlike `min`, it is one instruction.
#[inline(always)]
pub(super) fn lesser<T: PartialOrd>(a: T, b: T) -> T {
    if a < b { a } else { b }
}

/// The larger of the two, or `b` if either is NaN.
#[inline(always)]
pub(super) fn greater<T: PartialOrd>(a: T, b: T) -> T {
    if a > b { a } else { b }
}

/// A metric, and the axes' periods.
#[derive(Clone, Debug)]
pub(super) struct Space {
    pub(super) metric: Metric,
    /// Half of each axis's period, which is infinite if it does not wrap.
    pub(super) halves: Vec<f64>,
}

impl Space {
    pub(super) fn new(options: &SpatialOptions, dim: usize) -> Self {
        let periods =
            options.period.iter().copied().cycle().chain([f64::INFINITY].into_iter().cycle());
        // On a line all metrics agree, and this one is the cheapest.
        let metric = if dim == 1 { Metric::Max } else { options.metric };
        Self { metric, halves: periods.take(dim).map(|period| period / 2.0).collect() }
    }

    /// The exponent in measure = distance^degree: 2 in the Euclidean metric, else 1.
    pub(super) fn degree(&self) -> usize {
        1 + usize::from(self.metric == Metric::Euclidean)
    }

    /// Adds one more gap to each of some `measures`.
    #[inline(always)]
    pub(super) fn add_gaps(&self, measures: &mut [f64], gaps: &[f64]) {
        let both = measures.iter_mut().zip(gaps);
        match self.metric {
            Metric::Euclidean => both.for_each(|(measure, gap)| *measure += gap * gap),
            // `greater` would become a masked store, which is slow on AMD.
            Metric::Max => both.for_each(|(measure, gap)| *measure = gap.max(*measure)),
            Metric::Manhattan => both.for_each(|(measure, gap)| *measure += gap),
        }
    }

    /// The wrapped coordinates of two points on each axis, and half of its period.
    fn axes<'a>(&'a self, [a, b]: [&'a [f64]; 2]) -> impl Iterator<Item = [f64; 3]> {
        let axes = a.iter().zip(b).zip(&self.halves);
        axes.map(|((&a, &b), &half)| [wrap(a, half), wrap(b, half), half])
    }

    /// The distance between two `points` within (D + 4)u, whatever their magnitude.
    ///
    /// Each gap is within 2u, its square within 5u, and a sum of D terms adds (D − 1)u. A root
    /// halves that and adds u.
    #[inline]
    pub(super) fn distance(&self, points: [&[f64]; 2]) -> Scaled {
        let mut measure = [0.0];
        self.axes(points).for_each(|[a, b, half]| self.add_gaps(&mut measure, &[gap(a, b, half)]));
        match measure {
            [x] if !SAFE.contains(&x) => self.extreme_distance(points),
            [x] if self.metric == Metric::Euclidean => Scaled::new(x.sqrt()),
            [x] => Scaled::new(x),
        }
    }

    #[cold]
    fn extreme_distance(&self, points: [&[f64]; 2]) -> Scaled {
        let gaps = self.axes(points).map(|[a, b, half]| match gap(a, b, half) {
            f64::INFINITY => Scaled::new(a / 2.0 - b / 2.0).shifted(1),
            gap => Scaled::new(gap),
        });
        match self.metric {
            Metric::Euclidean => gaps.fold(Scaled::ZERO, |sum, gap| sum + gap * gap).sqrt(),
            Metric::Max => gaps.fold(Scaled::ZERO, Scaled::max),
            Metric::Manhattan => gaps.fold(Scaled::ZERO, |sum, gap| sum + gap),
        }
    }

    /// The measure of two `points`, exactly.
    pub(super) fn exact_measure(&self, points: [&[f64]; 2]) -> Dyadic {
        let gaps = self.axes(points).filter(|[a, b, _]| a != b).map(|[a, b, half]| {
            let direct = (Dyadic::new(a) - Dyadic::new(b)).abs();
            // Rounding keeps order, so the difference is below `half` if its double is.
            if (a - b).abs() < half || half == f64::INFINITY {
                return direct;
            }
            (Dyadic::new(2.0 * half) - direct.clone()).min(direct)
        });
        let measure = match self.metric {
            Metric::Euclidean => gaps.map(|gap| gap.clone() * gap).reduce(|sum, x| sum + x),
            Metric::Max => gaps.max(),
            Metric::Manhattan => gaps.reduce(|sum, gap| sum + gap),
        };
        measure.unwrap_or_else(|| Dyadic::new(0.0))
    }
}
