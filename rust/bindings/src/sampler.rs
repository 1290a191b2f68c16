//! Edges as NumPy arrays, handed over without a copy.

use exactgraph::{Epsilon, Vertex};
use numpy::ndarray::Array2;
use numpy::{Element, IntoPyArray};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::call::{detached, detached_with_progress};

/// Calls a generic function with the integer type that `dtype` names.
macro_rules! with_dtype {
    ($dtype:expr, $function:ident($($argument:expr),*)) => {
        match $dtype {
            "int64" => $function::<i64>($($argument),*),
            "int32" => $function::<i32>($($argument),*),
            "uint32" => $function::<u32>($($argument),*),
            "uint64" => $function::<u64>($($argument),*),
            other => Err(PyValueError::new_err(format!("unknown dtype {other:?}"))),
        }
    };
}

#[pyclass(frozen, module = "exactgraph._native")]
pub(crate) struct Sampler(pub(crate) exactgraph::Sampler<'static>);

#[pymethods]
impl Sampler {
    #[getter]
    fn distance_bits(&self) -> Option<u32> {
        self.0.distance().map(Epsilon::bits)
    }

    fn collect(&self, py: Python, dtype: &str, progress: Option<Py<PyAny>>) -> PyResult<Py<PyAny>> {
        with_dtype!(dtype, collect(py, &self.0, progress))
    }

    fn chunks(&self, py: Python, dtype: &str, chunk_edges: usize) -> PyResult<Chunks> {
        with_dtype!(dtype, chunks(py, &self.0, chunk_edges))
    }
}

fn collect<V: Vertex + Element>(
    py: Python,
    sampler: &exactgraph::Sampler,
    progress: Option<Py<PyAny>>,
) -> PyResult<Py<PyAny>> {
    let report = progress.as_ref().map(|progress| progress.clone_ref(py));
    let edges = detached_with_progress(py, report, |done| {
        sampler.collect_with_progress::<V>(|fraction| done.set(fraction))
    })?;
    if let Some(progress) = progress {
        progress.call1(py, (1.0,))?;
    }
    Ok(array(py, edges))
}

fn chunks<V: Vertex + Element>(
    py: Python,
    sampler: &exactgraph::Sampler<'static>,
    chunk_edges: usize,
) -> PyResult<Chunks> {
    Ok(Chunks(Box::new(detached(py, || sampler.chunks::<V>(chunk_edges))?)))
}

fn array<V: Element>(py: Python, edges: Vec<[V; 2]>) -> Py<PyAny> {
    let edges =
        Array2::from_shape_vec((edges.len(), 2), edges.into_flattened()).expect("two ends an edge");
    edges.into_pyarray(py).into_any().unbind()
}

/// The core's chunks, whatever their integer type.
trait AnyChunks: Send + Sync {
    fn progress(&self) -> f64;
    fn next_chunk(&mut self, py: Python) -> PyResult<Option<Py<PyAny>>>;
}

impl<V: Vertex + Element> AnyChunks for exactgraph::Chunks<'static, V> {
    fn progress(&self) -> f64 {
        self.progress()
    }

    fn next_chunk(&mut self, py: Python) -> PyResult<Option<Py<PyAny>>> {
        Ok(detached(py, || self.next().transpose())?.map(|edges| array(py, edges)))
    }
}

#[pyclass(module = "exactgraph._native")]
pub(crate) struct Chunks(Box<dyn AnyChunks>);

#[pymethods]
impl Chunks {
    #[getter]
    fn progress(&self) -> f64 {
        self.0.progress()
    }

    fn next_chunk(&mut self, py: Python) -> PyResult<Option<Py<PyAny>>> {
        self.0.next_chunk(py)
    }
}
