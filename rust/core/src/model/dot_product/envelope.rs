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

use crate::cast::low_u32;
use crate::error::Result;
use crate::model::input::{Matrix, Sides};
use crate::model::weighted::{Bound, Side, WeightedBlocks, capped};
use crate::number::pow2;
use crate::number::scaled::Scaled;
use crate::system::interrupt;

const MAX_GROUPS: usize = 1024;

/// No coordinate but 0 counts as less than this many units, so that no bound underflows.
const LEAST_SIZE: f64 = pow2(-400);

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
        let (mut row, doubles) =
            (vec![0.0; d], factors[number].iter().map(|&x| double_above(x)).collect::<Vec<_>>());
        Side::new(n, |vertex| {
            let (length, unit) = sizes(side.row(vertex), &doubles, &factors[number], &mut row);
            let (group, inverse) =
                (largest(&row) % low_u32(groups as u64), 1.0 / length.max(LEAST_SIZE));
            for (most, size) in shares[number][group as usize * d..].iter_mut().zip(&row) {
                *most = if size * inverse > *most { size * inverse } else { *most };
            }
            (group as usize, Scaled::new(length).shifted(unit))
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
        affinity: Matrix::new(groups, groups, &affinity)?,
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

/// A factor as a double that is no smaller.
fn double_above(factor: Scaled) -> f64 {
    if factor.is_zero() { 0.0 } else { factor.to_f64().max(f64::MIN_POSITIVE) }
}

/// Writes upper bounds on |`vector`·`factors`| into `sizes`, in units of 2^e. Returns their norm,
/// which is 0 or within a factor 2^100 of 1, and e. `doubles` are the factors, for e = 0.
#[inline]
fn sizes(vector: &[f64], doubles: &[f64], factors: &[Scaled], sizes: &mut [f64]) -> (f64, i64) {
    let norm = |sizes: &[f64]| super::dot(sizes, sizes).sqrt();
    for ((size, &x), &factor) in sizes.iter_mut().zip(vector).zip(doubles) {
        *size = if (x == 0.0) | (factor == 0.0) { 0.0 } else { (x.abs() * factor).max(LEAST_SIZE) };
    }
    let plain = norm(sizes);
    if (pow2(-100)..pow2(100)).contains(&plain) {
        return (plain, 0);
    }
    let coordinates = || vector.iter().zip(factors).map(|(&x, &factor)| Scaled::new(x) * factor);
    let unit = coordinates().map(Scaled::exponent).max().unwrap_or(0);
    for (size, x) in sizes.iter_mut().zip(coordinates()) {
        *size = if x.is_zero() { 0.0 } else { x.shifted(-unit).to_f64().max(LEAST_SIZE) };
    }
    (norm(sizes), unit)
}

/// The place of the largest of some non-negative numbers, or of one that is nearly so.
#[inline]
fn largest(sizes: &[f64]) -> u32 {
    let tagged = (0..).zip(sizes).map(|(k, size)| size.to_bits() >> 32 << 32 | k);
    low_u32(tagged.max().unwrap_or(0))
}
