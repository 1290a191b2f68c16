//! The scale at which weighted points on the torus have a mean degree.
//!
//! A pair's *bracket*, scale·w_u·w_v·f(d), is s/key, with the key of a weighted [`Cloud`]. The
//! expected edges are summed over the pairs with the least keys, and averaged over all positions
//! for the rest. Any two pairs are independent, so the variance that this leaves is at most the
//! rest's expected edges times their greatest probability. Enough pairs are measured to keep it
//! below edges²/[`PLENTY`].

use std::slice;

use super::PLENTY;
use super::closest::Cloud;
use super::elementary::exp;
use super::products::Products;
use super::target::Target;
use crate::cast::floor_usize;
use crate::error::Result;
use crate::number::log::ln;
use crate::system::interrupt;

/// The steps of the integral over the keys.
const STEPS: u32 = 512;

/// The integral leaves out tails of relative size e^−`TAIL`.
const TAIL: f64 = 12.0;

/// How a bracket becomes a probability.
#[derive(Clone, Copy)]
pub(super) struct Link {
    /// At least 1.
    pub(super) power: f64,
    pub(super) maxent: bool,
}

impl Link {
    #[inline]
    fn probability(self, ln_bracket: f64) -> f64 {
        let ln_q = self.power * ln_bracket;
        if self.maxent { 1.0 / (1.0 + exp(-ln_q)) } else { exp(ln_q.min(0.0)) }
    }
}

/// The s that meets the `target`.
pub(super) fn scale(
    points: &[f64],
    dim: usize,
    weights: &[f64],
    link: Link,
    target: Target,
) -> Result<f64> {
    if target.edges() == 0.0 {
        return Ok(0.0);
    }
    let (cloud, all) = (Cloud { points, dim, torus: true, weights: Some(weights) }, 0..target.n);
    let (all, is_plenty) = (slice::from_ref(&all), target.edges() >= PLENTY);
    if link.power == f64::INFINITY && !is_plenty {
        return cloud.limit_for(target.whole_edges()?, all);
    }
    let average = Average { products: Products::new(weights)?, link, target };
    let start = -ln(target.n as f64);
    let mut found = target.solve(start, |x| Ok(average.edges_beyond(x, f64::NEG_INFINITY)))?;
    let mut count = if is_plenty { None } else { Some(average.pairs_to_measure(found.0)) };
    while let Some(wanted) = count {
        let mut ln_keys = cloud.least_keys(floor_usize(wanted.min(target.pairs())), all)?;
        ln_keys.iter_mut().for_each(|key| *key = ln(key.max(f64::MIN_POSITIVE)));
        // No key is above 1.
        let reach = if wanted < target.pairs() { ln_keys[ln_keys.len() - 1] } else { 0.0 };
        found = target.solve(found.0, |x| {
            interrupt::check()?;
            let measured: f64 = ln_keys.iter().map(|key| link.probability(x - key)).sum();
            Ok(measured + average.edges_beyond(x, reach))
        })?;
        count = (!average.is_steady_beyond(found.0, reach)).then_some(2.0 * wanted);
    }
    let (x, miss) = found;
    if miss.abs() > 1e-3 {
        return Err(target.unreachable("be one that some scale gives these points"));
    }
    Ok(exp(x))
}

/// Means over all positions. Throughout, x is ln s, and `reach` is the logarithm of a key.
struct Average {
    products: Products,
    link: Link,
    target: Target,
}

impl Average {
    /// The expected edges among the pairs whose keys lie beyond `reach`.
    fn edges_beyond(&self, x: f64, reach: f64) -> f64 {
        let (power, within) = (self.link.power, |ln_key| self.products.pairs_within(exp(ln_key)));
        if power == f64::INFINITY {
            return within(x.max(reach)) - within(reach);
        }
        // Below `low` a pair is all but certain. Above `high`, the probability falls faster than
        // the pairs grow in number.
        let low = (x.min(0.0) - TAIL / power).max(reach);
        let high = (x + TAIL / (power - 1.0)).min(0.0).max(low);
        let (step, mut pairs) = ((high - low) / f64::from(STEPS), within(low));
        let mut edges = pairs - within(reach);
        for end in (1..=STEPS).map(|i| low + step * f64::from(i)) {
            let more = within(end);
            edges += (more - pairs) * self.link.probability(x - (end - step / 2.0));
            pairs = more;
        }
        edges
    }

    /// Whether the pairs beyond `reach` have so little variance that their mean can replace them.
    fn is_steady_beyond(&self, x: f64, reach: f64) -> bool {
        let (edges, greatest) = (self.target.edges(), self.link.probability(x - reach));
        reach >= 0.0 || greatest / edges * (self.edges_beyond(x, reach) / edges) <= 1.0 / PLENTY
    }

    /// A generous guess at how many pairs must be measured for the rest to pass
    /// [`is_steady_beyond`](Self::is_steady_beyond).
    fn pairs_to_measure(&self, x: f64) -> f64 {
        let mut reach = x;
        while !self.is_steady_beyond(x, reach) {
            reach += 0.25;
        }
        1.1 * self.products.pairs_within(exp(reach)) + 256.0
    }
}
