//! The model of a matrix of probabilities.

use std::sync::Arc;

use exactgraph::{Inhomogeneous, Pairs};
use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;

use crate::call::detached;
use crate::convert::matrix;
use crate::model::Model;

#[derive(FromPyObject)]
pub(crate) enum Probabilities<'py> {
    Dense(PyReadonlyArray2<'py, f64>),
    /// The shape, and the row, column and value of each stored entry.
    Sparse(
        (u64, u64),
        PyReadonlyArray1<'py, u32>,
        PyReadonlyArray1<'py, u32>,
        PyReadonlyArray1<'py, f64>,
    ),
}

/// Without `bipartite`, a sparse `p` must be square.
#[pyfunction]
pub(crate) fn inhomogeneous(
    py: Python,
    p: Probabilities,
    directed: bool,
    loops: bool,
    bipartite: bool,
) -> PyResult<Model> {
    let pairs = Pairs { directed, loops };
    let model = match p {
        Probabilities::Dense(array) => {
            let p = matrix(array)?;
            detached(py, || match bipartite {
                true => Inhomogeneous::bipartite(p),
                false => Inhomogeneous::new(p, pairs),
            })
        }
        Probabilities::Sparse((n1, n2), rows, columns, values) => {
            let places = rows.as_array().into_iter().zip(columns.as_array());
            let entries =
                places.zip(values.as_array()).map(|((&u, &v), &p)| (u.into(), v.into(), p));
            detached(py, || match bipartite {
                true => Inhomogeneous::sparse_bipartite(n1, n2, entries),
                false => Inhomogeneous::sparse(n1, entries, pairs),
            })
        }
    };
    Ok(Model(Arc::new(model?)))
}
