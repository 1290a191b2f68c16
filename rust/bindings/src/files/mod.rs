//! The crate's formats and sorted parts, written to Python's file objects.

mod callback;
mod ids;
mod parts;
mod writer;

use std::path::PathBuf;

use exactgraph::{Compression, Error, Format, Part};
pub(crate) use ids::{Ids, format_table};
pub(crate) use parts::{
    bundle_footprint, check_scratch, for_each_table, part_footprint, write_bundle,
};
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyBytes;
pub(crate) use writer::Writer;

use crate::call::detached;

/// The most memory, the scratch folder, and how many sorts share the available memory.
#[derive(FromPyObject)]
pub(crate) struct Budget(Option<u64>, PathBuf, usize);

impl From<Budget> for exactgraph::Budget {
    fn from(Budget(memory, scratch, sorts): Budget) -> Self {
        Self::default().memory(memory.unwrap_or(u64::MAX)).scratch(scratch).shared_among(sorts)
    }
}

/// A part's index, the number of parts, and the paths of the bundles.
#[derive(FromPyObject)]
pub(crate) struct VertexPart(u64, u64, Vec<PathBuf>);

impl VertexPart {
    fn checked(self) -> exactgraph::Result<Part> {
        Ok(Part::new(self.0, self.1)?.bundles(self.2))
    }
}

/// A format's name and endings; whether it is compressible, is sorted, needs edge weights and holds
/// loops; and its first vertex.
type Facts = (&'static str, &'static [&'static str], bool, bool, Option<bool>, bool, u64);

#[pyfunction]
pub(crate) fn formats() -> Vec<Facts> {
    let facts = |f: &Format| {
        let (weighted, first) = (f.needs_edge_weights(), f.first_vertex());
        (
            f.name(),
            f.endings(),
            f.is_compressible(),
            f.is_sorted(),
            weighted,
            f.holds_loops(),
            first,
        )
    };
    Format::ALL.iter().map(facts).collect()
}

/// `data` under the compression that `ending` names.
#[pyfunction]
pub(crate) fn compressed<'py>(
    py: Python<'py>,
    data: &[u8],
    ending: &str,
) -> PyResult<Bound<'py, PyBytes>> {
    let kind = compression(ending)?;
    bytes(py, &detached(py, || kind.compressed(data))?)
}

/// The `OSError` for a failure of the disk, with its number and its path.
pub(crate) fn os_error(error: Error) -> PyErr {
    const EIO: i32 = 5;
    const ENOSPC: i32 = 28;
    let text = error.to_string();
    match error {
        Error::NoScratch { folder, .. } => {
            PyOSError::new_err((ENOSPC, text, folder.into_os_string()))
        }
        Error::Io { code, message, path, .. } => {
            let cause = message.split(" (os error").next().unwrap_or_default().to_owned();
            // Python ignores the fourth argument, except on Windows, where it replaces the first.
            PyOSError::new_err((
                code.unwrap_or(EIO),
                cause,
                path.map(PathBuf::into_os_string),
                code,
            ))
        }
        _ => PyOSError::new_err(text),
    }
}

fn compression(ending: &str) -> PyResult<Compression> {
    let found = Compression::ALL.iter().copied().find(|kind| kind.ending() == ending);
    found.ok_or_else(|| PyValueError::new_err(format!("unknown compression {ending:?}")))
}

/// A copy of `data`, or a `MemoryError`.
fn bytes<'py>(py: Python<'py>, data: &[u8]) -> PyResult<Bound<'py, PyBytes>> {
    PyBytes::new_with(py, data.len(), |bytes| {
        bytes.copy_from_slice(data);
        Ok(())
    })
}
