//! A drawn graph's sorted rows: some of them, or all in chunks.

use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;

use crate::arrays::{self, Rows};
use crate::call::{detached, detached_with_progress};
use crate::dtype::{with_index, with_weight};
use crate::files::Budget;
use crate::sampler::Sampler;

/// The first row, the one after the last, and their arrays.
type Chunk = (u64, u64, Rows);

type NextChunk = Box<dyn FnMut(Python) -> PyResult<Option<Chunk>> + Send>;

#[pyfunction]
pub(crate) fn csr_rows(
    py: Python,
    sampler: &Sampler,
    rows: (u64, u64),
    dtype: &str,
    weights: Option<&str>,
    progress: Option<Py<PyAny>>,
) -> PyResult<Rows> {
    with_index!(dtype, I => with_weight!(weights, W => {
        let csr = detached_with_progress(py, progress, |tell| {
            sampler.0.csr_rows_with_progress::<I, W>(rows.0..rows.1, tell)
        })?;
        Ok(arrays::rows(py, csr))
    }))
}

#[pyclass(module = "exactgraph._native")]
pub(crate) struct CsrChunks(Mutex<NextChunk>);

#[pymethods]
impl CsrChunks {
    /// Draws the graph and distributes its entries into buckets.
    #[new]
    fn new(
        py: Python,
        sampler: &Sampler,
        dtype: &str,
        weights: Option<&str>,
        budget: Budget,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Self> {
        with_index!(dtype, I => with_weight!(weights, W => {
            let mut chunks = detached_with_progress(py, progress, |tell| {
                sampler.0.csr_chunks_with_progress::<I, W>(&budget.into(), tell)
            })?;
            Ok(Self(Mutex::new(Box::new(move |py| {
                let chunk = detached(py, || chunks.next().transpose())?;
                Ok(chunk.map(|(rows, csr)| (rows.start, rows.end, arrays::rows(py, csr))))
            }))))
        }))
    }

    fn next_chunk(&mut self, py: Python) -> PyResult<Option<Chunk>> {
        self.0.get_mut().unwrap_or_else(PoisonError::into_inner)(py)
    }
}
