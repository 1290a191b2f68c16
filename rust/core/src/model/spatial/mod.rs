//! Graphs on points, whose probabilities fall with distance.
//!
//! The vertices are sorted into a tree of boxes (`order`, `sort`, `tree`). Pairs of its nodes
//! become rectangles, each under an envelope (`cut`, `envelope`), which are pooled into blocks. A
//! candidate is judged by the first of three steps that can tell: a vector filter (`sieve`, or
//! `grid` or `threshold` if every probability is 0 or 1), doubles with an error bound, and exact
//! arithmetic (both in `law`).

mod blocks;
mod candidates;
mod cut;
mod envelope;
mod expectation;
mod grid;
mod law;
mod options;
mod order;
mod points;
mod scratch;
mod sieve;
mod sort;
mod space;
mod threshold;

mod tree;

use blocks::SpatialBlocks;
pub use options::{Decay, Metric, SpatialOptions};
use points::Points;

use super::analysis::expectation::Expectation;
use super::{Geometry, Matrix, Model, labels};
use crate::block::{Block, Chance, Pair, Pairs, Reduction, Sieve, Sifted};
use crate::distribution::Cells;
use crate::error::{Error, Result};
use crate::kernel::Kernel;
use crate::number::Estimate;
use crate::system::floats::with_default_floats;

/// Each pair of points is an edge independently, with a probability that falls with their distance.
///
/// [`SpatialOptions`] gives the formula, which covers random geometric and Waxman graphs, GIRGs and
/// hyperbolic graphs. Vertex u is row u of the positions. The law is exact, given the positions.
///
/// In a fixed dimension the cost is about linear in vertices plus edges. Its constant grows quickly
/// with the dimension: see [`examines_most_pairs`](Self::examines_most_pairs). Under a power decay
/// it also grows with the number of octaves over which the weights are evenly spread.
///
/// Its [expected degrees](Model::expected_degrees) have nine digits if it has up to 2^22 pairs, or
/// if every probability is 0 or 1 and the mean degree is up to about 50. Otherwise they come from
/// 256 fixed pairs for each vertex, and are within about 5% at a typical one.
///
/// ```
/// use exactgraph::{Matrix, Pairs, Sampler, Spatial, SpatialOptions};
///
/// let positions = Matrix::from([[0.0, 0.0], [3.0, 4.0], [9.0, 0.0]]);
/// let options = SpatialOptions { radius: Some(5.0), ..SpatialOptions::default() };
/// let model = Spatial::new(positions, options, Pairs::UNDIRECTED)?;
/// let edges = Sampler::new(&model, 1).collect::<u32>()?;
/// assert_eq!(edges, [[0, 1]]);
/// assert_eq!(model.distances(&edges)?, [5.0]);
/// # Ok::<(), exactgraph::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Spatial(SpatialBlocks);

impl Spatial {
    /// The model of some finite `positions`, a row for each vertex, with all weights 1.
    pub fn new(positions: Matrix, options: SpatialOptions, pairs: Pairs) -> Result<Self> {
        Self::weighted(positions, None, None, options, pairs)
    }

    /// The model with finite, non-negative `weights`, which are 1 if there are none.
    ///
    /// The target of an arc has its entry of `in_weights`, or of `weights` if there are none.
    pub fn weighted(
        positions: Matrix,
        weights: Option<Vec<f64>>,
        in_weights: Option<Vec<f64>>,
        options: SpatialOptions,
        pairs: Pairs,
    ) -> Result<Self> {
        if in_weights.is_some() && !pairs.directed {
            return Err(Error::invalid(
                "in_weights",
                "go with a directed graph",
                "an undirected one",
            ));
        }
        with_default_floats(|| {
            let points = Points::new(positions, None, [weights, in_weights])?;
            SpatialBlocks::new(points, options, pairs).map(Self)
        })
    }

    /// The positions as they were given, row by row.
    pub fn positions(&self) -> &[f64] {
        self.0.points.side(0).positions.entries()
    }

    /// The weights, if any were given.
    pub fn weights(&self) -> Option<&[f64]> {
        self.0.points.side(0).weights
    }
}

/// A [`Spatial`] model whose edges join two sets of points.
///
/// Vertex u < n1 is row u of the first positions, and vertex n1 + j is row j of the second. Two sets
/// that are just out of each other's range can cost far more than their edges.
///
/// ```
/// use exactgraph::{BipartiteSpatial, Decay, Model, SpatialOptions};
///
/// let decay = Some(Decay::Power { exponent: 2.0 });
/// let options = SpatialOptions { decay, ..SpatialOptions::default() };
/// let positions = [[[0.0], [1.0]].into(), [[4.0]].into()];
/// let model = BipartiteSpatial::new(positions, [None, Some(vec![2.0])], options)?;
/// assert_eq!(model.edge_probability(0, 2)?, 0.125);
/// # Ok::<(), exactgraph::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BipartiteSpatial(SpatialBlocks);

impl BipartiteSpatial {
    /// The model of each side's finite positions, of the same dimension, and its finite,
    /// non-negative weights, which are 1 if there are none.
    pub fn new(
        [positions1, positions2]: [Matrix; 2],
        weights: [Option<Vec<f64>>; 2],
        options: SpatialOptions,
    ) -> Result<Self> {
        with_default_floats(|| {
            let points = Points::new(positions1, Some(positions2), weights)?;
            SpatialBlocks::new(points, options, Pairs::UNDIRECTED).map(Self)
        })
    }
}

/// All that the two models share.
macro_rules! spatial_model {
    ($model:ty) => {
        impl $model {
            /// The number of coordinates of a point.
            pub fn dim(&self) -> usize {
                self.0.points.dim()
            }

            /// The options as they were given.
            pub fn options(&self) -> &SpatialOptions {
                &self.0.law.options
            }

            /// The coordinates that were given for `vertex`, if it is one.
            pub fn position(&self, vertex: u64) -> Option<&[f64]> {
                self.0.points.position(vertex)
            }

            /// The length of each of `edges`, within D + 4 roundings in D dimensions.
            pub fn distances<V: Copy + Into<u64>>(&self, edges: &[[V; 2]]) -> Result<Vec<f64>> {
                self.0.distances(edges.len(), &|edge| edges[edge].map(Into::into))
            }

            /// The probability, to about ten digits, of a pair at `distance` whose weights have
            /// this product. It is NaN if either is negative or NaN.
            pub fn probability_at(&self, distance: f64, weight_product: f64) -> f64 {
                with_default_floats(|| Ok(self.0.law.probability_at(distance, weight_product)))
                    .unwrap_or(f64::NAN)
            }

            /// The mean number of pairs that a draw examines, to which its time is proportional.
            pub fn candidates(&self) -> f64 {
                self.0.candidates()
            }

            /// Whether a draw will be slow for its edges, as happens in many dimensions: it
            /// examines over 10^8 pairs, over a quarter of all, and over 100 for each edge.
            pub fn examines_most_pairs(&self) -> Result<bool> {
                with_default_floats(|| self.0.examines_most_pairs())
            }
        }

        impl Model for $model {
            fn n(&self) -> u64 {
                self.0.points.n()
            }

            fn pairs(&self) -> Pairs {
                self.0.pairs
            }

            fn first_side(&self) -> Option<u64> {
                self.0.points.is_bipartite().then(|| self.0.points.side(1).first as u64)
            }

            fn labels(&self) -> Result<Option<Vec<u32>>> {
                self.first_side().map(|n1| labels::of_ranges(&[0, n1, self.n()])).transpose()
            }

            /// The result has nine digits for up to 2^22 pairs. It also has if every probability is
            /// 0 or 1, unless a draw examines over 2^23 pairs and 256 more for each vertex.
            /// Otherwise it is an estimate from 2^23 fixed pairs, usually within 0.1%.
            fn expected_edges(&self) -> Result<f64> {
                with_default_floats(|| self.0.expected_edges())
            }

            fn geometry(&self) -> Option<Geometry<'_>> {
                Some(self.into())
            }

            fn expectation(&self) -> Expectation<'_> {
                Expectation::new(&self.0)
            }

            fn quick_probabilities(&self, pairs: &[Pair], values: &mut [f64]) {
                for (value, &pair) in
                    values.iter_mut().zip(pairs).filter(|_| self.0.law.is_threshold)
                {
                    *value = self.0.estimate_one(pair).value;
                }
            }

            fn arrays(&self) -> Vec<(&'static str, &[u8])> {
                self.0.points.arrays()
            }
        }

        impl Reduction for $model {
            fn block_count(&self) -> usize {
                self.0.block_count()
            }

            fn block(&self, index: usize) -> Block<'_> {
                self.0.block(index)
            }

            fn place(
                &self,
                kernel: Kernel,
                block: usize,
                start: u128,
                cells: Cells,
                pairs: &mut [Pair],
            ) -> usize {
                self.0.place(kernel, block, start, cells, pairs)
            }

            fn sift(&self, block: usize, sieve: Sieve, pairs: &mut [Pair]) -> Option<Sifted> {
                self.0.sift(block, sieve, pairs)
            }

            fn chance(&self, pair: Pair) -> Chance {
                self.0.chance(pair)
            }

            fn estimate(&self, kernel: Kernel, pairs: &[Pair], estimates: &mut [Estimate]) {
                self.0.estimate(kernel, pairs, estimates);
            }
        }
    };
}

spatial_model!(Spatial);
spatial_model!(BipartiteSpatial);

#[cfg(test)]
mod tests;
