//! Bipartite graphs with given expected degrees.

use super::analysis::degrees;
use super::analysis::expectation::{self, Expectation, Product};
use super::analysis::probabilities::round_products;
use super::input::{Scale, Sides, check_weights};
use super::weighted::{Bound, Side, Weighed, WeightedBlocks, estimate_products};
use super::{Model, Variant, labels};
use crate::block::{Block, Chance, Pair, Pairs, Reduction, Sieve, Sifted};
use crate::cast::index;
use crate::distribution::Cells;
use crate::error::Result;
use crate::kernel::Kernel;
use crate::number::Estimate;
use crate::number::rational::{Exact, ratio};
use crate::system::floats::with_default_floats;

/// Each pair u < n1 ≤ v < n1 + n2 is an edge independently, with a probability that grows with
/// q = scale·w_u·w_v, as in [`ChungLu`](super::ChungLu).
///
/// Vertex u is entry u of the first weights, and vertex n1 + j is entry j of the second. The cost
/// is linear in vertices plus edges, however widely the weights range.
///
/// ```
/// use exactgraph::{BipartiteChungLu, Model, Variant};
///
/// let model = BipartiteChungLu::from_degrees(vec![2.0; 8], vec![4.0; 4], Variant::Capped)?;
/// assert_eq!(model.edge_probability(0, 8)?, 0.5);
/// assert_eq!(model.expected_edges()?, 16.0);
/// # Ok::<(), exactgraph::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BipartiteChungLu {
    weights: [Vec<f64>; 2],
    scale: Scale,
    variant: Variant,
    /// The blocks number each side from 0, and cover every pair across the two sides.
    blocks: WeightedBlocks<Weighed>,
}

impl BipartiteChungLu {
    /// The model of some finite, non-negative weights for each side.
    pub fn new(
        weights1: Vec<f64>,
        weights2: Vec<f64>,
        scale: impl Exact,
        variant: Variant,
    ) -> Result<Self> {
        with_default_floats(|| {
            let scale = Scale::new(&scale)?;
            let side = |name, weights: &[f64]| {
                check_weights(name, weights, weights.len() as u64)?;
                Side::of_weights(weights)
            };
            let sides =
                Sides::new(side("weights1", &weights1)?, Some(side("weights2", &weights2)?));
            let bound = Bound { scale: scale.rounded, link: variant.link(), attained: true };
            let blocks = WeightedBlocks::new(sides, true, bound)?;
            Ok(Self { weights: [weights1, weights2], scale, variant, blocks })
        })
    }

    /// The model whose weights are the degrees, with scale 1 / the exact sum of `degrees1`.
    ///
    /// Expected degrees match them only if both sides have one sum and no pair is capped.
    /// [`Degrees`](super::Degrees) checks both, and [`fit`](Self::fit) matches them.
    pub fn from_degrees(degrees1: Vec<f64>, degrees2: Vec<f64>, variant: Variant) -> Result<Self> {
        let scale = degrees::scale("degrees1", &degrees1)?;
        Self::new(degrees1, degrees2, scale, variant)
    }

    fn n1(&self) -> u64 {
        self.weights[0].len() as u64
    }

    /// The weights of a pair's ends. One on the wrong side has weight 0.
    #[inline(always)]
    fn ends(&self, [u, v]: Pair) -> [f64; 2] {
        let places = [index(u), index(v).wrapping_sub(self.weights[0].len())];
        [0, 1].map(|side| self.weights[side].get(places[side]).copied().unwrap_or(0.0))
    }
}

impl Model for BipartiteChungLu {
    fn n(&self) -> u64 {
        self.n1() + self.weights[1].len() as u64
    }

    fn pairs(&self) -> Pairs {
        Pairs::UNDIRECTED
    }

    fn first_side(&self) -> Option<u64> {
        Some(self.n1())
    }

    fn labels(&self) -> Result<Option<Vec<u32>>> {
        labels::of_ranges(&[0, self.n1(), self.n()]).map(Some)
    }

    fn quick_probabilities(&self, pairs: &[Pair], values: &mut [f64]) {
        round_products(self.variant, &self.scale.exact, |pair| self.ends(pair), pairs, values);
    }

    fn expected_edges(&self) -> Result<f64> {
        with_default_floats(|| match self.variant {
            Variant::Capped => {
                let weights = self.weights.each_ref().map(Vec::as_slice);
                self.blocks.sums(weights)?.across(0, 0, self.scale.rounded)
            }
            Variant::Maxent | Variant::Poisson => expectation::edges(self),
        })
    }

    fn expectation(&self) -> Expectation<'_> {
        let weights = self.weights.each_ref().map(Vec::as_slice);
        Expectation::new(Product::bipartite(weights, self.scale.rounded, self.variant))
    }

    fn arrays(&self) -> Vec<(&'static str, &[u8])> {
        let bytes = self.weights.iter().map(|side| bytemuck::cast_slice(side));
        ["weights1", "weights2"].into_iter().zip(bytes).collect()
    }
}

impl Reduction for BipartiteChungLu {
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
        let (placed, n1) = (self.blocks.place(kernel, block, start, cells, pairs), self.n1());
        pairs[..placed].iter_mut().for_each(|[_, v]| *v += n1);
        placed
    }

    fn sift(&self, block: usize, sieve: Sieve, pairs: &mut [Pair]) -> Option<Sifted> {
        let (sifted, n1) = (self.blocks.sift(self.variant, block, sieve, pairs)?, self.n1());
        pairs[..sifted.kept].iter_mut().for_each(|[_, v]| *v += n1);
        Some(sifted)
    }

    fn chance(&self, pair: Pair) -> Chance {
        let [a, b] = self.ends(pair).map(ratio);
        self.variant.chance(&self.scale.exact * a * b)
    }

    fn estimate(&self, kernel: Kernel, pairs: &[Pair], estimates: &mut [Estimate]) {
        let factors = |pair| {
            let [a, b] = self.ends(pair);
            [a, b, 1.0]
        };
        estimate_products(kernel, self.variant, self.scale.rounded, factors, pairs, estimates);
    }
}
