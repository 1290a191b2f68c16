//! NumPy views of a model's array parameters, which the core owns.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arrays;
use crate::model::Model;

/// The bytes of one array. A NumPy array made from it keeps it alive, and so the model, which never
/// changes or moves its arrays.
#[pyclass(frozen, module = "exactgraph._native")]
pub(crate) struct HeldArray {
    model: Arc<dyn exactgraph::Model>,
    place: usize,
}

#[pymethods]
impl HeldArray {
    #[getter(__array_interface__)]
    fn interface<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let bytes = self.model.arrays()[self.place].1;
        arrays::interface(py, bytes.as_ptr(), (bytes.len(),), true)
    }
}

/// The smallest array that gets a view. For a smaller one a view takes about as much memory as a
/// copy, and longer to make.
const LEAST_BYTES: usize = 512;

/// Each array that `model` holds, with its name, unless it is tiny.
#[pyfunction]
pub(crate) fn held_arrays(model: &Model) -> Vec<(&'static str, HeldArray)> {
    let held = |place| HeldArray { model: Arc::clone(&model.0), place };
    let arrays = model.0.arrays().into_iter().enumerate();
    let large = arrays.filter(|(_, (_, bytes))| bytes.len() >= LEAST_BYTES);
    large.map(|(place, (name, _))| (name, held(place))).collect()
}
