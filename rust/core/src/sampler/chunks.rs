//! A graph as a sequence of equal chunks.

use std::ops::Range;

use super::plan::{Plan, THREAD_WORK};
use crate::error::Result;
use crate::sink::Vertex;
use crate::sink::buffer::Buffer;

/// The edges of a graph, in vectors of one length; the last may be shorter.
///
/// After an error, such as an interruption, the next call tries the same chunk again.
pub struct Chunks<'a, V> {
    plan: Plan<'a>,
    chunk_edges: usize,
    tiles: Range<u128>,
    /// Computed edges, of which the first `given` have been returned.
    ready: Buffer<V>,
    given: usize,
}

impl<'a, V: Vertex> Chunks<'a, V> {
    pub(super) fn new(plan: Plan<'a>, chunk_edges: usize) -> Self {
        Self { tiles: plan.tiles.clone(), plan, chunk_edges, ready: Buffer::default(), given: 0 }
    }

    /// The fraction of the work done so far.
    pub fn progress(&self) -> f64 {
        self.plan.fraction_before(self.tiles.start)
    }

    fn refill(&mut self) -> Result<()> {
        while self.ready.edges().len() - self.given < self.chunk_edges && !self.tiles.is_empty() {
            self.ready.discard(std::mem::take(&mut self.given));
            let before = self.ready.edges().len();
            // Asking for a little more than is missing spares a second, short round of threads.
            let missing = (self.chunk_edges - before) as u128;
            let tiles = self.plan.layout.leading(self.tiles.clone(), missing + THREAD_WORK / 2);
            self.plan
                .append(tiles.clone(), &mut self.ready, &mut |_| ())
                .inspect_err(|_| self.ready.truncate(before))?;
            self.tiles.start = tiles.end;
        }
        Ok(())
    }

    /// Takes a chunk off the front, copying whichever is smaller: it, or what stays behind.
    fn take(&mut self) -> Vec<[V; 2]> {
        let length = self.chunk_edges.min(self.ready.edges().len() - self.given);
        if self.given == 0 && length > self.ready.edges().len() / 2 {
            return self.ready.take(length);
        }
        self.given += length;
        self.ready.edges()[self.given - length..self.given].to_vec()
    }
}

impl<V: Vertex> Iterator for Chunks<'_, V> {
    type Item = Result<Vec<[V; 2]>>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Err(error) = self.refill() {
            return Some(Err(error));
        }
        (self.given < self.ready.edges().len()).then(|| Ok(self.take()))
    }
}
