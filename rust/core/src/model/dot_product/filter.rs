//! A pair's probability in doubles, with a bound that survives cancellation.

use super::DotProduct;
use crate::block::Pair;
use crate::cast::index;
use crate::kernel::{Kernel, prefetch};
use crate::model::input::Matrix;
use crate::number::scaled::Scaled;
use crate::number::{Estimate, lanes, pow2};

/// How many candidates ahead the rows are prefetched.
const LOOK_AHEAD: usize = 10;

impl DotProduct {
    /// Estimates each pair's probability. Common short lengths are compiled separately, since loop
    /// overhead would otherwise cost more than the products.
    pub(super) fn filter(&self, kernel: Kernel, pairs: &[Pair], estimates: &mut [Estimate]) {
        kernel.run(
            #[inline(always)]
            |_| match self.vectors.both()[0].columns() {
                2 => self.estimate_all(2, pairs, estimates),
                4 => self.estimate_all(4, pairs, estimates),
                8 => self.estimate_all(8, pairs, estimates),
                16 => self.estimate_all(16, pairs, estimates),
                d => self.estimate_all(d, pairs, estimates),
            },
        );
    }

    /// In any order, a sum of d products errs by at most d·u·Σ|a_k·b_k|, to first order. The bound
    /// follows that sum of sizes and not the result, so it survives cancellation. The scale adds
    /// 4.1u, and (d + 8)·2u covers it all. Products that underflow lose at most d·2^-1075, which is
    /// under 2^-1000 once scaled unless the scale is over 2^40, and under u of the sizes if they
    /// are over 2^-900.
    #[inline(always)]
    fn estimate_all(&self, d: usize, pairs: &[Pair], estimates: &mut [Estimate]) {
        let (tolerance, scale) = ((d + 8) as f64 * pow2(-52), self.scale.rounded.to_f64());
        let least = if scale > pow2(40) { pow2(-900) } else { 0.0 };
        let most = if scale.is_normal() { pow2(500) / scale.max(1.0) } else { -1.0 };
        let ([sources, targets], non_negative) =
            (self.vectors.both().map(Matrix::entries), self.non_negative);
        for (place, (estimate, &[u, v])) in estimates.iter_mut().zip(pairs).enumerate() {
            if let Some(&[u, v]) = pairs.get(place + LOOK_AHEAD) {
                prefetch(sources, index(u) * d, d);
                prefetch(targets, index(v) * d, d);
            }
            let (a, b) = (&sources[index(u) * d..][..d], &targets[index(v) * d..][..d]);
            let signed = lanes::dot(a, b);
            let size = if non_negative { signed } else { lanes::sum(a, b, |a, b| (a * b).abs()) };
            *estimate = if (least..=most).contains(&size) {
                Estimate { value: scale * signed, error: scale * size * tolerance }
            } else {
                self.estimate_scaled([u, v], tolerance)
            };
        }
    }

    /// The estimate of a pair whose products, or whose scale, the doubles cannot hold.
    #[cold]
    fn estimate_scaled(&self, pair: Pair, tolerance: f64) -> Estimate {
        let [a, b] = self.ends(pair);
        let mut sums = [Scaled::ZERO; 2];
        for (&x, &y) in a.iter().zip(b) {
            let sum = &mut sums[usize::from((x < 0.0) != (y < 0.0))];
            *sum = *sum + Scaled::new(x) * Scaled::new(y);
        }
        // If either sum is huge, scale both down by the same factor: then only the sign can matter.
        let [gain, loss] = sums.map(|sum| sum * self.scale.rounded);
        let shift = (500 - gain.max(loss).exponent()).min(0);
        let [gain, loss] = [gain, loss].map(|sum| sum.shifted(shift).to_f64());
        Estimate { value: gain - loss, error: (gain + loss) * tolerance }
    }
}
