//! Fast conversion of short lists of plain numbers. NumPy takes several times as long to convert
//! and check them.

use numpy::ndarray::Array2;
use numpy::{IntoPyArray, PyArray1, PyArray2, PyArrayMethods, PyUntypedArrayMethods};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt, PyList, PyTuple};

/// The most entries accepted. This few need no check of memory or for Ctrl-C.
const MOST: usize = 1 << 12;

/// The array of `value`, if that is a short list of floats and small ints, or with an `ndim`
/// of 2 a list of such lists of one length.
#[pyfunction]
pub(crate) fn listed_doubles<'py>(
    value: &Bound<'py, PyAny>,
    ndim: usize,
) -> Option<Bound<'py, PyAny>> {
    let list = value.cast_exact::<PyList>().ok()?;
    if ndim == 1 {
        let mut entries = Vec::new();
        append(list, &mut entries)?;
        return Some(entries.into_pyarray(value.py()).into_any());
    }
    Some(rows(list)?.into_pyarray(value.py()).into_any())
}

/// A copy of `value`, if that is a small matrix: a list of lists, or a plain array of doubles.
pub(crate) fn small_matrix(value: &Bound<PyAny>) -> Option<Array2<f64>> {
    if let Ok(list) = value.cast_exact::<PyList>() {
        return rows(list);
    }
    let array = value.cast_exact::<PyArray2<f64>>().ok()?;
    (array.len() <= MOST && array.is_c_contiguous() && array.is_aligned())
        .then(|| array.to_owned_array())
}

/// The entries of `value`, if that is a short list, tuple or int64 array of whole numbers.
pub(crate) fn small_counts(value: &Bound<PyAny>) -> Option<Vec<u64>> {
    if value.is_exact_instance_of::<PyList>() || value.is_exact_instance_of::<PyTuple>() {
        (value.len().ok()? <= MOST).then_some(())?;
        let count = |entry: Bound<PyAny>| entry.cast_exact::<PyInt>().ok()?.extract().ok();
        return value.try_iter().ok()?.map(|entry| count(entry.ok()?)).collect();
    }
    let array = value.cast_exact::<PyArray1<i64>>().ok().filter(|array| array.len() <= MOST)?;
    array.to_vec().ok()?.into_iter().map(|entry| entry.try_into().ok()).collect()
}

fn rows(list: &Bound<PyList>) -> Option<Array2<f64>> {
    let (columns, mut entries) = (list.iter().next()?.cast_exact::<PyList>().ok()?.len(), vec![]);
    for row in list {
        let row = row.cast_exact::<PyList>().ok().filter(|row| row.len() == columns.max(1))?;
        append(row, &mut entries)?;
    }
    Array2::from_shape_vec((list.len(), columns), entries).ok()
}

fn append(row: &Bound<PyList>, entries: &mut Vec<f64>) -> Option<()> {
    (entries.len() + row.len() <= MOST).then_some(())?;
    row.iter().try_for_each(|entry| double(&entry).map(|entry| entries.push(entry)))
}

fn double(entry: &Bound<PyAny>) -> Option<f64> {
    match entry.cast_exact::<PyFloat>() {
        Ok(float) => Some(float.value()),
        Err(_) => entry.cast_exact::<PyInt>().ok()?.extract::<i32>().ok().map(f64::from),
    }
}
