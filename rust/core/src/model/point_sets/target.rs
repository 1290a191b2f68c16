//! The number of edges that a mean degree asks for, and the search for a parameter that gives it.

use crate::cast::{floor_usize, index};
use crate::error::{Error, Result};
use crate::number::log::ln;
use crate::number::rational::Double;

const MOST_POINTS: u64 = (1 << 31) - 1;

/// A mean degree that `n` vertices can have.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub(super) n: usize,
    mean_degree: f64,
}

impl Target {
    pub(super) fn new(n: u64, mean_degree: f64) -> Result<Self> {
        if n > MOST_POINTS {
            return Err(Error::invalid("n", "be at most 2^31 - 1", n));
        }
        let (target, most) = (Self { n: index(n), mean_degree }, n.saturating_sub(1));
        if !(0.0..=most as f64).contains(&mean_degree) {
            return Err(target.unreachable(&format!("be from 0 to {most}, as n is {n}")));
        }
        Ok(target)
    }

    pub(super) fn edges(self) -> f64 {
        self.mean_degree * self.n as f64 / 2.0
    }

    pub(super) fn pairs(self) -> f64 {
        pairs_among(self.n as f64)
    }

    /// The edges of a threshold model, whose points decide every pair.
    pub(super) fn whole_edges(self) -> Result<usize> {
        let (edges, n) = (self.edges(), self.n as f64);
        if (edges.round() - edges).abs() <= 0.01 * edges {
            return Ok(floor_usize(edges.round()));
        }
        let [below, above] = [edges.floor(), edges.ceil()].map(|m| Double(2.0 * m / n));
        Err(self.unreachable(&format!(
            "be within 1% of one that a whole number of edges gives, such as {below} or {above}"
        )))
    }

    /// The x from −700 to 700 at which the increasing function `edges_at` meets the target, and the
    /// logarithm of the factor by which it still misses.
    ///
    /// The logarithm of the function is nearly linear, so a few secant steps from `start` usually
    /// do. Bisection takes over if they leave the bracket or are slow.
    pub(super) fn solve(
        self,
        start: f64,
        mut edges_at: impl FnMut(f64) -> Result<f64>,
    ) -> Result<(f64, f64)> {
        let mut miss_at =
            |x| Ok(ln((edges_at(x)? / self.edges()).clamp(f64::MIN_POSITIVE, f64::MAX)));
        let (mut low, mut high) = (-700.0, 700.0);
        let (mut x, mut miss, mut slope) = (start, miss_at(start)?, 1.0);
        for step in 0..100 {
            if miss.abs() <= 1e-6 {
                break;
            }
            (low, high) = if miss < 0.0 { (x, high) } else { (low, x) };
            let secant = x - miss / slope;
            let is_sound = step < 30 && low < secant && secant < high;
            let next = if is_sound { secant } else { (low + high) / 2.0 };
            let next_miss = miss_at(next)?;
            (x, miss, slope) = (next, next_miss, (next_miss - miss) / (next - x));
        }
        Ok((x, miss))
    }

    pub(super) fn unreachable(self, requirement: &str) -> Error {
        Error::invalid("mean_degree", requirement, Double(self.mean_degree))
    }
}

pub(super) fn pairs_among(vertices: f64) -> f64 {
    vertices * (vertices - 1.0) / 2.0
}
