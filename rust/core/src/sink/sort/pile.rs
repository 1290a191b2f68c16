//! Buckets of records in one allocation, each in the order in which its records came.

use std::iter::successors;

use bytemuck::{cast_slice, cast_slice_mut};

use super::Packing;
use super::record::{Field, Record, with_record};
use crate::block::Pair;
use crate::cast::{index, low_u32};
use crate::error::Result;
use crate::kernel::{Kernel, prefetch};
use crate::system::memory;

const WHAT: &str = "sorting the edges";

/// The most records in a run. Shorter runs are slower to gather, and longer ones waste room.
const RUN: usize = 1 << 9;

/// An edge gives two records, and each may start a run.
const SPARE_RUNS: usize = 2;

/// A bucket fills one run of records and then takes the next free one, so nothing has to be counted
/// first. The pages of runs that are never taken cost nothing.
pub(crate) struct Pile {
    words: Vec<u64>,
    /// The bytes of a record.
    size: usize,
    /// A run has 2^this records. Bucket b starts with run b.
    run_bits: u32,
    /// For each full run, the next of its bucket.
    following: Vec<u32>,
    /// Where each bucket's next record would go.
    ends: Vec<u32>,
    /// The first run that no bucket has taken.
    free: usize,
}

impl Pile {
    /// The most records to ask for, so that their places have 32 bits.
    pub(crate) const MOST_RECORDS: usize = 1 << 31;

    /// An empty pile that holds at least so many `records` of `size` bytes. It has room for up to
    /// an eighth more, since each bucket's last run is only partly used.
    pub(crate) fn new(size: usize, buckets: usize, records: usize) -> Result<Self> {
        let run_bits = (records / buckets.max(1) / 8).clamp(2, RUN).ilog2();
        let runs = buckets + (records >> run_bits) + SPARE_RUNS;
        let mut pile = Self {
            words: memory::zeroed((runs << run_bits) * size / 8, WHAT)?,
            size,
            run_bits,
            following: memory::zeroed(runs, WHAT)?,
            ends: vec![0; buckets],
            free: 0,
        };
        pile.clear();
        Ok(pile)
    }

    pub(crate) fn clear(&mut self) {
        self.ends.iter_mut().zip(0..).for_each(|(end, bucket)| *end = bucket << self.run_bits);
        self.free = self.buckets();
    }

    pub(super) fn buckets(&self) -> usize {
        self.ends.len()
    }

    /// Deals the entries of `edges` until the pile is full, and returns how many edges it took.
    /// `weights` may be empty if the packing has none.
    pub(crate) fn deal(
        &mut self,
        packing: &Packing,
        edges: &[Pair],
        weights: &[u64],
    ) -> Result<usize> {
        with_record!(self.size, R => Kernel::fastest().run(
            #[inline(always)]
            |_| {
                let (packing, mut buckets) = (*packing, self.open::<R>());
                let (shape, mut taken) = (packing.shape, 0);
                while taken < edges.len() && buckets.have_room() {
                    let [row, column] = shape.place(edges[taken])?;
                    let weight = weights.get(taken).copied().unwrap_or(0);
                    buckets.put_entry(&packing, row, column, weight);
                    if shape.mirrored && row != column {
                        buckets.put_entry(&packing, column, row, weight);
                    }
                    taken += 1;
                }
                self.free = buckets.free;
                Ok(taken)
            },
        ))
    }

    /// Deals `records` by their `field` until the pile is full, and returns how many bytes it took.
    pub(crate) fn deal_again(&mut self, records: &[u8], field: Field) -> usize {
        with_record!(self.size, R => {
            let (mut buckets, mut taken) = (self.open::<R>(), 0);
            for &record in cast_slice::<u8, R>(records) {
                if !buckets.have_room() {
                    break;
                }
                buckets.put(index(field.of(record)), record);
                taken += size_of::<R>();
            }
            self.free = buckets.free;
            taken
        })
    }

    #[inline(always)]
    fn open<R: Record>(&mut self) -> Buckets<'_, R> {
        let Self { words, run_bits, following, ends, free, .. } = self;
        Buckets {
            records: cast_slice_mut(words),
            run_bits: *run_bits,
            following,
            ends,
            free: *free,
        }
    }

    /// The bytes of one bucket's runs, in order.
    pub(super) fn runs(&self, bucket: usize) -> impl Iterator<Item = &[u8]> {
        let (end, bits, size) = (self.ends[bucket] as usize, self.run_bits, self.size);
        let next = move |&run: &usize| (run != end >> bits).then(|| self.following[run] as usize);
        let bytes: &[u8] = cast_slice(&self.words);
        successors(Some(bucket), next)
            .map(move |run| &bytes[(run << bits) * size..end.min((run + 1) << bits) * size])
    }

    /// How many records a bucket has.
    pub(super) fn len(&self, bucket: usize) -> usize {
        self.runs(bucket).map(<[u8]>::len).sum::<usize>() / self.size
    }
}

/// A pile that is being dealt to.
struct Buckets<'a, R> {
    records: &'a mut [R],
    run_bits: u32,
    following: &'a mut [u32],
    ends: &'a mut [u32],
    free: usize,
}

impl<R: Record> Buckets<'_, R> {
    #[inline(always)]
    fn have_room(&self) -> bool {
        self.free + SPARE_RUNS <= self.following.len()
    }

    /// Drops the entry unless its row is wanted.
    #[inline(always)]
    fn put_entry(&mut self, packing: &Packing, row: u64, column: u64, weight: u64) {
        let row = row.wrapping_sub(packing.shape.first_row);
        if row < packing.shape.rows {
            self.put(index(row >> packing.row_bits), packing.record(row, column, weight));
        }
    }

    #[inline(always)]
    fn put(&mut self, bucket: usize, record: R) {
        let place = self.ends[bucket];
        self.records[place as usize] = record;
        prefetch(self.records, place as usize + 64 / size_of::<R>(), 1);
        self.ends[bucket] = place + 1;
        if (place + 1) & ((1 << self.run_bits) - 1) == 0 {
            let run = low_u32(self.free as u64);
            self.following[(place >> self.run_bits) as usize] = run;
            (self.ends[bucket], self.free) = (run << self.run_bits, self.free + 1);
        }
    }
}
