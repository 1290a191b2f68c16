//! A graph chunk by chunk. A chunk's memory is reused once Python has dropped it.

mod loan;

use exactgraph::{Vertex, WeightedChunks};
use numpy::Element;
use pyo3::prelude::*;

use crate::arrays::{self, Weight, Weighted};
use crate::call::detached;
use loan::Lender;

/// The shortest chunk that is recycled. The allocator already reuses the memory of shorter ones.
const LENT_EDGES: usize = 1 << 12;

/// The core's chunks, whatever their types.
trait AnyChunks: Send + Sync {
    fn progress(&self) -> f64;
    fn next_chunk(&mut self, py: Python) -> PyResult<Option<Weighted>>;
}

struct Typed<V, W> {
    chunks: WeightedChunks<'static, V, W>,
    lender: Lender<V>,
}

impl<V: Vertex + Element, W: Weight> AnyChunks for Typed<V, W> {
    fn progress(&self) -> f64 {
        self.chunks.progress()
    }

    fn next_chunk(&mut self, py: Python) -> PyResult<Option<Weighted>> {
        self.chunks.recycle(self.lender.take());
        Ok(match detached(py, || self.chunks.next().transpose())? {
            Some((edges, weights)) if edges.len() >= LENT_EDGES => {
                Some((self.lender.lend(py, edges)?, W::array(py, weights)))
            }
            small => small.map(|edges| arrays::weighted(py, edges)),
        })
    }
}

#[pyclass(module = "exactgraph._native")]
pub(crate) struct Chunks(Box<dyn AnyChunks>);

impl Chunks {
    pub(crate) fn new<V: Vertex + Element, W: Weight>(
        chunks: WeightedChunks<'static, V, W>,
    ) -> Self {
        Self(Box::new(Typed { chunks, lender: Lender::default() }))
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
