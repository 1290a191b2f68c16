//! Bounds on dot products, in the form that the weighted reduction takes.
//!
//! Cauchy-Schwarz gives ⟨a, b⟩ ≤ ‖a‖·‖b‖, which alone is the paper's reduction. Two steps tighten it:
//!
//! - Vectors are grouped by their largest coordinate. If M_g bounds |a_k|/‖a‖ within group g, then
//!   ⟨a, b⟩ ≤ ⟨M_g, M_h⟩·‖a‖·‖b‖ too. Groups with no coordinate in common get no block.
//! - In a directed graph, coordinate k of the sources is multiplied by a power of two and that of
//!   the targets divided by it, until their column sums S_k and T_k are about equal. No product
//!   changes, and Σ‖a‖·Σ‖b‖ is then about (Σ √(S_k·T_k))² ≤ d·Σ S_k·T_k at most: d candidates an
//!   edge, where unbalanced norms could propose every pair and keep none.

use crate::error::Result;
use crate::model::input::{Matrix, Sides};
use crate::model::weighted::{Bound, Side, WeightedBlocks, capped};
use crate::number::pow2;
use crate::number::scaled::Scaled;
use crate::system::interrupt;

const MAX_GROUPS: usize = 1024;

/// No coordinate but 0 counts as less than this share of its vector's largest, so nothing underflows.
const LEAST_SHARE: f64 = pow2(-400);

pub(super) fn blocks(
    vectors: &Sides<Matrix>,
    scale: Scaled,
    loops: bool,
) -> Result<WeightedBlocks> {
    let (n, d) = (vectors.both()[0].rows(), vectors.both()[0].columns());
    let d = if n == 0 { 0 } else { d };
    // With at most √n groups, their affinities cost no more than reading the vectors.
    let groups = d.min(n.isqrt()).clamp(1, MAX_GROUPS);
    let factors = balance(vectors, d)?;
    let mut shares = [vec![0.0; groups * d], vec![0.0; groups * d]];
    let sides = vectors.try_map(|number, side| {
        let mut row = vec![0.0; d];
        Side::new(n, |vertex| {
            let (largest, norm) = normalise(side.row(vertex), &factors[number], &mut row);
            let group = largest % groups;
            for (most, &share) in shares[number][group * d..].iter_mut().zip(&row) {
                *most = share.max(*most);
            }
            (group, norm)
        })
    })?;
    let [sources, targets] =
        [0, usize::from(vectors.pairs(loops).directed)].map(|number| &shares[number]);
    let mut affinity = Vec::with_capacity(groups * groups);
    for g in 0..groups {
        interrupt::check()?;
        affinity.extend((0..groups).map(|h| {
            sources[g * d..][..d]
                .iter()
                .zip(&targets[h * d..])
                .map(|(a, b)| a * b)
                .sum::<f64>()
                .min(1.0)
        }));
    }
    // A norm errs by at most (d/2 + 2)·u, a share by 2u, and an affinity by d·u more.
    let scale = scale * Scaled::new(1.0 + (d + 8) as f64 * pow2(-51));
    let bound = Bound {
        affinity: Matrix::new(groups, groups, affinity)?,
        scale,
        link: capped,
        attained: false,
    };
    WeightedBlocks::new(sides, loops, bound)
}

/// Each side's factor on each coordinate: a power of two, or 0 where the other side is all zeros.
fn balance(vectors: &Sides<Matrix>, d: usize) -> Result<[Vec<Scaled>; 2]> {
    if matches!(vectors, Sides::Undirected(_)) {
        return Ok([vec![Scaled::ONE; d], vec![]]);
    }
    let sums = vectors.try_map(|_, side| {
        let mut sums = vec![Scaled::ZERO; d];
        for vertex in 0..if d == 0 { 0 } else { side.rows() } {
            interrupt::check_at(vertex)?;
            for (sum, &x) in sums.iter_mut().zip(side.row(vertex)).filter(|(_, x)| **x != 0.0) {
                *sum = *sum + Scaled::new(x);
            }
        }
        Ok(sums)
    })?;
    let [sources, targets] = sums.both();
    let factor = |sign: i64, s: &Scaled, t: &Scaled| {
        if (*s * *t).is_zero() {
            Scaled::ZERO
        } else {
            Scaled::ONE.shifted(sign * ((t.exponent() - s.exponent()) / 2))
        }
    };
    Ok([1, -1].map(|sign| sources.iter().zip(targets).map(|(s, t)| factor(sign, s, t)).collect()))
}

/// Writes |a_k|/‖a‖ for a = `vector`·`factors` into `shares`. Returns the largest k, and ‖a‖.
#[inline]
fn normalise(vector: &[f64], factors: &[Scaled], shares: &mut [f64]) -> (usize, Scaled) {
    let coordinates = || vector.iter().zip(factors).map(|(&x, &factor)| Scaled::new(x) * factor);
    let unit = coordinates().map(Scaled::exponent).max().unwrap_or(0);
    let (mut squares, mut largest, mut most) = (0.0, 0, 0.0);
    for (k, (share, x)) in shares.iter_mut().zip(coordinates()).enumerate() {
        *share = if x.is_zero() { 0.0 } else { x.shifted(-unit).to_f64().max(LEAST_SHARE) };
        squares += *share * *share;
        if *share > most {
            (largest, most) = (k, *share);
        }
    }
    let norm = f64::sqrt(squares);
    if norm > 0.0 {
        let inverse = 1.0 / norm;
        shares.iter_mut().for_each(|share| *share *= inverse);
    }
    (largest, Scaled::new(norm).shifted(unit))
}
