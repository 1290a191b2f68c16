//! Several threads, one ordered output.
//!
//! A job is a few consecutive units. A thread computes one into a small buffer of its own. Its
//! place in the output is known once all earlier jobs are computed, and whichever thread sees that
//! copies it there.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::worker::Worker;
use crate::error::Result;
use crate::sink::Vertex;
use crate::sink::buffer::{Buffer, Room};
use crate::system::{interrupt, threads};

const JOB_WORK: u128 = 1 << 14;

/// How many computed jobs may wait for an earlier one, per thread.
const BACKLOG: usize = 8;

/// Work in numbered units, whose edges follow each other: a graph's tiles, or a batch's graphs.
pub(super) struct Units<'a, V> {
    pub(super) leading: &'a Leading<'a>,
    pub(super) run: &'a Run<'a, V>,
}

/// Returns the prefix of a range of units that holds about the given work, and at least one unit.
type Leading<'a> = dyn Fn(Range<u128>, u128) -> Range<u128> + Sync + 'a;

/// Appends the edges of one unit.
type Run<'a, V> = dyn Fn(&mut Worker, u128, &mut Buffer<V>) -> Result<()> + Sync + 'a;

struct Board<'a, 'b, V> {
    unclaimed: Range<u128>,
    /// The first unit whose position in the output is not known yet.
    unplaced: u128,
    /// Finished jobs, keyed by their first unit: the end of their range, and their edges.
    waiting: BTreeMap<u128, (u128, Buffer<V>)>,
    room: &'a mut Room<'b, V>,
    idle_buffers: Vec<Buffer<V>>,
}

struct Crew<'a, 'b, V> {
    all: &'a Units<'a, V>,
    weight_bytes: usize,
    board: Mutex<Board<'a, 'b, V>>,
    backlog: usize,
    moved: Condvar,
    /// Set when a thread fails or the output is full.
    stopped: Arc<AtomicBool>,
}

/// Appends the edges of as many leading `units` as there is room for. Returns the first unit that
/// did not fit, or the end of the range.
pub(super) fn append<V: Vertex>(
    all: &Units<V>,
    units: Range<u128>,
    threads: usize,
    edges: &mut Buffer<V>,
    reached: &mut dyn FnMut(u128) -> Result<()>,
) -> Result<u128> {
    let weight_bytes = edges.weight_bytes();
    edges.fill(threads, |room| {
        let board = Board {
            unplaced: units.start,
            unclaimed: units,
            waiting: BTreeMap::new(),
            room,
            idle_buffers: vec![],
        };
        let crew = Crew {
            all,
            weight_bytes,
            board: Mutex::new(board),
            backlog: BACKLOG * threads,
            moved: Condvar::new(),
            stopped: Arc::default(),
        };
        let help = || crew.work(&mut |_| Ok(()));
        threads::crew(threads - 1, &crew.stopped, &mut || crew.work(reached), &help)?;
        Ok(crew.board().unplaced)
    })
}

impl<'a, 'b, V: Vertex> Crew<'a, 'b, V> {
    fn work(&self, reached: &mut dyn FnMut(u128) -> Result<()>) -> Result<()> {
        let mut worker = Worker::default();
        while let Some((job, mut edges)) = self.claim()? {
            reached(job.start)?;
            job.clone().try_for_each(|unit| (self.all.run)(&mut worker, unit, &mut edges))?;
            self.hand_in(job, edges);
        }
        Ok(())
    }

    /// The next job and a buffer for it, once the backlog allows.
    fn claim(&self) -> Result<Option<(Range<u128>, Buffer<V>)>> {
        loop {
            let mut board = self.board();
            if self.stopped.load(Ordering::Relaxed) || board.unclaimed.is_empty() {
                return Ok(None);
            }
            if board.waiting.len() < self.backlog {
                let job = (self.all.leading)(board.unclaimed.clone(), JOB_WORK);
                board.unclaimed.start = job.end;
                let fresh = || Buffer::new(self.weight_bytes);
                return Ok(Some((job, board.idle_buffers.pop().unwrap_or_else(fresh))));
            }
            drop(self.moved.wait_timeout(board, Duration::from_millis(10)));
            interrupt::check()?;
        }
    }

    /// Posts a computed job, and copies out every job whose place is now known.
    fn hand_in(&self, job: Range<u128>, edges: Buffer<V>) {
        let mut board = self.board();
        board.waiting.insert(job.start, (job.end, edges));
        loop {
            let next = board.unplaced;
            let Some((end, mut edges)) = board.waiting.remove(&next) else { return };
            let Some(part) = board.room.take(edges.len()) else {
                return self.stopped.store(true, Ordering::Relaxed);
            };
            board.unplaced = end;
            if board.waiting.len() + 1 >= self.backlog {
                self.moved.notify_all();
            }
            drop(board);
            part.write(&mut edges);
            edges.truncate(0);
            board = self.board();
            board.idle_buffers.push(edges);
        }
    }

    fn board(&self) -> MutexGuard<'_, Board<'a, 'b, V>> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
