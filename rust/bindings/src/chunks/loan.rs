//! An edge array whose memory is recycled once Python has dropped it.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use exactgraph::Vertex;
use numpy::Element;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arrays::{self, Array};

/// Lends vectors to NumPy, and keeps the last one that came back.
#[derive(Default)]
pub(crate) struct Lender<V>(Arc<Mutex<Vec<[V; 2]>>>);

impl<V: Vertex + Element> Lender<V> {
    pub(crate) fn lend(&self, py: Python, mut edges: Vec<[V; 2]>) -> PyResult<Array> {
        let address = edges.as_mut_ptr().cast::<V>();
        let interface = arrays::interface(py, address, (edges.len(), 2), false)?;
        let _loan = Box::new(Loan { edges, lender: Arc::downgrade(&self.0) });
        let memory = Memory { interface: interface.unbind(), _loan };
        Ok(numpy::get_array_module(py)?.call_method1("asarray", (memory,))?.unbind())
    }

    /// The vector that Python last released, or an empty one.
    pub(crate) fn take(&self) -> Vec<[V; 2]> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

struct Loan<V> {
    edges: Vec<[V; 2]>,
    lender: Weak<Mutex<Vec<[V; 2]>>>,
}

impl<V> Drop for Loan<V> {
    fn drop(&mut self) {
        if let Some(shelf) = self.lender.upgrade() {
            *shelf.lock().unwrap_or_else(PoisonError::into_inner) = std::mem::take(&mut self.edges);
        }
    }
}

/// The NumPy `base` of the array and of all its views, so it outlives every use of the address.
#[pyclass(frozen, module = "exactgraph._native")]
struct Memory {
    #[pyo3(get, name = "__array_interface__")]
    interface: Py<PyDict>,
    _loan: Box<dyn Send + Sync>,
}
