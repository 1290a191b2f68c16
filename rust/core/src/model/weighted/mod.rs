//! The reduction that Chung-Lu, dot product and degree-corrected block models share.
//!
//! Every vertex has a group and a weight, and a pair's probability is at most f(affinity of the
//! groups · weight · weight) for an increasing f. Vertices are sorted into classes of nearly equal
//! weight, and a block is a range of classes against a range of classes. It starts as a whole group
//! against a whole group, and is halved only while its envelope wastes more candidates than another
//! block would cost. So a light tail stays in one piece however many decades it spans, as does a
//! heavy head whose pairs are all capped.

mod expectation;
mod filter;
mod key;
mod side;
mod sort;

pub(super) use filter::estimate_products;
pub(super) use side::Side;

use side::Classes;

use super::input::{Entry, Sides};
use crate::block::region::Region;
use crate::block::{Block, Pair, Pairs, retain};
use crate::cast::{index, low_u64};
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
    patches: Vec<Patch>,
}

/// A block: some classes of sources against some of targets, and the affinity of their groups.
#[derive(Clone, Copy, Debug)]
struct Patch {
    classes: [Classes; 2],
    affinity: f64,
}

impl WeightedBlocks {
    /// The blocks for an affinity of 1 within each group and of 0 between groups.
    pub(super) fn new(sides: Sides<Side>, loops: bool, bound: Bound) -> Result<Self> {
        let (pairs, groups) = (sides.pairs(loops), sides.both()[0].group_count());
        Self::between(sides, pairs, bound, (0..groups).map(|g| (g, g, 1.0)))
    }

    /// The blocks for the given `affinities` of groups. An undirected pair of groups comes once.
    pub(super) fn between(
        sides: Sides<Side>,
        pairs: Pairs,
        bound: Bound,
        affinities: impl Iterator<Item = Entry> + Clone,
    ) -> Result<Self> {
        let mut this = Self { sides, pairs, bound, patches: Vec::new() };
        let wholes = affinities.map(|entry| this.whole(entry));
        let count = wholes.clone().enumerate().try_fold(0, |count, (step, whole)| {
            interrupt::check_at(step).map(|()| count + usize::from(whole.is_some()))
        })?;
        let (mut waste, mut most) = (BLOCK_WASTE, 4 * count + SPARE_BLOCKS);
        this.patches = loop {
            if let Some(patches) = this.cut(wholes.clone().flatten(), waste, most)? {
                break patches;
            }
            (waste, most) = (4.0 * waste, 2 * most);
        };
        Ok(this)
    }

    /// All the pairs of two groups, if they can have an edge.
    fn whole(&self, (g, h, affinity): Entry) -> Option<Patch> {
        let [sources, targets] = self.sides.both();
        let classes = [sources.classes_of(g)?, targets.classes_of(h)?];
        (affinity > 0.0 && !self.bound.scale.is_zero()).then_some(Patch { classes, affinity })
    }

    /// Blocks that each waste at most `waste` or cannot be halved, unless they number over `most`.
    fn cut(
        &self,
        wholes: impl Iterator<Item = Patch>,
        waste: f64,
        most: usize,
    ) -> Result<Option<Vec<Patch>>> {
        let [sources, targets] = self.sides.both();
        let (mut patches, mut pending) = (Vec::new(), Vec::new());
        for Patch { classes, affinity } in wholes {
            pending.push(classes);
            while let Some(classes @ [a, b]) = pending.pop() {
                let patch = Patch { classes, affinity };
                let spreads = [sources.spread(a), targets.spread(b)];
                if spreads == [0, 0] || self.waste(patch) <= waste {
                    interrupt::check_at(patches.len())?;
                    memory::make_room(&mut patches, "the blocks")?;
                    patches.push(patch);
                } else if self.is_diagonal(classes) {
                    let [light, heavy] = sources.halves(a);
                    pending.extend([[light, light], [light, heavy], [heavy, heavy]]);
                } else if spreads[0] >= spreads[1] {
                    pending.extend(sources.halves(a).map(|half| [half, b]));
                } else {
                    pending.extend(targets.halves(b).map(|half| [a, half]));
                }
                if patches.len() > most {
                    return Ok(None);
                }
            }
        }
        Ok(Some(patches))
    }

    /// At most this many of a block's candidates are expected to be dropped for their weights.
    #[inline]
    fn waste(&self, patch: Patch) -> f64 {
        let [least, greatest] = self.extremes(patch);
        // Each side has fewer than 2^32 places.
        low_u64(self.region(patch.classes).cells()) as f64 * (greatest - least)
    }

    fn is_diagonal(&self, [a, b]: [Classes; 2]) -> bool {
        !self.pairs.directed && a == b
    }

    /// A block's pairs, as places in the two sorted sides.
    #[inline]
    fn region(&self, block @ [a, b]: [Classes; 2]) -> Region {
        let [sources, targets] = self.sides.both();
        if self.is_diagonal(block) {
            Region::within(sources.places(a), self.pairs)
        } else {
            Region::between(sources.places(a), targets.places(b))
        }
    }

    /// The bound at a block's lightest and heaviest pair. Its argument is within 6.2u.
    #[inline]
    fn extremes(&self, Patch { classes: [a, b], affinity }: Patch) -> [f64; 2] {
        let [sources, targets] = self.sides.both();
        let factor = self.bound.scale * Scaled::new(affinity);
        let (a, b) = (sources.extremes(a), targets.extremes(b));
        [0, 1].map(|end| (self.bound.link)((factor * a[end] * b[end]).to_f64()))
    }

    pub(super) fn count(&self) -> usize {
        self.patches.len()
    }

    pub(super) fn block(&self, index: usize) -> Block<'_> {
        let [least, most] = self.extremes(self.patches[index]);
        let floor = if self.bound.attained { least } else { 0.0 };
        Block::thinned(self.region(self.patches[index].classes).cells(), floor, most)
    }

    pub(super) fn place(
        &self,
        kernel: Kernel,
        block: usize,
        start: u128,
        cells: Cells,
        pairs: &mut [Pair],
    ) -> usize {
        self.region(self.patches[block].classes).place(kernel, start, cells, pairs);
        let Pairs { directed, loops } = self.pairs;
        rename(kernel, self.sides.both().map(Side::vertices), directed, pairs);
        if loops || !directed {
            return pairs.len();
        }
        // The two sides are sorted apart, so the n loops lie anywhere in the blocks.
        retain(pairs, |[u, v]| u != v)
    }

    /// The group of a block's first ends.
    pub(super) fn group(&self, block: usize) -> usize {
        self.sides.both()[0].group(self.patches[block].classes[0])
    }

    pub(super) fn pairs(&self) -> Pairs {
        self.pairs
    }
}

/// Turns pairs of places into the vertices there, with the smaller first unless `directed`.
pub(super) fn rename(
    kernel: Kernel,
    [sources, targets]: [&[u32]; 2],
    directed: bool,
    pairs: &mut [Pair],
) {
    kernel.run(
        #[inline(always)]
        |_| {
            for pair in pairs {
                let (u, v) = (sources[index(pair[0])], targets[index(pair[1])]);
                *pair = if directed { [u, v] } else { [u.min(v), u.max(v)] }.map(u64::from);
            }
        },
    );
}

/// The link of the capped models.
pub(super) fn capped(q: f64) -> f64 {
    q.min(1.0)
}
