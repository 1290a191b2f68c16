//! A graph as an Arrow C stream.
//!
//! Arrow's own threads may still read ahead while Python exits, so the stream holds no Python object
//! and they never need the GIL.

mod abi;

use std::ffi::{CStr, c_int};
use std::sync::Arc;
use std::thread;
use std::time::Instant;

use abi::{Array, Buffer, Stream};
use exactgraph::{Error, check_memory, interruptible};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use crate::call::{PERIOD, detached};
use crate::dtype::with_weight;
use crate::files::Ids;
use crate::sampler::Sampler;

const EINTR: c_int = 4;
const ENOMEM: c_int = 12;
const EINVAL: c_int = 22;

/// The capsule of a stream with the columns source, target and any weight. If it is created on
/// Python's `main_thread`, Ctrl-C interrupts the reads made on that thread.
#[pyfunction]
pub(crate) fn arrow_stream<'py>(
    py: Python<'py>,
    sampler: &Sampler,
    dtype: &str,
    weights: Option<&str>,
    ids: Option<&Ids>,
    chunk_edges: usize,
    main_thread: bool,
) -> PyResult<Bound<'py, PyCapsule>> {
    let ids = ids.map(|ids| Arc::clone(&ids.0));
    let strings = ids.as_ref().is_some_and(|ids| ids.as_integers().is_none());
    let vertex = if strings { c"U" } else { format_of(dtype)? };
    let mut fields = vec![(c"source", vertex), (c"target", vertex)];
    fields.extend(weights.map(format_of).transpose()?.map(|format| (c"weight", format)));
    let ends = Ends { ids, narrow: dtype.ends_with("32") };
    let (main_thread, weighted) = (main_thread.then(|| thread::current().id()), weights.is_some());

    with_weight!(weights, W => {
        let mut chunks = detached(py, || sampler.0.weighted_chunks::<u64, W>(chunk_edges))?;
        let mut batch = move || {
            let Some((edges, weights)) = chunks.next().transpose()? else { return Ok(None) };
            let (length, mut columns) = (edges.len(), vec![ends.column(&edges, 0)?, ends.column(&edges, 1)?]);
            columns.extend(weighted.then(|| Array::new(length, vec![Buffer::new(weights)], vec![])));
            chunks.recycle(edges);
            Ok(Some(Array::new(length, vec![], columns)))
        };
        let batches = move || {
            let watched = main_thread == Some(thread::current().id());
            if watched { interruptible(signal_watch(), &mut batch) } else { batch() }.map_err(errno)
        };
        PyCapsule::new_with_value(py, Stream::new(fields, Box::new(batches)), c"arrow_array_stream")
    })
}

/// Arrow's format string for a NumPy type.
fn format_of(dtype: &str) -> PyResult<&'static CStr> {
    Ok(match dtype {
        "int32" => c"i",
        "uint32" => c"I",
        "int64" => c"l",
        "uint64" => c"L",
        "float32" => c"f",
        "float64" => c"g",
        _ => return Err(PyValueError::new_err(format!("unknown dtype {dtype:?}"))),
    })
}

fn errno(error: Error) -> (c_int, String) {
    let code = match error {
        Error::Interrupted => EINTR,
        Error::TooLarge { .. } => ENOMEM,
        _ => EINVAL,
    };
    (code, error.to_string())
}

/// A hook that runs Python's signal handlers, at its first call and then now and again. An exception
/// cannot pass through Arrow, so one that a handler raises becomes the stream's error.
fn signal_watch() -> impl FnMut() -> bool {
    let mut last = None::<Instant>;
    move || {
        if last.is_some_and(|last| last.elapsed() < PERIOD) {
            return false;
        }
        last = Some(Instant::now());
        Python::try_attach(|py| py.check_signals().is_err()).unwrap_or(false)
    }
}

/// How the ends of the edges are written.
struct Ends {
    ids: Option<Arc<exactgraph::Ids>>,
    /// Whether integers have 32 bits. The caller has checked that they fit.
    narrow: bool,
}

impl Ends {
    /// The column of each edge's first or second `end`.
    #[expect(clippy::cast_possible_truncation, reason = "vertices with ids, and narrow ones, fit")]
    fn column(&self, edges: &[[u64; 2]], end: usize) -> exactgraph::Result<Array> {
        let vertices = edges.iter().map(|edge| edge[end]);
        let integers = self.ids.as_ref().and_then(|ids| ids.as_integers());
        let bits =
            |vertex: u64| integers.map_or(vertex, |ids| ids[vertex as usize].cast_unsigned());
        check_memory("a batch of edges", 16.0 * edges.len() as f64)?;
        let buffers = match &self.ids {
            Some(ids) if integers.is_none() => {
                let names = vertices.map(|vertex| ids.as_str(vertex as usize).unwrap_or_default());
                let mut offsets = vec![0];
                offsets.extend(names.clone().scan(0, |end, name| {
                    *end += name.len() as u64;
                    Some(*end)
                }));
                check_memory("the ids of a batch of edges", 2.0 * offsets[edges.len()] as f64)?;
                vec![Buffer::new(offsets), Buffer::new(names.collect::<String>().into_bytes())]
            }
            _ if self.narrow => vec![Buffer::new(vertices.map(|v| bits(v) as u32).collect())],
            _ => vec![Buffer::new(vertices.map(bits).collect())],
        };
        Ok(Array::new(edges.len(), buffers, vec![]))
    }
}
