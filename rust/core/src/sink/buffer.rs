//! The output buffer: one allocation, which the kernels and the threads write into.
//!
//! It starts as zeros. The system supplies a large buffer's pages on first use, so room that is
//! never written costs nothing.

use std::ops::Range;

use super::store::Store;
use super::{EdgeWeight, Edges, Vertex};
use crate::advice::Advice;
use crate::block::Pair;
use crate::distribution::edge_weight::EdgeWeightLaw;
use crate::error::Result;
use crate::random::Stream;
use crate::system::memory;
use crate::system::pages::{self, HUGE_PAGE};

const STREAM_INSTEAD: &str = Advice::Stream.text();

/// Some edges, and room for more.
pub(crate) struct Buffer<V> {
    storage: Vec<[V; 2]>,
    /// A weight for each place of the storage.
    weights: Store,
    filled: usize,
    /// Staging area for 64-bit pairs, if `V` has 32 bits.
    wide: Vec<Pair>,
}

impl<V: Vertex> Buffer<V> {
    /// A buffer whose edge weights have `weight_bytes`, which is 0 if there are none.
    pub(crate) fn new(weight_bytes: usize) -> Self {
        Self { storage: vec![], weights: Store::new(weight_bytes), filled: 0, wide: vec![] }
    }

    pub(crate) fn len(&self) -> usize {
        self.filled
    }

    pub(crate) fn weight_bytes(&self) -> usize {
        self.weights.width()
    }

    pub(crate) fn bytes_per_edge(&self) -> usize {
        size_of::<[V; 2]>() + self.weight_bytes()
    }

    /// Draws the weights of the edges from number `first` on.
    pub(crate) fn weigh_from(&mut self, first: usize, law: EdgeWeightLaw, stream: &mut Stream) {
        self.weights.draw(first..self.filled, law, stream);
    }

    /// The edges, and the bytes of their weights.
    pub(crate) fn contents(&mut self) -> (&mut [[V; 2]], &[u8]) {
        let length = self.filled * self.weight_bytes();
        (&mut self.storage[..self.filled], &self.weights.bytes()[..length])
    }

    pub(crate) fn truncate(&mut self, length: usize) {
        self.filled = self.filled.min(length);
    }

    /// Drops the first `count` edges.
    pub(crate) fn discard(&mut self, count: usize) {
        if count > 0 {
            self.storage.copy_within(count..self.filled, 0);
            let width = self.weight_bytes();
            self.weights.bytes().copy_within(count * width..self.filled * width, 0);
            self.filled -= count;
        }
    }

    /// Hands over the first `count` edges without copying them, and keeps a copy of the rest.
    pub(crate) fn take<W: EdgeWeight>(&mut self, count: usize) -> Edges<V, W> {
        let rest = self.part(count..self.filled);
        let Self { storage: mut edges, weights, .. } = std::mem::replace(self, rest);
        edges.truncate(count);
        (edges, W::of_store(weights, count))
    }

    /// Hands over all the edges, and gives their spare room back.
    pub(crate) fn finish<W: EdgeWeight>(mut self) -> Edges<V, W> {
        let (mut edges, mut weights) = self.take(self.filled);
        edges.shrink_to_fit();
        weights.shrink_to_fit();
        (edges, weights)
    }

    /// A copy of some edges.
    pub(crate) fn copy<W: EdgeWeight>(&self, range: Range<usize>) -> Edges<V, W> {
        self.part(range.clone()).take(range.len())
    }

    fn part(&self, range: Range<usize>) -> Self {
        Self {
            storage: self.storage[range.clone()].to_vec(),
            weights: self.weights.part(range.clone()),
            filled: range.len(),
            wide: vec![],
        }
    }

    /// Moves the edges into `spare` and uses it as the storage, if it has more room.
    pub(crate) fn move_into(&mut self, spare: &mut Vec<[V; 2]>) {
        if spare.capacity() > self.storage.len() {
            spare.resize(spare.capacity(), Default::default());
            spare[..self.filled].copy_from_slice(&self.storage[..self.filled]);
            self.storage = std::mem::take(spare);
        }
    }

    /// Makes room for about `mean` more edges, with slack that a count is very unlikely to exceed.
    pub(crate) fn reserve(&mut self, mean: f64) -> Result<()> {
        let length = self.filled as f64 + mean + 8.0 * mean.sqrt() + 32.0;
        let what = format_args!("an array of about {mean:.3e} edges");
        if let Some(held) = self.weights.bytes().len().checked_div(self.weight_bytes()) {
            // The system counts a page as used only once it is written, so check the memory for
            // edges and weights together.
            let bytes = (length - held as f64) * self.bytes_per_edge() as f64;
            memory::check(what, bytes, STREAM_INSTEAD)?;
            self.weights.lengthen(length.max(self.storage.len() as f64), what, STREAM_INSTEAD)?;
        }
        memory::lengthen(&mut self.storage, length, what, STREAM_INSTEAD)
    }

    /// Enlarges the buffer by at least an eighth.
    #[cold]
    pub(crate) fn grow(&mut self) -> Result<()> {
        self.reserve((self.storage.len() - self.filled + self.storage.len() / 8 + (1 << 12)) as f64)
    }

    /// Lets `write` fill `most` ≤ 2^12 pairs, and keeps as many as it returns.
    #[inline]
    pub(crate) fn push(
        &mut self,
        most: usize,
        write: impl FnOnce(&mut [Pair]) -> usize,
    ) -> Result<()> {
        if self.storage.len() - self.filled < most {
            self.grow()?;
        }
        let room = &mut self.storage[self.filled..][..most];
        self.filled += if size_of::<V>() == size_of::<u64>() {
            write(bytemuck::cast_slice_mut(room))
        } else {
            self.wide.resize(self.wide.len().max(most), [0; 2]);
            let count = write(&mut self.wide[..most]);
            room.iter_mut()
                .zip(&self.wide)
                .for_each(|(edge, pair)| *edge = [V::of(pair[0]), V::of(pair[1])]);
            count
        };
        Ok(())
    }

    /// Lends the unused room to `fill`, which writes on `threads` threads. The parts that it takes
    /// become the buffer's next edges.
    pub(crate) fn fill<R>(&mut self, threads: usize, fill: impl FnOnce(&mut Room<V>) -> R) -> R {
        let (length, weight_bytes) = (self.storage.len(), self.weight_bytes());
        let rest = &mut self.storage[self.filled..];
        let mut room = Room {
            weights: &mut self.weights.bytes()[self.filled * weight_bytes..],
            weight_bytes,
            prepared: rest.as_ptr().addr(),
            lead: threads.min(16) * HUGE_PAGE / 2,
            rest,
        };
        let result = fill(&mut room);
        self.filled = length - room.rest.len();
        result
    }
}

/// A buffer's room, handed out in consecutive parts.
pub(crate) struct Room<'a, V> {
    rest: &'a mut [[V; 2]],
    weights: &'a mut [u8],
    weight_bytes: usize,
    /// The address up to which pages have been requested. It stays `lead` bytes ahead of the
    /// writes.
    prepared: usize,
    lead: usize,
}

/// A part of a buffer that one thread is to write.
pub(crate) struct Part<'a, V> {
    place: &'a mut [[V; 2]],
    weights: &'a mut [u8],
    prepare: Range<usize>,
}

impl<'a, V> Room<'a, V> {
    /// The part for the next `length` edges, or `None` if they do not fit.
    pub(crate) fn take(&mut self, length: usize) -> Option<Part<'a, V>> {
        let place = self.rest.split_off_mut(..length)?;
        let weights = self.weights.split_off_mut(..length * self.weight_bytes)?;
        // Two threads that touch a fresh huge page together would each clear a copy of it. So one
        // thread asks for each page, a little before any writes to it.
        let Range { start, end } = self.rest.as_ptr_range();
        let wanted = (start.addr() + self.lead).next_multiple_of(HUGE_PAGE).min(end.addr());
        let prepare = self.prepared..wanted.max(self.prepared);
        self.prepared = prepare.end;
        Some(Part { place, weights, prepare })
    }
}

impl<V: Copy> Part<'_, V> {
    pub(crate) fn write(self, edges: &mut Buffer<V>) {
        pages::populate(self.prepare);
        self.place.copy_from_slice(&edges.storage[..edges.filled]);
        self.weights.copy_from_slice(&edges.weights.bytes()[..self.weights.len()]);
    }
}
