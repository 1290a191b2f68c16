//! Stochastic block models.

mod communities;
mod corrected;
mod plain;
mod pool;

use std::borrow::Cow;

use communities::Communities;
use corrected::Corrected;
use dashu_ratio::RBig;
use plain::Plain;

use super::analysis::expectation::{self, Expectation, Product, Survey};
use super::analysis::probabilities::round_products;
use super::input::{Domain, Matrix, Mixing, Sides, check_weights};
use super::weighted::estimate_products;
use super::{Model, Variant};
use crate::block::{Block, Chance, Pair, Pairs, Reduction, Sieve, Sifted};
use crate::cast::index;
use crate::distribution::Cells;
use crate::error::{Error, Result};
use crate::kernel::Kernel;
use crate::number::Estimate;
use crate::number::rational::ratio;
use crate::number::scaled::Scaled;
use crate::system::floats::with_default_floats;

/// Each pair is an edge with probability p\[b(u), b(v)\], independently, where b(u) is u's
/// community. [`BlockOptions`] add weights and variants.
///
/// The cost is linear in the edges plus the size of the parameters.
///
/// ```
/// use exactgraph::{BlockModel, BlockOptions, Mixing, Model, Pairs};
///
/// let model = BlockModel::new(&[3, 2], [[1.0, 0.5], [0.5, 0.0]].into(), Pairs::UNDIRECTED)?;
/// assert_eq!(model.expected_edges()?, 6.0);
///
/// let p = Mixing::sparse(3, [(2, 2, 1.0)], 0.25)?;
/// let model = BlockModel::from_labels(vec![2, 0, 1, 2], p, BlockOptions::default())?;
/// assert_eq!(model.edge_probability(0, 3)?, 1.0);
/// assert_eq!(model.edge_probability(0, 1)?, 0.25);
/// # Ok::<(), exactgraph::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BlockModel {
    law: Law,
    blocks: Blocks,
}

/// The parameters of a [`BlockModel`] other than its communities and p. The default is the plain,
/// undirected model.
#[derive(Clone, Debug, Default)]
pub struct BlockOptions {
    /// A weight for each vertex, which makes a pair's product q = w_u·w_v·p\[b(u), b(v)\]. Without
    /// them, q is the entry of p.
    pub weights: Option<Vec<f64>>,
    /// Separate weights for the targets, used as w_v. They need `weights`, and make the graph
    /// directed.
    pub in_weights: Option<Vec<f64>>,
    /// How q becomes a probability. Entries of p may exceed 1 unless it is
    /// [`Capped`](Variant::Capped) and there are no weights.
    pub variant: Variant,
    /// Which pairs can be edges. An undirected graph needs a p that is symmetric to rounding, and
    /// uses its upper triangle.
    pub pairs: Pairs,
}

/// All parameters except the weights.
#[derive(Clone, Debug)]
struct Law {
    communities: Communities,
    p: Mixing,
    variant: Variant,
    pairs: Pairs,
}

#[derive(Clone, Debug)]
enum Blocks {
    Plain(Plain),
    Corrected(Box<Corrected>),
}

impl BlockModel {
    /// The plain model, with communities as in [`from_sizes`](Self::from_sizes).
    pub fn new(sizes: &[u64], p: Matrix, pairs: Pairs) -> Result<Self> {
        Self::from_sizes(sizes, p, BlockOptions { pairs, ..BlockOptions::default() })
    }

    /// The model with probabilities min(1, w_u·w_v·p\[b(u), b(v)\]). Entries of `p` may exceed 1.
    pub fn degree_corrected(
        sizes: &[u64],
        p: Matrix,
        weights: Vec<f64>,
        pairs: Pairs,
    ) -> Result<Self> {
        let options = BlockOptions { weights: Some(weights), pairs, ..BlockOptions::default() };
        Self::from_sizes(sizes, p, options)
    }

    /// The first `sizes[0]` vertices form community 0, the next `sizes[1]` community 1, and so on.
    /// `p` has a row for each.
    pub fn from_sizes(sizes: &[u64], p: impl Into<Mixing>, options: BlockOptions) -> Result<Self> {
        with_default_floats(|| {
            let p = options.checked(p.into())?;
            if p.rows() != sizes.len() {
                let rows = if sizes.len() == 1 { "row" } else { "rows" };
                let requirement = format!("have {} {rows}, one per entry of sizes", sizes.len());
                return Err(Error::invalid(
                    "p",
                    requirement,
                    format!("shape ({0}, {0})", p.rows()),
                ));
            }
            // These models keep separate blocks for each entry of p: sharing blocks would change
            // the graphs of released seeds.
            let apart = p.dense().is_some()
                && options.variant == Variant::Capped
                && options.in_weights.is_none();
            Self::of(Communities::of_sizes(sizes)?, p, options, !apart)
        })
    }

    /// Vertex u belongs to the community of row `labels[u]` of `p`.
    pub fn from_labels(
        labels: Vec<u32>,
        p: impl Into<Mixing>,
        options: BlockOptions,
    ) -> Result<Self> {
        with_default_floats(|| {
            let p = options.checked(p.into())?;
            Self::of(Communities::of_labels(labels, p.rows())?, p, options, true)
        })
    }

    /// The planted partition: `p_in` inside each of the communities of `sizes`, `p_out` across.
    pub fn planted(sizes: &[u64], p_in: f64, p_out: f64, options: BlockOptions) -> Result<Self> {
        with_default_floats(|| {
            options.domain().check_one(p_in, || "p_in".into())?;
            options.domain().check_one(p_out, || "p_out".into())?;
            let diagonal = (0..sizes.len()).map(|g| (g, g, p_in));
            Self::from_sizes(sizes, Mixing::sparse(sizes.len(), diagonal, p_out)?, options)
        })
    }

    /// With `share`, several entries of p may have blocks in common.
    fn of(communities: Communities, p: Mixing, options: BlockOptions, share: bool) -> Result<Self> {
        let mut law = Law { communities, p, variant: options.variant, pairs: options.pairs() };
        let Some(weights) = options.weights else {
            return Ok(Self { blocks: Blocks::Plain(Plain::new(&law, share)?), law });
        };
        let weights = Sides::new(weights, options.in_weights);
        let n = law.communities.n();
        weights.try_map(|side, given| check_weights(["weights", "in_weights"][side], given, n))?;
        law.communities.tabulate()?;
        let blocks = if share { Corrected::pooled } else { Corrected::unpooled }(&law, weights)?;
        Ok(Self { law, blocks: Blocks::Corrected(Box::new(blocks)) })
    }

    /// The three numbers whose product is a pair's q.
    fn factors(&self, pair: Pair) -> [f64; 3] {
        match &self.blocks {
            Blocks::Plain(_) => [1.0, 1.0, self.law.entry(pair)],
            Blocks::Corrected(blocks) => self.law.factors(blocks.weights.slices(), pair),
        }
    }
}

impl BlockOptions {
    fn pairs(&self) -> Pairs {
        Pairs { directed: self.pairs.directed || self.in_weights.is_some(), ..self.pairs }
    }

    fn domain(&self) -> Domain {
        let plain = self.weights.is_none() && self.variant == Variant::Capped;
        if plain { Domain::Probability } else { Domain::NonNegative }
    }

    /// Validates `p` and these options together, and returns `p`.
    fn checked(&self, p: Mixing) -> Result<Mixing> {
        if self.in_weights.is_some() && self.weights.is_none() {
            return Err(Error::invalid("weights", "be given with in_weights", "none"));
        }
        p.checked(self.domain(), self.pairs())
    }
}

impl Law {
    /// The entry of p that governs a pair.
    #[inline(always)]
    fn entry(&self, [u, v]: Pair) -> f64 {
        self.p.at(self.communities.of(u), self.communities.of(v))
    }

    #[inline(always)]
    fn factors(&self, [sources, targets]: [&[f64]; 2], pair @ [u, v]: Pair) -> [f64; 3] {
        [sources[index(u)], targets[index(v)], self.entry(pair)]
    }
}

impl Model for BlockModel {
    fn n(&self) -> u64 {
        self.law.communities.n()
    }

    fn pairs(&self) -> Pairs {
        self.law.pairs
    }

    fn labels(&self) -> Result<Option<Vec<u32>>> {
        self.law.communities.labels().map(Some)
    }

    fn quick_probabilities(&self, pairs: &[Pair], values: &mut [f64]) {
        round_products(self.law.variant, &RBig::ONE, |pair| self.factors(pair), pairs, values);
    }

    fn expected_edges(&self) -> Result<f64> {
        with_default_floats(|| match (&self.blocks, self.law.variant) {
            (Blocks::Plain(blocks), _) => blocks.expected_edges(&self.law),
            (Blocks::Corrected(blocks), Variant::Capped) => {
                blocks.capped_edges(&self.law)?.map_or_else(|| Survey(self).edges(), Ok)
            }
            _ => expectation::edges(self),
        })
    }

    fn expectation(&self) -> Expectation<'_> {
        let Law { ref communities, ref p, variant, pairs, .. } = self.law;
        let weights = match &self.blocks {
            Blocks::Plain(_) => None,
            Blocks::Corrected(blocks) => Some(Product::by_vertex(blocks.weights.slices())),
        };
        let (groups, affinities) = (communities.groups(), Cow::Borrowed(p));
        Expectation::new(Product {
            groups,
            weights,
            affinities,
            scale: Scaled::ONE,
            variant,
            pairs,
        })
    }

    fn arrays(&self) -> Vec<(&'static str, &[u8])> {
        let mut arrays = vec![("p", self.law.p.bytes())];
        arrays.extend(self.law.communities.table_bytes().map(|bytes| ("membership", bytes)));
        if let Blocks::Corrected(blocks) = &self.blocks {
            arrays.extend(blocks.weights.named(["weights", "in_weights"], Vec::as_slice));
        }
        arrays
    }
}

impl Reduction for BlockModel {
    fn block_count(&self) -> usize {
        match &self.blocks {
            Blocks::Plain(blocks) => blocks.count(),
            Blocks::Corrected(blocks) => blocks.count(),
        }
    }

    fn block(&self, index: usize) -> Block<'_> {
        match &self.blocks {
            Blocks::Plain(blocks) => blocks.block(&self.law, index),
            Blocks::Corrected(blocks) => blocks.block(index),
        }
    }

    fn place(
        &self,
        kernel: Kernel,
        block: usize,
        start: u128,
        cells: Cells,
        pairs: &mut [Pair],
    ) -> usize {
        let law = &self.law;
        match &self.blocks {
            Blocks::Plain(blocks) => blocks.place(law, kernel, block, start, cells, pairs),
            Blocks::Corrected(blocks) => blocks.place(law, kernel, block, start, cells, pairs),
        }
    }

    fn sift(&self, block: usize, sieve: Sieve, pairs: &mut [Pair]) -> Option<Sifted> {
        match &self.blocks {
            Blocks::Plain(_) => None,
            Blocks::Corrected(blocks) => blocks.sift(&self.law, block, sieve, pairs),
        }
    }

    fn chance(&self, pair: Pair) -> Chance {
        let q = self.factors(pair).into_iter().map(ratio).fold(RBig::ONE, |a, b| a * b);
        self.law.variant.chance(q)
    }

    fn estimate(&self, kernel: Kernel, pairs: &[Pair], estimates: &mut [Estimate]) {
        let (law, variant, scale) = (&self.law, self.law.variant, Scaled::ONE);
        let Blocks::Corrected(blocks) = &self.blocks else {
            let factors = |pair| self.factors(pair);
            return estimate_products(kernel, variant, scale, factors, pairs, estimates);
        };
        let weights = blocks.weights.slices();
        estimate_products(
            kernel,
            variant,
            scale,
            #[inline(always)]
            |pair| law.factors(weights, pair),
            pairs,
            estimates,
        );
    }
}
