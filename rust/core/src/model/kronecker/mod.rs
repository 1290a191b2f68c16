//! Stochastic Kronecker graphs.
//!
//! The k levels are taken several at a time, as stages. A stage's table groups its entries by
//! their rounded logarithm, and a block holds all the cells whose stages' logarithms have one sum.
//! [`Classes`] counts those cells and finds a cell's pair from its number.

mod classes;
mod groups;
mod table;
mod totals;

use classes::Classes;
use dashu_ratio::RBig;
use table::Stages;
use totals::{linked_edges, uncapped_edges};

use super::analysis::expectation::{Expectation, Power};
use super::analysis::probabilities::round_products;
use super::input::{Domain, MAX_VERTICES, Matrix, Scale};
use super::{Model, Variant};
use crate::block::{Block, Chance, Pair, Pairs, Reduction, TOLERANCE, survey};
use crate::cast::index;
use crate::distribution::Cells;
use crate::error::{Error, Result};
use crate::kernel::Kernel;
use crate::number::Estimate;
use crate::number::rational::{Exact, ratio};
use crate::system::floats::with_default_floats;

/// The most levels. Even a 2 × 2 initiator exceeds the vertex limit at this many.
const MAX_LEVELS: u64 = 63;

/// Each pair is an edge with probability min(1, scale·K\[u, v\]), independently, where K is the
/// k-th Kronecker power of a d × d initiator. There are d^k vertices.
/// [`with_variant`](Self::with_variant) puts another function in the place of the cap.
///
/// The cost follows the edges alone. This is not R-MAT, whose edges depend on each other.
///
/// ```
/// use exactgraph::{Kronecker, Model, Pairs};
///
/// let model = Kronecker::new([[1.0, 0.5], [0.5, 0.25]].into(), 10, 1, Pairs::UNDIRECTED)?;
/// assert_eq!((model.n(), model.edge_probability(0, 3)?), (1024, 0.25));
/// # Ok::<(), exactgraph::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Kronecker {
    initiator: Matrix,
    k: u32,
    n: u64,
    scale: Scale,
    variant: Variant,
    pairs: Pairs,
    stages: Stages,
    classes: Classes,
}

impl Kronecker {
    /// The model of an `initiator` with finite, non-negative entries, which may exceed 1. It must
    /// be symmetric to rounding unless the graph is directed: its upper triangle is used.
    pub fn new(initiator: Matrix, k: u64, scale: impl Exact, pairs: Pairs) -> Result<Self> {
        with_default_floats(|| {
            let scale = Scale::new(&scale)?;
            let initiator = initiator.mirrored(pairs)?;
            initiator.check_square("initiator", Domain::NonNegative, pairs)?;
            let d = initiator.rows() as u64;
            if d == 0 {
                return Err(Error::invalid(
                    "initiator",
                    "have at least one row",
                    initiator.shape(),
                ));
            }
            let most = if d == 1 { MAX_LEVELS } else { MAX_VERTICES.ilog(d).into() };
            let Some(k) = u32::try_from(k).ok().filter(|_| k <= most) else {
                let requirement = format!(
                    "be at most {most} for a {d} x {d} initiator, as n = d^k is below 2^63"
                );
                return Err(Error::invalid("k", requirement, k));
            };
            let stages = Stages::new(&initiator, k)?;
            let edges = uncapped_edges(&initiator, k, scale.rounded, pairs);
            let classes = Classes::new(&stages, scale.rounded, pairs, edges)?;
            let variant = Variant::Capped;
            Ok(Self { initiator, k, n: d.pow(k), scale, variant, pairs, stages, classes })
        })
    }

    /// The model in which `variant` turns q = scale·K\[u, v\] into the pair's probability.
    ///
    /// ```
    /// use exactgraph::{Kronecker, Model, Pairs, Variant};
    ///
    /// let model = Kronecker::new([[1.0, 0.5], [0.5, 0.25]].into(), 10, 4, Pairs::UNDIRECTED)?;
    /// assert_eq!(model.with_variant(Variant::Maxent).edge_probability(0, 3)?, 0.5);
    /// # Ok::<(), exactgraph::Error>(())
    /// ```
    pub fn with_variant(self, variant: Variant) -> Self {
        Self { variant, ..self }
    }

    /// The entry of the initiator that each level contributes to a pair.
    #[inline(always)]
    fn entries(&self, pair: Pair) -> impl Iterator<Item = f64> {
        let d = self.initiator.rows() as u64;
        (0..self.k).scan(pair, move |rest, _| {
            let [row, column] = rest.map(|end| index(end % d));
            *rest = rest.map(|end| end / d);
            Some(self.initiator.at(row, column))
        })
    }
}

impl Model for Kronecker {
    fn n(&self) -> u64 {
        self.n
    }

    fn pairs(&self) -> Pairs {
        self.pairs
    }

    fn quick_probabilities(&self, pairs: &[Pair], values: &mut [f64]) {
        round_products(self.variant, &self.scale.exact, |pair| self.entries(pair), pairs, values);
    }

    fn expected_edges(&self) -> Result<f64> {
        with_default_floats(|| {
            let Self { ref initiator, k, variant, pairs, .. } = *self;
            if variant == Variant::Capped && survey::is_uncapped(self) {
                return Ok(uncapped_edges(initiator, k, self.scale.rounded, pairs));
            }
            linked_edges(initiator, k, self.scale.rounded, pairs, variant.link())
                .map_or_else(|| survey::expected_edges(self), Ok)
        })
    }

    fn expectation(&self) -> Expectation<'_> {
        let Self { ref initiator, k, variant, pairs, .. } = *self;
        Expectation::new(Power { initiator, k, scale: self.scale.rounded, variant, pairs })
    }

    fn arrays(&self) -> Vec<(&'static str, &[u8])> {
        vec![("initiator", bytemuck::cast_slice(self.initiator.entries()))]
    }
}

impl Reduction for Kronecker {
    fn block_count(&self) -> usize {
        self.classes.count()
    }

    /// The extremes are products of the scale and k ≤ 63 entries: within 3.1u + 63u. The link adds
    /// 64u.
    fn block(&self, index: usize) -> Block<'_> {
        let (cells, extremes) = self.classes.summary(index);
        let [least, most] = extremes.map(|product| (product * self.scale.rounded).to_f64());
        let link = self.variant.link();
        // Leave `least` uncapped, so that a block wholly above the cap uses no thinning draws. The
        // stream version fixes this.
        let least = if self.variant == Variant::Capped { least } else { link(least) };
        Block::thinned(cells, least, link(most))
    }

    fn place(
        &self,
        kernel: Kernel,
        block: usize,
        start: u128,
        cells: Cells,
        pairs: &mut [Pair],
    ) -> usize {
        self.classes.place(kernel, block, start, cells, pairs);
        pairs.len()
    }

    fn chance(&self, pair: Pair) -> Chance {
        let product = self.entries(pair).fold(RBig::ONE, |product, entry| product * ratio(entry));
        self.variant.chance(product * &self.scale.exact)
    }

    /// Within the same error as the extremes in `block`.
    fn estimate(&self, _: Kernel, pairs: &[Pair], estimates: &mut [Estimate]) {
        for (estimate, &pair) in estimates.iter_mut().zip(pairs) {
            let product = self.stages.entry(pair) * self.scale.rounded;
            *estimate = Estimate::relative(self.variant.link()(product.to_f64()), TOLERANCE);
        }
    }
}
