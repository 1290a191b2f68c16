//! One graph, whole or as sorted rows, and many graphs at once.

use std::sync::Arc;

use exactgraph::{Batch, Epsilon, Kernel};
use numpy::PyReadonlyArray2;
use pyo3::prelude::*;

use crate::arrays::{self, Array, Rows, Weighted};
use crate::call::{detached, detached_with_progress, exception};
use crate::chunks::Chunks;
use crate::convert::method;
use crate::dtype::{with_index, with_vertex, with_weight};
use crate::edges::adjacency;
use crate::model::Model;

#[pyclass(frozen, module = "exactgraph._native")]
pub(crate) struct Sampler(pub(crate) exactgraph::Sampler<'static>);

#[pymethods]
impl Sampler {
    #[new]
    fn new(
        model: &Model,
        seed: u128,
        epsilon: Option<Bound<PyAny>>,
        threads: Option<usize>,
        shard: Option<(u64, u64)>,
    ) -> PyResult<Self> {
        let (index, count) = shard.unwrap_or((0, 1));
        // The environment is read here, under the GIL, where no Python thread can be changing it.
        let kernel = Kernel::detect().map_err(exception)?;
        let sampler = exactgraph::Sampler::shared(Arc::clone(&model.0), seed).kernel(kernel);
        Ok(Self(sampler.method(method(epsilon)?).threads(threads.unwrap_or(0)).shard(index, count)))
    }

    #[getter]
    fn distance_bits(&self) -> Option<u32> {
        self.0.distance().map(Epsilon::bits)
    }

    fn collect(
        &self,
        py: Python,
        dtype: &str,
        weights: Option<&str>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Weighted> {
        with_vertex!(dtype, V => with_weight!(weights, W => {
            let edges = detached_with_progress(py, progress, |tell| {
                self.0.collect_weighted_with_progress::<V, W>(tell)
            })?;
            Ok(arrays::weighted(py, edges))
        }))
    }

    fn chunks(
        &self,
        py: Python,
        dtype: &str,
        weights: Option<&str>,
        chunk_edges: usize,
    ) -> PyResult<Chunks> {
        with_vertex!(dtype, V => with_weight!(weights, W => {
            detached(py, || self.0.weighted_chunks::<V, W>(chunk_edges)).map(Chunks::new)
        }))
    }

    fn csr(
        &self,
        py: Python,
        entries: &str,
        dtype: &str,
        weights: Option<&str>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Rows> {
        let adjacency = adjacency(entries, 0)?;
        with_index!(dtype, I => with_weight!(weights, W => {
            let csr = detached_with_progress(py, progress, |tell| {
                self.0.csr_with_progress::<I, W>(adjacency, tell)
            })?;
            Ok(arrays::rows(py, csr))
        }))
    }
}

/// The graph of each of `seeds`, given as low and high words, from the `models` in turn.
#[pyfunction]
pub(crate) fn sample_batch(
    models: Vec<Py<Model>>,
    seeds: PyReadonlyArray2<u64>,
    epsilon: Option<Bound<PyAny>>,
    threads: Option<usize>,
    dtype: &str,
    weights: Option<&str>,
    progress: Option<Py<PyAny>>,
) -> PyResult<(Weighted, Array)> {
    let (py, method, kernel) = (seeds.py(), method(epsilon)?, Kernel::detect().map_err(exception)?);
    let models: Vec<_> = models.iter().map(|model| Arc::clone(&model.get().0)).collect();
    let seeds = seeds.as_slice()?.as_chunks().0;
    let samplers = models.iter().cycle().zip(seeds).map(|(model, &[low, high])| {
        let sampler = exactgraph::Sampler::new(&**model, u128::from(high) << 64 | u128::from(low));
        sampler.method(method).kernel(kernel).threads(threads.unwrap_or(0))
    });
    with_vertex!(dtype, V => with_weight!(weights, W => {
        let Batch::<V, W> { edges, edge_weights, offsets } =
            detached_with_progress(py, progress, |tell| {
                exactgraph::Sampler::batch_with_progress(samplers, tell)
            })?;
        Ok((arrays::weighted(py, (edges, edge_weights)), arrays::offsets(py, offsets)))
    }))
}
