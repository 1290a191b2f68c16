//! Edge lists: `u`, `v` and any edge weight on each line, with a separator between them.

use super::lines::Lines;
use super::{IdRule, Out, Sizes, Spec, Writer};
use crate::error::Result;
use crate::sorted::{Progress, step};

pub(super) const TXT: Spec = Spec {
    name: "txt",
    endings: &["txt", "edgelist"],
    compressible: true,
    weighted: None,
    loops: true,
    first_vertex: 0,
    ids: IdRule::Any,
    refusal: |_| None,
    warning: |_, _| None,
    size: Sizes::lines,
    sorting: None,
    write: |writer, out, progress| write(writer, b' ', "", out, progress),
};

pub(super) const TSV: Spec = Spec {
    name: "tsv",
    endings: &["tsv"],
    write: |writer, out, progress| write(writer, b'\t', "", out, progress),
    ..TXT
};

pub(super) const CSV: Spec = Spec { name: "csv", endings: &["csv"], write: write_csv, ..TXT };

fn write_csv(writer: &Writer, out: &mut Out, progress: Progress) -> Result<u64> {
    let weighted = writer.model().edge_weight_law().is_some();
    let header = if weighted { "source,target,weight\n" } else { "source,target\n" };
    write(writer, b',', header, out, progress)
}

fn write(
    writer: &Writer,
    separator: u8,
    header: &str,
    out: &mut Out,
    progress: Progress,
) -> Result<u64> {
    let (listing, done) = writer.listing(progress)?;
    let lines = Lines::new(writer.model(), separator, writer.ids);
    let encode = |pairs: &mut _, weights: &_, text: &mut _| lines.append(pairs, weights, text);
    out.list(header.as_bytes(), &listing, &encode, &mut step(progress, done, 1.0))
}
