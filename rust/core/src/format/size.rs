//! The quantities from which a file's size is estimated.

use super::Writer;
use crate::error::Result;

/// A width is the mean bytes of a number as text, with its separator.
pub(super) struct Sizes {
    pub(super) n: f64,
    /// The mean number of edges, or of a part's entries.
    pub(super) edges: f64,
    pub(super) directed: bool,
    pub(super) vertex_width: f64,
    /// It is 0 if there are no edge weights.
    pub(super) weight_width: f64,
    /// The bytes of a vertex in an array.
    pub(super) vertex_bytes: f64,
}

impl Sizes {
    pub(super) fn new(writer: &Writer) -> Result<Self> {
        let (model, edges) = (writer.model(), writer.sampler.mean_edges()?);
        let (n, directed) = (model.n(), model.pairs().directed);
        let share = writer.part.as_ref().map_or(1.0, |part| {
            let rows = part.vertices(n);
            (rows.end - rows.start) as f64 / n.max(1) as f64 * if directed { 1.0 } else { 2.0 }
        });
        let numbers = || width(0, n.cast_signed() - 1);
        let weight_width = model.edge_weight_law().map_or(0.0, |law| match law.integer_range() {
            Some([low, high]) => width(low, high),
            None if law.dtype() == "float32" => 11.0,
            None => 19.3,
        });
        Ok(Self {
            n: n as f64,
            edges: share * edges,
            directed,
            vertex_width: writer.ids.map_or_else(numbers, |ids| 1.0 + ids.mean_length()),
            weight_width,
            vertex_bytes: writer.vertex_type.bytes as f64,
        })
    }

    /// The bytes of a line for each edge.
    pub(super) fn lines(&self) -> f64 {
        self.edges * (2.0 * self.vertex_width + self.weight_width)
    }
}

/// The mean width of the integers from `low` to `high`.
fn width(low: i64, high: i64) -> f64 {
    let (low, end) = (i128::from(low), i128::from(high) + 1);
    let from = |least: i128| (end - low.max(least)).max(0);
    let below = |bound: i128| end - low - from(bound);
    let further_digits: i128 =
        (1..19).map(|i| from(10i128.pow(i)) + below(1 - 10i128.pow(i))).sum();
    2.0 + (further_digits + below(0)) as f64 / (end - low).max(1) as f64
}
