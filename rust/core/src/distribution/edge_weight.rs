//! The laws of edge weights: uniform on some integers, or on an interval of real numbers.

use dashu_ratio::RBig;

use crate::cast::{low_u64, nearest_f32};
use crate::error::{Error, Result};
use crate::number::pow2;
use crate::number::rational::Exact;
use crate::random::Stream;
use crate::system::floats::with_default_floats;

/// The law of each edge's weight. It holds exactly, given ideal random bits.
///
/// ```
/// use exactgraph::{EdgeWeightLaw, Gnp, Model, Pairs, Sampler};
///
/// let law = EdgeWeightLaw::integers(1, 255)?;
/// let model = Gnp::new(100, 0.1, Pairs::UNDIRECTED)?.with_edge_weights(law);
/// let (edges, weights) = Sampler::new(&model, 1).collect_weighted::<u32, i32>()?;
/// assert!(weights.len() == edges.len() && weights.iter().all(|w| (1..=255).contains(w)));
/// # Ok::<(), exactgraph::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EdgeWeightLaw {
    whole: Integers,
    /// For float weights: their format, and the exponent e such that `whole` counts steps of 2^e.
    real: Option<(Format, i64)>,
    /// The bits of the least float allowed, and of the one after the greatest, as doubles.
    ends: [u64; 2],
}

impl EdgeWeightLaw {
    /// Each integer from `low` to `high`, both included, is equally likely.
    pub fn integers(low: i64, high: i64) -> Result<Self> {
        if high < low {
            return Err(Error::invalid("high", format!("be at least low = {low}"), high));
        }
        Ok(Self { whole: Integers::new(low, high), real: None, ends: [0; 2] })
    }

    /// A uniform real number, rounded down to an `f64` x with `low` ≤ x < `high`.
    ///
    /// Every such x can occur, with a probability in proportion to its distance from the next.
    pub fn uniform(low: impl Exact, high: impl Exact) -> Result<Self> {
        Self::real(&low, &high, DOUBLE)
    }

    /// [`uniform`](Self::uniform), for `f32`.
    pub fn uniform_f32(low: impl Exact, high: impl Exact) -> Result<Self> {
        Self::real(&low, &high, SINGLE)
    }

    fn real(low: &impl Exact, high: &impl Exact, format: Format) -> Result<Self> {
        with_default_floats(|| {
            let end = |name, given: &dyn Exact| {
                let given = given.to_rational(name)?;
                let requirement = format!("lie in the range of {}", format.name);
                format.ceiling(&given.0).ok_or_else(|| Error::invalid(name, requirement, given))
            };
            let (first, after) = (end("low", low)?, end("high", high)?);
            if first >= after {
                let (low, high) = (low.to_rational("low")?, high.to_rational("high")?);
                let requirement =
                    format!("be above low = {low}, with a {} between them", format.name);
                return Err(Error::invalid("high", requirement, high));
            }
            // Cut the interval into under 2^60 steps. Then few draws are rejected, and most steps
            // are finer than the floats around them.
            let step = (magnitude(&first).max(magnitude(&after)) - 58).max(format.least);
            let [from, to] = [(&first / power(step)).floor(), (&after / power(step)).ceil() - 1u8]
                .map(|x| i64::try_from(x).expect("at most 2^59"));
            let ends = [first, after].map(|x| x.to_f64().value().to_bits());
            Ok(Self { whole: Integers::new(from, to), real: Some((format, step)), ends })
        })
    }

    /// The narrowest type that holds every weight: `"int32"`, `"int64"`, `"float32"` or
    /// `"float64"`.
    pub fn dtype(&self) -> &'static str {
        let Integers { first, span, .. } = self.whole;
        let narrow = [first, first.wrapping_add_unsigned(span)].map(|x| i32::try_from(x).is_ok());
        match self.real {
            Some((format, _)) => format.name,
            None if narrow == [true; 2] => "int32",
            None => "int64",
        }
    }

    /// The least and the greatest weight, if the weights are integers.
    pub(crate) fn integer_range(&self) -> Option<[i64; 2]> {
        let Integers { first, span, .. } = self.whole;
        self.real.is_none().then_some([first, first.wrapping_add_unsigned(span)])
    }

    /// Whether a weight can be below 0.
    pub(crate) fn can_be_negative(&self) -> bool {
        self.whole.first < 0
    }

    /// Draws each of `weights`. `cut` converts the bits of the drawn `i64`, `f64` or `f32` to `T`.
    pub(crate) fn fill<T>(
        &self,
        stream: &mut Stream,
        weights: &mut [T],
        cut: impl Fn(u64) -> T + Copy,
    ) {
        let whole = self.whole;
        let Some((format, step)) = self.real else {
            let bits = move |x: i64| cut(x.cast_unsigned());
            let usual = move |word| whole.of_word(word).map(bits);
            return fill(stream, weights, usual, |stream| bits(whole.sample(stream)));
        };
        let [first, after] = self.ends.map(f64::from_bits);
        // If an end is not a multiple of the step, a draw can fall just outside and is rejected.
        let inside = move |x: f64| (first..after).contains(&x).then(|| cut(format.bits(x)));
        let usual = move |word| inside(format.rounded_down(whole.of_word(word)?, step).ok()?);
        fill(stream, weights, usual, |stream| {
            loop {
                if let Some(bits) = inside(format.round_down(whole.sample(stream), step, stream)) {
                    break bits;
                }
            }
        });
    }
}

/// Fills `weights` with the draws of `any`. Most draws take one word, and `usual` computes those in
/// a fast loop over the buffered words.
#[inline(always)]
fn fill<T>(
    stream: &mut Stream,
    mut weights: &mut [T],
    usual: impl Fn(u64) -> Option<T> + Copy,
    any: impl Fn(&mut Stream) -> T,
) {
    while !weights.is_empty() {
        let kernel = stream.kernel();
        let both = weights.iter_mut().zip(stream.ahead(1));
        let done = kernel.run(
            #[inline(always)]
            move |_| both.map_while(|(weight, &word)| usual(word).map(|x| *weight = x)).count(),
        );
        stream.skip(done);
        weights = &mut weights[done..];
        if let Some(weight) = weights.split_off_first_mut() {
            *weight = any(stream);
        }
    }
}

/// The uniform law on `first`, …, `first` + `span`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Integers {
    first: i64,
    span: u64,
    /// 2^64 modulo the number of values.
    surplus: u64,
}

impl Integers {
    fn new(first: i64, last: i64) -> Self {
        let span = last.abs_diff(first);
        Self { first, span, surplus: low_u64((1 << 64) % (u128::from(span) + 1)) }
    }

    /// Lemire's method. With s values, the multiples of s from i·2^64 + `surplus` up to
    /// (i + 1)·2^64 number ⌊2^64/s⌋ for every i, since that length is a multiple of s.
    #[inline(always)]
    fn of_word(self, word: u64) -> Option<i64> {
        let product = u128::from(word) * u128::from(self.span) + u128::from(word);
        let value = self.first.wrapping_add_unsigned(low_u64(product >> 64));
        (low_u64(product) >= self.surplus).then_some(value)
    }

    fn sample(self, stream: &mut Stream) -> i64 {
        loop {
            if let Some(value) = self.of_word(stream.word()) {
                return value;
            }
        }
    }
}

/// The floats i·2^e with |i| ≤ 2^`precision` and e ≥ `least`, of size below 2^`limit`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Format {
    precision: i64,
    least: i64,
    limit: i64,
    name: &'static str,
}

const SINGLE: Format = Format { precision: 24, least: -149, limit: 128, name: "float32" };
const DOUBLE: Format = Format { precision: 53, least: -1074, limit: 1024, name: "float64" };

impl Format {
    /// The least float that is at least `x`, unless `x` is out of range.
    fn ceiling(self, x: &RBig) -> Option<RBig> {
        let gap = power((magnitude(x) + 1 - self.precision).max(self.least));
        Some(RBig::from((x / &gap).ceil()) * gap).filter(|x| magnitude(x) < self.limit)
    }

    /// A uniform number from `steps`·2^`step` up to one step more, rounded down. While that
    /// interval holds several floats, further bits pick a part of it.
    fn round_down(self, mut steps: i64, mut step: i64, stream: &mut Stream) -> f64 {
        loop {
            let missing = match self.rounded_down(steps, step) {
                Ok(float) => return float,
                Err(missing) => missing,
            };
            steps = steps << missing | (stream.word() >> (64 - missing)).cast_signed();
            step -= missing;
        }
    }

    /// The float that the whole interval of [`round_down`](Self::round_down) rounds down to, or
    /// else the number of further bits needed to decide.
    #[inline(always)]
    fn rounded_down(self, steps: i64, step: i64) -> std::result::Result<f64, i64> {
        let digits = 64 - i64::from((steps ^ steps >> 63).leading_zeros());
        let missing = (self.precision - digits).min(step - self.least);
        if missing > 0 {
            return Err(missing);
        }
        Ok((steps >> -missing << -missing) as f64 * pow2(step / 2) * pow2(step - step / 2))
    }

    /// The bits of one of these floats.
    #[inline(always)]
    fn bits(self, x: f64) -> u64 {
        if self.precision == SINGLE.precision {
            nearest_f32(x).to_bits().into()
        } else {
            x.to_bits()
        }
    }
}

/// ⌊log₂ |x|⌋, or less than any float's if x is 0.
fn magnitude(x: &RBig) -> i64 {
    use dashu_int::ops::{Abs, BitTest, UnsignedAbs};
    if x.is_zero() {
        return DOUBLE.least - 1;
    }
    let most = x.numerator().unsigned_abs().bit_len() as i64 - x.denominator().bit_len() as i64;
    most - i64::from(x.clone().abs() < power(most))
}

fn power(exponent: i64) -> RBig {
    RBig::from(2u8).pow(isize::try_from(exponent).expect("a parameter's size is limited"))
}

#[cfg(test)]
mod tests;
