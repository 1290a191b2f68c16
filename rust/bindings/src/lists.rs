//! Short lists of plain numbers, which NumPy takes several times as long to convert and check.

use numpy::IntoPyArray;
use numpy::ndarray::Array2;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt, PyList};

/// The most entries. So few need no check of memory or for Ctrl-C.
const MOST: usize = 1 << 12;

/// The array of `value`, if that is a short list of floats and small ints, or with an `ndim`
/// of 2 a list of such lists of one length.
#[pyfunction]
pub(crate) fn listed_doubles<'py>(
    value: &Bound<'py, PyAny>,
    ndim: usize,
) -> Option<Bound<'py, PyAny>> {
    let (list, mut entries) = (value.cast_exact::<PyList>().ok()?, Vec::new());
    let mut append = |row: &Bound<PyList>| {
        (entries.len() + row.len() <= MOST).then_some(())?;
        row.iter().try_for_each(|entry| double(&entry).map(|entry| entries.push(entry)))
    };
    if ndim == 1 {
        append(list)?;
        return Some(entries.into_pyarray(value.py()).into_any());
    }
    let columns = list.iter().next()?.cast_exact::<PyList>().ok()?.len();
    for row in list {
        append(row.cast_exact::<PyList>().ok().filter(|row| row.len() == columns.max(1))?)?;
    }
    let matrix = Array2::from_shape_vec((list.len(), columns), entries).ok()?;
    Some(matrix.into_pyarray(value.py()).into_any())
}

fn double(entry: &Bound<PyAny>) -> Option<f64> {
    match entry.cast_exact::<PyFloat>() {
        Ok(float) => Some(float.value()),
        Err(_) => entry.cast_exact::<PyInt>().ok()?.extract::<i32>().ok().map(f64::from),
    }
}
