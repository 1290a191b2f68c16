//! Threads that live as long as one call, so that there is no pool for `fork` to break.

use std::iter::repeat_n;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use super::floats::with_default_floats;
use super::interrupt::{self, interruptible};
use crate::error::{Error, Result};

const MAX_THREADS: usize = 1024;

/// How many threads to start: at most `wanted` (0 for all CPUs), and at most `useful`.
pub(crate) fn count(wanted: usize, useful: u128) -> usize {
    let useful = usize::try_from(useful).unwrap_or(usize::MAX).min(MAX_THREADS);
    match wanted {
        _ if useful < 2 => 1,
        0 => thread::available_parallelism().map_or(1, NonZeroUsize::get).min(useful),
        _ => wanted.min(useful),
    }
}

/// Runs `lead` on this thread, and `help` on `helpers` others. If one of them fails or panics,
/// `stopped` is set, and the helpers are interrupted.
pub(crate) fn crew(
    helpers: usize,
    stopped: &Arc<AtomicBool>,
    lead: &mut dyn FnMut() -> Result<()>,
    help: &(dyn Fn() -> Result<()> + Sync),
) -> Result<()> {
    let watched = |work: &mut dyn FnMut() -> Result<()>| {
        let alarm = Alarm(stopped);
        with_default_floats(work).map(|()| std::mem::forget(alarm))
    };
    let helper = || {
        let stopped = Arc::clone(stopped);
        match interruptible(move || stopped.load(Ordering::Relaxed), || watched(&mut || help())) {
            Err(Error::Interrupted) => Ok(()),
            outcome => outcome,
        }
    };
    if helpers == 0 {
        return watched(lead);
    }
    thread::scope(|scope| {
        let (alive, ended) = mpsc::channel::<()>();
        let start = |alive: mpsc::Sender<()>| {
            thread::Builder::new().spawn_scoped(scope, move || {
                let _until_done = alive;
                helper()
            })
        };
        // If a thread cannot be spawned, go on with fewer.
        let helpers: Vec<_> =
            repeat_n(alive, helpers).map_while(|alive| start(alive).ok()).collect();
        watched(&mut || {
            lead()?;
            // A helper's last job may be long, and only this thread can see an interruption.
            while ended.recv_timeout(Duration::from_millis(10)) == Err(RecvTimeoutError::Timeout) {
                interrupt::check()?;
            }
            Ok(())
        })?;
        helpers.into_iter().try_for_each(|helper| {
            helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    })
}

/// Shares `jobs` among `threads` threads, each of which keeps an `S` from job to job.
pub(crate) fn share<J, S: Default>(
    threads: usize,
    jobs: impl Iterator<Item = J> + Send,
    run: impl Fn(&mut S, J) -> Result<()> + Sync,
) -> Result<()> {
    let (jobs, stopped) = (Mutex::new(jobs), Arc::<AtomicBool>::default());
    let next = || jobs.lock().unwrap_or_else(PoisonError::into_inner).next();
    let work = || {
        let mut scratch = S::default();
        while let Some(job) = next().filter(|_| !stopped.load(Ordering::Relaxed)) {
            interrupt::check()?;
            run(&mut scratch, job)?;
        }
        Ok(())
    };
    crew(threads - 1, &stopped, &mut || work(), &work)
}

/// Sets a stop flag when dropped, so that other threads also stop after an error or a panic.
pub(super) struct Alarm<'a>(pub(super) &'a AtomicBool);

impl Drop for Alarm<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}
