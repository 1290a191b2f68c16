//! Several threads, one ordered output.
//!
//! A job is a few consecutive tiles. A thread computes one into a small buffer of its own. Its
//! place in the output is known once all earlier jobs are computed, and whichever thread sees that
//! copies it there. Threads live only as long as the call, so there is no pool for `fork` to break.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use super::plan::Plan;
use super::worker::Worker;
use crate::error::{Error, Result};
use crate::sink::Vertex;
use crate::sink::buffer::{Buffer, Room};
use crate::system::interrupt::{self, interruptible};

const JOB_WORK: u128 = 1 << 14;

/// How many computed jobs may wait for an earlier one, per thread.
const BACKLOG: usize = 8;

struct Board<'a, 'b, V> {
    unclaimed: Range<u128>,
    /// The first tile that has no place in the output yet.
    unplaced: u128,
    /// Computed jobs by their first tile, each with the tile after its last.
    waiting: BTreeMap<u128, (u128, Buffer<V>)>,
    room: &'a mut Room<'b, V>,
    idle_buffers: Vec<Buffer<V>>,
}

struct Crew<'a, 'b, V> {
    plan: &'a Plan<'a>,
    board: Mutex<Board<'a, 'b, V>>,
    backlog: usize,
    moved: Condvar,
    /// Set when a thread fails or the output is full.
    stopped: Arc<AtomicBool>,
}

/// Appends the edges of as many leading `tiles` as there is room for. Returns the first that did
/// not.
pub(super) fn append<V: Vertex>(
    plan: &Plan,
    tiles: Range<u128>,
    threads: usize,
    edges: &mut Buffer<V>,
    reached: &mut dyn FnMut(u128),
) -> Result<u128> {
    edges.fill(threads, |room| {
        let board = Board {
            unplaced: tiles.start,
            unclaimed: tiles,
            waiting: BTreeMap::new(),
            room,
            idle_buffers: vec![],
        };
        let crew = Crew {
            plan,
            board: Mutex::new(board),
            backlog: BACKLOG * threads,
            moved: Condvar::new(),
            stopped: Arc::default(),
        };
        thread::scope(|scope| {
            // If the system has no more threads to give, fewer do the same work.
            let helpers: Vec<_> = (1..threads)
                .map_while(|_| thread::Builder::new().spawn_scoped(scope, || crew.help()).ok())
                .collect();
            crew.work(reached)?;
            helpers.into_iter().try_for_each(|helper| {
                helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            })
        })?;
        Ok(crew.board().unplaced)
    })
}

impl<'a, 'b, V: Vertex> Crew<'a, 'b, V> {
    /// The work of a thread other than the caller's, whose only reason to stop is the crew's.
    fn help(&self) -> Result<()> {
        let stopped = Arc::clone(&self.stopped);
        match interruptible(move || stopped.load(Ordering::Relaxed), || self.work(&mut |_| ())) {
            Err(Error::Interrupted) => Ok(()),
            outcome => outcome,
        }
    }

    fn work(&self, reached: &mut dyn FnMut(u128)) -> Result<()> {
        let alarm = Alarm(&self.stopped);
        let mut worker = Worker::new(self.plan);
        while let Some((job, mut edges)) = self.claim()? {
            reached(job.start);
            job.clone().try_for_each(|tile| worker.run(tile, &mut edges))?;
            self.hand_in(job, edges);
        }
        std::mem::forget(alarm);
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
                let job = self.plan.layout.leading(board.unclaimed.clone(), JOB_WORK);
                board.unclaimed.start = job.end;
                return Ok(Some((job, board.idle_buffers.pop().unwrap_or_default())));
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
            let Some(part) = board.room.take(edges.edges().len()) else {
                return self.stopped.store(true, Ordering::Relaxed);
            };
            board.unplaced = end;
            if board.waiting.len() + 1 >= self.backlog {
                self.moved.notify_all();
            }
            drop(board);
            part.write(edges.edges());
            edges.truncate(0);
            board = self.board();
            board.idle_buffers.push(edges);
        }
    }

    fn board(&self) -> MutexGuard<'_, Board<'a, 'b, V>> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Stops the crew if a thread leaves early, by an error or a panic.
struct Alarm<'a>(&'a AtomicBool);

impl Drop for Alarm<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}
