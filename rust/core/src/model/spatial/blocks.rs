//! The [`Reduction`] behind both `Spatial` and `BipartiteSpatial`.

use super::candidates::{LANES, Numbering};
use super::cut::{Symmetry, cut};
use super::law::Law;
use super::order::Order;
use super::points::Points;
use super::scratch::{Scratch, keep, with_scratch};
use super::threshold::Threshold;
use super::tree::Tree;
use super::{SpatialOptions, sieve};
use crate::block::pool::Pool;
use crate::block::thinning::bar;
use crate::block::{Block, Chance, Pair, Pairs, Reduction, Sieve, Sifted, retain};
use crate::cast::index;
use crate::distribution::Cells;
use crate::error::{Error, Result};
use crate::kernel::Kernel;
use crate::number::probability::Probability;
use crate::number::{Estimate, pow2};
use crate::system::floats::with_default_floats;
use crate::system::{interrupt, memory};

/// The vectorised filter that judges whole batches of candidates, if the law has one.
#[derive(Clone, Debug)]
pub(super) enum Filter {
    None,
    Threshold(Threshold),
    Sieve(sieve::Filter),
}

#[derive(Clone, Debug)]
pub(super) struct SpatialBlocks {
    pub(super) points: Points,
    pub(super) law: Law,
    pub(super) pairs: Pairs,
    symmetry: Symmetry,
    /// The sorted vertices. Their `ln_weights` have been moved into the filter.
    order: Order,
    /// Rectangles of slots.
    pool: Pool<u32>,
    pub(super) filter: Filter,
}

impl SpatialBlocks {
    pub(super) fn new(points: Points, options: SpatialOptions, pairs: Pairs) -> Result<Self> {
        Self::with_allowance(points, options, pairs, None)
    }

    /// Tests pass their own `allowance` ≥ 1, to cut a small model as finely as a large one.
    pub(super) fn with_allowance(
        points: Points,
        options: SpatialOptions,
        pairs: Pairs,
        allowance: Option<f64>,
    ) -> Result<Self> {
        let law = Law::new(options, points.dim(), points.is_weighted())?;
        // A bad `EXACTGRAPH_KERNEL` is reported when a graph is drawn. Every kernel builds the same
        // model.
        let kernel = Kernel::detect().unwrap_or(Kernel::PORTABLE);
        let (symmetry, sides) = match (points.is_symmetric(), pairs.directed) {
            (true, false) => (Symmetry::Undirected, vec![points.side(0)]),
            (true, true) => (Symmetry::Directed, vec![points.side(0)]),
            (false, _) => (Symmetry::TwoSides, vec![points.side(0), points.side(1)]),
        };
        let (mut order, slots) = Order::new(kernel, &law, &sides, LANES)?;
        let (mut pool, mut filter) = (Pool::default(), Filter::None);
        if !law.scale.exact.is_zero() && slots.iter().all(|side| !side.is_empty()) {
            let mut tree = Tree::new(&law, order, &slots)?;
            pool = cut(kernel, &law, &mut tree, symmetry, index(points.n()), allowance)?;
            order = tree.order;
            order.axes.iter_mut().for_each(|axis| axis.extend([0.0; LANES]));
            let ln_weights = std::mem::take(&mut order.ln_weights);
            filter = if law.is_threshold {
                Threshold::new(kernel, &law, &order, ln_weights)?
                    .map_or(Filter::None, Filter::Threshold)
            } else {
                sieve::Filter::new(&law, &ln_weights)?.map_or(Filter::None, Filter::Sieve)
            };
        }
        Ok(Self { points, law, pairs, symmetry, order, pool, filter })
    }

    #[inline(always)]
    pub(super) fn numbering(&self) -> Numbering<'_> {
        let Self { symmetry, pairs, .. } = *self;
        let has_twins = symmetry == Symmetry::TwoSides && pairs.directed && !pairs.loops;
        Numbering { vertices: &self.order.vertices, symmetry, pairs, has_twins }
    }

    pub(super) fn envelope(&self, block: usize) -> f64 {
        self.pool.envelope(block)
    }

    /// Finds the slots of some `cells`, and their measures.
    #[inline(always)]
    pub(super) fn load(&self, scratch: &mut Scratch, block: usize, start: u128, cells: Cells) {
        let located = self.pool.seek(block, start + cells.get(0));
        scratch.candidates.locate(self.numbering(), located, cells);
        scratch.measure(&self.law.space, &self.order);
    }

    /// Writes the pairs of `cells`, skipping cells that are not allowed pairs, and returns their
    /// number.
    fn place_all(&self, block: usize, start: u128, cells: Cells, pairs: &mut [Pair]) -> usize {
        with_scratch(|Scratch { candidates, .. }| {
            let numbering = self.numbering();
            candidates.locate(numbering, self.pool.seek(block, start + cells.get(0)), cells);
            for (place, pair) in pairs[..candidates.count].iter_mut().enumerate() {
                *pair = numbering.pair(candidates.slots(place));
            }
            candidates.count
        })
    }

    /// The lengths of `count` edges, where `edge` gives each by its index.
    pub(super) fn distances(&self, count: usize, edge: &dyn Fn(usize) -> Pair) -> Result<Vec<f64>> {
        let mut distances = memory::with_capacity(count, "the distances")?;
        with_default_floats(|| {
            for number in 0..count {
                interrupt::check_at(number)?;
                let pair = edge(number);
                let point = |end: usize| {
                    self.points.position(pair[end]).ok_or_else(|| {
                        let requirement = format!("be a vertex, below {}", self.points.n());
                        Error::invalid(format!("edges[{number}, {end}]"), requirement, pair[end])
                    })
                };
                let distance = self.law.space.distance([point(0)?, point(1)?]);
                // `to_f64` flushes subnormal numbers to 0, so convert a larger number and scale it
                // back.
                let lift = if distance.exponent() < 0 { 64 } else { 0 };
                distances.push(distance.shifted(lift).to_f64() * pow2(-lift));
            }
            Ok(())
        })?;
        Ok(distances)
    }

    fn is_edge(&self, pair: Pair) -> bool {
        self.points.ends(pair).is_some_and(|ends| self.law.is_edge(ends))
    }

    pub(super) fn estimate_one(&self, pair: Pair) -> Estimate {
        self.points.ends(pair).map(|ends| self.law.estimate(ends)).unwrap_or_default()
    }
}

impl Reduction for SpatialBlocks {
    fn block_count(&self) -> usize {
        self.pool.block_count()
    }

    /// A threshold model needs no random numbers: every cell is picked, and `place` skips
    /// non-edges.
    fn block(&self, index: usize) -> Block<'_> {
        let block = self.pool.block(index);
        if self.law.is_threshold {
            Block::uniform(block.cells, Probability::double(1.0))
        } else {
            block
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
        if let Filter::Threshold(threshold) = &self.filter
            && kernel.filters()
        {
            let kept = with_scratch(|scratch| {
                kernel.run(
                    #[inline(always)]
                    |_| {
                        let (numbering, located) =
                            (self.numbering(), self.pool.seek(block, start + cells.get(0)));
                        if let (Some(grid), Some(run)) =
                            (&threshold.grid, numbering.run(located, cells))
                        {
                            return Some(grid.edges(
                                &mut scratch.strips,
                                numbering,
                                run,
                                pairs,
                                &|pair| self.is_edge(pair),
                            ));
                        }
                        self.load(scratch, block, start, cells);
                        threshold.score(scratch);
                        let settle = &|_, pair| Some(self.is_edge(pair));
                        keep(
                            &scratch.candidates,
                            self.numbering(),
                            &mut scratch.doubles,
                            pairs,
                            settle,
                        )
                    },
                )
            });
            return kept.expect("every pair is settled");
        }
        let placed = self.place_all(block, start, cells, pairs);
        match (self.law.is_threshold, kernel.filters()) {
            (false, _) => placed,
            (true, true) => retain(&mut pairs[..placed], |pair| self.is_edge(pair)),
            (true, false) => retain(&mut pairs[..placed], |pair| self.chance(pair).to_f64() > 0.0),
        }
    }

    fn sift(&self, block: usize, sieve: Sieve, pairs: &mut [Pair]) -> Option<Sifted> {
        let Filter::Sieve(filter) = &self.filter else { return None };
        let Sieve { kernel, start, cells, words, envelope } = sieve;
        let settle =
            &|place: usize, pair| bar(words[place], envelope).is_below(self.estimate_one(pair));
        with_scratch(|scratch| {
            kernel.run(
                #[inline(always)]
                |_| {
                    self.load(scratch, block, start, cells);
                    filter.score(scratch, words, envelope);
                    let Scratch { candidates, singles, .. } = scratch;
                    let kept = keep(candidates, self.numbering(), singles, pairs, settle)?;
                    Some(Sifted { spent: candidates.count, kept })
                },
            )
        })
    }

    fn chance(&self, pair: Pair) -> Chance {
        self.points.ends(pair).map_or(Chance::Clamped(0u8.into()), |ends| self.law.chance(ends))
    }

    fn estimate(&self, _: Kernel, pairs: &[Pair], estimates: &mut [Estimate]) {
        estimates
            .iter_mut()
            .zip(pairs)
            .for_each(|(estimate, &pair)| *estimate = self.estimate_one(pair));
    }
}
