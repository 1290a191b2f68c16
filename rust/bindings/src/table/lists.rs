//! Rows of any length whose cells are all ids, as in adjacency lists.

use std::borrow::Cow;

use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use pyo3::types::PyList;

use super::ids::{Numbering, integer};
use super::rows::Row;
use super::{Scanner, check_interrupt, make_room};

type Array<'py> = Bound<'py, PyArray1<i64>>;

/// A code for each cell that is not empty; the strings that the codes number, unless they are the
/// ids themselves; and the length and the line of each row that is not a comment.
pub(super) type Lists<'py> = (Array<'py>, Option<Bound<'py, PyList>>, Array<'py>, Array<'py>);

pub(super) fn lists<'py>(py: Python<'py>, scanner: &Scanner) -> PyResult<Lists<'py>> {
    let (arrays, strings) = match encode(py, scanner, |cell| Ok(integer(cell)))? {
        Some(arrays) => (arrays, None),
        None => {
            let mut strings = Numbering::default();
            let arrays = encode(py, scanner, |cell| strings.number(cell).map(Some))?;
            (arrays.expect("every string has a number"), Some(strings.into_list(py)?))
        }
    };
    let [codes, lengths, lines] = arrays.map(|array| array.into_pyarray(py));
    Ok((codes, strings, lengths, lines))
}

/// The codes, lengths and lines, or `None` if some cell has no `code`.
fn encode<'a>(
    py: Python,
    scanner: &'a Scanner,
    mut code: impl FnMut(&Cow<'a, str>) -> PyResult<Option<i64>>,
) -> PyResult<Option<[Vec<i64>; 3]>> {
    let (mut codes, mut lengths, mut lines) = (Vec::new(), Vec::new(), Vec::new());
    let (mut place, mut row) = (scanner.place, Row::default());
    while scanner.syntax.read(&scanner.text, &mut place, &mut row)? {
        check_interrupt(py, &row)?;
        if !row.comment.is_empty() {
            continue;
        }
        let before = codes.len();
        for cell in row.cells.iter().filter(|cell| !cell.is_empty()) {
            let Some(code) = code(cell)? else { return Ok(None) };
            make_room(&mut codes, 48, "its ids")?; // With the edges that are made of them.
            codes.push(code);
        }
        make_room(&mut lengths, 32, "its rows")?;
        lengths.push(i64::try_from(codes.len() - before)?);
        lines.push(i64::try_from(row.line)?);
    }
    Ok(Some([codes, lengths, lines]))
}
