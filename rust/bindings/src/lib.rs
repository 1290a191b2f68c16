//! `exactgraph._native`: the core crate as Python sees it. It converts values, and `table` parses
//! input files for the readers.

mod arrays;
mod arrow;
mod call;
mod chunks;
mod convert;
mod derived;
mod dtype;
mod edges;
mod expectation;
mod files;
mod fit;
mod functions;
mod held;
mod inhomogeneous;
mod lists;
mod model;
mod quick;
mod rows;
mod sampler;
mod spatial;
mod table;

// The GIL is required: it keeps other threads from changing the environment, or a borrowed array
// while that is being checked.
#[pyo3::pymodule(gil_used = true)]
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
    use crate::arrow::arrow_stream;
    #[pymodule_export]
    use crate::chunks::Chunks;
    #[pymodule_export]
    use crate::derived::{EdgeWeightLaw, Shuffle};
    #[pymodule_export]
    use crate::edges::{csr, degrees};
    #[pymodule_export]
    use crate::expectation::{DegreeLaw, degree_laws, expected_degrees, expected_density};
    #[pymodule_export]
    use crate::files::{
        Ids, Writer, bundle_footprint, check_scratch, compressed, for_each_table, format_table,
        formats, part_footprint, write_bundle,
    };
    #[pymodule_export]
    use crate::fit::{fit_blocks, fit_degrees, scale_degrees};
    #[pymodule_export]
    use crate::functions::{
        binomials, check_memory, combination, cpus, in_default_floats, kernel, parse_rational,
        supported_kernels,
    };
    #[pymodule_export]
    use crate::held::held_arrays;
    #[pymodule_export]
    use crate::inhomogeneous::inhomogeneous;
    #[pymodule_export]
    use crate::lists::listed_doubles;
    #[pymodule_export]
    use crate::model::Model;
    #[pymodule_export]
    use crate::quick::QuickSampler;
    #[pymodule_export]
    use crate::rows::{CsrChunks, csr_rows};
    #[pymodule_export]
    use crate::sampler::{Sampler, sample_batch};
    #[pymodule_export]
    use crate::spatial::{
        bipartite_spatial, distances, expected_lengths, geometric, girg, globe, hyperbolic,
        pair_counts, positions, spatial, spatial_law,
    };
    #[pymodule_export]
    use crate::table::{Scanner, ZstdReader, factorize, parse_numbers};

    #[pymodule_export]
    #[expect(non_upper_case_globals, reason = "Python's name for it")]
    const __version__: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const MAX_BITS: usize = exactgraph::MAX_BITS;
    #[pymodule_export]
    const STREAM_VERSION: u32 = exactgraph::STREAM_VERSION;
}
