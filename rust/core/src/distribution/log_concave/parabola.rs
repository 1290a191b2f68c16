//! A cheap approximation of the acceptance threshold, for wide laws.

use std::f64::consts::LN_2;

use super::Factor;
use crate::number::scaled::Scaled;
use crate::number::{Estimate, pow2};

/// The parabola that ln(f(m + x)/f(m)) follows near the mode.
#[derive(Clone, Copy)]
pub(super) struct Parabola {
    /// ln R.
    slope: f64,
    /// S = Σ 1/z, and T = Σ ±1/z.
    inverses: [f64; 2],
}

impl Parabola {
    pub(super) fn new(factors: &[Factor], (rises, slope): (bool, Scaled)) -> Self {
        let signed = |positive: bool, x: Scaled| if positive { x.to_f64() } else { -x.to_f64() };
        let inverses = factors.iter().fold([0.0; 2], |[s, t], factor| {
            let inverse = signed(factor.rises, Scaled::ONE / Scaled::of_integer(&factor.z));
            [s + inverse.abs(), t + inverse]
        });
        Self { slope: signed(rises, slope), inverses }
    }

    /// The threshold's logarithm, j·ln 2 + x·ln R − Σ G, for a law whose width is below 2^32.
    ///
    /// With y = ±x, each G is a sum of |y| terms ±ln(1 + i/z), and ln(1 + t) is within t² of t for
    /// |t| ≤ ½. So if r = |x| + 1 is at most 1/2S, G is within r³/3z² of y·(y − 1)/2z, and Σ G is
    /// within r³·S²/3 of (x²·S − x·T)/2. The bound takes half of r³·S². No term of the sum errs by
    /// over 40u of its size, or of r²·S, and 2^-46 = 128u of those covers that.
    #[inline(always)]
    pub(super) fn threshold(self, x: f64, j: f64) -> Estimate {
        let [s, t] = self.inverses;
        let (steps, linear, r) = (j * LN_2, x * self.slope, x.abs() + 1.0);
        let error = 0.5 * r * (r * s) * (r * s) + (steps + linear.abs() + r * r * s) * pow2(-46);
        Estimate {
            value: steps + linear - 0.5 * x * (x * s - t),
            error: if r * s <= 0.5 { error } else { f64::INFINITY },
        }
    }
}
