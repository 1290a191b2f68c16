//! What a model expects.

use numpy::ndarray::Array2;
use numpy::{IntoPyArray, PyArray1, PyArray2};
use pyo3::prelude::*;

use crate::call::{detached, exception};
use crate::model::Model;

#[pyfunction]
pub(crate) fn expected_degrees<'py>(
    py: Python<'py>,
    model: &Model,
    direction: &str,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let direction = direction.parse().map_err(exception)?;
    Ok(detached(py, || model.0.expected_degrees(direction))?.into_pyarray(py))
}

/// The width of a bin, and the density of each pair of bins.
#[pyfunction]
pub(crate) fn expected_density<'py>(
    py: Python<'py>,
    model: &Model,
    bins: usize,
) -> PyResult<(u64, Bound<'py, PyArray2<f64>>)> {
    let density = detached(py, || model.0.expected_density(bins))?;
    let shares = Array2::from_shape_vec([density.bins; 2], density.shares).expect("a square");
    Ok((density.width, shares.into_pyarray(py)))
}

/// The laws of out-degree and in-degree, or just of degree if the graph is undirected.
#[pyfunction]
pub(crate) fn degree_laws(py: Python, model: &Model) -> PyResult<Vec<DegreeLaw>> {
    let (first, second) = detached(py, || model.0.degree_laws())?.into_parts();
    Ok([first].into_iter().chain(second).map(DegreeLaw).collect())
}

#[pyclass(frozen, module = "exactgraph._native")]
pub(crate) struct DegreeLaw(exactgraph::DegreeLaw);

#[pymethods]
impl DegreeLaw {
    /// For each kind of vertex: how many, their degree's mean and variance, and a loop's chance.
    fn kinds(&self) -> Vec<[f64; 4]> {
        self.0
            .kinds()
            .iter()
            .map(|x| [x.vertices, x.mean, x.variance, x.loop_probability])
            .collect()
    }

    fn histogram<'py>(
        &self,
        py: Python<'py>,
        cuts: Vec<u64>,
    ) -> PyResult<Bound<'py, PyArray1<f64>>> {
        Ok(detached(py, || self.0.histogram(&cuts))?.into_pyarray(py))
    }
}
