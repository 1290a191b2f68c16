//! Slabs: consecutive parts of a matrix, each gathered and sorted by itself.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::{cast_slice, cast_slice_mut};

use super::record::with_record;
use super::spill::Blocks;
use super::{Entry, Packing, Pile, Spill, grouped, radix};
use crate::cast::index;
use crate::error::Result;
use crate::kernel::{Kernel, prefetch};
use crate::system::memory;

/// Piles and spills that have the same buckets.
#[derive(Default)]
pub(crate) struct Store {
    pub(crate) piles: Vec<Pile>,
    pub(crate) spills: Vec<Spill>,
    /// Whether each row's records, spills first, are known to be in the order of their columns.
    pub(crate) in_order: bool,
}

impl Store {
    /// How many records a bucket has.
    pub(crate) fn len(&self, bucket: usize) -> usize {
        let held = self.piles.iter().map(|pile| pile.len(bucket));
        held.chain(self.spills.iter().map(|spill| spill.len(bucket))).sum()
    }

    /// A slab for each bucket that `packing` deals to.
    pub(crate) fn into_slabs(self, packing: &Packing) -> Vec<Slab> {
        let (store, shape) = (Arc::new(self), packing.shape);
        let start =
            |bucket: usize| shape.first_row + shape.rows.min((bucket as u64) << packing.row_bits);
        let slab = |bucket| Slab {
            store: Arc::clone(&store),
            buckets: bucket..bucket + 1,
            len: store.len(bucket),
            rows: start(bucket)..start(bucket + 1),
            base_row: start(bucket),
            key_bits: packing.row_bits + packing.column_bits,
            continues_row: false,
        };
        (0..packing.buckets()).map(slab).collect()
    }
}

/// The entries of some whole rows, or a part of one long row.
#[derive(Clone)]
pub(crate) struct Slab {
    pub(crate) store: Arc<Store>,
    pub(crate) buckets: Range<usize>,
    /// The number of entries.
    pub(crate) len: usize,
    /// The rows that end in this slab. A part of row r that is not its last has r..r.
    pub(crate) rows: Range<u64>,
    /// The row that its records' row fields are relative to.
    pub(crate) base_row: u64,
    /// Its records differ only in this many low bits of the sort key, which is the row and then the
    /// column.
    pub(crate) key_bits: u32,
    /// Whether earlier slabs have entries of its row.
    pub(crate) continues_row: bool,
}

impl Slab {
    /// The number of rows that end in it.
    pub(crate) fn row_count(&self) -> u64 {
        self.rows.end - self.rows.start
    }
}

/// One thread's buffers for reading and sorting, reused from slab to slab.
#[derive(Default)]
pub(crate) struct Sorter {
    blocks: Blocks,
    rooms: [Vec<u64>; 2],
}

impl Sorter {
    /// Passes the entries of `slab` to `take`, unsorted and a few at a time.
    pub(crate) fn scan(
        &mut self,
        slab: &Slab,
        packing: &Packing,
        take: &mut dyn FnMut(Entries) -> Result<()>,
    ) -> Result<()> {
        let base_row = slab.base_row;
        scan(slab, packing, &mut self.blocks, &mut |bytes| {
            take(Entries { bytes, packing, base_row })
        })
    }

    /// The entries of `slab` in the order of their rows and columns.
    pub(crate) fn sort<'a>(&'a mut self, slab: &Slab, packing: &'a Packing) -> Result<Entries<'a>> {
        let sorted_bits = if slab.store.in_order { packing.column_bits } else { 0 };
        self.sort_by(slab, packing, sorted_bits..slab.key_bits)
    }

    /// The entries of `slab` in the order of some `bits` of their sort keys.
    pub(super) fn sort_by<'a>(
        &'a mut self,
        slab: &Slab,
        packing: &'a Packing,
        bits: Range<u32>,
    ) -> Result<Entries<'a>> {
        let length = slab.len * packing.size();
        for room in self.rooms.iter_mut().filter(|room| 8 * room.len() <= length) {
            *room = vec![];
            *room = memory::zeroed(length / 7 + 1, "sorting the rows")?;
        }
        let [records, spare] =
            self.rooms.each_mut().map(|room| &mut cast_slice_mut::<u64, u8>(room)[..length]);
        let mut filled = 0;
        scan(slab, packing, &mut self.blocks, &mut |bytes| {
            records[filled..][..bytes.len()].copy_from_slice(bytes);
            filled += bytes.len();
            Ok(())
        })?;
        let moved = with_record!(packing.size(), R => {
            radix::sort::<R>(cast_slice_mut(records), cast_slice_mut(spare), bits)?
        });
        Ok(Entries { bytes: if moved { spare } else { records }, packing, base_row: slab.base_row })
    }
}

fn scan(
    slab: &Slab,
    packing: &Packing,
    blocks: &mut Blocks,
    take: &mut dyn FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    for spill in &slab.store.spills {
        spill.read(slab.buckets.clone(), packing, blocks, take)?;
    }
    // Each run is taken once the next one is on its way into the cache.
    let mut waiting: &[u8] = &[];
    for pile in &slab.store.piles {
        for bucket in slab.buckets.clone() {
            for run in pile.runs(bucket).filter(|run| !run.is_empty()) {
                prefetch(run, 0, run.len());
                if !waiting.is_empty() {
                    take(waiting)?;
                }
                waiting = run;
            }
        }
    }
    if !waiting.is_empty() {
        take(waiting)?;
    }
    Ok(())
}

/// Some records of one slab.
#[derive(Clone, Copy)]
pub(crate) struct Entries<'a> {
    pub(crate) bytes: &'a [u8],
    packing: &'a Packing,
    base_row: u64,
}

impl Entries<'_> {
    pub(crate) fn len(self) -> usize {
        self.bytes.len() / self.packing.size()
    }

    /// These entries, at most `count` at a time.
    pub(crate) fn chunks(self, count: usize) -> impl Iterator<Item = Self> {
        self.bytes.chunks(count * self.packing.size()).map(move |bytes| Self { bytes, ..self })
    }

    #[inline(always)]
    pub(crate) fn for_each(self, mut visit: impl FnMut(Entry)) {
        let Self { bytes, packing: &packing, base_row } = self;
        with_record!(packing.size(), R => for &record in cast_slice::<u8, R>(bytes) {
            visit(packing.entry(record, base_row));
        });
    }

    /// Adds each entry to the count of its row. `counts` start at `first_row`.
    pub(crate) fn count_rows(self, first_row: u64, counts: &mut [usize]) {
        let (packing, base_row) = (*self.packing, self.base_row.wrapping_sub(first_row));
        with_record!(packing.size(), R => Kernel::fastest().run(
            #[inline(always)]
            move |_| grouped::for_each::<R>(cast_slice(self.bytes), |record| {
                counts[index(packing.entry(record, base_row).row)] += 1;
            }),
        ));
    }

    /// `put`s each entry at the next of its row's `places`, which start at `first_row`.
    #[inline(always)]
    pub(super) fn scatter(
        self,
        first_row: u64,
        places: &mut [usize],
        mut put: impl FnMut(usize, Entry),
    ) {
        let (packing, base_row) = (*self.packing, self.base_row.wrapping_sub(first_row));
        with_record!(packing.size(), R => Kernel::fastest().run(
            #[inline(always)]
            move |_| grouped::scatter::<R>(
                cast_slice(self.bytes),
                |record| radix::next(&mut places[index(packing.entry(record, base_row).row)]),
                |place, record| put(place, packing.entry(record, self.base_row)),
            ),
        ));
    }

    /// Sets each of `items` to what `make` gives for its entry.
    #[inline(always)]
    pub(crate) fn unpack<T>(self, items: &mut [T], make: impl Fn(Entry) -> T) {
        let Self { bytes, packing: &packing, base_row } = self;
        with_record!(packing.size(), R => for (item, &record) in items.iter_mut().zip(cast_slice::<u8, R>(bytes)) {
            *item = make(packing.entry(record, base_row));
        });
    }
}
