//! The parts of `exactgraph.readers` whose cost grows with the file. Python decides what the cells
//! mean.

mod ids;
mod lists;
mod numbers;
mod rows;
mod signs;
mod unzstd;

use std::borrow::Cow;

use numpy::{IntoPyArray, PyReadwriteArray1};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::{PyList, PyString, PyTuple};

use crate::call::{exception, no_room};
pub(crate) use ids::factorize;
use ids::{Numbering, integer};
pub(crate) use numbers::parse_numbers;
use rows::{Place, Row, Syntax};
pub(crate) use unzstd::ZstdReader;

/// How many cells are handled between two checks for Ctrl-C.
const BATCH: usize = 1 << 16;

/// The `InputError` that a `function` of `readers/errors.py` makes of a line and a detail.
#[cold]
fn input_error(function: &str, line: usize, detail: impl for<'py> IntoPyObject<'py>) -> PyErr {
    Python::attach(|py| {
        py.import("exactgraph.readers.errors")
            .and_then(|errors| errors.call_method1(function, (line, detail)))
            .map_or_else(|failure| failure, PyErr::from_value)
    })
}

/// Reserves room for one more item, after checking the memory at an eventual `bytes` per item.
#[inline]
fn make_room<T>(items: &mut Vec<T>, bytes: usize, what: &str) -> PyResult<()> {
    if items.len() == items.capacity() {
        let needed = bytes * items.len();
        exactgraph::check_memory(what, needed as f64).map_err(exception)?;
        items.try_reserve(1).map_err(|_| no_room(needed))?;
    }
    Ok(())
}

/// An iterator over the rows of a text, which can also take their cells in bulk.
#[pyclass(module = "exactgraph._native")]
pub(crate) struct Scanner {
    text: PyBackedStr,
    syntax: Syntax,
    place: Place,
}

#[pymethods]
impl Scanner {
    #[new]
    fn new(text: PyBackedStr, first_line: usize, syntax: Syntax) -> Self {
        Self { text, syntax, place: Place { offset: 0, line: first_line } }
    }

    /// Moves past the rows that start on or above `line`.
    fn skip_through(&mut self, line: usize) -> PyResult<()> {
        let mut row = Row::default();
        while self.place.line <= line && self.syntax.read(&self.text, &mut self.place, &mut row)? {}
        Ok(())
    }

    fn __iter__(this: PyRef<Self>) -> PyRef<Self> {
        this
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyTuple>>> {
        let mut row = Row::default();
        let found = self.syntax.read(&self.text, &mut self.place, &mut row)?;
        found.then(|| tuple(py, &row)).transpose()
    }

    /// Returns the `chosen` cells of the regular rows as one string with a cell per line, the line
    /// numbers of those rows, and the last of them.
    ///
    /// A row is regular if it has `width` cells, of which the `spare` ones are empty. Any other is
    /// passed to `check`, unless it has no values and another width.
    fn cut<'py>(
        &mut self,
        width: usize,
        chosen: Vec<usize>,
        spare: Vec<usize>,
        check: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyTuple>> {
        let (py, mut cells, mut lines) = (check.py(), String::new(), Vec::new());
        let (mut row, mut last) = (Row::default(), Row::default());
        while self.syntax.read(&self.text, &mut self.place, &mut row)? {
            check_interrupt(py, &row)?;
            let (values, fits) = (row.has_values(), row.cells.len() == width);
            if values && fits && spare.iter().all(|&at| row.cells[at].is_empty()) {
                for cell in chosen.iter().map(|&at| &row.cells[at]) {
                    cells.try_reserve(cell.len() + 1).map_err(|_| no_room(cells.len()))?;
                    match row.quoted {
                        true => cells.push_str(&cell.trim().replace('\n', " ")),
                        false => cells.push_str(cell),
                    }
                    cells.push('\n');
                }
                make_room(&mut lines, size_of::<usize>(), "its rows")?;
                lines.push(row.line);
                std::mem::swap(&mut row, &mut last);
            } else if values || fits {
                check.call1((tuple(py, &row)?,))?;
            }
        }
        cells.pop();
        let cells = PyString::from_bytes(py, cells.as_bytes())?;
        (cells, lines.into_pyarray(py), tuple(py, &last)?).into_pyobject(py)
    }

    /// Takes the `chosen` cells of all the rows as ids.
    ///
    /// Each gets an integer in `codes`. Returns the strings that these number, or None if they are
    /// the ids themselves, and the `Notes`.
    fn ids<'py>(
        &mut self,
        py: Python<'py>,
        chosen: Vec<usize>,
        mut codes: PyReadwriteArray1<'py, i64>,
    ) -> PyResult<(Option<Bound<'py, PyList>>, Notes)> {
        let codes = codes.as_slice_mut()?;
        if let Some(notes) = self.encode(py, &chosen, codes, |cell, _| Ok(integer(cell)))? {
            return Ok((None, notes));
        }
        let (mut strings, mut first_lines) = (Numbering::default(), Vec::new());
        let notes = self.encode(py, &chosen, codes, |cell, line| {
            let number = strings.number(cell)?;
            first_lines.resize(strings.keys.len(), line); // `number` has checked for its memory.
            Ok(Some(number))
        })?;
        let notes = Notes { first_lines, ..notes.expect("every string has a number") };
        Ok((Some(strings.into_list(py)?), notes))
    }

    /// Takes every cell as an id.
    fn lists<'py>(&self, py: Python<'py>) -> PyResult<lists::Lists<'py>> {
        lists::lists(py, self)
    }

    /// Takes some adjacent cells of each row as zero, positive, negative or missing.
    fn signs<'py>(
        &self,
        span: signs::Span,
        other: &Bound<'py, PyAny>,
    ) -> PyResult<signs::Signs<'py>> {
        signs::signs(self, &span, other)
    }
}

/// Facts about the rows besides their ids. A line number of 0 means "none".
#[derive(Default, IntoPyObject)]
struct Notes {
    rows: usize,
    /// The cells of the first row, less any attributes or remark at its end.
    width: usize,
    /// The last line with values.
    last: usize,
    /// The first line with another width.
    uneven: usize,
    /// The first comment that could be a row whose first id starts with the comment's mark.
    hashtag: usize,
    /// The line on which each string first appears.
    first_lines: Vec<usize>,
}

impl Scanner {
    /// Fills `codes`, which has room for every line. `None` if some cell has no `code`.
    fn encode<'a>(
        &'a self,
        py: Python,
        chosen: &[usize],
        codes: &mut [i64],
        mut code: impl FnMut(&Cow<'a, str>, usize) -> PyResult<Option<i64>>,
    ) -> PyResult<Option<Notes>> {
        let needed = chosen.iter().max().map_or(0, |last| last + 1);
        let (mut place, mut row, mut notes) = (self.place, Row::default(), Notes::default());
        while self.syntax.read(&self.text, &mut place, &mut row)? {
            check_interrupt(py, &row)?;
            let further = row.cells.get(needed..).unwrap_or_default();
            let remark = further.iter().position(|cell| cell.starts_with('{') || cell == "#");
            let width = remark.map_or(row.cells.len(), |at| needed + at);
            if !row.has_values() {
                let fits = width == notes.width || (notes.rows == 0 && width == needed);
                if row.could_be_hashtag() && fits && notes.hashtag == 0 {
                    notes.hashtag = row.line;
                }
                continue;
            }
            for (slot, &at) in codes[notes.rows * chosen.len()..].iter_mut().zip(chosen) {
                let Some(cell) = row.cells.get(at).filter(|cell| !cell.is_empty()) else {
                    return Err(input_error("empty_cell", row.line, at));
                };
                let Some(code) = code(cell, row.line)? else { return Ok(None) };
                *slot = code;
            }
            if notes.rows == 0 {
                notes.width = width;
            } else if width != notes.width && notes.uneven == 0 {
                notes.uneven = row.line;
            }
            (notes.rows, notes.last) = (notes.rows + 1, row.line);
        }
        Ok(Some(notes))
    }
}

/// Checks for Ctrl-C about every `BATCH` cells, supposing that all rows are as long as this one.
#[inline]
fn check_interrupt(py: Python, row: &Row) -> PyResult<()> {
    let period = (BATCH >> row.cells.len().max(1).ilog2()).max(1);
    if row.line & (period - 1) < row.lines { py.check_signals() } else { Ok(()) }
}

fn tuple<'py>(py: Python<'py>, row: &Row) -> PyResult<Bound<'py, PyTuple>> {
    let cells = PyList::empty(py);
    for cell in &row.cells {
        cells.append(PyString::from_bytes(py, cell.as_bytes())?)?;
    }
    let comment = PyString::from_bytes(py, row.comment.as_bytes())?;
    (row.line, cells, row.quoted, comment, row.lines).into_pyobject(py)
}
