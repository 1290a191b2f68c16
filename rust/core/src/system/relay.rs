//! Making the next item on another thread while the calling thread takes the previous one.

use std::panic::resume_unwind;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, sync_channel};
use std::thread;
use std::time::Duration;

use super::floats::{call_back, with_default_floats};
use super::interrupt::{self, interruptible};
use super::pipeline;
use super::threads::Alarm;
use crate::error::{Error, Result};

/// A callback for one item.
pub(crate) type Give<'a, T> = &'a mut dyn FnMut(T) -> Result<()>;

/// Runs `make` on a new thread, and passes each item that it gives to `take` on this one. While it
/// waits, `take` gets `None` every few milliseconds. If `take` fails, `make` is interrupted.
///
/// While `take` has an item, the pipelines of `make` use one thread fewer.
pub(crate) fn run<T: Send, R: Send>(
    make: &(dyn Fn(Give<T>) -> Result<R> + Sync),
    take: Give<Option<T>>,
) -> Result<R> {
    let (stopped, taking) = <(Arc<AtomicBool>, Arc<AtomicBool>)>::default();
    thread::scope(|scope| {
        let ((sender, items), flag) = (sync_channel(0), Arc::clone(&stopped));
        let is_taking = Arc::clone(&taking);
        let work = move || {
            let give = &mut |item| sender.send(item).map_err(|_| Error::Interrupted);
            interruptible(
                move || flag.load(Ordering::Relaxed),
                || with_default_floats(|| pipeline::beside(is_taking, || make(give))),
            )
        };
        let Ok(maker) = thread::Builder::new().spawn_scoped(scope, work) else {
            return make(&mut |item| take(Some(item)));
        };
        let _stop_on_exit = Alarm(&stopped);
        with_default_floats(|| {
            loop {
                interrupt::check()?;
                match items.recv_timeout(Duration::from_millis(10)) {
                    Err(RecvTimeoutError::Disconnected) => return Ok(()),
                    item => {
                        taking.store(item.is_ok(), Ordering::Relaxed);
                        call_back(|| take(item.ok()))??;
                        taking.store(false, Ordering::Relaxed);
                    }
                }
            }
        })?;
        maker.join().unwrap_or_else(|panic| resume_unwind(panic))
    })
}

#[cfg(test)]
mod tests;
