//! A graph chunk by chunk, in memory that comes back once Python has dropped a chunk.

use exactgraph::{Vertex, WeightedChunks};
use numpy::Element;
use pyo3::prelude::*;

use crate::arrays::{self, Weight, Weighted};
use crate::call::detached;

/// The core's chunks, whatever their types.
trait AnyChunks: Send + Sync {
    fn progress(&self) -> f64;
    fn next_chunk(&mut self, py: Python) -> PyResult<Option<Weighted>>;
}

impl<V: Vertex + Element, W: Weight> AnyChunks for WeightedChunks<'static, V, W> {
    fn progress(&self) -> f64 {
        self.progress()
    }

    fn next_chunk(&mut self, py: Python) -> PyResult<Option<Weighted>> {
        Ok(detached(py, || self.next().transpose())?.map(|edges| arrays::weighted(py, edges)))
    }
}

#[pyclass(module = "exactgraph._native")]
pub(crate) struct Chunks(Box<dyn AnyChunks>);

impl Chunks {
    pub(crate) fn new<V: Vertex + Element, W: Weight>(
        chunks: WeightedChunks<'static, V, W>,
    ) -> Self {
        Self(Box::new(chunks))
    }
}

#[pymethods]
impl Chunks {
    #[getter]
    fn progress(&self) -> f64 {
        self.0.progress()
    }

    fn next_chunk(&mut self, py: Python) -> PyResult<Option<Weighted>> {
        self.0.next_chunk(py)
    }
}
