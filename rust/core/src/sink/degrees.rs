//! The degrees of an edge array.

use super::Vertex;
use crate::cast::index;
use crate::error::{Error, Result};
use crate::system::{interrupt, memory};

/// How many `edges` each of `n` vertices is the first end of, the second end of, or either,
/// according to `ends`. With both ends a loop counts twice.
///
/// ```
/// let edges = [[0u32, 1], [0, 2]];
/// assert_eq!(exactgraph::degrees(3, &edges, [true, true])?, [2, 1, 1]);
/// assert_eq!(exactgraph::degrees(3, &edges, [false, true])?, [0, 1, 1]);
/// # Ok::<(), exactgraph::Error>(())
/// ```
pub fn degrees<V: Vertex>(n: u64, edges: &[[V; 2]], ends: [bool; 2]) -> Result<Vec<u64>> {
    let what = format!("the degrees of {n} vertices");
    memory::check_memory(&what, 8.0 * n as f64)?;
    let mut degrees = memory::zeroed(index(n), &what)?;
    for edges in edges.chunks(1 << 16) {
        interrupt::check()?;
        for edge in edges {
            for vertex in (0..2).filter(|&end| ends[end]).map(|end| edge[end].get()) {
                if vertex >= n {
                    let requirement = format!("hold vertices below n = {n}");
                    return Err(Error::invalid("edges", requirement, vertex.cast_signed()));
                }
                degrees[index(vertex)] += 1;
            }
        }
    }
    Ok(degrees)
}
