//! Buckets of records in one allocation. Each bucket keeps its records in insertion order.

use std::iter::successors;

use bytemuck::{cast_slice, cast_slice_mut};

use super::hand::{HAND, Hand};
use super::record::{Field, Record, with_record};
use super::{Packing, grouped};
use crate::block::Pair;
use crate::cast::low_u32;
use crate::error::Result;
use crate::kernel::prefetch;
use crate::system::memory;

const WHAT: &str = "sorting the edges";

/// The most records in a run. Shorter runs are slower to gather, and longer ones waste room.
const RUN: usize = 1 << 9;

/// The runs that a full pile may leave unused: an edge needs one for each of its two records.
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
    /// The most records that a pile may be asked to hold, so that their indices fit in 32 bits.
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
        with_record!(self.size, R => {
            let (mut hand, mut taken) = (Hand::<R>::new(), 0);
            // Each record may start a run, and an edge has up to two.
            while let count @ 1.. = (edges.len() - taken).min(self.free_runs().min(HAND) / 2) {
                let weights = weights.get(taken..taken + count).unwrap_or(&[0; HAND]);
                hand.pack(packing, &edges[taken..taken + count], &weights[..count])?;
                self.put(&hand);
                taken += count;
            }
            Ok(taken)
        })
    }

    /// Deals `records` by their `field` until the pile is full, and returns how many bytes it took.
    pub(crate) fn deal_again(&mut self, records: &[u8], field: Field) -> usize {
        with_record!(self.size, R => {
            let (mut hand, mut rest) = (Hand::<R>::new(), cast_slice::<u8, R>(records));
            while let count @ 1.. = rest.len().min(self.free_runs().min(HAND)) {
                hand.take(&rest[..count], field);
                self.put(&hand);
                rest = &rest[count..];
            }
            records.len() - size_of_val(rest)
        })
    }

    fn free_runs(&self) -> usize {
        self.following.len() - self.free
    }

    /// Appends each record to its bucket. It is never inlined, so that its variables stay in
    /// registers.
    #[inline(never)]
    fn put<R: Record>(&mut self, hand: &Hand<R>) {
        let Self { words, following, ends, free, .. } = self;
        let (records, ends, run_bits) =
            (cast_slice_mut::<u64, R>(words), &mut ends[..], self.run_bits);
        let run_mask = (1 << run_bits) - 1;
        grouped::for_each(
            hand.records(),
            #[inline(always)]
            |(bucket, record)| {
                let end = &mut ends[bucket as usize];
                let place = *end;
                *end = place + 1;
                records[place as usize] = record;
                prefetch(records, place as usize + 64 / size_of::<R>(), 1);
                if (place + 1) & run_mask == 0 {
                    *end = start_run(following, free, place >> run_bits) << run_bits;
                }
            },
        );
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

/// Takes the first `free` run, to follow one that is `full`.
#[cold]
fn start_run(following: &mut [u32], free: &mut usize, full: u32) -> u32 {
    let run = low_u32(*free as u64);
    (following[full as usize], *free) = (run, *free + 1);
    run
}
