//! A radix sort of one bucket: by each digit of the column from the lowest up, and then by row.

use bytemuck::Pod;

use super::key::Key;
use crate::cast::index;
use crate::error::Result;
use crate::kernel::prefetch;
use crate::sink::Vertex;
use crate::system::{interrupt, memory};

/// The counters of a digit this long stay in the first-level cache.
const MOST_DIGIT_BITS: u32 = 11;

/// A bucket's part of the matrix.
pub(super) struct Bucket<'a, I, B> {
    pub(super) number: usize,
    /// The number of its first entry.
    pub(super) first: usize,
    pub(super) column_bits: u32,
    /// Where each of its rows ends. They start as zeros.
    pub(super) ends: &'a mut [usize],
    pub(super) indices: &'a mut [I],
    pub(super) weights: &'a mut [B],
}

impl<I: Vertex, B: Copy> Bucket<'_, I, B> {
    /// Takes the entries of `runs`, and keeps their order within each row.
    #[inline(always)]
    pub(super) fn fill<K: Key>(self, runs: &[&[(K, B)]]) {
        let Self { first, column_bits, ends, indices, weights, .. } = self;
        let (row, mask) = (|key: K| index(key.get() >> column_bits), (1 << column_bits) - 1);
        for_each(runs, |&(key, _)| ends[row(key)] += 1);
        to_starts(ends);
        // Writing in order brings the lines into cache sooner than writing at random would.
        indices.fill(I::default());
        for_each(runs, |&(key, weight)| {
            let place = ends[row(key)];
            ends[row(key)] = place + 1;
            (indices[place], weights[place]) = (I::of(key.get() & mask), weight);
        });
        ends.iter_mut().for_each(|end| *end += first);
    }
}

/// Room for sorting, kept from bucket to bucket.
pub(super) struct Sorter<K, B> {
    rooms: [Vec<(K, B)>; 2],
    counts: Vec<usize>,
}

impl<K, B> Default for Sorter<K, B> {
    fn default() -> Self {
        Self { rooms: [vec![], vec![]], counts: vec![] }
    }
}

impl<K: Key, B: Pod> Sorter<K, B> {
    /// The `length` entries of `runs`, such that those of each row are in the order of their columns.
    #[inline(always)]
    pub(super) fn by_column(
        &mut self,
        runs: &[&[(K, B)]],
        length: usize,
        column_bits: u32,
    ) -> Result<&[(K, B)]> {
        for room in self.rooms.iter_mut().filter(|room| room.len() < length) {
            *room = vec![];
            *room = memory::zeroed(length + length / 8, "sorting the rows")?;
        }
        let [mut from, mut to] = self.rooms.each_mut().map(|room| &mut room[..length]);
        let passes = column_bits.div_ceil((length | 16).ilog2().min(MOST_DIGIT_BITS)).max(1);
        let bits = column_bits.div_ceil(passes);
        let digit = |pass: u32| move |key: K| index(key.get() >> (pass * bits) & ((1 << bits) - 1));
        self.counts.clear();
        self.counts.resize(2 << bits, 0);
        let (mut places, mut counts) = self.counts.split_at_mut(1 << bits);

        // Each pass counts what the next one will sort by.
        for_each(runs, |&(key, _)| counts[digit(0)(key)] += 1);
        for pass in 0..passes {
            interrupt::check()?;
            (places, counts, from, to) = (counts, places, to, from);
            to_starts(places);
            counts.fill(0);
            let (source, own, next) = (&[&*from], digit(pass), digit((pass + 1) % passes));
            let source = if pass == 0 { runs } else { source };
            let mut put = |entry: &(K, B)| {
                let place = places[own(entry.0)];
                places[own(entry.0)] = place + 1;
                to[place] = *entry;
            };
            if pass + 1 < passes {
                for_each(source, |entry| {
                    put(entry);
                    counts[next(entry.0)] += 1;
                });
            } else {
                for_each(source, put);
            }
        }
        Ok(to)
    }
}

#[inline(always)]
fn for_each<T>(runs: &[&[T]], mut visit: impl FnMut(&T)) {
    for (number, run) in runs.iter().enumerate() {
        if let Some(next) = runs.get(number + 1) {
            prefetch(next, 0, next.len());
        }
        run.iter().for_each(&mut visit);
    }
}

/// Turns the lengths of consecutive runs into their starts.
fn to_starts(counts: &mut [usize]) {
    counts.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
}
