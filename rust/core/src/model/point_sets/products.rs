//! How many pairs of weighted points have a small key, on average over all positions on the torus.

use super::target::pairs_among;
use crate::cast::index;
use crate::error::Result;
use crate::system::interrupt;

/// The pairs in bins of nearly equal w_u·w_v.
///
/// A pair's key is at most z with probability min(1, z·w_u·w_v). That is linear in the product but
/// for one corner, so a bin's mean product can stand for all its pairs: the error is below 0.3%
/// even if every pair is at the corner.
pub(super) struct Products {
    /// The mean product of each bin, ascending.
    means: Vec<f64>,
    /// For each bin and then for all: the pairs before it, and the sum of their products.
    before: Vec<[f64; 2]>,
}

impl Products {
    /// The `weights` are at least 1.
    pub(super) fn new(weights: &[f64]) -> Result<Self> {
        let mut singles = Bins::default();
        for (vertex, &weight) in weights.iter().enumerate() {
            interrupt::check_at(vertex)?;
            singles.add(weight, 1.0);
        }
        let (singles, mut pairs) = (singles.means_and_counts(), Bins::default());
        for (place, &(weight, count)) in singles.iter().enumerate() {
            pairs.add(weight * weight, pairs_among(count));
            singles[..place]
                .iter()
                .for_each(|(other, many)| pairs.add(weight * other, count * many));
        }
        let (mut means, mut before) = (vec![], vec![[0.0; 2]]);
        for (mean, count) in pairs.means_and_counts() {
            let [counted, sum] = before[means.len()];
            means.push(mean);
            before.push([counted + count, sum + count * mean]);
        }
        Ok(Self { means, before })
    }

    /// The mean number of pairs whose key is at most `key`.
    pub(super) fn pairs_within(&self, key: f64) -> f64 {
        let [unsure, sum] = self.before[self.means.partition_point(|mean| key * mean < 1.0)];
        self.before[self.means.len()][0] - unsure + key * sum
    }
}

/// The count and the sum of some numbers from 1 up, in 64 bins to an octave.
#[derive(Default)]
struct Bins(Vec<[f64; 2]>);

impl Bins {
    #[inline]
    fn add(&mut self, value: f64, count: f64) {
        let bin = index(value.to_bits().saturating_sub(1f64.to_bits()) >> 46);
        if bin >= self.0.len() {
            self.0.resize(bin + 1, [0.0; 2]);
        }
        self.0[bin] = [self.0[bin][0] + count, self.0[bin][1] + count * value];
    }

    fn means_and_counts(self) -> Vec<(f64, f64)> {
        let used = self.0.into_iter().filter(|[count, _]| *count > 0.0);
        used.map(|[count, sum]| (sum / count, count)).collect()
    }
}
