//! A fast path for `Model.sample` with the usual arguments. Checking them and building a `Graph` in
//! Python would take longer than drawing a small graph.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use exactgraph::{Kernel, Reusable, Sampler};
use numpy::ToPyArray;
use numpy::ndarray::aview2;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyInt, PyType};

use crate::arrays::{self, Array};
use crate::call::{detached, exception};
use crate::model::Model;

/// A model counts as small if it has at most this many vertices, and its last graph took at most
/// this long.
const SMALL: (u64, Duration) = (256, Duration::from_micros(100));

/// Draws instances of the class `Graph`.
#[pyclass(frozen, module = "exactgraph._native")]
pub(crate) struct QuickSampler {
    class: Py<PyType>,
    /// The class's `__new__`.
    allocate: Py<PyAny>,
    zero: Py<PyFloat>,
    last: Mutex<Option<Last>>,
}

/// The small model that was drawn last.
struct Last {
    core: Arc<dyn exactgraph::Model>,
    kernel: Kernel,
    /// Built when the same model is drawn a second time.
    graphs: Option<Reusable<'static, i64>>,
}

impl QuickSampler {
    /// Draws the edges. A small model that is drawn again reuses the memory of its last graph, and
    /// does not release the GIL.
    fn edges(
        &self,
        py: Python,
        Model(core): &Model,
        seed: u128,
        threads: usize,
    ) -> PyResult<Array> {
        let kernel = Kernel::detect().map_err(exception)?;
        let sampler = || Sampler::shared(Arc::clone(core), seed).threads(threads).kernel(kernel);
        if let Ok(mut last) = self.last.try_lock()
            && let Some(last) = last.as_mut()
            && Arc::ptr_eq(&last.core, core)
            && last.kernel == kernel
        {
            if last.graphs.is_none() {
                last.graphs = Some(sampler().reusable().map_err(exception)?);
            }
            let edges = last.graphs.as_mut().expect("just made").edges(seed).map_err(exception)?;
            return Ok(aview2(edges).to_pyarray(py).into_any().unbind());
        }
        let started = Instant::now();
        let edges = detached(py, || sampler().collect_weighted::<i64, ()>())?;
        if core.n() <= SMALL.0
            && started.elapsed() <= SMALL.1
            && let Ok(mut last) = self.last.try_lock()
        {
            *last = Some(Last { core: Arc::clone(core), kernel, graphs: None });
        }
        Ok(arrays::weighted(py, edges).0)
    }
}

#[pymethods]
impl QuickSampler {
    #[new]
    fn new(graph_class: Bound<PyType>) -> PyResult<Self> {
        let (allocate, zero) =
            (graph_class.getattr("__new__")?, PyFloat::new(graph_class.py(), 0.0));
        Ok(Self {
            class: graph_class.unbind(),
            allocate: allocate.unbind(),
            zero: zero.unbind(),
            last: Mutex::default(),
        })
    }

    /// The graph of `seed` under the exact method, with int64 edges. Returns `None` to leave the
    /// call to the general path: for edge weights, or arguments other than small plain integers.
    #[pyo3(signature = (model, core, seed, threads, /))]
    fn sample<'py>(
        &self,
        model: &Bound<'py, PyAny>,
        core: &Bound<Model>,
        seed: &Bound<PyAny>,
        threads: &Bound<PyAny>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let (py, core) = (model.py(), core.get());
        let plain = |value: &Bound<PyAny>| value.cast_exact::<PyInt>().ok()?.extract::<u64>().ok();
        let positive = |x| u16::try_from(x).ok().filter(|&x| x > 0);
        let most = if threads.is_none() { Some(0) } else { plain(threads).and_then(positive) };
        let (Some(key), Some(most), None) = (plain(seed), most, core.0.edge_weight_law()) else {
            return Ok(None);
        };
        let edges = self.edges(py, core, key.into(), most.into())?;
        let graph = self.allocate.bind(py).call1((&self.class,))?;
        let fields = graph.getattr(intern!(py, "__dict__"))?.cast_into::<PyDict>()?;
        fields.set_item(intern!(py, "edges"), edges)?;
        fields.set_item(intern!(py, "model"), model)?;
        fields.set_item(intern!(py, "seed"), seed)?;
        fields.set_item(intern!(py, "tv_bound"), &self.zero)?;
        fields.set_item(intern!(py, "shard"), py.None())?;
        fields.set_item(intern!(py, "edge_weights"), py.None())?;
        Ok(Some(graph))
    }
}
