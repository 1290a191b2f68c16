//! The GAP benchmark suite's formats: edge lists, and serialised graphs.
//!
//! A serialised graph is little-endian. It has a byte that is 1 if it is directed, the number of
//! entries and of vertices in 64 bits each, and then its rows: n + 1 offsets of 64 bits, and each
//! entry's column and any weight in 32 bits. A directed graph's transpose follows.

use std::sync::atomic::{AtomicU64, Ordering};

use super::edge_list::TXT;
use super::{IdRule, Out, Sizes, Spec, Writer, beyond_int32};
use crate::cast::{index, low_u32};
use crate::error::Result;
use crate::model::Model;
use crate::sink::sort::{Adjacency, Slab, Sorter};
use crate::sorted::{DEALING, Output, Progress, Sorted, Sorting, step};

/// The fraction of the work that is done once the offsets are written.
const OFFSETS: f64 = DEALING + 0.05;

pub(super) const EL: Spec = Spec {
    name: "el",
    endings: &["el"],
    compressible: false,
    weighted: Some(false),
    ids: IdRule::Int32,
    warning: |model, _| {
        let limit = beyond_int32(model, i32::MIN)?;
        Some(format!(
            "GAP will misread this file without an error: as it is built by default, it {limit}"
        ))
    },
    ..TXT
};

pub(super) const WEL: Spec = Spec { name: "wel", endings: &["wel"], weighted: Some(true), ..EL };

pub(super) const SG: Spec = Spec {
    name: "sg",
    endings: &["sg"],
    ids: IdRule::Rows,
    refusal: |model| beyond_int32(model, i32::MIN),
    warning: loops_warning,
    size,
    sorting: Some(sorting),
    write,
    ..EL
};

pub(super) const WSG: Spec = Spec { name: "wsg", endings: &["wsg"], weighted: Some(true), ..SG };

fn loops_warning(model: &dyn Model, _: Option<u64>) -> Option<String> {
    let text = "the model has loops, which GAP removes from an edge list but not from a serialised \
                graph; its triangle count, for one, is then wrong";
    model.pairs().loops.then(|| text.into())
}

/// The file's size. Each edge is stored twice: at both of its ends, or in the matrix and in its
/// transpose.
fn size(sizes: &Sizes) -> f64 {
    let offsets = 8.0 * (sizes.n + 1.0) * if sizes.directed { 2.0 } else { 1.0 };
    17.0 + offsets + 2.0 * sizes.edges * if sizes.weight_width > 0.0 { 8.0 } else { 4.0 }
}

fn sorting<'a>(writer: &'a Writer) -> Sorting<'a> {
    let entry_bytes = if writer.model().edge_weight_law().is_some() { 8.0 } else { 4.0 };
    Sorting::new(&writer.sampler, Output { entry_bytes, every_row: true }, &writer.budget)
}

/// The transpose is drawn anew, so that only one matrix is held at a time.
fn write(writer: &Writer, out: &mut Out, progress: Progress) -> Result<u64> {
    let (model, directed) = (writer.model(), writer.model().pairs().directed);
    let sorting = sorting(writer);
    let (entries, loops) = {
        let progress = &mut step(progress, 0.0, if directed { 0.5 } else { 1.0 });
        let sorted = sorting.run(&mut step(progress, 0.0, DEALING))?;
        out.write(
            &[&[u8::from(directed)], &sorted.len().to_le_bytes()[..], &model.n().to_le_bytes()]
                .concat(),
        )?;
        (sorted.len(), write_rows(&sorted, model, out, progress)?)
    };
    if !directed {
        return Ok((entries + loops) / 2);
    }
    let progress = &mut step(progress, 0.5, 1.0);
    let transpose = Sorting { adjacency: Adjacency::Incoming, ..sorting };
    let sorted = transpose.run(&mut step(progress, 0.0, DEALING))?;
    write_rows(&sorted, model, out, progress).map(|_| entries)
}

/// The rows that end in one slab.
#[derive(Default)]
struct Rows {
    lengths: Vec<usize>,
    ends: Vec<[u8; 8]>,
}

/// Writes the offsets and then the entries, and returns the number of loops.
fn write_rows(
    sorted: &Sorted,
    model: &dyn Model,
    out: &mut Out,
    progress: Progress,
) -> Result<u64> {
    let packing = &sorted.packing;
    let offsets = |sorter: &mut Sorter, slab: &Slab, before: u64, rows: &mut Rows| {
        rows.lengths.clear();
        rows.lengths.resize(index(slab.row_count()), 0);
        if slab.row_count() > 1 {
            sorter.scan(slab, packing, &mut |entries| {
                entries.count_rows(slab.rows.start, &mut rows.lengths);
                Ok(())
            })?;
        } else {
            rows.lengths.fill(slab.len);
        }
        rows.ends.clear();
        rows.ends.extend(rows.lengths.iter().scan(before, |end, &length| {
            *end += length as u64;
            Some(end.to_le_bytes())
        }));
        Ok(())
    };
    out.write(&0u64.to_le_bytes())?;
    let write = |rows: &mut Rows| out.write(rows.ends.as_flattened());
    sorted.for_each(offsets, write, &mut step(progress, DEALING, OFFSETS))?;

    let (weighted, loops) = (model.edge_weight_law().is_some(), AtomicU64::new(0));
    let encode = |sorter: &mut Sorter, slab: &Slab, _, words: &mut Vec<u32>| {
        let (entries, word) = (sorter.sort(slab, packing)?, |bits| low_u32(bits).to_le());
        words.resize(slab.len << u32::from(weighted), 0);
        if weighted {
            entries
                .unpack(words.as_chunks_mut().0, |entry| [word(entry.column), word(entry.weight)]);
        } else {
            entries.unpack(words, |entry| word(entry.column));
        }
        if model.pairs().loops {
            let mut own = 0;
            entries.for_each(|entry| own += u64::from(entry.row == entry.column));
            loops.fetch_add(own, Ordering::Relaxed);
        }
        Ok(())
    };
    let write = |words: &mut Vec<u32>| out.write(bytemuck::cast_slice(words));
    sorted.for_each(encode, write, &mut step(progress, OFFSETS, 1.0))?;
    Ok(loops.into_inner())
}
