//! A radix sort of one bucket: by each digit of the column from the lowest up, and then by row.

use bytemuck::Pod;

use super::partition::Entry;
use crate::cast::index;
use crate::error::Result;
use crate::sink::Vertex;
use crate::system::{interrupt, memory};

/// The counters of a digit this long stay in the first-level cache.
const MOST_DIGIT_BITS: u32 = 11;

/// A bucket's part of the matrix.
pub(super) struct Bucket<'a, I, B> {
    pub(super) number: usize,
    /// The number of its first entry.
    pub(super) first: usize,
    /// Where each of its rows ends. They start as zeros.
    pub(super) ends: &'a mut [usize],
    pub(super) indices: &'a mut [I],
    pub(super) weights: &'a mut [B],
}

/// Room for sorting, kept from bucket to bucket.
pub(super) struct Sorter<I, B> {
    rooms: [Vec<Entry<I, B>>; 2],
    counts: Vec<usize>,
}

impl<I, B> Default for Sorter<I, B> {
    fn default() -> Self {
        Self { rooms: [vec![], vec![]], counts: vec![] }
    }
}

impl<I: Vertex, B: Pod> Sorter<I, B> {
    /// Fills `bucket` from its `runs`. Columns are compared by their lowest `column_bits`.
    pub(super) fn sort(
        &mut self,
        runs: &[&[Entry<I, B>]],
        column_bits: u32,
        bucket: Bucket<I, B>,
    ) -> Result<()> {
        let length = bucket.indices.len();
        let passes = column_bits.div_ceil((length | 16).ilog2().min(MOST_DIGIT_BITS));
        if passes == 0 {
            for_each(runs, |&(row, ..)| bucket.ends[row as usize] += 1);
            place_rows(runs, bucket);
            return Ok(());
        }
        for room in self.rooms.iter_mut().filter(|room| room.len() < length) {
            *room = vec![];
            *room = memory::zeroed(length + length / 8, "sorting the rows")?;
        }
        let [mut from, mut to] = self.rooms.each_mut().map(|room| &mut room[..length]);
        let bits = column_bits.div_ceil(passes);
        let digit =
            |pass: u32| move |column: I| index(column.get() >> (pass * bits) & ((1 << bits) - 1));
        self.counts.clear();
        self.counts.resize(2 << bits, 0);
        let (mut places, mut counts) = self.counts.split_at_mut(1 << bits);

        // Each pass counts what the next one will sort by.
        for_each(runs, |&(_, column, _)| counts[digit(0)(column)] += 1);
        for pass in 0..passes {
            interrupt::check()?;
            (places, counts, from, to) = (counts, places, to, from);
            to_starts(places);
            counts.fill(0);
            let (source, own, next) = (&[&*from], digit(pass), digit((pass + 1) % passes));
            let source = if pass == 0 { runs } else { source };
            let mut put = |entry: &Entry<I, B>| {
                let place = &mut places[own(entry.1)];
                to[*place] = *entry;
                *place += 1;
            };
            if pass + 1 < passes {
                for_each(source, |entry| {
                    put(entry);
                    counts[next(entry.1)] += 1;
                });
            } else {
                for_each(source, |entry| {
                    put(entry);
                    bucket.ends[entry.0 as usize] += 1;
                });
            }
        }
        place_rows(&[to], bucket);
        Ok(())
    }
}

/// The last pass, once `bucket.ends` holds the length of each row.
fn place_rows<I: Copy, B: Copy>(runs: &[&[Entry<I, B>]], bucket: Bucket<I, B>) {
    let Bucket { first, ends, indices, weights, .. } = bucket;
    to_starts(ends);
    for_each(runs, |&(row, column, weight)| {
        let place = ends[row as usize];
        ends[row as usize] += 1;
        (indices[place], weights[place]) = (column, weight);
    });
    ends.iter_mut().for_each(|end| *end += first);
}

#[inline(always)]
fn for_each<T>(runs: &[&[T]], mut visit: impl FnMut(&T)) {
    for run in runs {
        run.iter().for_each(&mut visit);
    }
}

/// Turns the lengths of consecutive runs into their starts.
fn to_starts(counts: &mut [usize]) {
    counts.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
}
