//! A sort that can be interrupted.

use super::SUMMING;
use crate::error::Result;
use crate::system::{interrupt, memory};

/// Sorts in pieces, checking for interruption between them. Items that are nearly in order take
/// little time, unless they are millions.
pub(in crate::model) fn sort_by_key<T, K: Ord>(
    items: &mut [T],
    key: &impl Fn(&T) -> K,
) -> Result<()> {
    const PIECE: usize = 1 << 20;
    interrupt::check()?;
    if items.is_sorted_by_key(key) {
        return Ok(());
    }
    if items.len() <= PIECE {
        memory::with_capacity::<T>(items.len(), SUMMING)?; // The sort takes as much, unchecked.
        items.sort_by_key(key);
        return Ok(());
    }
    let (low, _, high) = items.select_nth_unstable_by_key(items.len() / 2, key);
    sort_by_key(low, key)?;
    sort_by_key(high, key)
}
