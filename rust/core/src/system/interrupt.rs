//! Stopping a long call.

use std::cell::Cell;

use super::floats::call_back;
use crate::error::{Error, Result};

type Hook = Box<dyn FnMut() -> bool>;

thread_local! {
    static HOOK: Cell<Option<Hook>> = const { Cell::new(None) };
}

/// Runs `work`, during which this crate's long loops call `should_stop` on this thread and fail
/// with [`Error::Interrupted`] once it returns true.
///
/// The hook is called every few microseconds to milliseconds, so it should be cheap.
///
/// ```
/// use exactgraph::{Error, Gnp, Pairs, Sampler, interruptible};
///
/// let model = Gnp::new(1000, 0.5, Pairs::UNDIRECTED)?;
/// let edges = interruptible(|| true, || Sampler::new(&model, 1).collect::<u32>());
/// assert_eq!(edges, Err(Error::Interrupted));
/// # Ok::<(), Error>(())
/// ```
pub fn interruptible<T>(
    should_stop: impl FnMut() -> bool + 'static,
    work: impl FnOnce() -> T,
) -> T {
    struct Restore(Option<Hook>);
    impl Drop for Restore {
        fn drop(&mut self) {
            HOOK.set(self.0.take());
        }
    }
    let _outer = Restore(HOOK.replace(Some(Box::new(should_stop))));
    work()
}

/// Fails if this thread's hook asks to stop.
pub(crate) fn check() -> Result<()> {
    // Take the hook out of its cell while it runs, so that it can call into the crate itself.
    let Some(mut hook) = HOOK.take() else { return Ok(()) };
    let stop = call_back(&mut hook);
    HOOK.set(Some(hook));
    if stop? { Err(Error::Interrupted) } else { Ok(()) }
}

/// Calls [`check`] once in 1,024 steps, for loops whose steps cost less than a check.
#[inline]
pub(crate) fn check_at(step: usize) -> Result<()> {
    if step % 1024 == 1023 { check() } else { Ok(()) }
}
