//! The radius at which uniform points have a mean degree.

use std::f64::consts::{PI, TAU};

use super::PLENTY;
use super::closest::Cloud;
use super::elementary::{exp, whole_power};
use super::target::{Target, pairs_among};
use crate::cast::floor_usize;
use crate::error::Result;
use crate::system::memory;

/// In more dimensions [`share_within`] would cancel, and hardly any pair is within ½ anyway.
const MOST_FORMULA_DIM: usize = 32;

pub(super) fn radius(points: &[f64], dim: usize, torus: bool, target: Target) -> Result<f64> {
    let edges = target.whole_edges()?;
    if edges == 0 {
        return Ok(0.0);
    }
    if let Some(radius) = by_formula(dim, torus, target)? {
        return Ok(radius);
    }
    // For a large graph, measure only the pairs within equal groups of points, sized to hold
    // [`PLENTY`] of edges in all. Every point is in a group, so points near the boundary get their
    // true share.
    let n = target.n;
    let count = floor_usize(edges as f64 / PLENTY).min(n / 4).max(1);
    let start = |group| group * (n / count) + (n % count).min(group);
    let groups = memory::collect((0..count).map(|i| start(i)..start(i + 1)), "the points")?;
    let within: f64 = groups.iter().map(|group| pairs_among(group.len() as f64)).sum();
    let measured = floor_usize((edges as f64 * (within / target.pairs())).round());
    let cloud = Cloud { points, dim, torus, weights: None };
    // The longest pair of all may lie between two groups.
    Ok(if edges as f64 >= target.pairs() {
        dim as f64
    } else {
        cloud.limit_for(measured, &groups)?
    }
    .sqrt())
}

/// The radius that gives the target on average over all positions, or `None` unless the edge count
/// is concentrated enough for that to serve.
///
/// On the torus any two pairs are independent, so the variance of the edges is at most their mean.
/// In the cube the boundary gives a point's expected degree a relative variance of about dim·r/6,
/// which adds 4/n times as much to that of the edges: at most 2^-20 here.
fn by_formula(dim: usize, torus: bool, target: Target) -> Result<Option<f64>> {
    if target.edges() < PLENTY || dim > MOST_FORMULA_DIM {
        return Ok(None);
    }
    let most = if torus { 0.5 } else { (target.n as f64 / (2.0 * PLENTY * dim as f64)).min(0.5) };
    let edges_at = |radius: f64| target.pairs() * share_within(radius.min(most), dim, torus);
    if edges_at(most) <= target.edges() {
        return Ok(None);
    }
    let (ln_radius, _) = target.solve(-1.0, |x| Ok(edges_at(exp(x))))?;
    Ok(Some(exp(ln_radius).min(most)))
}

/// The chance that two uniform points are within a `radius` of at most ½.
///
/// In the cube their difference x has the density Π(1 − |x_i|). Its integral over the ball is
/// r^D·Σ C(D, k)·(−r/π)^k·V(D + k), with V the volume of a unit ball. The torus has only k = 0.
fn share_within(radius: f64, dim: usize, torus: bool) -> f64 {
    let (mut sum, mut factor) = (0.0, 1.0);
    for k in 0..=if torus { 0 } else { dim } {
        sum += factor * unit_ball(dim + k);
        factor *= -radius / PI * (dim - k) as f64 / (k + 1) as f64;
    }
    whole_power(radius, dim) * sum
}

fn unit_ball(dim: usize) -> f64 {
    match dim {
        0 => 1.0,
        1 => 2.0,
        _ => TAU / dim as f64 * unit_ball(dim - 2),
    }
}
