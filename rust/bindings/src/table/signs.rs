//! Whether cells are zero, which is all that a graph needs of a matrix or of a column of weights.

use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};

use super::rows::Row;
use super::{Scanner, check_interrupt, input_error, make_room};

// `readers/signs.py` has the same codes.
const ZERO: u8 = 0;
const POSITIVE: u8 = 1;
const NEGATIVE: u8 = 2;
const MISSING: u8 = 3;

/// Which cells of a row are wanted.
#[derive(FromPyObject)]
pub(super) struct Span {
    start: usize,
    stop: usize,
    /// Whether the cell before `start` is the row's label.
    labelled: bool,
    /// Whether a row must have all these cells, and nothing in any other.
    whole_rows: bool,
}

/// The signs, row after row; the rows' labels; and the first comment that could be a row, or 0.
pub(super) type Signs<'py> = (Bound<'py, PyArray1<u8>>, Bound<'py, PyList>, usize);

/// `other` gets the line and the text of each cell that is not a plain number, and gives its code.
pub(super) fn signs<'py>(
    scanner: &Scanner,
    span: &Span,
    other: &Bound<'py, PyAny>,
) -> PyResult<Signs<'py>> {
    let py = other.py();
    let (mut signs, labels, mut hashtag) = (Vec::new(), PyList::empty(py), 0);
    let (mut place, mut row) = (scanner.place, Row::default());
    let first = span.start.saturating_sub(usize::from(span.labelled));
    while scanner.syntax.read(&scanner.text, &mut place, &mut row)? {
        check_interrupt(py, &row)?;
        let fits = row.cells.len() >= span.stop
            && row.cells[..first].iter().chain(&row.cells[span.stop..]).all(|cell| cell.is_empty());
        if !row.has_values() {
            if hashtag == 0 && fits && row.could_be_hashtag() {
                hashtag = row.line;
            }
            continue;
        }
        if span.whole_rows && !fits {
            return Err(input_error("other_width", row.line, (row.cells.len(), span.stop)));
        }
        let cell = |at: usize| row.cells.get(at).map_or("", |cell| &**cell);
        if span.labelled {
            labels.append(PyString::from_bytes(py, cell(first).as_bytes())?)?;
        }
        for cell in (span.start..span.stop).map(cell) {
            make_room(&mut signs, 2, "its cells")?;
            signs.push(match sign(cell.as_bytes()) {
                Some(sign) => sign,
                None => other.call1((row.line, cell))?.extract()?,
            });
        }
    }
    Ok((signs.into_pyarray(py), labels, hashtag))
}

/// The code of an empty cell or a plain number. It is the same for either decimal mark.
#[inline]
fn sign(cell: &[u8]) -> Option<u8> {
    let (nonzero, unsigned) = match cell {
        [] => return Some(MISSING),
        [digit @ b'0'..=b'9'] => return Some(u8::from(*digit != b'0')),
        [b'-', rest @ ..] => (NEGATIVE, rest),
        _ => (POSITIVE, cell),
    };
    let (mut digits, mut marks, mut any) = (0, 0, false);
    for (at, byte) in unsigned.iter().enumerate() {
        match byte {
            b'0'..=b'9' => (digits, any) = (digits + 1, any | (*byte != b'0')),
            b'.' | b',' => marks += 1,
            b'e' | b'E' if is_exponent(&unsigned[at + 1..]) => break,
            _ => return None,
        }
    }
    (digits > 0 && marks < 2).then_some(if any { nonzero } else { ZERO })
}

fn is_exponent(text: &[u8]) -> bool {
    let ([b'+' | b'-', digits @ ..] | digits) = text;
    !digits.is_empty() && digits.iter().all(u8::is_ascii_digit)
}
