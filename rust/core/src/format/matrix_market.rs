//! Matrix Market's coordinate format: a banner, the sizes, and an entry on each line, from 1.

use super::edge_list::TXT;
use super::lines::Lines;
use super::{IdRule, Out, Spec, Writer};
use crate::block::Pair;
use crate::error::Result;
use crate::sorted::{Progress, step};

pub(super) const MTX: Spec =
    Spec { name: "mtx", endings: &["mtx"], first_vertex: 1, ids: IdRule::Rows, write, ..TXT };

/// An undirected graph is the lower triangle of a symmetric matrix. A part has whole rows instead.
fn write(writer: &Writer, out: &mut Out, progress: Progress) -> Result<u64> {
    let (listing, mut done) = writer.listing(progress)?;
    let count = listing.count(&mut done, progress)?;
    let (model, n) = (writer.model(), writer.model().n());
    let field = match model.edge_weight_law() {
        None => "pattern",
        Some(law) if law.integer_range().is_some() => "integer",
        Some(_) => "real",
    };
    let symmetric = !model.pairs().directed && writer.part.is_none();
    let symmetry = if symmetric { "symmetric" } else { "general" };
    let header = format!("%%MatrixMarket matrix coordinate {field} {symmetry}\n{n} {n} {count}\n");

    let lines = Lines::new(model, b' ', None);
    let encode = |pairs: &mut [Pair], weights: &_, text: &mut _| {
        for pair in &mut *pairs {
            let [u, v] = pair.map(|vertex| vertex + 1);
            *pair = if symmetric { [v, u] } else { [u, v] };
        }
        lines.append(pairs, weights, text);
    };
    out.list(header.as_bytes(), &listing, &encode, &mut step(progress, done, 1.0))
}
