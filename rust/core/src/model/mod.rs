//! The models. Each checks its parameters and cuts its pairs into blocks.

mod bipartite_chung_lu;
mod block_model;
mod chung_lu;
mod dot_product;
mod input;
mod kronecker;
mod labels;
mod uniform;
mod variant;
mod weighted;

pub use bipartite_chung_lu::BipartiteChungLu;
pub use block_model::{BlockModel, BlockOptions};
pub use chung_lu::ChungLu;
pub use dot_product::DotProduct;
pub use input::{MAX_VERTICES, Matrix, Mixing, Sides};
pub use kronecker::Kronecker;
pub use uniform::{Gnm, Gnp};
pub use variant::Variant;

use crate::block::{Pairs, Reduction, survey};
use crate::error::{Error, Result};

/// A law on the graphs with vertices 0..n. A [`Sampler`](crate::Sampler) draws from it.
///
/// Only this crate implements it.
pub trait Model: Reduction {
    /// The number of vertices.
    fn n(&self) -> u64;

    /// Whether the graph is directed, and whether it may have loops.
    fn pairs(&self) -> Pairs;

    /// Each vertex's community in a [`BlockModel`], or its side, 0 or 1, in a bipartite model.
    /// Other models have none.
    fn labels(&self) -> Result<Option<Vec<u32>>> {
        Ok(None)
    }

    /// The probability that (`u`, `v`) is an edge, rounded to a double.
    fn edge_probability(&self, u: u64, v: u64) -> Result<f64> {
        for (name, vertex) in [("u", u), ("v", v)] {
            if vertex >= self.n() {
                return Err(Error::invalid(
                    name,
                    format!("be a vertex, below {}", self.n()),
                    vertex,
                ));
            }
        }
        let Pairs { directed, loops } = self.pairs();
        let pair = if directed { [u, v] } else { [u.min(v), u.max(v)] };
        Ok(if u == v && !loops { 0.0 } else { self.chance(pair).to_f64() })
    }

    /// The mean number of edges, in time near-linear in the size of the parameters. A
    /// degree-corrected [`BlockModel`] adds up to a step per community for each vertex with capped
    /// pairs.
    ///
    /// It is exact up to rounding unless the model has more than 2^22 pairs and is a
    /// [`Maxent`](Variant::Maxent) or [`Poisson`](Variant::Poisson) model with weights, a
    /// [`DotProduct`] that may clamp some pair, a [`Kronecker`] of either kind with many distinct
    /// entries in its initiator, or a degree-corrected [`BlockModel`] whose stored entries take the
    /// place of nearly all its background. Then it is an estimate from 2^22 fixed pairs, spread in
    /// proportion to a bound on their probability.
    fn expected_edges(&self) -> Result<f64> {
        survey::expected_edges(self)
    }
}

#[cfg(test)]
mod tests;
