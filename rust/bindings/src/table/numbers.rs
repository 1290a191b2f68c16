//! Parsing the cells that are plain numbers. Python reads or refuses the others.

use numpy::PyReadwriteArray1;
use pyo3::prelude::*;

use super::BATCH;

/// From this size up, a double cannot hold every integer.
const EXACT: f64 = (1u64 << 53) as f64;

#[derive(FromPyObject)]
pub(crate) enum Values<'py> {
    Doubles(PyReadwriteArray1<'py, f64>),
    Integers(PyReadwriteArray1<'py, i64>),
}

/// Fills `values` from the lines of `cells`. `other` gets the index and text of each cell that is
/// not a plain number, and returns its value.
#[pyfunction]
pub(crate) fn parse_numbers(
    cells: &str,
    decimal: char,
    other: &Bound<PyAny>,
    values: Values,
) -> PyResult<()> {
    let mut room = String::new();
    match values {
        Values::Doubles(mut values) => {
            fill(values.as_slice_mut()?, cells, other, |cell| double(cell, decimal, &mut room))
        }
        Values::Integers(mut values) => fill(values.as_slice_mut()?, cells, other, |cell| {
            cell.parse().ok().filter(|&value| value != i64::MIN)
        }),
    }
}

fn fill<T: for<'a, 'py> FromPyObject<'a, 'py, Error = PyErr>>(
    values: &mut [T],
    mut cells: &str,
    other: &Bound<PyAny>,
    mut plain: impl FnMut(&str) -> Option<T>,
) -> PyResult<()> {
    for (at, value) in values.iter_mut().enumerate() {
        if at % BATCH == 0 {
            other.py().check_signals()?;
        }
        let cell = &cells[..cells.bytes().take_while(|&byte| byte != b'\n').count()];
        cells = cells.get(cell.len() + 1..).unwrap_or_default();
        *value = match plain(cell) {
            Some(number) => number,
            None => other.call1((at, cell))?.extract()?,
        };
    }
    Ok(())
}

/// The nearest double, unless there is a doubt about the notation or the range.
fn double(cell: &str, decimal: char, room: &mut String) -> Option<f64> {
    let value: f64 = if decimal == '.' {
        cell.parse().ok()?
    } else if cell.contains('.') || cell.len() > 64 {
        return None;
    } else {
        room.clear();
        room.extend(cell.chars().map(|c| if c == decimal { '.' } else { c }));
        room.parse().ok()?
    };
    let vanished = value == 0.0 && cell.contains(|c| matches!(c, '1'..='9'));
    (value.abs() < EXACT && !vanished).then_some(value)
}
