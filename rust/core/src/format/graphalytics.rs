//! LDBC Graphalytics: `NAME.e` lists each edge once and `NAME.v` the vertices, both sorted.

use super::edge_list::TXT;
use super::lines::Lines;
use super::{IdRule, Out, Spec, Writer};
use crate::error::Result;
use crate::model::Model;
use crate::sink::sort::Adjacency;
use crate::sink::text::format_rows;
use crate::sorted::{DEALING, Listing, Progress, Sorting, step};
use crate::system::interrupt;

/// How many vertices are written at a time.
const BLOCK_VERTICES: u64 = 1 << 15;

pub(super) const GRAPHALYTICS: Spec = Spec {
    name: "graphalytics",
    endings: &["e", "v"],
    compressible: false,
    ids: IdRule::Increasing,
    warning,
    size: |sizes| sizes.lines() + sizes.n * sizes.vertex_width,
    sorting: Some(sorting),
    write,
    ..TXT
};

fn warning(model: &dyn Model, _: Option<u64>) -> Option<String> {
    let negative = model.edge_weight_law().is_some_and(|law| law.can_be_negative());
    let faults = match (model.pairs().loops, negative) {
        (false, false) => return None,
        (true, false) => "loops",
        (false, true) => "negative edge weights",
        (true, true) => "loops and negative edge weights",
    };
    Some(format!("the model has {faults}, which the specification of Graphalytics forbids"))
}

fn sorting<'a>(writer: &'a Writer) -> Sorting<'a> {
    Sorting { adjacency: Adjacency::Outgoing, ..Listing::sorting(&writer.sampler, &writer.budget) }
}

fn write(writer: &Writer, out: &mut Out, progress: Progress) -> Result<u64> {
    let listing = Listing::sorted(sorting(writer), None, &mut step(progress, 0.0, DEALING))?;
    let lines = Lines::new(writer.model(), b' ', writer.ids);
    let encode = |pairs: &mut _, weights: &_, text: &mut _| lines.append(pairs, weights, text);
    out.list(&[], &listing, &encode, &mut step(progress, DEALING, 1.0))
}

/// Writes each vertex on a line, the isolated ones too.
pub(super) fn write_vertices(writer: &Writer, out: &mut Out) -> Result<()> {
    let (n, mut vertices, mut text) = (writer.model().n(), Vec::new(), Vec::new());
    for first in (0..n.div_ceil(BLOCK_VERTICES)).map(|block| block * BLOCK_VERTICES) {
        interrupt::check()?;
        vertices.extend(first..n.min(first + BLOCK_VERTICES));
        writer.ids.inspect(|ids| ids.rename(&mut vertices));
        format_rows(vertices.drain(..).map(|vertex| [(vertex.cast_signed(), ())]), &mut text);
        out.drain(&mut text)?;
    }
    Ok(())
}
