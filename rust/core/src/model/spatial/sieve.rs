//! The sieve: a single-precision first filter for models that are not thresholds.
//!
//! It finds t = log₂(q / envelope) as a sum of terms, and compares probability / envelope with the
//! leading bits of the uniform. Errors are counted in v = 2^-24, the rounding of an `f32`.

use std::f32::consts as single;
use std::f64::consts::LOG2_E;

use super::Decay;
use super::candidates::LANES;
use super::law::Law;
use super::order::{WHAT, extremes, in_parts};
use super::scratch::Scratch;
use super::space::{SAFE, greater, lesser};
use super::threshold;
use crate::cast::{low_u32, nearest_f32};
use crate::error::Result;
use crate::model::Variant;
use crate::number::log::ln;
use crate::number::pow2;
use crate::system::memory;

/// The fall −power · log₂ f(d), as a function of the measure m.
#[derive(Clone, Copy, Debug)]
enum Fall {
    None,
    /// √(c·m).
    Root(f64),
    /// c·m.
    Linear(f64),
    /// (c·m)².
    Square(f64),
    /// c·log₂ m.
    Logarithm(f32),
}

impl Fall {
    /// `None` if a constant is so extreme that underflow or overflow in m would matter.
    fn new(law: &Law) -> Option<Self> {
        let (factor, is_squared) = (law.options.power * LOG2_E, law.space.degree() == 2);
        let moderate = |c: f64| (pow2(-800)..=pow2(800)).contains(&c).then_some(c);
        Some(match law.options.decay {
            None => Self::None,
            Some(Decay::Exponential { length }) => {
                let c = factor / length;
                if is_squared { Self::Root(moderate(c * c)?) } else { Self::Linear(moderate(c)?) }
            }
            Some(Decay::Gaussian { sigma }) => {
                let c = (factor / 2.0).sqrt() / sigma;
                if is_squared { Self::Linear(moderate(c * c)?) } else { Self::Square(moderate(c)?) }
            }
            Some(Decay::Power { exponent }) => Self::Logarithm(nearest_f32(
                law.options.power * exponent / law.space.degree() as f64,
            )),
        })
    }
}

#[derive(Clone, Debug)]
pub(super) struct Filter {
    /// For each slot, power · log₂(w · √scale). It is empty if the model has no weights.
    strengths: Vec<f32>,
    /// The strength of weight 1.
    unit_strength: f32,
    fall: Fall,
    variant: Variant,
    /// The measure at the radius, if there is one.
    limit: Option<f64>,
    /// The relative error in a probability.
    pub(super) tolerance: f32,
}

impl Filter {
    /// The filter, unless its error would be too large to be of use.
    ///
    /// Let no strength exceed A in size. Their sum is within 4vA, besides the error of the doubles
    /// that they come from, and log₂ envelope within 201v. While |t| ≤ 64, the fall is at most
    /// 2A + 265 in size. It is within 4v of that, and a logarithm's within c·2^-18 more. The two
    /// differences add v·(2A + 200) and 64v. So t is within E = v·(14A + 1525) + c·2^-18, and q
    /// within a factor of 2^E ≤ 1 + E. No variant magnifies that. [`exp2`] and [`share`] add less
    /// than 2^-15. Beyond ±64, t is on the right side of ±63, where the probability is within 2^-63
    /// of 1, or below 2^-63 of the envelope.
    pub(super) fn new(law: &Law, ln_weights: &[f64]) -> Result<Option<Self>> {
        let Some(fall) = Fall::new(law) else { return Ok(None) };
        let (factor, shift) = (law.options.power * LOG2_E, law.ln_scale() / 2.0);
        let strength = |ln_weight: f64| factor * (ln_weight + shift);
        let [least, most] = if ln_weights.is_empty() { [0.0; 2] } else { extremes(ln_weights) };
        let largest = strength(least).abs().max(strength(most).abs());
        let in_doubles = factor * pow2(-46) * (least.abs().max(most.abs()) + shift.abs() + 1.0);
        let slope = if let Fall::Logarithm(c) = fall { c.into() } else { 0.0 };
        let error = pow2(-24) * (14.0 * largest + 1525.0) + slope * pow2(-18) + in_doubles;
        if error > 0.25 {
            return Ok(None);
        }
        let mut strengths = Vec::new();
        if !ln_weights.is_empty() {
            strengths = memory::with_capacity(ln_weights.len() + LANES, WHAT)?;
            in_parts(0..ln_weights.len(), |part| {
                strengths.extend(ln_weights[part].iter().map(|&x| nearest_f32(strength(x))));
            })?;
            strengths.extend([0.0; LANES]);
        }
        Ok(Some(Self {
            strengths,
            unit_strength: nearest_f32(strength(0.0)),
            fall,
            variant: law.options.variant,
            limit: (law.radius < f64::INFINITY).then(|| law.radius_measure()),
            tolerance: nearest_f32(error + pow2(-14)),
        }))
    }

    /// Writes each candidate's probability / `envelope` into the scratch's singles, as if there
    /// were no radius and no cap at 1. It is NaN where the measure is too extreme.
    #[inline(always)]
    pub(super) fn ratios(
        &self,
        Scratch { candidates, measures, singles, halves, .. }: &mut Scratch,
        envelope: f64,
    ) {
        let padded = candidates.padded();
        if self.strengths.is_empty() {
            singles[..padded].fill(2.0 * self.unit_strength);
        } else {
            candidates.gather(&self.strengths, singles, |a, b| a + b);
        }
        let (singles, level) = (&mut singles[..padded], nearest_f32(ln(envelope) * LOG2_E));
        let both = singles.iter_mut().zip(&*measures);
        let lower = |t: &mut f32, fall: f32| *t = (*t - level) - fall;
        match self.fall {
            Fall::None => both.for_each(|(t, _)| lower(t, 0.0)),
            Fall::Root(c) => both.for_each(|(t, m)| lower(t, nearest_f32(c * m).sqrt())),
            Fall::Linear(c) => both.for_each(|(t, m)| lower(t, nearest_f32(c * m))),
            Fall::Square(c) => {
                both.for_each(|(t, m)| lower(t, nearest_f32(c * m) * nearest_f32(c * m)))
            }
            Fall::Logarithm(c) => {
                // Reduce the doubles to 32 bits first, so that the next loop has twice the vector
                // lanes.
                halves[..padded]
                    .iter_mut()
                    .zip(&*measures)
                    .for_each(|(half, &m)| *half = leading(m));
                for (t, &half) in singles.iter_mut().zip(&*halves) {
                    let (log, is_safe) = log2(half);
                    lower(t, c * log);
                    // A measure too small to trust gives a lower bound, which may be enough.
                    *t = if is_safe | (log < 0.0) & (*t > 64.0) { *t } else { f32::NAN };
                }
            }
        }
        for t in &mut *singles {
            *t = exp2(lesser(64.0, greater(-64.0, *t)));
        }
        // A smaller envelope would underflow, and makes no difference.
        let envelope = nearest_f32(envelope.max(pow2(-60)));
        match self.variant {
            Variant::Capped => {}
            Variant::Maxent => singles.iter_mut().for_each(|r| *r /= 1.0 + *r * envelope),
            Variant::Poisson => {
                for r in singles {
                    *r *= share(*r * envelope);
                }
            }
        }
    }

    /// Writes each candidate's probability into the scratch's doubles, or NaN if it cannot tell.
    #[inline(always)]
    pub(super) fn probabilities(&self, scratch: &mut Scratch, envelope: f64) {
        self.ratios(scratch, envelope);
        let values = &mut scratch.doubles[..scratch.candidates.padded()];
        for (value, &ratio) in values.iter_mut().zip(&scratch.singles) {
            *value = lesser(1.0, f64::from(ratio) * envelope);
        }
        if let Some(limit) = self.limit {
            for (value, &measure) in values.iter_mut().zip(&scratch.measures) {
                *value *= (threshold::score(measure, limit).signum() + 1.0) / 2.0;
            }
        }
    }

    /// Writes a score for each candidate into the scratch's singles: positive if the uniform that
    /// starts with its word surely keeps it, negative if it surely does not, and else NaN.
    ///
    /// The leading 24 bits leave the uniform open by v, and the margin allows 4v.
    #[inline(always)]
    pub(super) fn score(&self, scratch: &mut Scratch, words: &[u64], envelope: f64) {
        self.ratios(scratch, envelope);
        let scores = &mut scratch.singles[..scratch.candidates.padded()];
        for (ratio, &word) in scores.iter_mut().zip(words) {
            let margin = *ratio - low_u32(word >> 40).cast_signed() as f32 * nearest_f32(pow2(-24));
            let is_settled = margin.abs() > *ratio * self.tolerance + nearest_f32(pow2(-22));
            *ratio = if is_settled { margin } else { f32::NAN };
        }
        if let Some(limit) = self.limit {
            for (score, &measure) in scores.iter_mut().zip(&scratch.measures) {
                let within = threshold::score(measure, limit);
                let otherwise = if (within < 0.0) | (*score < 0.0) { -1.0 } else { f32::NAN };
                *score = if within > 0.0 { *score } else { otherwise };
            }
        }
    }
}

/// The sign, the exponent and 20 bits of the fraction.
#[inline(always)]
fn leading(x: f64) -> i32 {
    low_u32(x.to_bits() >> 32).cast_signed()
}

/// From the [`leading`] bits of x: log₂ x within 2^-18 and v of itself, and whether x is in the safe
/// range. An x below that range is raised to it.
///
/// Dropping all but 20 bits of the fraction costs 1.4e-6. With x = m·2^e and m near [√½, √2), the
/// series in s = (m − 1)/(m + 1) leaves out less than 1.9e-6, and rounds by less than 3e-7.
#[inline(always)]
fn log2(x: i32) -> (f32, bool) {
    let (least, most) = (leading(*SAFE.start()), leading(*SAFE.end()));
    let root = 0.707_031_25;
    let shifted = x.max(least) - leading(root);
    let m =
        f32::from_bits(((shifted.cast_unsigned() % (1 << 20)) << 3) + nearest_f32(root).to_bits());
    let s = (m - 1.0) / (m + 1.0);
    let c = 2.0 * single::LOG2_E;
    let log = (shifted >> 20) as f32 + s * (c + s * s * (c / 3.0 + s * s * (c / 5.0)));
    (log, (least <= x) & (x < most))
}

/// 2^t within 4e-6, for |t| ≤ 64. With r ≤ ln 2 / 2, the series leaves out less than e^r·r⁶/6! of it.
#[inline(always)]
fn exp2(t: f32) -> f32 {
    const BIAS: f32 = (3 << 22) as f32;
    let biased = t + BIAS;
    let r = (t - (biased - BIAS)) * single::LN_2;
    let series =
        (1.0 + r) + r * r * ((0.5 + r * (1.0 / 6.0)) + r * r * (1.0 / 24.0 + r * (1.0 / 120.0)));
    series * f32::from_bits(biased.to_bits().wrapping_add(127) << 23)
}

/// (1 − e^−q)/q within 1.6e-5. Below 1/4 the series leaves out less than q⁵/6!. From there on, the
/// difference magnifies the error of [`exp2`] at most 3.6 times.
#[inline(always)]
fn share(q: f32) -> f32 {
    let series = 1.0 - q * (0.5 - q * (1.0 / 6.0 - q * (1.0 / 24.0 - q * (1.0 / 120.0))));
    let direct = (1.0 - exp2(greater(-64.0, -q * single::LOG2_E))) / q;
    if q < 0.25 { series } else { direct }
}
