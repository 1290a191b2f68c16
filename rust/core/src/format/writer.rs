//! The `Writer`: a graph, a format and the options for writing it.

use std::io::{Seek, Write};

#[cfg(feature = "compression")]
use super::Compression;
use super::out::{Compress, Out};
use super::{Format, Ids, Sizes, graphalytics, npy};
use crate::error::{Error, Result, entry_count};
use crate::model::Model;
use crate::sampler::Sampler;
use crate::sink::Vertex;
use crate::sorted::{Budget, Footprint, Listing, Part, Progress};

/// Writes the graph of a [`Sampler`] in a [`Format`], to any [`Write`], in bounded memory.
///
/// The bytes depend on neither the threads nor the budget. They are written in large pieces, so the
/// output needs no buffer.
///
/// ```
/// use exactgraph::{Budget, Format, Gnp, Pairs, Sampler, Writer};
///
/// let triangle = Gnp::new(3, 1, Pairs::UNDIRECTED)?;
/// let writer = Writer::new(Sampler::new(&triangle, 1), Format::Metis);
/// let mut file = Vec::new();
/// let edges = writer.budget(Budget::default().memory(1 << 30)).write(&mut file)?;
/// assert_eq!((edges, &file[..]), (3, &b"3 3\n2 3\n1 3\n1 2\n"[..]));
/// # Ok::<(), exactgraph::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "a writer does nothing until it is given an output"]
pub struct Writer<'a> {
    pub(super) sampler: Sampler<'a>,
    format: Format,
    compress: Option<Compress>,
    pub(super) ids: Option<&'a Ids>,
    pub(super) vertex_type: npy::VertexType,
    pub(super) budget: Budget,
    pub(super) part: Option<Part>,
}

impl<'a> Writer<'a> {
    /// The writer of the sampler's graph, or of its shard.
    pub fn new(sampler: Sampler<'a>, format: Format) -> Self {
        let (vertex_type, budget) = (npy::VertexType::of::<i64>(), Budget::default());
        Self { sampler, format, compress: None, ids: None, vertex_type, budget, part: None }
    }

    /// Compresses the text. It needs the `compression` feature.
    #[cfg(feature = "compression")]
    pub fn compression(self, compression: Compression) -> Self {
        Self { compress: Some(compression.compress()), ..self }
    }

    /// Writes `ids` in place of the vertices' numbers.
    pub fn ids(self, ids: &'a Ids) -> Self {
        Self { ids: Some(ids), ..self }
    }

    /// Writes the vertices of [`Format::Npy`] as `V`, instead of `i64`.
    pub fn vertex_type<V: Vertex>(self) -> Self {
        Self { vertex_type: npy::VertexType::of::<V>(), ..self }
    }

    /// Sorts within `budget`, if the format is sorted or a part is written.
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Writes the sorted entries of `part`, in place of the edges.
    pub fn part(self, part: Part) -> Self {
        Self { part: Some(part), ..self }
    }

    /// Fails if the format cannot hold this graph with these options. Writing checks it too.
    pub fn check(&self) -> Result<()> {
        let (format, n) = (self.format, self.model().n());
        if format.is_sorted() && (self.part.is_some() || self.sampler.shard_count() > 1) {
            return Err(format.unsupported("holds a whole graph, so it cannot be sharded"));
        }
        if self.compress.is_some() && !format.is_compressible() {
            return Err(format.unsupported("cannot be compressed"));
        }
        format.check(self.model())?;
        if let Some(ids) = self.ids {
            if ids.len() as u64 != n {
                return Err(Error::invalid(
                    "ids",
                    format!("have {}, one per vertex", entry_count(n)),
                    ids.len(),
                ));
            }
            if let Some(lack) = format.lack(ids) {
                return Err(
                    format.unsupported(format!("cannot hold the ids, which are not {lack}"))
                );
            }
        }
        if format == Format::Npy { self.vertex_type.check_holds(n, self.ids) } else { Ok(()) }
    }

    /// About how many bytes the output will have, if the edges spread evenly over the vertices.
    /// Nothing is drawn. For a compressed file it is rough.
    pub fn estimated_bytes(&self) -> Result<f64> {
        let bytes = (self.format.spec().size)(&Sizes::new(self)?);
        Ok(self.compress.map_or(1.0, |compress| compress.ratio) * bytes)
    }

    /// The memory and scratch that the sort will need, or zeros if there is no sort. Nothing is
    /// drawn.
    pub fn footprint(&self) -> Result<Footprint> {
        match (self.format.spec().sorting, &self.part) {
            (Some(sorting), _) => sorting(self).footprint(),
            (None, Some(part)) => part.footprint(&self.sampler, &self.budget),
            (None, None) => Ok(Footprint::default()),
        }
    }

    /// Writes the file, and returns the number of its edges, or of a part's entries.
    ///
    /// [`Format::MatrixMarket`] and [`Format::Npy`] start with that number, so they draw the graph
    /// twice.
    pub fn write(&self, out: impl Write) -> Result<u64> {
        self.write_with_progress(out, |_| ())
    }

    /// Like [`write`](Self::write), telling `progress` the fraction done.
    pub fn write_with_progress(
        &self,
        mut out: impl Write,
        mut progress: impl FnMut(f64),
    ) -> Result<u64> {
        self.write_to(Out::onward(&mut out, self.compress), &mut progress)
    }

    /// Like [`write_with_progress`](Self::write_with_progress), with the same bytes. [`Format::Npy`]
    /// draws the graph once, and goes back to complete its header.
    pub fn write_seekable(
        &self,
        mut out: impl Write + Seek,
        mut progress: impl FnMut(f64),
    ) -> Result<u64> {
        self.write_to(Out::seekable(&mut out, self.compress), &mut progress)
    }

    /// Writes each vertex on a line: the `.v` file of [`Format::Graphalytics`].
    pub fn write_vertices(&self, mut out: impl Write) -> Result<()> {
        self.check()?;
        let mut out = Out::onward(&mut out, None);
        graphalytics::write_vertices(self, &mut out)?;
        out.flush()
    }

    fn write_to(&self, mut out: Out, progress: Progress) -> Result<u64> {
        self.check()?;
        let count = (self.format.spec().write)(self, &mut out, progress)?;
        out.flush()?;
        progress(1.0);
        Ok(count)
    }

    pub(super) fn model(&self) -> &dyn Model {
        self.sampler.model()
    }

    /// See [`Listing::new`].
    pub(super) fn listing(&self, progress: Progress) -> Result<(Listing<'_>, f64)> {
        Listing::new(&self.sampler, self.part.as_ref(), &self.budget, progress)
    }
}
