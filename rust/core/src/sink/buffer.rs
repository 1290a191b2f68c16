//! The output buffer: one allocation, which the kernels and the threads write into.
//!
//! It starts as zeros. For a large buffer those are pages that the system has yet to supply, so the
//! room that is never written costs nothing.

use std::ops::Range;

use super::Vertex;
use crate::block::Pair;
use crate::error::Result;
use crate::system::memory;
use crate::system::pages::{self, HUGE_PAGE};

const STREAM_INSTEAD: &str =
    "; stream it in smaller chunks, write it to a file, or take one shard at a time";

/// Some edges, and room for more.
#[derive(Default)]
pub(crate) struct Buffer<V> {
    storage: Vec<[V; 2]>,
    filled: usize,
    /// Where pairs wait to be narrowed, if `V` has 32 bits.
    wide: Vec<Pair>,
}

impl<V: Vertex> Buffer<V> {
    pub(crate) fn edges(&self) -> &[[V; 2]] {
        &self.storage[..self.filled]
    }

    pub(crate) fn truncate(&mut self, length: usize) {
        self.filled = self.filled.min(length);
    }

    /// Drops the first `count` edges.
    pub(crate) fn discard(&mut self, count: usize) {
        if count > 0 {
            self.storage.copy_within(count..self.filled, 0);
            self.filled -= count;
        }
    }

    /// Hands over the first `count` edges without copying them, and keeps a copy of the rest.
    pub(crate) fn take(&mut self, count: usize) -> Vec<[V; 2]> {
        let rest = self.edges()[count..].to_vec();
        self.filled = rest.len();
        let mut taken = std::mem::replace(&mut self.storage, rest);
        taken.truncate(count);
        taken
    }

    /// Makes room for about `mean` more edges, with slack that a count is very unlikely to exceed.
    pub(crate) fn reserve(&mut self, mean: f64) -> Result<()> {
        let length = self.filled as f64 + mean + 8.0 * mean.sqrt() + 32.0;
        let what = format_args!("an array of about {mean:.3e} edges");
        memory::lengthen(&mut self.storage, length, what, STREAM_INSTEAD)
    }

    /// Makes more room than there is.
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
            room.iter_mut().zip(&self.wide).for_each(|(edge, pair)| *edge = pair.map(V::of));
            count
        };
        Ok(())
    }

    /// Lends the room to `fill`, for `threads` threads, and keeps the parts that it took.
    pub(crate) fn fill<R>(&mut self, threads: usize, fill: impl FnOnce(&mut Room<V>) -> R) -> R {
        let (length, rest) = (self.storage.len(), &mut self.storage[self.filled..]);
        let mut room =
            Room { prepared: rest.as_ptr().addr(), lead: threads.min(16) * HUGE_PAGE / 2, rest };
        let result = fill(&mut room);
        self.filled = length - room.rest.len();
        result
    }
}

/// A buffer's room, handed out in consecutive parts.
pub(crate) struct Room<'a, V> {
    rest: &'a mut [[V; 2]],
    /// The address up to which pages have been asked for, which stays `lead` bytes ahead.
    prepared: usize,
    lead: usize,
}

/// A part of a buffer that one thread is to write.
pub(crate) struct Part<'a, V> {
    place: &'a mut [[V; 2]],
    prepare: Range<usize>,
}

impl<'a, V> Room<'a, V> {
    /// The next `length` edges' place, if there is one.
    pub(crate) fn take(&mut self, length: usize) -> Option<Part<'a, V>> {
        let place = self.rest.split_off_mut(..length)?;
        // Two threads that touch a fresh huge page together would each clear a copy of it. So one
        // thread asks for each page, a little before any writes to it.
        let Range { start, end } = self.rest.as_ptr_range();
        let wanted = (start.addr() + self.lead).next_multiple_of(HUGE_PAGE).min(end.addr());
        let prepare = self.prepared..wanted.max(self.prepared);
        self.prepared = prepare.end;
        Some(Part { place, prepare })
    }
}

impl<V: Copy> Part<'_, V> {
    pub(crate) fn write(self, edges: &[[V; 2]]) {
        pages::populate(self.prepare);
        self.place.copy_from_slice(edges);
    }
}
