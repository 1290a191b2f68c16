//! Numbering the ids of a table.

use std::borrow::Cow;
use std::hash::Hash;

use numpy::{IntoPyArray, PyArray1, PyReadwriteArray1};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};
use rustc_hash::FxHashMap;

use super::{BATCH, make_room};
use crate::call::{exception, no_room};

/// Numbers keys from 0, in the order of their first appearance.
#[derive(Default)]
pub(super) struct Numbering<K> {
    numbers: FxHashMap<K, i64>,
    pub(super) keys: Vec<K>,
}

impl<K: Clone + Eq + Hash> Numbering<K> {
    #[inline]
    pub(super) fn number(&mut self, key: &K) -> PyResult<i64> {
        match self.numbers.get(key) {
            Some(&number) => Ok(number),
            None => self.add(key),
        }
    }

    fn add(&mut self, key: &K) -> PyResult<i64> {
        let (number, bytes) = (i64::try_from(self.keys.len())?, 8 * size_of::<K>());
        make_room(&mut self.keys, bytes, "the ids")?;
        self.numbers.try_reserve(1).map_err(|_| no_room(bytes * self.keys.len()))?;
        self.numbers.insert(key.clone(), number);
        self.keys.push(key.clone());
        Ok(number)
    }
}

impl Numbering<Cow<'_, str>> {
    /// The keys, in the order of their numbers.
    pub(super) fn into_list(self, py: Python) -> PyResult<Bound<PyList>> {
        let list = PyList::empty(py);
        for key in self.keys {
            list.append(PyString::from_bytes(py, key.as_bytes())?)?;
        }
        Ok(list)
    }
}

/// The integer in `cell`, if it is written in canonical form. So 007 stays a string.
#[inline]
pub(super) fn integer(cell: &str) -> Option<i64> {
    match cell.as_bytes() {
        [b'0', _, ..] | [b'-', b'0', ..] | [b'+', ..] => None,
        _ => cell.parse().ok(),
    }
}

/// Returns the distinct `values`, sorted, and replaces each value by its place among them.
#[pyfunction]
pub(crate) fn factorize<'py>(
    py: Python<'py>,
    mut values: PyReadwriteArray1<'py, i64>,
) -> PyResult<Bound<'py, PyArray1<i64>>> {
    let values = values.as_slice_mut()?;
    let (low, high) = values.iter().fold((i64::MAX, i64::MIN), |(l, h), &v| (l.min(v), h.max(v)));
    let distinct = match high.checked_sub(low).map(usize::try_from) {
        Some(Ok(span)) if span < values.len() => by_table(values, low, span + 1)?,
        _ => by_hashing(py, values)?,
    };
    Ok(distinct.into_pyarray(py))
}

/// For `values` among the `size` integers from `low` on.
fn by_table(values: &mut [i64], low: i64, size: usize) -> PyResult<Vec<i64>> {
    exactgraph::check_memory("the ids", 24.0 * size as f64).map_err(exception)?;
    let slot = |value: i64| usize::try_from(value - low).expect("within the table");
    let (mut places, mut distinct) = (vec![0; size], Vec::new());
    for &value in &*values {
        places[slot(value)] = 1;
    }
    for (offset, place) in (0..).zip(&mut places).filter(|(_, seen)| **seen == 1) {
        *place = i64::try_from(distinct.len())?;
        distinct.push(low + offset);
    }
    for value in values {
        *value = places[slot(*value)];
    }
    Ok(distinct)
}

fn by_hashing(py: Python, values: &mut [i64]) -> PyResult<Vec<i64>> {
    let mut numbering = Numbering::default();
    for batch in values.chunks_mut(BATCH) {
        py.check_signals()?;
        for value in batch {
            *value = numbering.number(value)?;
        }
    }
    let Numbering { numbers, keys: mut distinct } = numbering;
    distinct.sort_unstable();
    let mut places = vec![0; distinct.len()]; // `add` has checked for its memory.
    for (place, key) in (0..).zip(&distinct) {
        places[usize::try_from(numbers[key])?] = place;
    }
    for value in values {
        *value = places[usize::try_from(*value)?];
    }
    Ok(distinct)
}
