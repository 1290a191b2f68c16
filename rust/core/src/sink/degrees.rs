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
    memory::check_memory(&what, 9.0 * n as f64)?;
    let mut degrees = memory::zeroed(index(n), &what)?;
    // Counters of one byte stay in cache far longer. Each carries into its degree when it wraps.
    let mut low: Vec<u8> = memory::zeroed(index(n), &what)?;
    let (skip, step) = match ends {
        [false, false] => return Ok(degrees),
        [first, second] => (usize::from(!first), 1 + usize::from(first != second)),
    };
    for edges in edges.chunks(1 << 16) {
        interrupt::check()?;
        for vertex in edges.as_flattened()[skip..].iter().step_by(step).map(|x| x.get()) {
            let Some(count) = usize::try_from(vertex).ok().and_then(|at| low.get_mut(at)) else {
                let requirement = format!("hold vertices below n = {n}");
                return Err(Error::invalid("edges", requirement, vertex.cast_signed()));
            };
            *count = count.wrapping_add(1);
            if *count == 0 {
                degrees[index(vertex)] += 256;
            }
        }
    }
    degrees.iter_mut().zip(low).for_each(|(degree, low)| *degree += u64::from(low));
    Ok(degrees)
}
