//! Edges, their weights and sorted rows as NumPy arrays, handed over without a copy.

use exactgraph::{Csr, EdgeWeight, Vertex};
use numpy::ndarray::Array2;
use numpy::{Element, IntoPyArray, PyArrayDescrMethods, PyReadonlyArray1, PyReadonlyArray2};
use numpy::{PyUntypedArray, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

pub(crate) type Array = Py<PyAny>;
pub(crate) type Untyped<'py> = Bound<'py, PyUntypedArray>;

/// Edges, and their weights if they have any.
pub(crate) type Weighted = (Array, Option<Array>);

/// `indptr`, `indices` and the edge weights.
pub(crate) type Rows = (Array, Array, Option<Array>);

/// An edge weight type as NumPy holds it. `()` means no array.
pub(crate) trait Weight: EdgeWeight + 'static {
    fn array(py: Python, weights: Vec<Self>) -> Option<Array>;

    /// Calls `work` with the entries of `array`, which must have `count` of them.
    fn read<T>(
        array: Option<&Untyped>,
        count: usize,
        work: impl FnOnce(&[Self]) -> PyResult<T>,
    ) -> PyResult<T>;
}

impl Weight for () {
    fn array(_: Python, _: Vec<()>) -> Option<Array> {
        None
    }

    fn read<T>(
        _: Option<&Untyped>,
        count: usize,
        work: impl FnOnce(&[()]) -> PyResult<T>,
    ) -> PyResult<T> {
        work(&vec![(); count])
    }
}

macro_rules! weight {
    ($($type:ty),*) => {$(
        impl Weight for $type {
            fn array(py: Python, weights: Vec<Self>) -> Option<Array> {
                Some(vector(py, weights))
            }

            fn read<T>(
                array: Option<&Untyped>,
                count: usize,
                work: impl FnOnce(&[Self]) -> PyResult<T>,
            ) -> PyResult<T> {
                let array = array.filter(|array| array.shape() == [count]).ok_or_else(|| {
                    PyValueError::new_err(format!("edge_weights must have shape ({count},)"))
                })?;
                work(array.extract::<PyReadonlyArray1<Self>>()?.as_slice()?)
            }
        }
    )*};
}

weight!(i32, i64, f32, f64);

/// The name of an array's type, if it is one of those that edges and their weights can have.
pub(crate) fn dtype_of(array: &Untyped) -> &'static str {
    match (array.dtype().kind(), array.dtype().itemsize()) {
        (b'i', 8) => "int64",
        (b'i', 4) => "int32",
        (b'u', 8) => "uint64",
        (b'u', 4) => "uint32",
        (b'f', 8) => "float64",
        (b'f', 4) => "float32",
        _ => "another",
    }
}

/// Calls `work` with the rows of an array of shape (m, 2).
pub(crate) fn read_edges<V: Element, T>(
    edges: &Untyped,
    work: impl FnOnce(&[[V; 2]]) -> PyResult<T>,
) -> PyResult<T> {
    if edges.shape().get(1) != Some(&2) || !edges.is_c_contiguous() {
        return Err(PyValueError::new_err("edges must be a C-contiguous array of shape (m, 2)"));
    }
    work(edges.extract::<PyReadonlyArray2<V>>()?.as_slice()?.as_chunks().0)
}

pub(crate) fn vector<T: Element>(py: Python, entries: Vec<T>) -> Array {
    entries.into_pyarray(py).into_any().unbind()
}

pub(crate) fn weighted<V: Element, W: Weight>(
    py: Python,
    (edges, weights): (Vec<[V; 2]>, Vec<W>),
) -> Weighted {
    let edges =
        Array2::from_shape_vec((edges.len(), 2), edges.into_flattened()).expect("two ends an edge");
    (edges.into_pyarray(py).into_any().unbind(), W::array(py, weights))
}

pub(crate) fn offsets(py: Python, offsets: Vec<usize>) -> Array {
    vector(py, offsets.into_iter().map(|offset| offset as i64).collect())
}

pub(crate) fn rows<I: Vertex + Element, W: Weight>(py: Python, csr: Csr<I, W>) -> Rows {
    (offsets(py, csr.indptr), vector(py, csr.indices), W::array(py, csr.edge_weights))
}

/// The `__array_interface__` of an array at `address`. The object that exposes it must keep that
/// memory alive.
pub(crate) fn interface<'py, T: Element>(
    py: Python<'py>,
    address: *const T,
    shape: impl IntoPyObject<'py>,
    read_only: bool,
) -> PyResult<Bound<'py, PyDict>> {
    let interface = PyDict::new(py);
    interface.set_item("version", 3)?;
    interface.set_item("shape", shape)?;
    interface.set_item("typestr", T::get_dtype(py).getattr("str")?)?;
    interface.set_item("data", (address.expose_provenance(), read_only))?;
    Ok(interface)
}
