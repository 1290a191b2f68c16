//! One graph in one of the crate's formats.

use exactgraph::Format;
use pyo3::prelude::*;

use super::callback::Callback;
use super::{Budget, Ids, VertexPart, compression};
use crate::call::{detached, exception};
use crate::dtype::with_vertex;
use crate::model::Model;
use crate::sampler::Sampler;

#[pyclass(frozen, module = "exactgraph._native")]
pub(crate) struct Writer {
    /// The writer without the ids. It can only borrow those, so `whole` adds them for each call.
    plain: exactgraph::Writer<'static>,
    format: Format,
    ids: Option<Py<Ids>>,
}

#[pymethods]
impl Writer {
    /// `format` is a name such as "tsv" or "tsv.gz".
    #[new]
    fn new(
        sampler: &Sampler,
        format: &str,
        ids: Option<Py<Ids>>,
        dtype: &str,
        budget: Budget,
        part: Option<VertexPart>,
    ) -> PyResult<Self> {
        let (name, ending) = format.split_once('.').map_or((format, None), |(a, b)| (a, Some(b)));
        let format = name.parse().map_err(exception)?;
        let mut plain = exactgraph::Writer::new(sampler.0.clone(), format).budget(budget.into());
        plain = with_vertex!(dtype, V => Ok(plain.vertex_type::<V>()))?;
        if let Some(ending) = ending {
            plain = plain.compression(compression(ending)?);
        }
        if let Some(part) = part {
            plain = plain.part(part.checked().map_err(exception)?);
        }
        Ok(Self { plain, format, ids })
    }

    fn check(&self) -> PyResult<()> {
        self.whole().check().map_err(exception)
    }

    fn warning(&self, model: &Model, edges: Option<u64>) -> Option<String> {
        self.format.warning(&*model.0, edges)
    }

    fn estimated_bytes(&self, py: Python) -> PyResult<f64> {
        detached(py, || self.whole().estimated_bytes())
    }

    /// The bytes of memory and of scratch.
    fn footprint(&self, py: Python) -> PyResult<(f64, f64)> {
        detached(py, || self.whole().footprint()).map(|needs| (needs.memory, needs.scratch))
    }

    fn write(&self, out: Bound<PyAny>, report: Option<Py<PyAny>>) -> PyResult<u64> {
        // Asking `seekable` can cost a trial file, and only npy benefits from seeking.
        let seeks = self.format == Format::Npy && out.call_method0("seekable")?.is_truthy()?;
        Callback::run(out, report, |out, tell| match self.whole() {
            writer if seeks => writer.write_seekable(out, tell),
            writer => writer.write_with_progress(out, tell),
        })
    }

    fn write_vertices(&self, out: Bound<PyAny>) -> PyResult<()> {
        Callback::run(out, None, |out, _| self.whole().write_vertices(out))
    }
}

impl Writer {
    fn whole(&self) -> exactgraph::Writer<'_> {
        self.ids.iter().fold(self.plain.clone(), |writer, ids| writer.ids(&ids.get().0))
    }
}
