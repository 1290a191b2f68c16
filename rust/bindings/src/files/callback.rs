//! Calling a Python object from work that runs without the GIL.

use std::io::{self, Seek, SeekFrom, Write};

use pyo3::prelude::*;

use super::bytes;
use crate::call::detached_with_progress;

/// A Python object, and any exception that it raised. If it is used as a file, its `write` must
/// consume all the bytes.
pub(super) struct Callback {
    object: Py<PyAny>,
    raised: Option<PyErr>,
}

impl Callback {
    /// Runs `work` without the GIL. If `work` fails because `object` raised, that exception is
    /// returned.
    pub(super) fn run<T: Send>(
        object: Bound<PyAny>,
        report: Option<Py<PyAny>>,
        work: impl FnOnce(&mut Self, &mut dyn FnMut(f64)) -> exactgraph::Result<T> + Send,
    ) -> PyResult<T> {
        let (py, mut callback) = (object.py(), Self { object: object.unbind(), raised: None });
        let outcome = detached_with_progress(py, report, |tell| work(&mut callback, tell));
        outcome.map_err(|error| callback.raised.unwrap_or(error))
    }

    /// What `call` gives with the GIL, or `None` if it raises or Python is shutting down.
    pub(super) fn call<T>(&mut self, call: impl FnOnce(&Bound<PyAny>) -> PyResult<T>) -> Option<T> {
        let outcome = Python::try_attach(|py| call(self.object.bind(py)))?;
        outcome.map_err(|error| self.raised = Some(error)).ok()
    }

    fn io<T>(&mut self, call: impl FnOnce(&Bound<PyAny>) -> PyResult<T>) -> io::Result<T> {
        self.call(call).ok_or_else(|| io::ErrorKind::Other.into())
    }
}

impl Write for Callback {
    fn write(&mut self, data: &[u8]) -> io::Result<usize> {
        // Write in pieces: a longer copy would not fit in the cache, and would need fresh pages.
        let data = &data[..data.len().min(1 << 19)];
        self.io(|file| file.call_method1("write", (bytes(file.py(), data)?,)).map(|_| data.len()))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(()) // Whoever opened the file flushes it.
    }
}

impl Seek for Callback {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let arguments = match to {
            SeekFrom::Start(offset) => (i128::from(offset), 0),
            SeekFrom::Current(offset) => (offset.into(), 1),
            SeekFrom::End(offset) => (offset.into(), 2),
        };
        self.io(|file| file.call_method1("seek", arguments)?.extract())
    }
}
