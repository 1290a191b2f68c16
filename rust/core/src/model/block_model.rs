//! Stochastic block models.

use dashu_ratio::RBig;

use super::Model;
use super::input::{Domain, Matrix, Sides, check_weights, vertex_count};
use super::weighted::{Bound, Side, WeightedBlocks, capped};
use crate::block::region::Region;
use crate::block::{Block, Chance, Pair, Pairs, Reduction, TOLERANCE, survey};
use crate::cast::index;
use crate::distribution::Cells;
use crate::error::{Error, Result};
use crate::kernel::Kernel;
use crate::number::Estimate;
use crate::number::probability::Probability;
use crate::number::rational::ratio;
use crate::number::scaled::Scaled;
use crate::system::interrupt;
use crate::system::memory::make_room;

/// Each pair is an edge with probability p\[b(u), b(v)\], independently, where b(u) is u's
/// community.
///
/// The first `sizes[0]` vertices form community 0, the next `sizes[1]` community 1, and so on. The
/// cost is linear in the edges plus the size of the parameters.
///
/// ```
/// use exactgraph::{BlockModel, Model, Pairs};
///
/// let model = BlockModel::new(&[3, 2], [[1.0, 0.5], [0.5, 0.0]].into(), Pairs::UNDIRECTED)?;
/// assert_eq!(model.expected_edges()?, 6.0);
/// # Ok::<(), exactgraph::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BlockModel {
    /// The first vertex of each community, and then n.
    starts: Vec<u64>,
    p: Matrix,
    pairs: Pairs,
    blocks: Blocks,
}

#[derive(Clone, Debug)]
enum Blocks {
    /// One for each of these entries of p, which leave out the pairs of communities with no edges.
    Plain(Vec<usize>),
    Corrected {
        weights: Vec<f64>,
        blocks: Box<WeightedBlocks>,
    },
}

impl BlockModel {
    /// The plain model. `p` has a row per community, and unless the graph is directed it is
    /// symmetric to rounding: its upper triangle is used.
    pub fn new(sizes: &[u64], p: Matrix, pairs: Pairs) -> Result<Self> {
        let p = p.mirrored(pairs)?;
        let starts = starts(sizes, &p, Domain::Probability, pairs)?;
        let mut entries = Vec::new();
        for g in (0..sizes.len()).filter(|&g| sizes[g] > 0) {
            interrupt::check()?;
            let others = if pairs.directed { 0 } else { g }..sizes.len();
            for h in others.filter(|&h| sizes[h] > 0 && p.at(g, h) > 0.0) {
                make_room(&mut entries, "the blocks")?;
                entries.push(g * sizes.len() + h);
            }
        }
        Ok(Self { starts, p, pairs, blocks: Blocks::Plain(entries) })
    }

    /// The model with probabilities min(1, w_u·w_v·p\[b(u), b(v)\]). Entries of `p` may exceed 1.
    pub fn degree_corrected(
        sizes: &[u64],
        p: Matrix,
        weights: Vec<f64>,
        pairs: Pairs,
    ) -> Result<Self> {
        let p = p.mirrored(pairs)?;
        let starts = starts(sizes, &p, Domain::NonNegative, pairs)?;
        check_weights("weights", &weights, starts[sizes.len()])?;
        let side = || {
            let members = weights
                .iter()
                .enumerate()
                .map(|(u, &w)| (u, community(&starts, u as u64), Scaled::new(w)));
            Side::new(weights.len(), weights.len(), members)
        };
        let (side, targets) = (side()?, pairs.directed.then(side).transpose()?);
        let affinity = Matrix::new(p.rows(), p.rows(), p.entries())?;
        let bound =
            Bound { affinity: Some(affinity), scale: Scaled::ONE, link: capped, attained: true };
        let blocks = Box::new(WeightedBlocks::new(Sides::new(side, targets), pairs.loops, bound)?);
        Ok(Self { starts, p, pairs, blocks: Blocks::Corrected { weights, blocks } })
    }

    /// The pairs that one entry of p governs.
    fn region(&self, entry: usize) -> Region {
        let [g, h] = [entry / self.p.rows(), entry % self.p.rows()]
            .map(|g| self.starts[g]..self.starts[g + 1]);
        if g == h { Region::within(g, self.pairs) } else { Region::between(g, h) }
    }

    /// The three numbers whose product, capped, is a pair's probability.
    fn factors(&self, [u, v]: Pair) -> [f64; 3] {
        let p = self.p.at(community(&self.starts, u), community(&self.starts, v));
        match &self.blocks {
            Blocks::Plain(_) => [p, 1.0, 1.0],
            Blocks::Corrected { weights, .. } => [p, weights[index(u)], weights[index(v)]],
        }
    }
}

fn starts(sizes: &[u64], p: &Matrix, domain: Domain, pairs: Pairs) -> Result<Vec<u64>> {
    p.check_square("p", domain, pairs)?;
    if p.rows() != sizes.len() {
        return Err(Error::invalid(
            "p",
            format!("have {} rows, one per entry of sizes", sizes.len()),
            p.shape(),
        ));
    }
    vertex_count("the sum of sizes", sizes.iter().map(|&size| u128::from(size)).sum())?;
    let ends = sizes.iter().scan(0, |end, size| {
        *end += size;
        Some(*end)
    });
    Ok(std::iter::once(0).chain(ends).collect())
}

#[inline]
fn community(starts: &[u64], vertex: u64) -> usize {
    starts.partition_point(|&start| start <= vertex) - 1
}

impl Model for BlockModel {
    fn n(&self) -> u64 {
        self.starts[self.p.rows()]
    }

    fn pairs(&self) -> Pairs {
        self.pairs
    }

    fn expected_edges(&self) -> Result<f64> {
        match &self.blocks {
            Blocks::Plain(_) => survey::expected_edges(self),
            Blocks::Corrected { weights, blocks } => blocks.expected_edges([weights, weights]),
        }
    }
}

impl Reduction for BlockModel {
    fn block_count(&self) -> usize {
        match &self.blocks {
            Blocks::Plain(entries) => entries.len(),
            Blocks::Corrected { blocks, .. } => blocks.count(),
        }
    }

    fn block(&self, index: usize) -> Block<'_> {
        match &self.blocks {
            Blocks::Plain(entries) => {
                let p = Probability::double(self.p.entries()[entries[index]]);
                Block::uniform(self.region(entries[index]).cells(), p)
            }
            Blocks::Corrected { blocks, .. } => blocks.block(index),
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
        match &self.blocks {
            Blocks::Plain(entries) => {
                self.region(entries[block]).place(kernel, start, cells, pairs)
            }
            Blocks::Corrected { blocks, .. } => blocks.place(kernel, block, start, cells, pairs),
        }
    }

    fn chance(&self, pair: Pair) -> Chance {
        Chance::Clamped(self.factors(pair).into_iter().map(ratio).fold(RBig::ONE, |a, b| a * b))
    }

    /// Two multiplications: within 2u.
    fn estimate(&self, _: Kernel, pairs: &[Pair], estimates: &mut [Estimate]) {
        for (estimate, &pair) in estimates.iter_mut().zip(pairs) {
            let [p, a, b] = self.factors(pair).map(Scaled::new);
            *estimate = Estimate::relative(capped((p * a * b).to_f64()), TOLERANCE);
        }
    }
}
