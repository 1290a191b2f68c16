//! The reduction that Chung-Lu, dot product and degree-corrected block models share.
//!
//! Every vertex has a group and a weight, and a pair's probability is at most f(affinity of the
//! groups · weight · weight) for an increasing f. Vertices are sorted into classes of nearly equal
//! weight, and a block is a range of classes against a range of classes. It starts as a whole group
//! against a whole group, and is halved only while its envelope wastes more candidates than another
//! block would cost. So a light tail stays in one piece however many decades it spans, as does a
//! heavy head whose pairs are all capped.

mod expectation;
mod key;
mod side;
mod sort;

pub(super) use side::Side;

use side::Classes;

use super::input::{Matrix, Sides};
use crate::block::region::Region;
use crate::block::{Block, Pair, Pairs, retain};
use crate::distribution::Cells;
use crate::error::Result;
use crate::kernel::Kernel;
use crate::number::scaled::Scaled;
use crate::system::{interrupt, memory};

/// The wasted candidates that cost about as much as a block.
const BLOCK_WASTE: f64 = 64.0;

/// The blocks allowed beyond a few per pair of groups. Beyond them, more waste is accepted.
const SPARE_BLOCKS: usize = 1 << 22;

/// How a pair's groups and weights bound its probability.
#[derive(Clone, Debug)]
pub(super) struct Bound {
    /// By the groups of the two ends. `None` is 1 within a group and 0 between groups.
    pub(super) affinity: Option<Matrix>,
    pub(super) scale: Scaled,
    /// The increasing function f, with values in [0, 1].
    pub(super) link: fn(f64) -> f64,
    /// Whether the bound is the probability itself.
    pub(super) attained: bool,
}

/// The blocks of such a model.
#[derive(Clone, Debug)]
pub(super) struct WeightedBlocks {
    sides: Sides<Side>,
    pairs: Pairs,
    bound: Bound,
    blocks: Vec<[Classes; 2]>,
}

impl WeightedBlocks {
    pub(super) fn new(sides: Sides<Side>, loops: bool, bound: Bound) -> Result<Self> {
        let mut this = Self { pairs: sides.pairs(loops), sides, bound, blocks: Vec::new() };
        let (mut waste, mut most) = (BLOCK_WASTE, 4 * this.group_pairs().count() + SPARE_BLOCKS);
        loop {
            if let Some(blocks) = this.cut(waste, most)? {
                this.blocks = blocks;
                return Ok(this);
            }
            (waste, most) = (4.0 * waste, 2 * most);
        }
    }

    /// The classes of each pair of groups that can have an edge.
    fn group_pairs(&self) -> impl Iterator<Item = [Classes; 2]> {
        let [sources, targets] = self.sides.both();
        let all = sources.groups().iter().flat_map(move |&a| {
            let from = |group| targets.groups().partition_point(|&b| targets.group(b) < group);
            let own = sources.group(a);
            let partners = match self.bound.affinity {
                None => from(own)..from(own + 1),
                Some(_) => from(if self.pairs.directed { 0 } else { own })..targets.groups().len(),
            };
            targets.groups()[partners].iter().map(move |&b| [a, b])
        });
        all.filter(|&block| !self.factor(block).is_zero())
    }

    /// Blocks that each waste at most `waste` or cannot be halved, unless they number over `most`.
    fn cut(&self, waste: f64, most: usize) -> Result<Option<Vec<[Classes; 2]>>> {
        let [sources, targets] = self.sides.both();
        let (mut blocks, mut pending) = (Vec::new(), Vec::new());
        for whole in self.group_pairs() {
            pending.push(whole);
            while let Some(block @ [a, b]) = pending.pop() {
                let [least, greatest] = self.extremes(block);
                let spreads = [sources.spread(a), targets.spread(b)];
                if spreads == [0, 0]
                    || self.region(block).cells() as f64 * (greatest - least) <= waste
                {
                    interrupt::check_at(blocks.len())?;
                    memory::make_room(&mut blocks, "the blocks")?;
                    blocks.push(block);
                } else if self.is_diagonal(block) {
                    let [light, heavy] = sources.halves(a);
                    pending.extend([[light, light], [light, heavy], [heavy, heavy]]);
                } else if spreads[0] >= spreads[1] {
                    pending.extend(sources.halves(a).map(|half| [half, b]));
                } else {
                    pending.extend(targets.halves(b).map(|half| [a, half]));
                }
                if blocks.len() > most {
                    return Ok(None);
                }
            }
        }
        Ok(Some(blocks))
    }

    fn is_diagonal(&self, [a, b]: [Classes; 2]) -> bool {
        !self.pairs.directed && a == b
    }

    /// A block's pairs, as places in the two sorted sides.
    fn region(&self, block @ [a, b]: [Classes; 2]) -> Region {
        let [sources, targets] = self.sides.both();
        if self.is_diagonal(block) {
            Region::within(sources.places(a), self.pairs)
        } else {
            Region::between(sources.places(a), targets.places(b))
        }
    }

    fn factor(&self, [a, b]: [Classes; 2]) -> Scaled {
        let [sources, targets] = self.sides.both();
        let affinity =
            self.bound.affinity.as_ref().map(|by| by.at(sources.group(a), targets.group(b)));
        self.bound.scale * affinity.map_or(Scaled::ONE, Scaled::new)
    }

    /// The bound at a block's lightest and heaviest pair. Its argument is within 6.2u.
    fn extremes(&self, block @ [a, b]: [Classes; 2]) -> [f64; 2] {
        let [sources, targets] = self.sides.both();
        let (factor, a, b) = (self.factor(block), sources.extremes(a), targets.extremes(b));
        [0, 1].map(|end| (self.bound.link)((factor * a[end] * b[end]).to_f64()))
    }

    pub(super) fn count(&self) -> usize {
        self.blocks.len()
    }

    pub(super) fn block(&self, index: usize) -> Block<'_> {
        let [least, most] = self.extremes(self.blocks[index]);
        let floor = if self.bound.attained { least } else { 0.0 };
        Block::thinned(self.region(self.blocks[index]).cells(), floor, most)
    }

    pub(super) fn place(
        &self,
        kernel: Kernel,
        block: usize,
        start: u128,
        cells: Cells,
        pairs: &mut [Pair],
    ) -> usize {
        self.region(self.blocks[block]).place(kernel, start, cells, pairs);
        let [sources, targets] = self.sides.both();
        let Pairs { directed, loops } = self.pairs;
        for pair in pairs.iter_mut() {
            let (u, v) = (sources.vertex(pair[0]), targets.vertex(pair[1]));
            *pair = if directed { [u, v] } else { [u.min(v), u.max(v)] };
        }
        if loops || !directed {
            return pairs.len();
        }
        // The two sides are sorted apart, so the n loops lie anywhere in the blocks.
        retain(pairs, |[u, v]| u != v)
    }

    /// The group of a block's first ends.
    pub(super) fn group(&self, block: usize) -> usize {
        self.sides.both()[0].group(self.blocks[block][0])
    }

    pub(super) fn pairs(&self) -> Pairs {
        self.pairs
    }
}

/// The link of the capped models.
pub(super) fn capped(q: f64) -> f64 {
    q.min(1.0)
}
