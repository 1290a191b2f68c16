//! `exactgraph._native`: the core crate as Python sees it. It converts values and holds no logic.

mod call;
mod convert;
mod functions;
mod model;
mod sampler;

#[pyo3::pymodule]
mod _native {
    use numpy::{PyArray1, PyArrayMethods};
    use pyo3::prelude::*;

    /// The `numpy` crate imports its tables on first use, and panics if Ctrl-C interrupts that.
    #[pymodule_init]
    fn load_numpy(module: &Bound<PyModule>) -> PyResult<()> {
        module.py().import("numpy")?;
        PyArray1::<f64>::from_vec(module.py(), Vec::new()).readonly();
        Ok(())
    }

    #[pymodule_export]
    use crate::functions::{
        binomials, check_memory, combination, exact_sum, format_edges, kernel, parse_rational,
        supported_kernels,
    };
    #[pymodule_export]
    use crate::model::Model;
    #[pymodule_export]
    use crate::sampler::{Chunks, Sampler};

    #[pymodule_export]
    #[expect(non_upper_case_globals, reason = "Python's name for it")]
    const __version__: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const MAX_BITS: usize = exactgraph::MAX_BITS;
    #[pymodule_export]
    const STREAM_VERSION: u32 = exactgraph::STREAM_VERSION;
}
