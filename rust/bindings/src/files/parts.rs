//! What Python's own formats and datasets need of the crate: tables, bundles and scratch.

use exactgraph::{Columns, Error};
use pyo3::prelude::*;

use super::callback::Callback;
use super::{Budget, VertexPart};
use crate::arrays::{Weight, vector};
use crate::call::detached;
use crate::dtype::{among, with_weight};
use crate::sampler::Sampler;

type Report = Option<Py<PyAny>>;

/// Calls `take` with the sources, targets and weights of `length` edges at a time. The vertices are
/// unsigned, of 4 or 8 bytes.
#[pyfunction]
pub(crate) fn for_each_table(
    sampler: &Sampler,
    part: Option<VertexPart>,
    budget: Budget,
    types: (usize, Option<String>),
    length: usize,
    take: Bound<PyAny>,
    report: Report,
) -> PyResult<u64> {
    among!(types.0, V => with_weight!(types.1.as_deref(), W => {
        Callback::run(take, report, |take, tell| {
            let hand_on = |Columns::<V, W> { sources, targets, edge_weights }| {
                let called = take.call(|take| {
                    let py = take.py();
                    let table = (vector(py, sources), vector(py, targets), W::array(py, edge_weights));
                    take.call1(table).map(drop)
                });
                called.ok_or(Error::Interrupted)
            };
            let part = part.map(VertexPart::checked).transpose()?;
            sampler.0.for_each_table(part.as_ref(), &budget.into(), length, hand_on, tell)
        })
    }); 4 => u32, 8 => u64)
}

/// The bytes of memory and of scratch that sorting `part` takes.
#[pyfunction]
pub(crate) fn part_footprint(
    py: Python,
    sampler: &Sampler,
    part: VertexPart,
    budget: Budget,
) -> PyResult<(f64, f64)> {
    let needs = detached(py, || part.checked()?.footprint(&sampler.0, &budget.into()))?;
    Ok((needs.memory, needs.scratch))
}

#[pyfunction]
pub(crate) fn write_bundle(
    sampler: &Sampler,
    parts: u64,
    budget: Budget,
    out: Bound<PyAny>,
    report: Report,
) -> PyResult<()> {
    Callback::run(out, report, |out, tell| sampler.0.write_bundle(parts, &budget.into(), out, tell))
}

/// The bytes of memory and of scratch that sorting a bundle takes, and those of the bundle.
#[pyfunction]
pub(crate) fn bundle_footprint(
    py: Python,
    sampler: &Sampler,
    budget: Budget,
) -> PyResult<(f64, f64, f64)> {
    let (needs, bytes) = detached(py, || sampler.0.bundle_footprint(&budget.into()))?;
    Ok((needs.memory, needs.scratch, bytes))
}

#[pyfunction]
pub(crate) fn check_scratch(py: Python, budget: Budget, size: f64) -> PyResult<()> {
    detached(py, || exactgraph::Budget::from(budget).check_scratch(size))
}
