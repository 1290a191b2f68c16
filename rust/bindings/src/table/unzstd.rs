//! Zstandard, which Python's own library reads only from 3.14 on.

use std::io::{Cursor, Read};

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;
use zstd::stream::read::Decoder;

/// The largest window of `zstd --long`. Its pages are touched only as the output grows.
const WINDOW_LOG: u32 = if usize::BITS < 64 { 30 } else { 31 };

/// The decompressed frames of some bytes, a piece at a time, so that the caller can limit them.
#[pyclass(module = "exactgraph._native")]
pub(crate) struct ZstdReader(Decoder<'static, Cursor<PyBackedBytes>>);

#[pymethods]
impl ZstdReader {
    #[new]
    fn new(data: PyBackedBytes) -> PyResult<Self> {
        let mut decoder = Decoder::with_buffer(Cursor::new(data))?;
        decoder.window_log_max(WINDOW_LOG)?;
        Ok(Self(decoder))
    }

    /// The next `size` bytes, or fewer at the end.
    fn read<'py>(&mut self, py: Python<'py>, size: u64) -> PyResult<Bound<'py, PyBytes>> {
        let mut piece = Vec::new();
        self.0.by_ref().take(size).read_to_end(&mut piece)?;
        Ok(PyBytes::new(py, &piece))
    }

    /// How many of the compressed bytes have been used.
    fn used(&self) -> u64 {
        self.0.get_ref().position()
    }
}
