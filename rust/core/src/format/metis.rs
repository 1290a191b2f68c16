//! METIS: after a header, line u lists the neighbours of vertex u, counting from 1.

use std::hint::select_unpredictable;

use super::{IdRule, Out, Spec, Writer, beyond_int32};
use crate::error::Result;
use crate::model::Model;
use crate::sink::digits::Page;
use crate::sink::sort::{Entries, Slab, Sorter};
use crate::sorted::{DEALING, Output, Progress, Sorting, step};

pub(super) const METIS: Spec = Spec {
    name: "metis",
    endings: &["graph", "metis"],
    compressible: false,
    weighted: None,
    loops: false,
    first_vertex: 1,
    ids: IdRule::Rows,
    refusal,
    warning: |_, edges| {
        (edges == Some(0))
            .then(|| "the graph has no edges, and METIS's own tools refuse such a file".into())
    },
    // Each edge is at both of its ends, and an isolated vertex has a line too.
    size: |sizes| {
        sizes.lines() + sizes.edges * sizes.weight_width + (sizes.n - sizes.edges).max(0.0)
    },
    sorting: Some(sorting),
    write,
};

fn refusal(model: &dyn Model) -> Option<String> {
    if model.pairs().directed {
        return Some("holds simple undirected graphs, but the model is directed".into());
    }
    beyond_int32(model, 1)
}

fn sorting<'a>(writer: &'a Writer) -> Sorting<'a> {
    let entry_bytes = if writer.model().edge_weight_law().is_some() { 22.0 } else { 11.0 };
    Sorting::new(&writer.sampler, Output { entry_bytes, every_row: true }, &writer.budget)
}

fn write(writer: &Writer, out: &mut Out, progress: Progress) -> Result<u64> {
    let sorted = sorting(writer).run(&mut step(progress, 0.0, DEALING))?;
    let (edges, weighted) = (sorted.len() / 2, writer.model().edge_weight_law().is_some());
    let flags = if weighted { " 001" } else { "" };
    out.write(format!("{} {edges}{flags}\n", writer.model().n()).as_bytes())?;
    let encode = |sorter: &mut Sorter, slab: &Slab, _, text: &mut Vec<u8>| {
        sorter.sort(slab, &sorted.packing).map(|entries| lines(slab, entries, weighted, text))
    };
    sorted.for_each(encode, |text| out.drain(text), &mut step(progress, DEALING, 1.0))?;
    Ok(edges)
}

fn lines(slab: &Slab, entries: Entries, weighted: bool, text: &mut Vec<u8>) {
    let mut room = Page::ROOM;
    let mut page = Page::new(&mut room);
    let (mut row, mut has_started) = (slab.rows.start, slab.continues_row);
    entries.for_each(
        #[inline(always)]
        |entry| {
            if entry.row > row + 1 {
                end_lines(entry.row - row - 1, &mut page, text);
            }
            // A branch on the end of a row would often be mispredicted.
            if has_started | (entry.row > row) {
                page.byte(select_unpredictable(entry.row > row, b'\n', b' '));
            }
            (row, has_started) = (entry.row, true);
            page.integer(entry.column + 1);
            if weighted {
                page.byte(b' ');
                page.integer(entry.weight);
            }
            page.turn_if_full(text);
        },
    );
    end_lines(slab.rows.end - row, &mut page, text);
    page.turn(text);
}

#[inline(always)]
fn end_lines(count: u64, page: &mut Page, text: &mut Vec<u8>) {
    for _ in 0..count {
        page.byte(b'\n');
        page.turn_if_full(text);
    }
}
