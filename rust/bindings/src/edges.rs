//! CSR and degrees from an edge array that Python holds.

use exactgraph::{Adjacency, Csr};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::{self, Array, Rows, Untyped, Weight, dtype_of, read_edges};
use crate::call::detached;
use crate::dtype::{with_bits, with_index};

pub(crate) fn adjacency(entries: &str, n1: u64) -> PyResult<Adjacency> {
    match entries {
        "symmetric" => Ok(Adjacency::Symmetric),
        "outgoing" => Ok(Adjacency::Outgoing),
        "incoming" => Ok(Adjacency::Incoming),
        "bipartite" => Ok(Adjacency::Bipartite { n1 }),
        _ => Err(PyValueError::new_err(format!("unknown entries {entries:?}"))),
    }
}

/// `entries` has the arguments of [`adjacency`], and `rows` the ends of a range.
#[pyfunction]
pub(crate) fn csr(
    n: u64,
    edges: Untyped,
    weights: Option<Untyped>,
    entries: (String, u64),
    rows: Option<(u64, u64)>,
    dtype: &str,
    threads: Option<usize>,
) -> PyResult<Rows> {
    let (py, adjacency, threads) =
        (edges.py(), adjacency(&entries.0, entries.1)?, threads.unwrap_or(0));
    with_index!(dtype_of(&edges), V => read_edges::<V, _>(&edges, |edges| {
        with_bits!(weights.as_ref().map(dtype_of), W => {
            W::read(weights.as_ref(), edges.len(), |weights| with_index!(dtype, I => {
                let sort = || match rows {
                    Some((start, end)) => Csr::of_rows(n, edges, weights, adjacency, start..end, threads),
                    None => Csr::<I, W>::weighted(n, edges, weights, adjacency, threads),
                };
                Ok(arrays::rows(py, detached(py, sort)?))
            }))
        })
    }))
}

#[pyfunction]
pub(crate) fn degrees(n: u64, edges: Untyped, sources: bool, targets: bool) -> PyResult<Array> {
    let py = edges.py();
    let degrees = with_index!(dtype_of(&edges), V => read_edges::<V, _>(&edges, |edges| {
        detached(py, || exactgraph::degrees(n, edges, [sources, targets]))
    }))?;
    Ok(arrays::vector(py, bytemuck::cast_vec::<u64, i64>(degrees)))
}
