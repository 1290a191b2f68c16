//! Graphs with given expected degrees.

use super::analysis::degrees;
use super::analysis::expectation::{self, Expectation, Product};
use super::analysis::probabilities::round_products;
use super::input::{Scale, Sides, check_weights};
use super::weighted::{Bound, Side, Weighed, WeightedBlocks, estimate_products};
use super::{Model, Variant};
use crate::block::{Block, Chance, Pair, Pairs, Reduction, Sieve, Sifted};
use crate::cast::index;
use crate::distribution::Cells;
use crate::error::Result;
use crate::kernel::Kernel;
use crate::number::Estimate;
use crate::number::rational::{Exact, ratio};
use crate::system::floats::with_default_floats;

/// Each pair is an edge independently, with a probability that grows with q = scale·w_u·w_v.
///
/// Vertex u is entry u of the weights. The cost is linear in vertices plus edges, however widely
/// the weights range. [`DotProduct`](super::DotProduct) generalises it to vectors, and
/// [`BlockModel::degree_corrected`](super::BlockModel::degree_corrected) to communities.
///
/// ```
/// use exactgraph::{ChungLu, Model, Sides, Variant};
///
/// let degrees = Sides::Undirected(vec![10.0; 1000]);
/// let model = ChungLu::from_degrees(degrees, Variant::Capped, false)?;
/// assert_eq!(model.expected_edges()?.round(), 4995.0);
/// # Ok::<(), exactgraph::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ChungLu {
    weights: Sides<Vec<f64>>,
    scale: Scale,
    variant: Variant,
    blocks: WeightedBlocks<Weighed>,
}

impl ChungLu {
    /// The model of some finite, non-negative `weights`. With `loops`, (u, u) is a pair like any
    /// other.
    pub fn new(
        weights: Sides<Vec<f64>>,
        scale: impl Exact,
        variant: Variant,
        loops: bool,
    ) -> Result<Self> {
        with_default_floats(|| {
            let scale = Scale::new(&scale)?;
            let n = weights.both()[0].len();
            let sides = weights.try_map(|number, side| {
                check_weights(["weights", "in_weights"][number], side, n as u64)?;
                Side::of_weights(side)
            })?;
            let bound = Bound { scale: scale.rounded, link: variant.link(), attained: true };
            Ok(Self { blocks: WeightedBlocks::new(sides, loops, bound)?, weights, scale, variant })
        })
    }

    /// The model whose weights are `degrees`, with scale 1 / the exact sum of the (out-)degrees.
    ///
    /// Expected degrees match them only if in- and out-degrees have one sum and no pair is capped.
    /// [`Degrees`](super::Degrees) checks both, and [`fit`](Self::fit) matches them.
    pub fn from_degrees(degrees: Sides<Vec<f64>>, variant: Variant, loops: bool) -> Result<Self> {
        let scale = degrees::scale("degrees", degrees.both()[0])?;
        Self::new(degrees, scale, variant, loops)
    }
}

impl Model for ChungLu {
    fn n(&self) -> u64 {
        self.weights.both()[0].len() as u64
    }

    fn pairs(&self) -> Pairs {
        self.blocks.pairs()
    }

    fn quick_probabilities(&self, pairs: &[Pair], values: &mut [f64]) {
        let [sources, targets] = self.weights.slices();
        let factors = |[u, v]: Pair| [sources[index(u)], targets[index(v)]];
        round_products(self.variant, &self.scale.exact, factors, pairs, values);
    }

    fn expected_edges(&self) -> Result<f64> {
        with_default_floats(|| match self.variant {
            Variant::Capped => self.blocks.expected_edges(self.weights.slices()),
            Variant::Maxent | Variant::Poisson => expectation::edges(self),
        })
    }

    fn expectation(&self) -> Expectation<'_> {
        let weights = self.weights.slices();
        Expectation::new(Product::chung_lu(weights, self.scale.rounded, self.variant, self.pairs()))
    }

    fn arrays(&self) -> Vec<(&'static str, &[u8])> {
        self.weights.named(["weights", "in_weights"], Vec::as_slice)
    }
}

impl Reduction for ChungLu {
    fn block_count(&self) -> usize {
        self.blocks.count()
    }

    fn block(&self, index: usize) -> Block<'_> {
        self.blocks.block(index)
    }

    fn place(
        &self,
        kernel: Kernel,
        block: usize,
        start: u128,
        cells: Cells,
        pairs: &mut [Pair],
    ) -> usize {
        self.blocks.place(kernel, block, start, cells, pairs)
    }

    fn sift(&self, block: usize, sieve: Sieve, pairs: &mut [Pair]) -> Option<Sifted> {
        self.blocks.sift(self.variant, block, sieve, pairs)
    }

    fn chance(&self, [u, v]: Pair) -> Chance {
        let [sources, targets] = self.weights.both();
        let q = &self.scale.exact * ratio(sources[index(u)]) * ratio(targets[index(v)]);
        self.variant.chance(q)
    }

    fn estimate(&self, kernel: Kernel, pairs: &[Pair], estimates: &mut [Estimate]) {
        let [sources, targets] = self.weights.slices();
        let factors = |[u, v]: Pair| [sources[index(u)], targets[index(v)], 1.0];
        estimate_products(kernel, self.variant, self.scale.rounded, factors, pairs, estimates);
    }
}
