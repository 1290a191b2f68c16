//! Splitting the slabs that are too large to sort, by dealing each again on its next bits.
//!
//! That balances slabs by their entries, wherever those crowd, and cuts even a single long row.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::budget::{Allotment, most_buckets};
use super::dealer::{Dealer, Scratch};
use crate::cast::floor_u64;
use crate::error::Result;
use crate::sink::sort::{Field, Slab, Sorter, Store, bits};
use crate::system::{interrupt, memory, threads};

/// `slabs`, with each one that is too large for the allotment split into parts that fit.
pub(super) fn balanced(
    mut slabs: Vec<Slab>,
    allotment: &Allotment,
    folder: &Path,
) -> Result<Vec<Slab>> {
    let entries = slabs.iter().map(|slab| slab.len).sum::<usize>() as f64;
    let piles = allotment.threads as f64 * allotment.pile_bytes;
    let spare = floor_u64(piles - entries * allotment.pile_bytes_per_record());
    let splitter = Splitter { allotment, folder, spare: spare.into() };
    splitter.check_fits(&slabs)?;
    loop {
        let large = slabs.iter().filter(|slab| splitter.is_large(slab)).count();
        if large == 0 {
            return Ok(slabs);
        }
        let mut parts = vec![vec![]; large];
        let jobs = slabs.iter().filter(|slab| splitter.is_large(slab)).zip(&mut parts);
        threads::share(allotment.threads.min(large), jobs, |(sorter, scratch), (slab, parts)| {
            *parts = splitter.split(slab, sorter, scratch)?;
            Ok(())
        })?;
        let mut parts = parts.into_iter();
        for slab in std::mem::take(&mut slabs) {
            if splitter.is_large(&slab) {
                slabs.extend(parts.next().expect("each large slab was split"));
            } else {
                slabs.push(slab);
            }
        }
    }
}

struct Splitter<'a> {
    allotment: &'a Allotment,
    folder: &'a Path,
    /// The bytes for piles that are still unused.
    spare: AtomicU64,
}

impl Splitter<'_> {
    fn size(&self, slab: &Slab) -> u64 {
        slab.len as u64 + if self.allotment.output.every_row { slab.row_count() } else { 0 }
    }

    fn is_large(&self, slab: &Slab) -> bool {
        self.size(slab) > self.allotment.slab_size() && slab.key_bits > 0
    }

    /// Fails if there are so many rows that even the list of slabs would not fit.
    fn check_fits(&self, slabs: &[Slab]) -> Result<()> {
        let size: f64 = slabs.iter().map(|slab| self.size(slab) as f64).sum();
        let count = 4.0 * size / self.allotment.slab_size() as f64;
        let what = format_args!("sorting {} rows", self.allotment.packing.shape.rows);
        memory::check_memory(what, 2.0 * count * size_of::<Slab>() as f64)
    }

    /// The parts of a slab of one bucket. It is cut between rows, unless it has only one.
    fn split(&self, slab: &Slab, sorter: &mut Sorter, scratch: &mut Scratch) -> Result<Vec<Slab>> {
        let packing = &self.allotment.packing;
        let row_bits = slab.key_bits.saturating_sub(packing.column_bits);
        let most = most_buckets(self.allotment.slab_bytes).ilog2();
        let digit_bits = most.min(if row_bits > 0 { row_bits } else { slab.key_bits });
        let (buckets, key_bits) = (1usize << digit_bits, slab.key_bits - digit_bits);
        let digit = Field::new(key_bits, digit_bits);
        let store = Arc::new(self.deal_again(slab, digit, buckets, sorter, scratch)?);

        let first_row = |bucket: usize| match row_bits {
            _ if bucket == buckets => slab.rows.end,
            0 => slab.rows.start,
            _ => slab.rows.end.min(slab.rows.start + ((bucket as u64) << (row_bits - digit_bits))),
        };
        let (mut parts, mut continues_row) = (Vec::new(), slab.continues_row);
        for bucket in 0..buckets {
            let (len, rows) = (store.len(bucket), first_row(bucket)..first_row(bucket + 1));
            if len > 0 || !rows.is_empty() {
                let (store, buckets, base_row) =
                    (Arc::clone(&store), bucket..bucket + 1, slab.base_row);
                let part = Slab { store, buckets, len, rows, base_row, key_bits, continues_row };
                self.append(&mut parts, part);
                continues_row = row_bits == 0;
            }
        }
        Ok(parts)
    }

    /// Joins `part` to the last of `parts` if both are small, so that the slabs stay few.
    fn append(&self, parts: &mut Vec<Slab>, part: Slab) {
        match parts.last_mut() {
            Some(last) if self.size(last) + self.size(&part) <= self.allotment.slab_size() / 2 => {
                let differing = (last.buckets.start ^ part.buckets.start) as u64;
                last.key_bits = part.key_bits + bits(differing + 1);
                (last.buckets.end, last.rows.end) = (part.buckets.end, part.rows.end);
                last.len += part.len;
            }
            _ => parts.push(part),
        }
    }

    /// The slab's records by their `digit`: in memory if enough is spare, and otherwise spilled.
    fn deal_again(
        &self,
        slab: &Slab,
        digit: Field,
        buckets: usize,
        sorter: &mut Sorter,
        scratch: &mut Scratch,
    ) -> Result<Store> {
        let Self { allotment, folder, spare } = self;
        let bytes = floor_u64(slab.len as f64 * allotment.pile_bytes_per_record());
        let take = |spare: u64| spare.checked_sub(bytes);
        let fits = spare.fetch_update(Ordering::Relaxed, Ordering::Relaxed, take).is_ok();
        let allowed = if fits { slab.len } else { allotment.records(allotment.slab_bytes) };
        let mut dealer =
            Dealer::new(&allotment.packing, buckets, [slab.len, allowed], scratch, folder);
        sorter.scan(slab, &allotment.packing, &mut |entries| {
            interrupt::check()?;
            let bytes = entries.bytes;
            dealer.deal(bytes.len(), |pile, first| Ok(pile.deal_again(&bytes[first..], digit)))
        })?;
        if fits { Ok(dealer.finish()) } else { dealer.finish_spilled() }
    }
}
