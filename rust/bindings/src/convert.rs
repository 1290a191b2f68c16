//! Python values to the core's, and back.

use exactgraph::{Epsilon, Exact, IBig, Matrix, Method, Mixing, Rational, UBig};
use numpy::{Element, PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyFloat, PyInt, PyList};

use crate::call::{detached, exception, no_room};

/// A float, or anything with a `numerator` and a `denominator`.
pub(crate) fn rational(name: &str, value: &Bound<PyAny>) -> PyResult<Rational> {
    if let Ok(double) = value.cast::<PyFloat>() {
        return double.value().to_rational(name).map_err(exception);
    }
    let numerator = value.getattr("numerator")?;
    let size = IBig::from(natural(&numerator.abs()?)?);
    let numerator = if numerator.lt(0)? { -size } else { size };
    Rational::new(name, numerator, natural(&value.getattr("denominator")?)?).map_err(exception)
}

/// The chain if there is an `epsilon`, else the exact method.
pub(crate) fn method(epsilon: Option<Bound<PyAny>>) -> PyResult<Method> {
    let Some(epsilon) = epsilon else { return Ok(Method::Exact) };
    Epsilon::new(rational("epsilon", &epsilon)?).map(Method::Chain).map_err(exception)
}

pub(crate) fn natural(value: &Bound<PyAny>) -> PyResult<UBig> {
    let bits: usize = value.call_method0("bit_length")?.extract()?;
    let bytes = value.call_method1("to_bytes", (bits.div_ceil(8), "little"))?;
    Ok(UBig::from_le_bytes(bytes.cast::<PyBytes>()?.as_bytes()))
}

pub(crate) fn int<'py>(py: Python<'py>, value: &UBig) -> PyResult<Bound<'py, PyAny>> {
    py.get_type::<PyInt>()
        .call_method1("from_bytes", (PyBytes::new(py, &value.to_le_bytes()), "little"))
}

/// A numerator and a denominator.
pub(crate) fn parts(
    py: Python<'_>,
    value: Rational,
) -> PyResult<(Bound<'_, PyAny>, Bound<'_, PyAny>)> {
    let (numerator, denominator) = value.into_parts();
    let negative = numerator < IBig::ZERO;
    let size = int(py, &numerator.into_parts().1)?;
    Ok((if negative { size.neg()? } else { size }, int(py, &denominator)?))
}

pub(crate) fn vector<T: Element + Copy>(array: PyReadonlyArray1<T>) -> PyResult<Vec<T>> {
    let (entries, mut copy) = (array.as_slice()?, Vec::new());
    copy.try_reserve_exact(entries.len()).map_err(|_| no_room(size_of_val(entries)))?;
    copy.extend_from_slice(entries);
    Ok(copy)
}

pub(crate) fn matrix(array: PyReadonlyArray2<f64>) -> PyResult<Matrix> {
    Matrix::new(array.shape()[0], array.shape()[1], array.as_slice()?).map_err(exception)
}

/// The communities of a block model.
#[derive(FromPyObject)]
pub(crate) enum Communities<'py> {
    // A failed extraction costs more than building a small model, so the usual variant comes first.
    Sizes(Bound<'py, PyList>),
    Labels(PyReadonlyArray1<'py, u32>),
}

/// The p of a block model.
#[derive(FromPyObject)]
pub(crate) enum Entries<'py> {
    Dense(PyReadonlyArray2<'py, f64>),
    /// The number of rows; the row, column and value of each stored entry; and the background.
    Sparse(
        usize,
        PyReadonlyArray1<'py, u32>,
        PyReadonlyArray1<'py, u32>,
        PyReadonlyArray1<'py, f64>,
        f64,
    ),
}

impl Entries<'_> {
    pub(crate) fn into_mixing(self, py: Python) -> PyResult<Mixing> {
        match self {
            Self::Dense(array) => matrix(array).map(Mixing::from),
            Self::Sparse(k, rows, columns, values, background) => {
                let places = rows.as_array().into_iter().zip(columns.as_array());
                let entries = places
                    .zip(values.as_array())
                    .map(|((&g, &h), &value)| (g as usize, h as usize, value));
                detached(py, || Mixing::sparse(k, entries, background))
            }
        }
    }
}
