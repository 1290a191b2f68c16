//! Edges as the bytes of a text file, plain or gzipped.

use std::cell::Cell;

use libdeflater::{CompressionLvl, Compressor};
use numpy::PyReadonlyArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::arrays::{Untyped, Weight, dtype_of, read_edges};
use crate::call::no_room;
use crate::dtype::with_weight;

type Bytes<'py> = Bound<'py, PyBytes>;

/// The most bytes of a vertex and of an edge weight, each with its separator.
const VERTEX_BYTES: usize = 21;
const WEIGHT_BYTES: usize = 25;

/// The most scratch that a thread keeps.
const KEPT_BYTES: usize = 2 << 20;

thread_local! {
    /// Were it freed after each piece, the allocator might return its pages to the system each time.
    static SCRATCH: Cell<Vec<u8>> = const { Cell::new(Vec::new()) };
}

#[pyfunction]
pub(crate) fn format_edges<'py>(
    edges: Untyped<'py>,
    weights: Option<Untyped>,
    separator: char,
    first_vertex: u64,
) -> PyResult<Bytes<'py>> {
    let separator =
        u8::try_from(separator).map_err(|_| PyValueError::new_err("separator must be one byte"))?;
    let (py, each) = (edges.py(), 2 * VERTEX_BYTES + weights.as_ref().map_or(0, |_| WEIGHT_BYTES));
    let renumber = |vertex: i64| vertex.cast_unsigned().wrapping_add(first_vertex);
    read_edges(&edges, |edges| {
        with_weight!(weights.as_ref().map(dtype_of), W => {
            W::read(weights.as_ref(), edges.len(), |weights| {
                let lines = edges.iter().zip(weights).map(|(&[u, v], &w)| ([renumber(u), renumber(v)], w));
                bytes(py, each * edges.len(), |text| {
                    exactgraph::format_weighted_edges(lines, separator, text);
                })
            })
        })
    })
}

/// A line for each of `lengths`, with that many of the `indices`.
#[pyfunction]
pub(crate) fn format_rows<'py>(
    lengths: PyReadonlyArray1<'py, usize>,
    indices: PyReadonlyArray1<i64>,
    weights: Option<Untyped>,
) -> PyResult<Bytes<'py>> {
    let (py, lengths, indices) = (lengths.py(), lengths.as_slice()?, indices.as_slice()?);
    let most = lengths.len() + (VERTEX_BYTES + WEIGHT_BYTES) * indices.len();
    with_weight!(weights.as_ref().map(dtype_of), W => {
        W::read(weights.as_ref(), indices.len(), |weights| {
            let rows = lengths.iter().scan(0, |end, &length| {
                let start = std::mem::replace(end, length.saturating_add(*end));
                let row = indices.get(start..*end)?.iter().zip(&weights[start..*end]);
                Some(row.map(|(&column, &weight)| (column, weight)))
            });
            bytes(py, most, |text| exactgraph::format_rows(rows, text))
        })
    })
}

/// `data` as a gzip member with no name or time. Members joined are one gzip file.
#[pyfunction]
pub(crate) fn gzip_member<'py>(py: Python<'py>, data: &[u8]) -> PyResult<Bytes<'py>> {
    let level = CompressionLvl::new(1).expect("the fastest level that compresses");
    let mut compressor = Compressor::new(level);
    let most = compressor.gzip_compress_bound(data.len());
    bytes(py, most, move |member| {
        member.resize(most, 0);
        let length = compressor.gzip_compress(data, member).expect("room for the bound");
        member.truncate(length);
    })
}

/// What `write`, without the GIL, appends to a vector with room for `most` bytes.
fn bytes(py: Python, most: usize, write: impl FnOnce(&mut Vec<u8>) + Send) -> PyResult<Bytes> {
    let mut text = SCRATCH.take();
    text.clear();
    text.try_reserve_exact(most).map_err(|_| no_room(most))?;
    py.detach(|| write(&mut text));
    let bytes = PyBytes::new_with(py, text.len(), |bytes| {
        bytes.copy_from_slice(&text);
        Ok(())
    });
    if text.capacity() <= KEPT_BYTES {
        SCRATCH.set(text);
    }
    bytes
}
