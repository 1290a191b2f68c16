//! The ids of the vertices, and tables of such columns.

use std::sync::Arc;

use exactgraph::{Format, check_memory};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::PyBytes;

use super::bytes;
use crate::call::{detached, exception};

#[pyclass(frozen, module = "exactgraph._native")]
pub(crate) struct Ids(pub(crate) Arc<exactgraph::Ids>);

#[pymethods]
impl Ids {
    /// `values` is an int64 array, or a list of strings.
    #[new]
    fn new(values: Bound<PyAny>) -> PyResult<Self> {
        if let Ok(array) = values.extract::<PyReadonlyArray1<i64>>() {
            check_memory("the ids", 8.0 * values.len()? as f64).map_err(exception)?;
            return Ok(Self(exactgraph::Ids::integers(array.as_array().to_vec()).into()));
        }
        let names: Vec<PyBackedStr> = values.extract()?;
        exactgraph::Ids::strings(&names).map(|ids| Self(ids.into())).map_err(exception)
    }

    /// What `format` requires of ids, or `None` if these satisfy it.
    fn lack(&self, format: &str) -> PyResult<Option<String>> {
        Ok(format.parse::<Format>().map_err(exception)?.lack(&self.0))
    }
}

/// A line for each row of `columns`.
#[pyfunction]
pub(crate) fn format_table(
    py: Python<'_>,
    columns: Vec<Py<Ids>>,
    separator: u8,
) -> PyResult<Bound<'_, PyBytes>> {
    let text = detached(py, || {
        let mut text = Vec::new();
        for row in 0..columns.iter().map(|column| column.get().0.len()).min().unwrap_or(0) {
            for column in &columns {
                column.get().0.push_cell(row, separator, &mut text);
                text.push(separator);
            }
            text.pop();
            text.push(b'\n');
        }
        Ok(text)
    })?;
    bytes(py, &text)
}
