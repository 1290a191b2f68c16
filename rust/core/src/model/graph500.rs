//! The graph of the Graph500 benchmark.

use dashu_int::UBig;
use dashu_ratio::RBig;

use super::{Kronecker, Model, Shuffled, Variant};
use crate::block::Pairs;
use crate::error::{Error, Result};
use crate::number::rational::{Exact, Rational};

/// R-MAT's chances for the four quadrants.
const INITIATOR: [[f64; 2]; 2] = [[0.57, 0.19], [0.19, 0.05]];

/// The simple, undirected, shuffled graph that Graph500's R-MAT leaves on 2^`scale` vertices.
///
/// R-MAT drops M = `edge_factor`·2^`scale` balls. Let their number be Poisson with that mean, and
/// remove loops and duplicates: then each pair is an edge with probability 1 − exp(−2·M·K\[u, v\]),
/// independently. That is a [`Kronecker`] model, so it streams and shards. It is not Graph500's
/// list of M tuples. The benchmark's `edge_factor` is 16.
///
/// ```
/// use exactgraph::{Model, Sampler, graph500};
///
/// assert_eq!(graph500(22, 16)?.expected_edges()?.round(), 64_154_280.0);
/// let edges = Sampler::new(&graph500(10, 16)?, 1).collect::<u32>()?;
/// assert_eq!((edges.len(), edges[0]), (10_543, [659, 708]));
/// # Ok::<(), exactgraph::Error>(())
/// ```
pub fn graph500(scale: u64, edge_factor: impl Exact) -> Result<Shuffled> {
    if scale > 62 {
        return Err(Error::invalid("scale", "be at most 62, as n = 2^scale is below 2^63", scale));
    }
    let edge_factor = edge_factor.to_rational("edge_factor")?.0;
    if edge_factor < RBig::ZERO {
        return Err(Error::invalid("edge_factor", "be at least 0", Rational(edge_factor)));
    }
    // A ball may fall on either side of the diagonal.
    let twice_the_balls = Rational(edge_factor * UBig::from(2u64 << scale));
    let model = Kronecker::new(INITIATOR.into(), scale, twice_the_balls, Pairs::UNDIRECTED)?;
    Ok(model.with_variant(Variant::Poisson).shuffled(0))
}
