//! A starting point for a fit of many distinct degrees, from a fit of binned degrees.
//!
//! A weight is a smooth function of its degree. So a fit of bins, interpolated, is within the
//! tolerance already or a step away from it.

use super::dual::{Dual, Point, Unit};
use super::newton::descend;
use crate::cast::low_u32;
use crate::error::Result;
use crate::model::analysis::sums::{SUMMING, filled, narrow_bin, sort_by_key};
use crate::system::{interrupt, memory};

/// With fewer units than this, a direct fit is fast enough.
const MANY_UNITS: usize = 1 << 14;

/// A point close to the minimum, unless there would be nearly as many bins as units.
pub(super) fn start(dual: &Dual) -> Result<Option<Point>> {
    if dual.units.len() < MANY_UNITS {
        return Ok(None);
    }
    let unit = |&id: &u32| dual.units[id as usize];
    let mut order = memory::collect(0..low_u32(dual.units.len() as u64), SUMMING)?;
    sort_by_key(&mut order, &|id| (unit(id).group, unit(id).degree.to_bits()))?;
    let bin = |id: &u32| (unit(id).group, narrow_bin(unit(id).degree));
    let bins = || order.chunk_by(|a, b| bin(a) == bin(b));
    let count = bins().count();
    if 4 * count > order.len() {
        return Ok(None);
    }

    let mut units = memory::with_capacity(count, SUMMING)?;
    units.extend(bins().zip(0..).map(|(ids, own)| {
        let vertices: f64 = ids.iter().map(|id| unit(id).vertices).sum();
        let ends: f64 = ids.iter().map(unit).map(|unit| unit.vertices * unit.degree).sum();
        // In a directed graph a bin's twins lie in many bins, so the correction for loops is
        // skipped.
        let twin = (unit(&ids[0]).twin == Some(ids[0])).then_some(own);
        Unit { twin, vertices, degree: ends / vertices, ..unit(&ids[0]) }
    }));
    let entries = memory::collect(dual.entries.iter().copied(), SUMMING)?;
    let inside = memory::collect(dual.inside.iter().copied(), SUMMING)?;
    let coarse = Dual { units, entries, inside, own: dual.own };
    let solved = descend(&coarse, coarse.first_guess()?)?.parameters;

    let mut parameters = filled(0.0, order.len() + dual.entries.len())?;
    parameters[order.len()..].copy_from_slice(&solved[count..]);
    let (degree, group) = (|j: usize| coarse.units[j].degree, |j: usize| coarse.units[j].group);
    let ratio = |j: usize| solved[j] / degree(j);
    for (j, ids) in bins().enumerate() {
        interrupt::check()?;
        let [low, high] = [j.saturating_sub(1), (j + 1).min(count - 1)]
            .map(|beside| if group(beside) == group(j) { beside } else { j });
        let run = (degree(high) - degree(low)).max(f64::MIN_POSITIVE);
        let (own, rise) = (ratio(j), ratio(high) - ratio(low));
        for id in ids {
            let ratio = own + (unit(id).degree - degree(j)) / run * rise;
            let weight = ratio.max(own / 2.0).min(2.0 * own) * unit(id).degree;
            parameters[*id as usize] = weight.clamp(1e-300, 1e300);
        }
    }
    dual.at(parameters, order.iter().copied()).map(Some)
}
