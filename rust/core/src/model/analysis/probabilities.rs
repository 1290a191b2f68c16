//! The probabilities of many pairs, each rounded as its exact value would be.
//!
//! A model computes them to about 100 bits, in pairs of doubles. That settles the rounding unless
//! the value is next to a tie or far out in the doubles' range. Those pairs take the exact route.

use std::ops::RangeInclusive;

use dashu_ratio::RBig;

use crate::block::{Pair, Pairs};
use crate::error::{Error, Result};
use crate::kernel::Kernel;
use crate::model::{Model, Variant};
use crate::number::pow2;
use crate::number::rational::ratio;
use crate::system::floats::with_default_floats;
use crate::system::{interrupt, memory};

/// The number of pairs passed to a model at a time.
const CHUNK: usize = 1 << 12;

/// Within this range, neither part of a [`Twofold`] loses more than 2^-170 of it to underflow.
const RANGE: RangeInclusive<f64> = pow2(-900)..=pow2(900);

/// Each operation on a [`Twofold`] errs by under 2^-100 of its result, and a probability takes at
/// most 70 of them.
const ERROR: f64 = pow2(-90);

/// (`u`, `v`) checked and ordered as the model lists it, or `None` for a loop that the model
/// forbids.
#[inline]
pub(in crate::model) fn checked_pair(n: u64, pairs: Pairs, [u, v]: Pair) -> Result<Option<Pair>> {
    if u.max(v) >= n {
        let (name, vertex) = if u >= n { ("u", u) } else { ("v", v) };
        return Err(Error::invalid(name, format!("be a vertex, below {n}"), vertex));
    }
    Ok((pairs.loops || u != v).then(|| if pairs.directed { [u, v] } else { [u.min(v), u.max(v)] }))
}

/// [`Model::edge_probabilities`].
pub(in crate::model) fn of_pairs(
    model: &(impl Model + ?Sized),
    pairs: &[Pair],
) -> Result<Vec<f64>> {
    let (n, allowed) = (model.n(), model.pairs());
    let mut all = memory::with_capacity(pairs.len(), "the probabilities")?;
    let mut ordered = Vec::new();
    with_default_floats(|| {
        for pairs in pairs.chunks(CHUNK) {
            interrupt::check()?;
            ordered.clear();
            for &pair in pairs {
                ordered.push(checked_pair(n, allowed, pair)?.unwrap_or(pair));
            }
            let first = all.len();
            all.resize(first + pairs.len(), f64::NAN);
            model.quick_probabilities(&ordered, &mut all[first..]);
            for (value, &[u, v]) in all[first..].iter_mut().zip(pairs) {
                if value.is_nan() || (u == v && !allowed.loops) {
                    interrupt::check()?;
                    *value = model.edge_probability(u, v)?;
                }
            }
        }
        model.check_faults()
    })?;
    Ok(all)
}

/// [`Model::quick_probabilities`], where q is `scale` times a pair's `factors`, at most 63.
#[inline(always)]
pub(in crate::model) fn round_products<F: IntoIterator<Item = f64>>(
    variant: Variant,
    scale: &RBig,
    factors: impl Fn(Pair) -> F,
    pairs: &[Pair],
    values: &mut [f64],
) {
    let scale = Twofold::of_ratio(scale);
    Kernel::fastest().run(
        #[inline(always)]
        |_| {
            for (value, &pair) in values.iter_mut().zip(pairs) {
                let mut q = scale;
                for factor in factors(pair) {
                    q = q.times(Twofold { high: factor, low: 0.0 });
                }
                *value = match variant {
                    Variant::Capped => q.clamped(q.high * ERROR),
                    Variant::Maxent => {
                        let p = q.over_one_more();
                        p.clamped(p.high * ERROR)
                    }
                    // As in `Chance::to_f64`.
                    Variant::Poisson => -(-q.rounded(q.high * ERROR)).exp_m1(),
                };
            }
        },
    );
}

/// [`Model::quick_probabilities`], where p is `scale` times the dot product of a pair's `vectors`.
///
/// The products and the running sum are split exactly, and only their low parts are summed with
/// rounding. That errs by at most 2·(d + 1)²·u² of the sum of the products' sizes.
#[inline(always)]
pub(in crate::model) fn round_dot_products<'a>(
    scale: &RBig,
    vectors: impl Fn(Pair) -> [&'a [f64]; 2],
    pairs: &[Pair],
    values: &mut [f64],
) {
    let scale = Twofold::of_ratio(scale);
    Kernel::fastest().run(
        #[inline(always)]
        |_| {
            for (value, &pair) in values.iter_mut().zip(pairs) {
                let ([a, b], mut any) = (vectors(pair), false);
                let (mut high, mut low, mut size) = (0.0, 0.0, 0.0);
                for (&x, &y) in a.iter().zip(b) {
                    let sum = Twofold::sum(high, x * y);
                    (high, low) = (sum.high, low + (sum.low + x.mul_add(y, -(x * y))));
                    (size, any) = (size + (x * y).abs(), any | (x != 0.0) & (y != 0.0));
                }
                let terms = a.len() as f64 + 1.0;
                let error = size * scale.high * (ERROR + terms * terms * pow2(-103));
                if !any || RANGE.contains(&size) && RANGE.contains(&error) {
                    *value = scale.times(Twofold::sum(high, low)).clamped(error);
                }
            }
        },
    );
}

/// The number `high` + `low`, where `low` is at most half a unit in the last place of `high`. It is
/// NaN once it has left the [`RANGE`], unless it is exactly 0.
#[derive(Clone, Copy)]
struct Twofold {
    high: f64,
    low: f64,
}

impl Twofold {
    fn of_ratio(x: &RBig) -> Self {
        match x.to_f64().value() {
            high if RANGE.contains(&high) || x.is_zero() => {
                Self { high, low: (x - ratio(high)).to_f64().value() }
            }
            _ => Self { high: f64::NAN, low: 0.0 },
        }
    }

    /// a + b exactly, by Knuth's two-sum.
    #[inline(always)]
    fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let part = high - a;
        Self { high, low: (a - (high - part)) + (b - part) }
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        let high = self.high * other.high;
        let low =
            self.high.mul_add(other.high, -high) + (self.high * other.low + self.low * other.high);
        let is_safe = RANGE.contains(&high.abs()) | (self.high == 0.0) | (other.high == 0.0);
        Self::sum(if is_safe { high } else { f64::NAN }, low)
    }

    /// q/(1 + q) for this q ≥ 0: a first quotient, and then that of its remainder.
    #[inline(always)]
    fn over_one_more(self) -> Self {
        let Self { high, low } = Self::sum(1.0, self.high);
        let first = self.high / high;
        let remainder = (-first).mul_add(high, self.high) + (self.low - first * (low + self.low));
        Self::sum(first, remainder / high)
    }

    /// The double nearest to every number within `error` of this one, or NaN if there is none.
    #[inline(always)]
    fn rounded(self, error: f64) -> f64 {
        let [least, most] = [self.high + (self.low - error), self.high + (self.low + error)];
        if least == most { most } else { f64::NAN }
    }

    /// [`rounded`](Self::rounded), within [0, 1].
    #[inline(always)]
    fn clamped(self, error: f64) -> f64 {
        self.rounded(error).clamp(0.0, 1.0)
    }
}
