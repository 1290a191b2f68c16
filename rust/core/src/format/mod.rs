//! File formats. Each has a module, with a [`Spec`] of its endings, checks, size and writer.

#[cfg(feature = "compression")]
mod compression;
mod edge_list;
mod gap;
mod graphalytics;
mod ids;
mod lines;
mod matrix_market;
mod metis;
mod npy;
mod out;
mod size;
mod writer;

use std::fmt;
use std::path::Path;
use std::str::FromStr;

#[cfg(feature = "compression")]
pub use compression::Compression;
use ids::IdRule;
pub use ids::Ids;
use out::Out;
use size::Sizes;
pub use writer::Writer;

use crate::error::{Error, Result};
use crate::model::Model;
use crate::sorted::{Progress, Sorting};

/// A file format for graphs. A [`Writer`] writes it.
///
/// ```
/// use exactgraph::Format;
///
/// assert_eq!(Format::of_path("kron.WSG"), Some(Format::Wsg));
/// assert_eq!("mtx".parse(), Ok(Format::MatrixMarket));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `u`, a tab and `v` on each line, and any edge weight as a third column.
    Tsv,
    /// The same with spaces.
    Txt,
    /// The same with commas, under a header.
    Csv,
    /// Matrix Market coordinates, from 1. An undirected graph is the lower triangle.
    MatrixMarket,
    /// NumPy's array of shape (m, 2).
    Npy,
    /// METIS's adjacency lists, from 1.
    Metis,
    /// The GAP benchmark suite's edge list.
    El,
    /// The same with edge weights.
    Wel,
    /// The GAP benchmark suite's binary rows.
    Sg,
    /// The same with edge weights.
    Wsg,
    /// LDBC Graphalytics: a file of sorted edges, and [one of vertices](Writer::write_vertices).
    Graphalytics,
}

/// A format's properties, checks and writer.
struct Spec {
    name: &'static str,
    /// The endings of its files' names, without the dot.
    endings: &'static [&'static str],
    compressible: bool,
    /// `Some(true)` if edge weights are required, `Some(false)` if they are forbidden, else `None`.
    weighted: Option<bool>,
    loops: bool,
    /// The number that the format gives vertex 0.
    first_vertex: u64,
    ids: IdRule,
    /// Any further reason why the format cannot hold the model's graphs, as a phrase that follows
    /// the format's name.
    refusal: fn(&dyn Model) -> Option<String>,
    /// Why its usual reader would misread or refuse the file, given the number of edges if it is
    /// known.
    warning: fn(&dyn Model, Option<u64>) -> Option<String>,
    size: fn(&Sizes) -> f64,
    /// The sort that it needs, if it holds the whole graph in order.
    sorting: Option<for<'a> fn(&'a Writer) -> Sorting<'a>>,
    /// Returns the number of edges.
    write: fn(&Writer, &mut Out, Progress) -> Result<u64>,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = {
        use Format::*;
        &[Tsv, Txt, Csv, MatrixMarket, Npy, Metis, El, Wel, Sg, Wsg, Graphalytics]
    };

    fn spec(self) -> &'static Spec {
        match self {
            Self::Tsv => &edge_list::TSV,
            Self::Txt => &edge_list::TXT,
            Self::Csv => &edge_list::CSV,
            Self::MatrixMarket => &matrix_market::MTX,
            Self::Npy => &npy::NPY,
            Self::Metis => &metis::METIS,
            Self::El => &gap::EL,
            Self::Wel => &gap::WEL,
            Self::Sg => &gap::SG,
            Self::Wsg => &gap::WSG,
            Self::Graphalytics => &graphalytics::GRAPHALYTICS,
        }
    }

    /// The format that a file name's ending stands for, in any letter case.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        let given = path.as_ref().extension()?;
        let matches =
            |format: &Self| format.endings().iter().any(|end| given.eq_ignore_ascii_case(end));
        Self::ALL.iter().copied().find(matches)
    }

    /// Its name in Python and on the command line.
    pub fn name(self) -> &'static str {
        self.spec().name
    }

    /// The endings of its files' names, without the dot. The first is the usual one.
    pub fn endings(self) -> &'static [&'static str] {
        self.spec().endings
    }

    /// Whether it holds a whole graph in sorted order, and so has no shards or parts.
    pub fn is_sorted(self) -> bool {
        self.spec().sorting.is_some()
    }

    /// Whether its readers also take it compressed.
    pub fn is_compressible(self) -> bool {
        self.spec().compressible
    }

    /// Whether the edges must have weights or must not, or `None` if they may.
    pub fn needs_edge_weights(self) -> Option<bool> {
        self.spec().weighted
    }

    /// Whether it can hold loops.
    pub fn holds_loops(self) -> bool {
        self.spec().loops
    }

    /// The number that the format gives vertex 0.
    pub fn first_vertex(self) -> u64 {
        self.spec().first_vertex
    }

    /// What the format requires of ids, such as "integers", or `None` if these `ids` satisfy it.
    pub fn lack(self, ids: &Ids) -> Option<String> {
        ids.lack(self.spec().ids, self.first_vertex())
    }

    /// Fails with [`Error::Unsupported`] if it cannot hold the graphs of `model`.
    pub fn check(self, model: &dyn Model) -> Result<()> {
        let (spec, weighted) = (self.spec(), model.edge_weight_law().is_some());
        let cause = match spec.weighted {
            Some(true) if !weighted => Some("needs edge weights".into()),
            Some(false) if weighted => Some("cannot hold the model's edge weights".into()),
            _ if model.pairs().loops && !spec.loops => Some("cannot hold the model's loops".into()),
            _ => (spec.refusal)(model),
        };
        cause.map_or(Ok(()), |cause| Err(self.unsupported(cause)))
    }

    /// Why the format's usual reader would misread or refuse a graph of `model`, though it can be
    /// written. Some warnings depend on the number of `edges`, which writing returns.
    pub fn warning(self, model: &dyn Model, edges: Option<u64>) -> Option<String> {
        (self.spec().warning)(model, edges)
    }

    fn unsupported(self, cause: impl Into<String>) -> Error {
        Error::Unsupported { format: self.name(), cause: cause.into() }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::ALL.iter().copied().find(|format| format.name() == name).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|format| format.name()).collect();
            Error::invalid("format", format!("be one of {}", names.join(", ")), format!("{name:?}"))
        })
    }
}

/// Why a format of 32-bit integers cannot hold the model's vertices, or its edge weights, which
/// must be at least `least_weight`.
fn beyond_int32(model: &dyn Model, least_weight: i32) -> Option<String> {
    const MOST: i32 = i32::MAX;
    if i32::try_from(model.n()).is_err() {
        return Some(format!("holds at most {MOST} vertices, got {}", model.n()));
    }
    let got = match model.edge_weight_law()?.integer_range() {
        Some([low, high]) if low >= least_weight.into() && high <= MOST.into() => return None,
        Some([low, high]) => format!("integers from {low} to {high}"),
        None => "floats".into(),
    };
    Some(format!("holds edge weights that are integers from {least_weight} to {MOST}, got {got}"))
}

#[cfg(test)]
mod tests;
