//! The filter of a threshold model, which tests whether a pair's measure is within its limit.

use super::Decay;
use super::candidates::LANES;
use super::grid::Grid;
use super::law::Law;
use super::order::{Order, in_parts};
use super::scratch::Scratch;
use super::space::{SAFE, lesser};
use crate::error::Result;
use crate::kernel::Kernel;
use crate::number::exp::exp;
use crate::number::pow2;

/// The relative error allowed between a measure and its limit.
const TOLERANCE: f64 = pow2(-24);

/// Positive if a pair's `measure` is surely within its `limit`, negative if it is surely beyond,
/// and else NaN. The limit must be within 2^-25, unless it has underflowed or is NaN or infinite.
///
/// The measure is within (D + 4)u < 2^-36, or off by less than 2^-1000 through underflow. If it has
/// overflowed, it is beyond any limit in the safe range. A greater limit settles nothing.
#[inline(always)]
pub(super) fn score(measure: f64, limit: f64) -> f64 {
    let margin = limit - measure;
    let is_settled = (margin.abs() > TOLERANCE * limit + SAFE.start()) & (limit <= *SAFE.end());
    if is_settled { margin } else { f64::NAN }
}

/// The limit of a pair's measure is the lesser of the radius's and reach_u · reach_v.
#[derive(Clone, Debug)]
pub(super) struct Threshold {
    /// The limit for all pairs.
    limit: f64,
    /// By slot. It is empty if the model has no weights.
    reaches: Vec<f64>,
    /// The same test on 32-bit coordinates, if those are precise enough.
    pub(super) grid: Option<Grid>,
}

impl Threshold {
    /// The filter, if the law has only a radius or a power decay.
    ///
    /// Under a power decay the bracket is at least 1 if measure ≤ (scale · w_u · w_v)^c, where
    /// c = degree/exponent ≤ 8. So a vertex's reach is e^x, with x = c·(ln w + ln scale / 2). As
    /// |ln w| < 745 and |ln scale| < 2^17, x is within 8·26u·(745 + 2^16) < 2^-29. The exponential
    /// adds less than 2^-41. A reach beyond e^±700 is NaN.
    pub(super) fn new(
        kernel: Kernel,
        law: &Law,
        order: &Order,
        ln_weights: Vec<f64>,
    ) -> Result<Option<Self>> {
        let (limit, mut reaches) = (law.radius_measure(), ln_weights);
        let finish = |limit, reaches: Vec<f64>| {
            let grid = Grid::new(kernel, law, order, limit, &reaches)?;
            Ok(Some(Self { limit, reaches, grid }))
        };
        let exponent = match law.options.decay {
            _ if law.options.power < f64::INFINITY => return finish(limit, reaches),
            Some(Decay::Power { exponent }) => exponent,
            _ => return Ok(None),
        };
        let (c, shift) = (law.space.degree() as f64 / exponent, law.ln_scale() / 2.0);
        let reach = |ln_weight: f64| {
            let x = c * (ln_weight + shift);
            if x.abs() <= 700.0 { exp(x) } else { f64::NAN }
        };
        if reaches.is_empty() {
            return finish(lesser(limit, reach(0.0) * reach(0.0)), reaches);
        }
        in_parts(0..reaches.len(), |part| {
            kernel.run(
                #[inline(always)]
                |_| {
                    for x in &mut reaches[part] {
                        *x = reach(*x);
                    }
                },
            );
        })?;
        reaches.extend([1.0; LANES]);
        finish(limit, reaches)
    }

    /// Writes the [`score`] of each candidate into the scratch's doubles.
    #[inline(always)]
    pub(super) fn score(&self, Scratch { candidates, measures, doubles, .. }: &mut Scratch) {
        let (padded, limit) = (candidates.padded(), self.limit);
        if self.reaches.is_empty() {
            doubles[..padded]
                .iter_mut()
                .zip(measures)
                .for_each(|(x, measure)| *x = score(*measure, limit));
        } else {
            candidates.gather(&self.reaches, doubles, |a, b| a * b);
            for (x, measure) in doubles[..padded].iter_mut().zip(measures) {
                *x = score(*measure, lesser(limit, *x));
            }
        }
    }
}
