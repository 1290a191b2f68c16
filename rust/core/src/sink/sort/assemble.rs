//! Consecutive slabs as the arrays of compressed sparse rows.

use super::radix::to_starts;
use super::{Entries, Packing, Slab, Sorter, THREAD_ENTRIES};
use crate::cast::index;
use crate::error::Result;
use crate::sink::Vertex;
use crate::sink::weight::Bits;
use crate::system::{memory, threads};

const WHAT: &str = "the sorted rows";

/// The row offsets followed by the number of entries; the columns; and the edge weights.
type Arrays<I, B> = (Vec<usize>, Vec<I>, Vec<B>);

/// The rows of `slabs`, which must start and end with whole rows.
pub(crate) fn assemble<I: Vertex, B: Bits>(
    slabs: &[Slab],
    packing: &Packing,
    threads: usize,
) -> Result<Arrays<I, B>> {
    let entries = slabs.iter().map(|slab| slab.len).sum();
    let rows = index(slabs.iter().map(Slab::row_count).sum());
    let mut arrays: Arrays<I, B> = (
        memory::zeroed(rows + 1, WHAT)?,
        memory::zeroed(entries, WHAT)?,
        memory::zeroed(entries, WHAT)?,
    );
    let (mut ends, mut indices, mut weights) =
        (&mut arrays.0[1..], &mut arrays.1[..], &mut arrays.2[..]);
    let shares = slabs.iter().map(|slab| Share {
        slab,
        first: entries - indices.len(),
        ends: ends.split_off_mut(..index(slab.row_count())).expect("the rows were summed"),
        indices: indices.split_off_mut(..slab.len).expect("the entries were summed"),
        weights: weights.split_off_mut(..slab.len).expect("the entries were summed"),
    });
    let threads = threads::count(threads, (entries / THREAD_ENTRIES) as u128);
    threads::share(threads, shares, |sorter: &mut Sorter, share| {
        let (slab, store) = (share.slab, &share.slab.store);
        if store.in_order && store.spills.is_empty() {
            return share.fill(&mut |take| sorter.scan(slab, packing, take));
        }
        let bits = if store.in_order { 0 } else { slab.key_bits.min(packing.column_bits) };
        let entries = sorter.sort_by(slab, packing, 0..bits)?;
        share.fill(&mut |take| take(entries))
    })?;
    Ok(arrays)
}

/// A slab's part of the arrays.
struct Share<'a, I, B> {
    slab: &'a Slab,
    /// The number of its first entry.
    first: usize,
    /// Where each of its rows ends. They start as zeros.
    ends: &'a mut [usize],
    indices: &'a mut [I],
    weights: &'a mut [B],
}

impl<I: Vertex, B: Bits> Share<'_, I, B> {
    /// The last pass of the sort: puts the entries into their rows, and keeps their order in each.
    fn fill(self, scan: Scan) -> Result<()> {
        let Self { slab, first, ends, indices, weights } = self;
        let (first_row, unended) = (slab.rows.start, &mut [0]);
        let ends = if ends.is_empty() { unended } else { ends };
        scan(&mut |entries| {
            entries.count_rows(first_row, ends);
            Ok(())
        })?;
        to_starts(ends);
        // A sequential write loads the cache lines faster than the random writes below would.
        indices.fill(I::default());
        weights.fill(B::default());
        scan(&mut |entries| {
            let (indices, weights) = (&mut *indices, &mut *weights);
            entries.scatter(first_row, ends, move |place, entry| {
                indices[place] = I::of(entry.column);
                if B::COUNT > 0 {
                    weights[place] = B::of(entry.weight);
                }
            });
            Ok(())
        })?;
        ends.iter_mut().for_each(|end| *end += first);
        Ok(())
    }
}

/// Passes a slab's entries to a callback, in the same order each time.
type Scan<'a> = &'a mut dyn FnMut(&mut dyn FnMut(Entries) -> Result<()>) -> Result<()>;
