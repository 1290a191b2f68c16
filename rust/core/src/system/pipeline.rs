//! Jobs done on several threads, whose outputs the calling thread takes in order.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::floats::call_back;
use super::{interrupt, threads};
use crate::error::Result;

/// Runs one job, given the thread's reusable state. The output is recycled, and may hold old
/// contents.
type Make<'a, J, S, O> = dyn Fn(&mut S, J, &mut O) -> Result<()> + Sync + 'a;

type Take<'a, O> = dyn FnMut(&mut O) -> Result<()> + 'a;

thread_local! {
    /// The flag of [`beside`], on the thread that runs its work.
    static OTHER_IS_BUSY: RefCell<Arc<AtomicBool>> = RefCell::default();
}

/// Runs `work`, whose pipelines leave one of their threads idle while `other_is_busy` is set. They
/// and one other thread then keep to the caller's limit on threads together.
pub(super) fn beside<T>(other_is_busy: Arc<AtomicBool>, work: impl FnOnce() -> T) -> T {
    let outer = OTHER_IS_BUSY.replace(other_is_busy);
    let result = work();
    OTHER_IS_BUSY.set(outer);
    result
}

/// Passes the output of each of `jobs` to `take`, in order. At most `ahead` outputs exist at once.
///
/// The calling thread is one of the `threads`. It does a job whenever it has nothing to take.
pub(crate) fn in_order<J, S: Default, O: Default + Send>(
    threads: usize,
    ahead: usize,
    jobs: &mut (dyn Iterator<Item = J> + Send),
    make: &Make<J, S, O>,
    take: &mut Take<O>,
) -> Result<()> {
    let board = Board {
        jobs,
        has_jobs: true,
        claimed: 0,
        taken: 0,
        ready: BTreeMap::new(),
        idle: Vec::new(),
    };
    let (board, stopped) = (Mutex::new(board), Arc::default());
    let crew = Crew { board, moved: Condvar::new(), stopped, ahead, make };
    let flag = Mutex::new(Some(OTHER_IS_BUSY.with_borrow(Arc::clone)));
    let help = || {
        // Only the first helper gets the flag.
        let rests = flag.lock().unwrap_or_else(PoisonError::into_inner).take();
        crew.work(None, &rests.unwrap_or_default())
    };
    let lead = &mut || crew.work(Some(take), &AtomicBool::new(false));
    threads::crew(threads - 1, &crew.stopped, lead, &help)
}

struct Board<'a, J, O> {
    jobs: &'a mut (dyn Iterator<Item = J> + Send),
    /// False once `jobs` has ended.
    has_jobs: bool,
    claimed: usize,
    taken: usize,
    /// Outputs that wait to be taken, by the number of their job.
    ready: BTreeMap<usize, O>,
    idle: Vec<O>,
}

struct Crew<'a, J, S, O> {
    board: Mutex<Board<'a, J, O>>,
    moved: Condvar,
    stopped: Arc<AtomicBool>,
    ahead: usize,
    make: &'a Make<'a, J, S, O>,
}

impl<'a, J, S: Default, O: Default> Crew<'a, J, S, O> {
    /// One thread's work. Only the calling thread has `take`. It starts no job while it `rests`.
    fn work(&self, mut take: Option<&mut Take<O>>, rests: &AtomicBool) -> Result<()> {
        let mut kept = S::default();
        while !self.stopped.load(Ordering::Relaxed) {
            interrupt::check()?;
            let mut board = self.board();
            let Board { claimed, taken, .. } = *board;
            if let Some(take) = &mut take
                && let Some(mut output) = board.ready.remove(&taken)
            {
                drop(board);
                call_back(|| take(&mut output))??;
                board = self.board();
                board.taken += 1;
                board.idle.push(output);
                self.moved.notify_all();
                continue;
            }
            if claimed - taken < self.ahead && !(board.has_jobs && rests.load(Ordering::Relaxed)) {
                if let Some(job) = board.jobs.next() {
                    board.claimed += 1;
                    let mut output = board.idle.pop().unwrap_or_default();
                    drop(board);
                    (self.make)(&mut kept, job, &mut output)?;
                    self.board().ready.insert(claimed, output);
                    self.moved.notify_all();
                    continue;
                }
                board.has_jobs = false;
                if take.is_none() || taken == claimed {
                    break;
                }
            }
            drop(self.moved.wait_timeout(board, Duration::from_millis(10)));
        }
        Ok(())
    }

    fn board(&self) -> MutexGuard<'_, Board<'a, J, O>> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
