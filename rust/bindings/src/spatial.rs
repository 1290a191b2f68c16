//! Constructors of the spatial models, and queries about their points.

use std::sync::Arc;

use exactgraph::{BipartiteSpatial, Decay, Geometry, Pairs, Spatial, SpatialOptions};
use numpy::ndarray::Array2;
use numpy::{IntoPyArray, PyArray1, PyArray2, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arrays::{Untyped, read_edges};
use crate::call::{detached, exception};
use crate::convert::{matrix, parts, rational, vector};
use crate::model::Model;

type Weights<'py> = [Option<PyReadonlyArray1<'py, f64>>; 2];
type Vector<'py> = Bound<'py, PyArray1<f64>>;

/// A model, and its candidates per draw if it examines most pairs, so that Python can warn.
type Built = (Model, Option<f64>);

/// What both spatial models take, from the attributes of a Python config.
#[derive(FromPyObject)]
pub(crate) struct Law<'py> {
    #[pyo3(attribute("_decay"))]
    decay: Option<(String, f64)>,
    scale: Bound<'py, PyAny>,
    power: f64,
    radius: Option<f64>,
    metric: String,
    #[pyo3(attribute("_periods"))]
    period: Vec<f64>,
    variant: String,
}

impl Law<'_> {
    fn options(self) -> PyResult<SpatialOptions> {
        let decay = self.decay.map(|(parameter, value)| match &*parameter {
            "length" => Ok(Decay::Exponential { length: value }),
            "sigma" => Ok(Decay::Gaussian { sigma: value }),
            "exponent" => Ok(Decay::Power { exponent: value }),
            _ => Err(PyValueError::new_err(format!("no decay has a {parameter}"))),
        });
        Ok(SpatialOptions {
            decay: decay.transpose()?,
            scale: rational("scale", &self.scale)?,
            power: self.power,
            radius: self.radius,
            metric: self.metric.parse().map_err(exception)?,
            period: self.period,
            variant: self.variant.parse().map_err(exception)?,
        })
    }
}

fn copied([first, second]: Weights) -> PyResult<[Option<Vec<f64>>; 2]> {
    Ok([first.map(vector).transpose()?, second.map(vector).transpose()?])
}

fn build(py: Python, make: impl FnOnce() -> exactgraph::Result<Spatial> + Send) -> PyResult<Built> {
    detached(py, || {
        let model = make()?;
        let examined = model.examines_most_pairs()?.then(|| model.candidates());
        Ok((Model(Arc::new(model)), examined))
    })
}

#[pyfunction]
pub(crate) fn spatial(
    positions: PyReadonlyArray2<f64>,
    weights: Weights,
    law: Law,
    directed: bool,
    loops: bool,
) -> PyResult<Built> {
    let (py, pairs, options) = (law.scale.py(), Pairs { directed, loops }, law.options()?);
    let (positions, [weights, in_weights]) = (matrix(positions)?, copied(weights)?);
    build(py, || Spatial::weighted(positions, weights, in_weights, options, pairs))
}

#[pyfunction]
pub(crate) fn bipartite_spatial(
    positions: [PyReadonlyArray2<f64>; 2],
    weights: Weights,
    law: Law,
) -> PyResult<Built> {
    let (py, [first, second], options) = (law.scale.py(), positions, law.options()?);
    let (positions, weights) = ([matrix(first)?, matrix(second)?], copied(weights)?);
    detached(py, || {
        let model = BipartiteSpatial::new(positions, weights, options)?;
        let examined = model.examines_most_pairs()?.then(|| model.candidates());
        Ok((Model(Arc::new(model)), examined))
    })
}

#[pyfunction]
pub(crate) fn geometric(
    py: Python,
    n: u64,
    mean_degree: f64,
    dim: usize,
    torus: bool,
    seed: u128,
) -> PyResult<Built> {
    build(py, || exactgraph::geometric(n, mean_degree, dim, torus, seed))
}

#[pyfunction]
pub(crate) fn girg(
    py: Python,
    n: u64,
    mean_degree: f64,
    exponent: f64,
    alpha: f64,
    dim: usize,
    seed: u128,
) -> PyResult<Built> {
    build(py, || exactgraph::girg(n, mean_degree, exponent, alpha, dim, seed))
}

#[pyfunction]
pub(crate) fn hyperbolic(
    py: Python,
    n: u64,
    mean_degree: f64,
    exponent: f64,
    temperature: f64,
    seed: u128,
) -> PyResult<Built> {
    build(py, || exactgraph::hyperbolic(n, mean_degree, exponent, temperature, seed))
}

#[pyfunction]
pub(crate) fn globe<'py>(
    py: Python<'py>,
    latitude: PyReadonlyArray1<f64>,
    longitude: PyReadonlyArray1<f64>,
) -> PyResult<Bound<'py, PyArray2<f64>>> {
    let (latitude, longitude) = (vector(latitude)?, vector(longitude)?);
    let points = detached(py, || exactgraph::globe(&latitude, &longitude))?;
    Ok(rows(py, points.entries().to_vec(), 3))
}

fn rows(py: Python<'_>, entries: Vec<f64>, dim: usize) -> Bound<'_, PyArray2<f64>> {
    let rows = Array2::from_shape_vec((entries.len() / dim, dim), entries).expect("whole rows");
    rows.into_pyarray(py)
}

fn geometry(model: &Model) -> PyResult<Geometry<'_>> {
    let refusal = || PyTypeError::new_err("only a spatial model has distances");
    model.0.geometry().ok_or_else(refusal)
}

/// A row for each vertex, or None if the model is not spatial.
#[pyfunction]
pub(crate) fn positions<'py>(
    py: Python<'py>,
    model: &Model,
) -> PyResult<Option<Bound<'py, PyArray2<f64>>>> {
    let Some(geometry) = model.0.geometry() else { return Ok(None) };
    Ok(Some(rows(py, detached(py, || geometry.positions())?, geometry.dim())))
}

/// The `weights` and the law of a spatial model. `exponent` is that of a power decay.
#[pyfunction]
pub(crate) fn spatial_law<'py>(py: Python<'py>, model: &Model) -> PyResult<Bound<'py, PyDict>> {
    let (geometry, law) = (geometry(model)?, PyDict::new(py));
    let options = geometry.options();
    let weights = detached(py, || geometry.weights())?;
    law.set_item("weights", weights.map(|weights| weights.into_pyarray(py)))?;
    if let Some(Decay::Power { exponent }) = options.decay {
        law.set_item("exponent", exponent)?;
    }
    law.set_item("scale", parts(py, options.scale.clone())?)?;
    law.set_item("power", options.power)?;
    law.set_item("radius", options.radius)?;
    law.set_item("metric", format!("{:?}", options.metric).to_lowercase())?;
    law.set_item("period", &options.period)?;
    law.set_item("variant", format!("{:?}", options.variant).to_lowercase())?;
    Ok(law)
}

/// `edges` is an array of uint64.
#[pyfunction]
pub(crate) fn distances<'py>(model: &Model, edges: Untyped<'py>) -> PyResult<Vector<'py>> {
    let (py, geometry) = (edges.py(), geometry(model)?);
    let lengths = read_edges::<u64, _>(&edges, |edges| detached(py, || geometry.distances(edges)))?;
    Ok(lengths.into_pyarray(py))
}

#[pyfunction]
pub(crate) fn expected_lengths<'py>(
    py: Python<'py>,
    model: &Model,
    cuts: Vec<f64>,
) -> PyResult<Vector<'py>> {
    let geometry = geometry(model)?;
    Ok(detached(py, || geometry.expected_lengths(&cuts))?.into_pyarray(py))
}

#[pyfunction]
pub(crate) fn pair_counts<'py>(
    py: Python<'py>,
    model: &Model,
    cuts: Vec<f64>,
) -> PyResult<Vector<'py>> {
    let geometry = geometry(model)?;
    Ok(detached(py, || geometry.pair_counts(&cuts))?.into_pyarray(py))
}
