//! NumPy's .npy format, version 1.0: one little-endian array of shape (m, 2).

use super::edge_list::TXT;
use super::{IdRule, Ids, Out, Spec, Writer};
use crate::block::Pair;
use crate::cast::low_u32;
use crate::error::{Error, Result};
use crate::sink::Vertex;
use crate::sorted::{Progress, step};

/// NumPy pads a header so that the first axis can grow without moving the data.
const HEADER_BYTES: u8 = 128;

pub(super) const NPY: Spec = Spec {
    name: "npy",
    endings: &["npy"],
    compressible: false,
    weighted: Some(false),
    ids: IdRule::Integers,
    size: |sizes| f64::from(HEADER_BYTES) + 2.0 * sizes.edges * sizes.vertex_bytes,
    write,
    ..TXT
};

/// The integer type of the array.
#[derive(Clone, Copy)]
pub(super) struct VertexType {
    name: &'static str,
    pub(super) bytes: usize,
    most: u64,
    check_vertices: fn(u64) -> Result<()>,
}

impl VertexType {
    pub(super) fn of<V: Vertex>() -> Self {
        Self { name: V::NAME, bytes: size_of::<V>(), most: V::MAX, check_vertices: V::check_holds }
    }

    /// Fails unless it holds each of `n` vertices, or of their `ids`.
    pub(super) fn check_holds(self, n: u64, ids: Option<&Ids>) -> Result<()> {
        let Some(ends) = ids.and_then(Ids::range) else { return (self.check_vertices)(n) };
        let most = i128::from(self.most);
        let held = if self.is_signed() { -most - 1 } else { 0 }..=most;
        match ends.into_iter().find(|&id| !held.contains(&id.into())) {
            Some(id) => Err(Error::invalid("dtype", format!("hold the id {id}"), self.name)),
            None => Ok(()),
        }
    }

    fn is_signed(self) -> bool {
        self.name.starts_with("int")
    }

    fn header(self, rows: u64) -> Vec<u8> {
        let (kind, bytes) = (if self.is_signed() { 'i' } else { 'u' }, self.bytes);
        let fields = format!(
            "{{'descr': '<{kind}{bytes}', 'fortran_order': False, 'shape': ({rows}, 2), }}"
        );
        let length = HEADER_BYTES - 10;
        let padded = format!("{fields:0$}\n", usize::from(length) - 1);
        [&b"\x93NUMPY\x01\x00"[..], &[length, 0], padded.as_bytes()].concat()
    }
}

/// The header holds the number of edges. It is rewritten at the end if the output can seek, and
/// otherwise the graph is drawn once more beforehand, to count them.
fn write(writer: &Writer, out: &mut Out, progress: Progress) -> Result<u64> {
    let (listing, mut done) = writer.listing(progress)?;
    let rows = if out.can_rewrite() { 0 } else { listing.count(&mut done, progress)? };
    let encode = |pairs: &mut [Pair], _: &_, bytes: &mut Vec<u8>| {
        let vertices = pairs.as_flattened_mut();
        writer.ids.inspect(|ids| ids.rename(vertices));
        if writer.vertex_type.bytes == 4 {
            bytes.extend(vertices.iter().flat_map(|&vertex| low_u32(vertex).to_le_bytes()));
        } else {
            bytes.extend(vertices.iter().flat_map(|vertex| vertex.to_le_bytes()));
        }
    };
    let header = writer.vertex_type.header(rows);
    let count = out.list(&header, &listing, &encode, &mut step(progress, done, 1.0))?;
    out.rewrite(&writer.vertex_type.header(count)).map(|()| count)
}
