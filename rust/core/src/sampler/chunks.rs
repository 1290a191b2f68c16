//! A graph as a sequence of equal chunks.

use std::marker::PhantomData;
use std::ops::Range;

use super::plan::{Plan, THREAD_WORK};
use super::walk;
use crate::error::Result;
use crate::sink::buffer::Buffer;
use crate::sink::{EdgeWeight, Edges, Vertex};

/// The edges of a graph, in vectors of one length; the last may be shorter.
///
/// After an error, such as an interruption, the next call tries the same chunk again.
pub struct Chunks<'a, V>(pub(super) WeightedChunks<'a, V, ()>);

impl<V: Vertex> Chunks<'_, V> {
    /// The fraction of the work done so far.
    pub fn progress(&self) -> f64 {
        self.0.progress()
    }

    /// Returns a used chunk for reuse. That saves a later chunk its page faults, which cost about
    /// as much as drawing its edges.
    pub fn recycle(&mut self, chunk: Vec<[V; 2]>) {
        self.0.recycle(chunk);
    }
}

impl<V: Vertex> Iterator for Chunks<'_, V> {
    type Item = Result<Vec<[V; 2]>>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.next()?.map(|(edges, _)| edges))
    }
}

/// [`Chunks`], each with the weights of its edges.
pub struct WeightedChunks<'a, V, W> {
    plan: Plan<'a>,
    chunk_edges: usize,
    tiles: Range<u128>,
    /// Computed edges, of which the first `given` have been returned.
    ready: Buffer<V>,
    given: usize,
    spare: Vec<[V; 2]>,
    weights: PhantomData<W>,
}

impl<'a, V: Vertex, W: EdgeWeight> WeightedChunks<'a, V, W> {
    pub(super) fn new(plan: Plan<'a>, chunk_edges: usize) -> Self {
        let (tiles, ready) = (plan.tiles.clone(), Buffer::new(size_of::<W>()));
        Self { plan, chunk_edges, tiles, ready, given: 0, spare: Vec::new(), weights: PhantomData }
    }

    /// The fraction of the work done so far.
    pub fn progress(&self) -> f64 {
        self.plan.fraction_before(self.tiles.start)
    }

    /// See [`Chunks::recycle`].
    pub fn recycle(&mut self, edges: Vec<[V; 2]>) {
        self.spare = edges;
    }

    fn refill(&mut self) -> Result<()> {
        // A caught panic of a user's model leaves a half-drawn tile in the buffer. If that fills a
        // chunk, the loop below draws no tile, and so would not notice the recorded fault.
        self.plan.model.check_faults()?;
        while self.ready.len() - self.given < self.chunk_edges && !self.tiles.is_empty() {
            self.ready.discard(std::mem::take(&mut self.given));
            self.ready.move_into(&mut self.spare);
            let before = self.ready.len();
            let missing = (self.chunk_edges - before) as u128;
            // Draw a little extra, to avoid starting the threads again for a small remainder.
            let extra = if self.plan.threads_for(missing) > 1 { THREAD_WORK / 2 } else { 0 };
            let tiles = self.plan.layout.leading(self.tiles.clone(), missing + extra);
            self.ready.reserve(self.plan.edges_to_expect(self.most(), size_of::<[V; 2]>())?)?;
            walk::tiles(&self.plan, tiles.clone(), &mut self.ready, &mut |_| ())
                .inspect_err(|_| self.ready.truncate(before))?;
            self.tiles.start = tiles.end;
        }
        Ok(())
    }

    /// An upper bound on the work still to be drawn before the buffer holds a full chunk.
    fn most(&self) -> u128 {
        let missing = (self.chunk_edges - self.ready.len()) as u128;
        let slack = (self.chunk_edges as u128 / 2).min(THREAD_WORK);
        (missing + slack).min(self.plan.layout.work(self.tiles.clone()))
    }

    /// Takes a chunk off the front, copying either the chunk or the remainder, whichever is
    /// smaller.
    fn take(&mut self) -> Edges<V, W> {
        let length = self.chunk_edges.min(self.ready.len() - self.given);
        if self.given == 0 && length > self.ready.len() / 2 {
            return self.ready.take(length);
        }
        let chunk = self.ready.copy(self.given..self.given + length);
        self.given += length;
        chunk
    }
}

impl<V: Vertex, W: EdgeWeight> Iterator for WeightedChunks<'_, V, W> {
    type Item = Result<Edges<V, W>>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Err(error) = self.refill() {
            return Some(Err(error));
        }
        (self.given < self.ready.len()).then(|| Ok(self.take()))
    }
}
