//! From degrees, or from a graph, to the parameters of a model.

use exactgraph::{BlockFit, Degrees, Sides};
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::call::{detached, exception, message, no_room};
use crate::convert::parts;

type Any<'py> = Bound<'py, PyAny>;
type Vector<'py, T = f64> = Bound<'py, PyArray1<T>>;

/// The first degrees, the optional second ones, and `loops`. If `loops` is `None` the degrees are
/// the two sides of a bipartite graph; otherwise the second are in-degrees.
type Given<'py> = (PyReadonlyArray1<'py, f64>, Option<PyReadonlyArray1<'py, f64>>, Option<bool>);

fn with_degrees<T: Send>(
    (first, second, loops): &Given,
    work: impl FnOnce(Degrees) -> exactgraph::Result<T> + Send,
) -> PyResult<T> {
    let (py, first) = (first.py(), first.as_slice()?);
    let second = second.as_ref().map(|second| second.as_slice()).transpose()?;
    detached(py, || {
        work(match *loops {
            Some(loops) => Degrees::new(Sides::new(first, second), loops)?,
            None => Degrees::bipartite(first, second.unwrap_or_default())?,
        })
    })
}

/// The scale of `from_degrees`, and its warning if it has one.
#[pyfunction]
pub(crate) fn scale_degrees<'py>(
    given: Given<'py>,
    variant: &str,
) -> PyResult<((Any<'py>, Any<'py>), Option<Any<'py>>)> {
    let variant = variant.parse().map_err(exception)?;
    let (scale, shortfall) =
        with_degrees(&given, |degrees| Ok((degrees.scale(), degrees.shortfall(variant)?)))?;
    let py = given.0.py();
    let warning = shortfall.map(|short| message(py, &short.to_string(), short.advice()));
    Ok((parts(py, scale)?, warning.transpose()?))
}

#[pyfunction]
pub(crate) fn fit_degrees(given: Given<'_>) -> PyResult<(Vector<'_>, Option<Vector<'_>>)> {
    let (first, second) = with_degrees(&given, |degrees| degrees.fitted_weights())?.into_parts();
    let py = given.0.py();
    Ok((first.into_pyarray(py), second.map(|second| second.into_pyarray(py))))
}

/// The rows, columns and values of p; the weights and in-weights; and any warning.
type Blocks<'py> = (
    (Vector<'py, usize>, Vector<'py, usize>, Vector<'py>),
    (Option<Vector<'py>>, Option<Vector<'py>>),
    Option<Any<'py>>,
);

#[pyfunction]
pub(crate) fn fit_blocks<'py>(
    edges: PyReadonlyArray2<'py, f64>,
    labels: PyReadonlyArray1<u32>,
    directed: bool,
    degree_corrected: bool,
) -> PyResult<Blocks<'py>> {
    let (py, edges, labels) = (edges.py(), vertex_pairs(edges)?, labels.as_slice()?);
    let fit = detached(py, || BlockFit::new(&edges, labels, directed, degree_corrected))?;
    let left_out = fit.left_out().map(|text| message(py, &text, fit.advice())).transpose()?;
    let (rows, columns, values): (Vec<_>, Vec<_>, Vec<_>) = fit.p.into_iter().collect();
    let [weights, in_weights] = [fit.options.weights, fit.options.in_weights]
        .map(|weights| weights.map(|weights| weights.into_pyarray(py)));
    let p = (rows.into_pyarray(py), columns.into_pyarray(py), values.into_pyarray(py));
    Ok((p, (weights, in_weights), left_out))
}

/// The rows of an array of shape (m, 2) whose entries are whole and not negative.
#[expect(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "the cast is checked")]
fn vertex_pairs(edges: PyReadonlyArray2<f64>) -> PyResult<Vec<[u64; 2]>> {
    if let &[rows, columns] = edges.shape()
        && columns != 2
    {
        let hint = if rows == 2 { "; transpose it if it is an edge index" } else { "" };
        let message = format!("edges must have shape (m, 2), got ({rows}, {columns}){hint}");
        return Err(PyValueError::new_err(message));
    }
    let (ends, mut pairs) = (edges.as_slice()?, Vec::new());
    if let Some(i) = ends.iter().position(|&end| end as u64 as f64 != end) {
        let message = format!("edges[{}, {}] must be a vertex, got {:?}", i / 2, i % 2, ends[i]);
        return Err(PyValueError::new_err(message.trim_end_matches(".0").to_owned()));
    }
    pairs.try_reserve_exact(ends.len() / 2).map_err(|_| no_room(size_of_val(ends)))?;
    pairs.extend(ends.as_chunks::<2>().0.iter().map(|pair| pair.map(|end| end as u64)));
    Ok(pairs)
}
