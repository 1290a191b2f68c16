//! The free functions.

use exactgraph::{Exact, Kernel, UBig};
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyTuple};

use crate::call::{detached, exception, no_room};
use crate::convert::{int, method, natural, parts, rational};

type Any<'py> = Bound<'py, PyAny>;

#[pyfunction]
pub(crate) fn binomials<'py>(
    py: Python<'py>,
    laws: Vec<(Any<'py>, Any<'py>)>,
    count: u64,
    seed: u128,
    epsilon: Option<Any>,
) -> PyResult<Any<'py>> {
    let laws = laws.iter().map(|(n, p)| {
        py.check_signals()?;
        Ok((natural(n)?, rational("p", p)?))
    });
    let (laws, method) = (laws.collect::<PyResult<Vec<_>>>()?, method(epsilon)?);
    let largest = laws.iter().map(|(n, _)| n).max().cloned().unwrap_or_default();
    let (fits, total) = (i64::try_from(&largest).is_ok(), count.saturating_mul(laws.len() as u64));
    let bytes_each = if fits { 8 } else { 128 + 2 * largest.to_le_bytes().len() };
    check_memory(&format!("size = {total} draws"), total as f64 * bytes_each as f64)?;
    if fits {
        let (mut draws, length) = (Vec::new(), usize::try_from(total)?);
        draws.try_reserve_exact(length).map_err(|_| no_room(8 * length))?;
        let take = |draw| draws.push(i64::try_from(draw).expect("at most n"));
        detached(py, || exactgraph::binomials(laws, count, seed, method, take))?;
        return Ok(draws.into_pyarray(py).into_any());
    }
    let mut draws = Vec::new();
    detached(py, || exactgraph::binomials(laws, count, seed, method, |draw| draws.push(draw)))?;
    list(py, &draws)
}

#[pyfunction]
pub(crate) fn combination(n: Any<'_>, k: u64, seed: u128) -> PyResult<Any<'_>> {
    let (py, n) = (n.py(), natural(&n)?);
    let Ok(n) = i64::try_from(&n) else {
        return list(py, &detached(py, || exactgraph::big_combination(&n, k, seed))?);
    };
    let picks = detached(py, || exactgraph::combination(n.cast_unsigned(), k, seed))?;
    Ok(bytemuck::cast_vec::<u64, i64>(picks).into_pyarray(py).into_any())
}

fn list<'py>(py: Python<'py>, values: &[UBig]) -> PyResult<Any<'py>> {
    let list = PyList::empty(py);
    for value in values {
        py.check_signals()?;
        list.append(int(py, value)?)?;
    }
    Ok(list.into_any())
}

#[pyfunction]
pub(crate) fn in_default_floats<'py>(
    function: Any<'py>,
    arguments: Bound<'py, PyTuple>,
    keywords: Bound<'py, PyDict>,
) -> PyResult<Any<'py>> {
    let call = || Ok(function.call(arguments, Some(&keywords)));
    exactgraph::with_default_floats(call).map_err(exception)?
}

#[pyfunction]
pub(crate) fn parse_rational<'py>(
    py: Python<'py>,
    name: &str,
    text: &str,
) -> PyResult<(Any<'py>, Any<'py>)> {
    parts(py, text.to_rational(name).map_err(exception)?)
}

#[pyfunction]
pub(crate) fn check_memory(what: &str, size: f64) -> PyResult<()> {
    exactgraph::check_memory(what, size).map_err(exception)
}

/// The CPUs that this process may use, by its affinity and its container's quota.
#[pyfunction]
pub(crate) fn cpus() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// The kernel in use: the one that EXACTGRAPH_KERNEL names, or else the fastest.
#[pyfunction]
pub(crate) fn kernel() -> PyResult<&'static str> {
    Kernel::detect().map(Kernel::name).map_err(exception)
}

/// The kernels that this CPU can run, fastest first. All give the same edges.
#[pyfunction]
pub(crate) fn supported_kernels() -> Vec<&'static str> {
    Kernel::supported().map(Kernel::name).collect()
}
