//! Edges that are a matrix's entries in sorted order, as those of a directed G(n,p) are. They only
//! need to be copied.

use super::{Csr, Shape};
use crate::cast::index;
use crate::error::Result;
use crate::sink::{EdgeWeight, Vertex};
use crate::system::{interrupt, memory};

const WHAT: &str = "the sorted rows";

/// Whether `edges` are sorted, and each gives one entry.
pub(super) fn are_the_entries<V: Vertex>(shape: Shape, edges: &[[V; 2]]) -> Result<bool> {
    let key = |&[u, v]: &[V; 2]| u128::from(u.get()) << 64 | u128::from(v.get());
    if !shape.lists_edges_by_source() {
        return Ok(false);
    }
    for (number, two) in edges.windows(2).enumerate() {
        interrupt::check_at(number)?;
        if key(&two[0]) > key(&two[1]) {
            return Ok(false);
        }
    }
    Ok(true)
}

impl<I: Vertex, W: EdgeWeight> Csr<I, W> {
    /// The matrix of `edges` for which [`are_the_entries`] holds.
    pub(super) fn copied<V: Vertex>(shape: Shape, edges: &[[V; 2]], weights: &[W]) -> Result<Self> {
        I::check_holds(shape.columns)?;
        shape.check_fits(size_of::<I>() + size_of::<W>())?;
        let mut indptr: Vec<usize> = memory::zeroed(index(shape.rows) + 1, WHAT)?;
        let mut indices = memory::zeroed(edges.len(), WHAT)?;
        for (number, (entry, edge)) in indices.iter_mut().zip(edges).enumerate() {
            interrupt::check_at(number)?;
            let [row, column] = shape.place(edge.map(V::get));
            if !shape.holds([row, column]) {
                return Err(shape.refusal(edge.map(V::get)));
            }
            (indptr[index(row) + 1], *entry) = (number + 1, I::of(column));
        }
        // An empty row ends where the one before it does.
        indptr.iter_mut().fold(0, |before, end| {
            *end = before.max(*end);
            *end
        });
        let mut bits = memory::zeroed(edges.len(), WHAT)?;
        bits.copy_from_slice(W::as_bits(weights));
        Ok(Self { indptr, indices, edge_weights: W::of_bits(bits) })
    }
}
