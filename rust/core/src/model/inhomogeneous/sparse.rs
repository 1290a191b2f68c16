//! A matrix of probabilities as a sorted list of its positive entries.

use bytemuck::cast;

use crate::block::{Pair, Pairs};
use crate::cast::low_u32;
use crate::error::{Error, Result};
use crate::model::analysis::sums::sort_by_key;
use crate::model::input::{Domain, agree_to_rounding, asymmetry};
use crate::system::{interrupt, memory};

pub(super) const WHAT: &str = "the entries of p";

/// A row, a column and the two halves of a double. Unlike a tuple, it can be read as bytes.
pub(super) type Stored = [u32; 4];

#[inline(always)]
pub(super) fn stored([row, column]: Pair, p: f64) -> Stored {
    let [a, b]: [u32; 2] = cast(p);
    [low_u32(row), low_u32(column), a, b]
}

#[inline(always)]
pub(super) fn place(&[row, column, ..]: &Stored) -> Pair {
    [row.into(), column.into()]
}

#[inline(always)]
pub(super) fn value(&[.., a, b]: &Stored) -> f64 {
    cast([a, b])
}

/// Orders the entries row by row.
#[inline(always)]
fn key(&[row, column, ..]: &Stored) -> u64 {
    u64::from(row) << 32 | u64::from(column)
}

/// The positive ones of some `entries` of a matrix of this `shape`, checked and in order.
pub(super) fn sorted(
    shape: [u64; 2],
    entries: impl Iterator<Item = (u64, u64, f64)>,
) -> Result<Vec<Stored>> {
    let mut all = memory::with_capacity(entries.size_hint().0, WHAT)?;
    for (step, (row, column, p)) in entries.enumerate() {
        interrupt::check_at(step)?;
        if row >= shape[0] || column >= shape[1] {
            let requirement = format!("have its entries within shape ({}, {})", shape[0], shape[1]);
            return Err(Error::invalid("p", requirement, format!("p[{row}, {column}]")));
        }
        Domain::Probability.check_one(p, || format!("p[{row}, {column}]"))?;
        memory::make_room(&mut all, WHAT)?;
        all.push(stored([row, column], p));
    }
    sort_by_key(&mut all, &key)?;
    if let Some([[row, column, ..], _]) = all.windows(2).find(|two| key(&two[0]) == key(&two[1])) {
        return Err(Error::invalid(format!("p[{row}, {column}]"), "be given once", "it twice"));
    }
    all.retain(|entry| value(entry) > 0.0);
    Ok(all)
}

/// Checks that the sorted `entries` of an undirected graph are symmetric to rounding. Only those
/// from the diagonal on are ever read.
pub(super) fn check_symmetry(entries: &[Stored], pairs: Pairs) -> Result<()> {
    if pairs.directed {
        return Ok(());
    }
    let mut mirrored = memory::with_capacity::<Stored>(entries.len() / 2, WHAT)?;
    for &[row, column, a, b] in entries.iter().filter(|[row, column, ..]| row > column) {
        memory::make_room(&mut mirrored, WHAT)?;
        mirrored.push([column, row, a, b]);
    }
    sort_by_key(&mut mirrored, &key)?;
    let mut upper = entries.iter().filter(|[row, column, ..]| row < column);
    let mut lower = mirrored.iter();
    loop {
        let first = match (upper.next(), lower.next()) {
            (None, None) => return Ok(()),
            (Some(a), Some(b)) if key(a) == key(b) && agree_to_rounding(value(a), value(b)) => {
                continue;
            }
            (Some(a), Some(b)) => std::cmp::min_by_key(a, b, |entry| key(entry)),
            (Some(only), None) | (None, Some(only)) => only,
        };
        let [u, v] = place(first);
        let values = [at(entries, [v, u]), at(entries, [u, v])];
        return Err(asymmetry("p", [first[1] as usize, first[0] as usize], values));
    }
}

/// The entry at one `place` among sorted `entries`, or 0.
pub(super) fn at(entries: &[Stored], place: Pair) -> f64 {
    let found = entries.binary_search_by_key(&key(&stored(place, 0.0)), key);
    found.map_or(0.0, |index| value(&entries[index]))
}
