//! Derived models: shuffles and edge weights.

use std::sync::Arc;

use exactgraph::{Shuffled, WithEdgeWeights};
use numpy::PyReadwriteArray1;
use pyo3::prelude::*;

use crate::call::{detached, exception};
use crate::convert::rational;
use crate::model::Model;

#[pyclass(frozen, module = "exactgraph._native")]
pub(crate) struct Shuffle(Arc<Shuffled>);

#[pymethods]
impl Shuffle {
    #[new]
    fn new(model: &Model, key: u128) -> Self {
        Self(Arc::new(Shuffled::new(Arc::clone(&model.0), key)))
    }

    #[getter]
    fn model(&self) -> Model {
        Model(self.0.clone())
    }

    fn permute(&self, py: Python, mut vertices: PyReadwriteArray1<u64>) -> PyResult<()> {
        let vertices = vertices.as_slice_mut()?;
        detached(py, || self.0.permute(vertices))
    }
}

#[pyclass(frozen, module = "exactgraph._native")]
pub(crate) struct EdgeWeightLaw(exactgraph::EdgeWeightLaw);

#[pymethods]
impl EdgeWeightLaw {
    #[staticmethod]
    fn integers(low: i64, high: i64) -> PyResult<Self> {
        exactgraph::EdgeWeightLaw::integers(low, high).map(Self).map_err(exception)
    }

    #[staticmethod]
    fn uniform(low: Bound<PyAny>, high: Bound<PyAny>, single: bool) -> PyResult<Self> {
        use exactgraph::EdgeWeightLaw as Law;
        let (low, high) = (rational("low", &low)?, rational("high", &high)?);
        let law = if single { Law::uniform_f32(low, high) } else { Law::uniform(low, high) };
        law.map(Self).map_err(exception)
    }

    fn on(&self, model: &Model) -> Model {
        Model(Arc::new(WithEdgeWeights::new(Arc::clone(&model.0), self.0)))
    }
}
