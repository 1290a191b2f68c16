//! Calling the core without the GIL, so that Ctrl-C still interrupts it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::{Duration, Instant};

use exactgraph::{Advice, Error, interruptible, with_default_floats};
use pyo3::exceptions::{PyKeyboardInterrupt, PyMemoryError, PyValueError};
use pyo3::prelude::*;

/// How often a long call takes the GIL to run signal handlers and report progress.
pub(crate) const PERIOD: Duration = Duration::from_millis(50);

/// `text` as a Python `Message`, in which the option that `advice` names is a field.
pub(crate) fn message<'py>(
    py: Python<'py>,
    text: &str,
    advice: Option<Advice>,
) -> PyResult<Bound<'py, PyAny>> {
    let messages = py.import("exactgraph._messages")?;
    let place = |advice: Advice| {
        let start = text.rfind(advice.text())? + advice.text().find(advice.option())?;
        Some((&text[..start], advice.option(), &text[start + advice.option().len()..]))
    };
    match advice.and_then(place) {
        Some((before, name, after)) => {
            let option = messages.call_method1("Option", (name,))?;
            messages.call_method1("Message", (before, option, after))
        }
        None => messages.call_method1("Message", (text,)),
    }
}

/// The exception for an error that has advice: an `InputError` or a `MemoryError`.
fn advised(py: Python, error: &Error) -> PyResult<PyErr> {
    let message = message(py, &error.to_string(), error.advice())?;
    if let Error::TooLarge { .. } = error {
        return Ok(PyMemoryError::new_err(message.unbind()));
    }
    Ok(PyErr::from_value(
        py.import("exactgraph._messages")?.call_method1("InputError", (message,))?,
    ))
}

pub(crate) fn exception(error: Error) -> PyErr {
    if error.advice().is_some()
        && let Some(Ok(raised)) = Python::try_attach(|py| advised(py, &error))
    {
        return raised;
    }
    match error {
        Error::TooLarge { .. } => PyMemoryError::new_err(error.to_string()),
        Error::Io { .. } | Error::NoScratch { .. } => crate::files::os_error(error),
        Error::Interrupted => PyKeyboardInterrupt::new_err(()),
        _ => PyValueError::new_err(error.to_string()),
    }
}

pub(crate) fn no_room(bytes: usize) -> PyErr {
    PyMemoryError::new_err(format!(
        "an array would take {bytes} bytes of memory, which the system refused"
    ))
}

pub(crate) fn detached<T: Send>(
    py: Python,
    work: impl FnOnce() -> exactgraph::Result<T> + Send,
) -> PyResult<T> {
    detached_with_progress(py, None, |_| work())
}

/// Runs `work` without the GIL. `work` passes the fraction done to its argument, and the Python
/// callable `report` gets the latest value once every [`PERIOD`].
pub(crate) fn detached_with_progress<T: Send>(
    py: Python,
    report: Option<Py<PyAny>>,
    work: impl FnOnce(&mut dyn FnMut(f64)) -> exactgraph::Result<T> + Send,
) -> PyResult<T> {
    let (mut work, mut result) = (Some(work), None);
    watched(py, report, &mut |tell| {
        result = work.take().map(|work| work(tell)).transpose()?;
        Ok(())
    })?;
    Ok(result.expect("the work has run"))
}

type Work<'a> = dyn FnMut(&mut dyn FnMut(f64)) -> exactgraph::Result<()> + Send + 'a;

/// The body of [`detached_with_progress`]. It is not generic, to avoid compiling it for each of
/// hundreds of calls.
#[inline(never)]
fn watched(py: Python, report: Option<Py<PyAny>>, work: &mut Work) -> PyResult<()> {
    py.detach(|| {
        let watch = Rc::new(Watch {
            report,
            done: Cell::new(0.0),
            last: Cell::new(Instant::now()),
            raised: RefCell::new(None),
        });
        let hook = Rc::clone(&watch);
        let work = || with_default_floats(|| work(&mut |done| watch.done.set(done)));
        let outcome = interruptible(move || hook.should_stop(), work);
        outcome.map_err(|error| watch.raised.take().unwrap_or_else(|| exception(error)))
    })
}

struct Watch {
    report: Option<Py<PyAny>>,
    done: Cell<f64>,
    last: Cell<Instant>,
    raised: RefCell<Option<PyErr>>,
}

impl Watch {
    fn should_stop(&self) -> bool {
        if self.last.get().elapsed() < PERIOD {
            return false;
        }
        let outcome = Python::try_attach(|py| {
            py.check_signals()?;
            self.report
                .as_ref()
                .map_or(Ok(()), |report| report.call1(py, (self.done.get(),)).map(drop))
        });
        self.last.set(Instant::now());
        self.raised.replace(outcome.and_then(Result::err));
        self.raised.borrow().is_some()
    }
}
