//! Sums over all the pairs, from the initiator alone.

use crate::block::Pairs;
use crate::model::input::Matrix;
use crate::number::scaled::Scaled;

/// The most products that [`linked_edges`] goes through.
const MAX_PRODUCTS: f64 = (1 << 22) as f64;

/// Σ scale·K\[u, v\] over the pairs, keeping the diagonal apart so that nothing cancels.
pub(super) fn uncapped_edges(initiator: &Matrix, k: u32, scale: Scaled, pairs: Pairs) -> f64 {
    let (mut trace, mut rest) = (Scaled::ZERO, Scaled::ZERO);
    for (place, &entry) in initiator.entries().iter().enumerate() {
        let sum = if place % (initiator.rows() + 1) == 0 { &mut trace } else { &mut rest };
        *sum = *sum + Scaled::new(entry);
    }
    let level = |(on, off): (Scaled, Scaled), _| (on * trace, off * (trace + rest) + on * rest);
    let (on, off) = (0..k).fold((scale, Scaled::ZERO), level);
    off.shifted(if pairs.directed { 0 } else { -1 }).to_f64()
        + if pairs.loops { on.to_f64() } else { 0.0 }
}

/// Σ `link`(scale·K\[u, v\]) over the pairs, unless the initiator has too many distinct entries.
///
/// An entry of K depends only on how many levels take each of those.
pub(super) fn linked_edges(
    initiator: &Matrix,
    k: u32,
    scale: Scaled,
    pairs: Pairs,
    link: fn(f64) -> f64,
) -> Option<f64> {
    let (mut kinds, mut products) = (Vec::<Kind>::new(), 1.0);
    for (place, &entry) in initiator.entries().iter().enumerate() {
        let (value, diagonal) = (Scaled::new(entry), place % (initiator.rows() + 1) == 0);
        if let Some(kind) = kinds.iter_mut().find(|x| (x.value, x.diagonal) == (value, diagonal)) {
            kind.cells += 1.0;
            continue;
        }
        kinds.push(Kind { value, diagonal, cells: 1.0 });
        products *= 1.0 + f64::from(k) / kinds.len() as f64;
        if products > MAX_PRODUCTS || kinds.len() > 64 {
            return None;
        }
    }
    let shares = [if pairs.directed { 1.0 } else { 0.5 }, f64::from(pairs.loops)];
    let edges = |x: Kind| x.cells * shares[usize::from(x.diagonal)] * link(x.value.to_f64());
    Some(sum(&kinds, k, Kind { value: scale, diagonal: true, cells: 1.0 }, &edges))
}

/// Some cells of one value, all on the diagonal or all off it.
#[derive(Clone, Copy)]
struct Kind {
    value: Scaled,
    diagonal: bool,
    cells: f64,
}

/// Σ `term` over the products of `factor` and one of `kinds` for each of `levels`.
fn sum(kinds: &[Kind], levels: u32, mut factor: Kind, term: &dyn Fn(Kind) -> f64) -> f64 {
    let Some((first, rest)) = kinds.split_first().filter(|_| levels > 0) else {
        return if levels == 0 { term(factor) } else { 0.0 };
    };
    let mut total = 0.0;
    for taken in 0..=levels {
        total += sum(rest, levels - taken, factor, term);
        factor = Kind {
            value: factor.value * first.value,
            diagonal: factor.diagonal && first.diagonal,
            cells: factor.cells * first.cells * f64::from(levels - taken) / f64::from(taken + 1),
        };
    }
    total
}
