//! The models. Each checks its parameters and cuts its pairs into blocks.

mod analysis;
mod bipartite_chung_lu;
mod block_model;
mod chung_lu;
mod custom;
mod derived;
mod dot_product;
mod doubles;
mod geometry;
mod graph500;
mod inhomogeneous;
mod input;
mod kronecker;
mod labels;
mod point_sets;
mod spatial;
mod uniform;
mod variant;
mod weighted;

use std::sync::Arc;

pub use analysis::degrees::{Degrees, Shortfall};
use analysis::expectation::{self, Expectation, Survey};
pub use analysis::expectation::{DegreeLaw, Density, Direction, VertexKind};
pub use analysis::fit::BlockFit;
use analysis::probabilities::{self, checked_pair};
pub use bipartite_chung_lu::BipartiteChungLu;
pub use block_model::{BlockModel, BlockOptions};
pub use chung_lu::ChungLu;
pub use custom::{Custom, PairModel, check_model};
pub use derived::{Shuffled, WithEdgeWeights};
pub use dot_product::DotProduct;
pub use geometry::Geometry;
pub use graph500::graph500;
pub use inhomogeneous::Inhomogeneous;
pub use input::{MAX_VERTICES, Matrix, Mixing, Sides};
pub use kronecker::Kronecker;
pub use point_sets::{geometric, girg, globe, hyperbolic};
pub use spatial::{BipartiteSpatial, Decay, Metric, Spatial, SpatialOptions};
pub use uniform::{Gnm, Gnp};
pub use variant::Variant;

use crate::block::{Pair, Pairs, Reduction};
use crate::distribution::edge_weight::EdgeWeightLaw;
use crate::error::Result;
use crate::kernel::Kernel;
use crate::system::floats::with_default_floats;

/// A law on the graphs with vertices 0..n. A [`Sampler`](crate::Sampler) draws from it.
///
/// Only this crate implements it. For a model of your own, implement [`PairModel`].
pub trait Model: Reduction {
    /// The number of vertices.
    fn n(&self) -> u64;

    /// Whether the graph is directed, and whether it may have loops.
    fn pairs(&self) -> Pairs;

    /// If the model is bipartite, its n1: each edge has u < n1 ≤ v.
    fn first_side(&self) -> Option<u64> {
        None
    }

    /// The law of the edge weights, if the edges have any.
    fn edge_weight_law(&self) -> Option<EdgeWeightLaw> {
        None
    }

    /// Each vertex's community in a [`BlockModel`], or its side, 0 or 1, in a bipartite model.
    /// Other models have none.
    fn labels(&self) -> Result<Option<Vec<u32>>> {
        Ok(None)
    }

    /// The positions of the vertices and the lengths of edges, if the model is spatial.
    fn geometry(&self) -> Option<Geometry<'_>> {
        None
    }

    /// The probability that (`u`, `v`) is an edge, rounded to a double.
    fn edge_probability(&self, u: u64, v: u64) -> Result<f64> {
        let Some(pair) = checked_pair(self.n(), self.pairs(), [u, v])? else { return Ok(0.0) };
        let p = with_default_floats(|| Ok(self.chance(pair).to_f64()))?;
        self.check_faults().map(|()| p)
    }

    /// [`edge_probability`](Self::edge_probability) of each of `pairs`: the same doubles, but
    /// faster.
    fn edge_probabilities(&self, pairs: &[[u64; 2]]) -> Result<Vec<f64>> {
        probabilities::of_pairs(self, pairs)
    }

    /// The mean number of edges, in time near-linear in the size of the parameters. A
    /// degree-corrected [`BlockModel`] adds up to a step per community for each vertex with capped
    /// pairs.
    ///
    /// It has nine digits or more, unless the model has more than 2^22 pairs and is a
    /// [`Maxent`](Variant::Maxent) or [`Poisson`](Variant::Poisson) model with over 2^20 weights, a
    /// [`DotProduct`] that may clamp some pair, a [`Kronecker`] with many distinct entries in its
    /// initiator, or a degree-corrected [`BlockModel`] whose stored entries take the place of
    /// nearly all its background. Then it may be an estimate from 2^22 fixed pairs, spread in
    /// proportion to a bound on their probability. A [`Spatial`] or [`BipartiteSpatial`]
    /// model of so many pairs is estimated in the same way, usually within 0.1%.
    fn expected_edges(&self) -> Result<f64> {
        Survey(self).edges()
    }

    /// The mean of each vertex's degree, in time near-linear in n and the size of the parameters.
    ///
    /// Each is within about 1e-9 of max(1, itself), with these exceptions. A [`Kronecker`] whose rows
    /// have over a thousand distinct entries is within about 1e-4. A
    /// [`DotProduct`] that has more than 2^22 pairs and may clamp some is estimated from 128 fixed
    /// pairs per vertex, to about 10% at a typical one. So is a large [`Spatial`] or
    /// [`BipartiteSpatial`] model, from 256 and to about 5%.
    fn expected_degrees(&self, direction: Direction) -> Result<Vec<f64>> {
        with_default_floats(|| expectation::degrees(self, direction))
    }

    /// The laws of the degrees, or of the out-degrees and in-degrees, for a histogram. Models
    /// without a weight, vector or label for each vertex need no time or memory per vertex.
    fn degree_laws(&self) -> Result<Sides<DegreeLaw>> {
        with_default_floats(|| expectation::degree_laws(self))
    }

    /// The expected adjacency matrix in fewer than 2·`bins` rows, accurate enough for a plot, for
    /// any n. `bins` is from 1 to 1024.
    fn expected_density(&self, bins: usize) -> Result<Density> {
        with_default_floats(|| expectation::density(self, bins))
    }

    /// This model with its vertices renumbered by the permutation that `key` selects.
    fn shuffled(self, key: u128) -> Shuffled
    where
        Self: Sized + 'static,
    {
        Shuffled::new(Arc::new(self), key)
    }

    /// This model with an independent weight on each edge, in place of any that they had.
    fn with_edge_weights(self, law: EdgeWeightLaw) -> WithEdgeWeights
    where
        Self: Sized + 'static,
    {
        WithEdgeWeights::new(Arc::new(self), law)
    }

    /// How expected degrees and density are computed. The default evaluates pairs in each block;
    /// override it with a closed form.
    #[doc(hidden)]
    fn expectation(&self) -> Expectation<'_> {
        Expectation::new(Survey(self))
    }

    /// A fast path for `edge_probabilities`. `values` starts as NaN. For each pair where the model
    /// can cheaply get exactly `chance(pair).to_f64()`, it writes that. Values for forbidden loops
    /// are ignored.
    #[doc(hidden)]
    fn quick_probabilities(&self, _pairs: &[Pair], _values: &mut [f64]) {}

    /// Fails once a [`Custom`] model's code has broken its contract. The pipeline's inner calls
    /// cannot fail, so this is called before their results are used.
    #[doc(hidden)]
    fn check_faults(&self) -> Result<()> {
        Ok(())
    }

    /// The name and bytes of each array parameter, so that a binding need keep no copy.
    #[doc(hidden)]
    fn arrays(&self) -> Vec<(&'static str, &[u8])> {
        Vec::new()
    }

    /// Maps `pairs` from the blocks' vertex numbers to the graph's. They differ only in a
    /// [`Shuffled`] model.
    #[doc(hidden)]
    fn rename(&self, _kernel: Kernel, _pairs: &mut [Pair]) {}
}

#[cfg(test)]
mod tests;
