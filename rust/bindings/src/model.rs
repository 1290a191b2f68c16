//! Any model, behind one class.

use std::sync::Arc;

use exactgraph::{
    BipartiteChungLu, BlockModel, BlockOptions, ChungLu, DotProduct, Gnm, Gnp, Kronecker, Matrix,
    Pairs, Sides,
};
use numpy::{IntoPyArray, PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyTuple};

use crate::call::{detached, exception};
use crate::convert::{Communities, Entries, matrix, rational, vector};
use crate::lists::{small_counts, small_matrix};

#[pyclass(frozen, module = "exactgraph._native")]
pub(crate) struct Model(pub(crate) Arc<dyn exactgraph::Model>);

fn build<M: exactgraph::Model + 'static>(
    py: Python,
    make: impl FnOnce() -> exactgraph::Result<M> + Send,
) -> PyResult<Model> {
    Ok(Model(Arc::new(detached(py, make)?)))
}

#[pymethods]
impl Model {
    #[staticmethod]
    fn gnp(py: Python, n: u64, p: Bound<PyAny>, directed: bool, loops: bool) -> PyResult<Self> {
        let p = rational("p", &p)?;
        build(py, || Gnp::new(n, p, Pairs { directed, loops }))
    }

    #[staticmethod]
    fn bipartite_gnp(py: Python, n1: u64, n2: u64, p: Bound<PyAny>) -> PyResult<Self> {
        let p = rational("p", &p)?;
        build(py, || Gnp::bipartite(n1, n2, p))
    }

    #[staticmethod]
    fn gnm(py: Python, n: u64, m: u128, directed: bool, loops: bool) -> PyResult<Self> {
        build(py, || Gnm::new(n, m, Pairs { directed, loops }))
    }

    #[staticmethod]
    fn bipartite_gnm(py: Python, n1: u64, n2: u64, m: u128) -> PyResult<Self> {
        build(py, || Gnm::bipartite(n1, n2, m))
    }

    #[staticmethod]
    fn chung_lu(
        py: Python,
        weights: PyReadonlyArray1<f64>,
        in_weights: Option<PyReadonlyArray1<f64>>,
        scale: Bound<PyAny>,
        variant: &str,
        loops: bool,
    ) -> PyResult<Self> {
        let variant = variant.parse().map_err(exception)?;
        let weights = Sides::new(vector(weights)?, in_weights.map(vector).transpose()?);
        let scale = rational("scale", &scale)?;
        build(py, || ChungLu::new(weights, scale, variant, loops))
    }

    #[staticmethod]
    fn bipartite_chung_lu(
        py: Python,
        weights1: PyReadonlyArray1<f64>,
        weights2: PyReadonlyArray1<f64>,
        scale: Bound<PyAny>,
        variant: &str,
    ) -> PyResult<Self> {
        let (weights1, weights2) = (vector(weights1)?, vector(weights2)?);
        let (scale, variant) = (rational("scale", &scale)?, variant.parse().map_err(exception)?);
        build(py, || BipartiteChungLu::new(weights1, weights2, scale, variant))
    }

    #[staticmethod]
    fn dot_product(
        py: Python,
        vectors: PyReadonlyArray2<f64>,
        in_vectors: Option<PyReadonlyArray2<f64>>,
        scale: Bound<PyAny>,
        loops: bool,
    ) -> PyResult<Self> {
        let vectors = Sides::new(matrix(vectors)?, in_vectors.map(matrix).transpose()?);
        let scale = rational("scale", &scale)?;
        build(py, || DotProduct::new(vectors, scale, loops))
    }

    #[staticmethod]
    fn kronecker(
        py: Python,
        initiator: PyReadonlyArray2<f64>,
        k: u64,
        scale: Bound<PyAny>,
        variant: &str,
        directed: bool,
        loops: bool,
    ) -> PyResult<Self> {
        let (initiator, scale) = (matrix(initiator)?, rational("scale", &scale)?);
        let (variant, pairs) = (variant.parse().map_err(exception)?, Pairs { directed, loops });
        build(py, || Ok(Kronecker::new(initiator, k, scale, pairs)?.with_variant(variant)))
    }

    #[staticmethod]
    fn block_model(
        py: Python,
        communities: Communities,
        p: Entries,
        weights: (Option<PyReadonlyArray1<f64>>, Option<PyReadonlyArray1<f64>>),
        variant: &str,
        directed: bool,
        loops: bool,
    ) -> PyResult<Self> {
        let options = BlockOptions {
            weights: weights.0.map(vector).transpose()?,
            in_weights: weights.1.map(vector).transpose()?,
            variant: variant.parse().map_err(exception)?,
            pairs: Pairs { directed, loops },
        };
        let p = p.into_mixing(py)?;
        match communities {
            Communities::Sizes(sizes) => {
                let sizes =
                    sizes.iter().map(|size| size.extract()).collect::<PyResult<Vec<u64>>>()?;
                build(py, || BlockModel::from_sizes(&sizes, p, options))
            }
            Communities::Labels(labels) => {
                let labels = vector(labels)?;
                build(py, || BlockModel::from_labels(labels, p, options))
            }
        }
    }

    /// A plain block model with its `sizes` and a read-only copy of `p`, in one step. Returns
    /// `None` to leave the call to the general path: for other types, a `p` that is not exactly
    /// symmetric, or an error.
    #[staticmethod]
    fn small_block_model<'py>(
        sizes: &Bound<'py, PyAny>,
        p: &Bound<PyAny>,
        directed: &Bound<PyAny>,
        loops: &Bound<PyAny>,
    ) -> Option<(Self, Bound<'py, PyTuple>, Bound<'py, PyArray2<f64>>)> {
        let flag = |value: &Bound<PyAny>| Some(value.cast_exact::<PyBool>().ok()?.is_true());
        let (py, pairs) = (sizes.py(), Pairs { directed: flag(directed)?, loops: flag(loops)? });
        let sizes = small_counts(sizes)?;
        let p = small_matrix(p).filter(|p| pairs.directed || p.view() == p.t())?;
        let matrix = Matrix::new(p.nrows(), p.ncols(), p.as_slice()?).ok()?;
        let model = BlockModel::new(&sizes, matrix, pairs).ok()?;
        let p = p.into_pyarray(py);
        p.readwrite().make_nonwriteable();
        Some((Self(Arc::new(model)), PyTuple::new(py, sizes).ok()?, p))
    }

    #[getter]
    fn n(&self) -> u64 {
        self.0.n()
    }

    fn labels<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyArray1<u32>>>> {
        Ok(detached(py, || self.0.labels())?.map(|labels| labels.into_pyarray(py)))
    }

    #[getter]
    fn first_side(&self) -> Option<u64> {
        self.0.first_side()
    }

    fn edge_probability(&self, u: u64, v: u64) -> PyResult<f64> {
        self.0.edge_probability(u, v).map_err(exception)
    }

    /// `ends` holds the pairs one after the other.
    fn edge_probabilities<'py>(
        &self,
        py: Python<'py>,
        ends: PyReadonlyArray1<u64>,
    ) -> PyResult<Bound<'py, PyArray1<f64>>> {
        let pairs = ends.as_slice()?.as_chunks().0;
        Ok(detached(py, || self.0.edge_probabilities(pairs))?.into_pyarray(py))
    }

    fn expected_edges(&self, py: Python) -> PyResult<f64> {
        detached(py, || self.0.expected_edges())
    }
}
