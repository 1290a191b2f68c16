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
mod sieve;
mod slot;
mod sort;

pub(super) use filter::estimate_products;
pub(super) use side::Side;
pub(super) use slot::Weighed;

use std::ops::Range;

use side::Classes;
use slot::Slot;

use super::input::{Entry, Sides};
use crate::block::region::Region;
use crate::block::{Block, Pair, Pairs, retain};
use crate::cast::{index, low_u32, low_u64};
use crate::distribution::Cells;
use crate::error::Result;
use crate::kernel::Kernel;
use crate::number::scaled::Scaled;
use crate::system::{interrupt, memory};

/// The wasted candidates that cost about as much as a block.
const BLOCK_WASTE: f64 = 64.0;

/// The most blocks allowed in addition to four per pair of groups. If a model needs more, it is cut
/// again with a larger allowance of waste.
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
pub(super) struct WeightedBlocks<S = u32> {
    sides: Sides<Side<S>>,
    pairs: Pairs,
    bound: Bound,
    patches: Vec<Patch>,
}

/// A block: a range of the sorted sources against a range of the sorted targets.
#[derive(Clone, Debug)]
struct Patch {
    places: [Range<u32>; 2],
    /// The probability bound at the lightest and at the heaviest pair. The argument of f is within
    /// 6.2u.
    extremes: [f64; 2],
    /// The block's factor as a double if it and the weights are [moderate](sieve::moderate), and
    /// otherwise 0, which disables the sieve.
    factor: f64,
}

/// All the classes of two groups, and the factor on their weights.
type Whole = ([Classes; 2], Scaled);

impl<S: Slot> WeightedBlocks<S> {
    /// The blocks for an affinity of 1 within each group and of 0 between groups.
    pub(super) fn new(sides: Sides<Side<S>>, loops: bool, bound: Bound) -> Result<Self> {
        let (pairs, groups) = (sides.pairs(loops), sides.both()[0].group_count());
        Self::between(sides, pairs, bound, (0..groups).map(|g| (g, g, 1.0)))
    }

    /// The blocks for the given `affinities` of groups. An undirected pair of groups comes once.
    pub(super) fn between(
        sides: Sides<Side<S>>,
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
    fn whole(&self, (g, h, affinity): Entry) -> Option<Whole> {
        let [sources, targets] = self.sides.both();
        let factor = self.bound.scale * Scaled::new(affinity);
        let classes = [sources.classes_of(g)?, targets.classes_of(h)?];
        (!factor.is_zero()).then_some((classes, factor))
    }

    /// Cuts `wholes` into blocks that each waste at most `waste` candidates or cannot be halved.
    /// Returns `None` if that takes more than `most` blocks.
    fn cut(
        &self,
        wholes: impl Iterator<Item = Whole>,
        waste: f64,
        most: usize,
    ) -> Result<Option<Vec<Patch>>> {
        let [sources, targets] = self.sides.both();
        let (mut patches, mut pending) = (Vec::new(), Vec::new());
        for (whole, factor) in wholes {
            pending.push(whole);
            while let Some(classes @ [a, b]) = pending.pop() {
                let patch = self.patch(classes, factor);
                let [least, greatest] = patch.extremes;
                // Each side has fewer than 2^32 places.
                let cells = low_u64(self.region(&patch).cells());
                let spreads = [sources.spread(a), targets.spread(b)];
                if spreads == [0, 0] || cells as f64 * (greatest - least) <= waste {
                    interrupt::check_at(patches.len())?;
                    memory::make_room(&mut patches, "the blocks")?;
                    patches.push(patch);
                } else if self.is_diagonal(&patch) {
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

    #[inline(always)]
    fn patch(&self, [a, b]: [Classes; 2], factor: Scaled) -> Patch {
        let [sources, targets] = self.sides.both();
        let (x, y) = (sources.extremes(a), targets.extremes(b));
        let bound = |end: usize| (self.bound.link)((factor * x[end] * y[end]).to_f64());
        Patch {
            places: [sources.places(a), targets.places(b)],
            extremes: [bound(0), bound(1)],
            factor: sieve::moderate(factor, [x, y]).unwrap_or(0.0),
        }
    }

    #[inline]
    fn is_diagonal(&self, Patch { places: [rows, columns], .. }: &Patch) -> bool {
        !self.pairs.directed && rows == columns
    }

    /// A block's pairs, as places in the two sorted sides.
    #[inline]
    fn region(&self, patch: &Patch) -> Region {
        let places = |side: usize| patch.places[side].start.into()..patch.places[side].end.into();
        if self.is_diagonal(patch) {
            Region::within(places(0), self.pairs)
        } else {
            Region::between(places(0), places(1))
        }
    }

    pub(super) fn count(&self) -> usize {
        self.patches.len()
    }

    pub(super) fn block(&self, index: usize) -> Block<'_> {
        let [least, most] = self.patches[index].extremes;
        let floor = if self.bound.attained { least } else { 0.0 };
        Block::thinned(self.region(&self.patches[index]).cells(), floor, most)
    }

    pub(super) fn place(
        &self,
        kernel: Kernel,
        block: usize,
        start: u128,
        cells: Cells,
        pairs: &mut [Pair],
    ) -> usize {
        self.region(&self.patches[block]).place(kernel, start, cells, pairs);
        self.name(kernel, pairs);
        self.without_loops(kernel, pairs)
    }

    /// Turns pairs of places into pairs of vertices.
    pub(super) fn name(&self, kernel: Kernel, pairs: &mut [Pair]) {
        rename(kernel, self.sides.both().map(Side::slots), self.pairs.directed, pairs);
    }

    /// Removes forbidden loops from `pairs` of vertices or of slots, and returns how many pairs
    /// remain.
    #[inline]
    fn without_loops(&self, kernel: Kernel, pairs: &mut [Pair]) -> usize {
        if self.pairs.loops || !self.pairs.directed {
            return pairs.len();
        }
        // The two sides are sorted separately, so the n loops lie anywhere in the blocks.
        let is_loop = |[u, v]: Pair| low_u32(u) == low_u32(v);
        let any = kernel.run(
            #[inline(always)]
            |_| pairs.iter().fold(false, |any, &pair| any | is_loop(pair)),
        );
        if any { retain(pairs, |pair| !is_loop(pair)) } else { pairs.len() }
    }

    /// The group of a block's source vertices.
    pub(super) fn group(&self, block: usize) -> usize {
        self.sides.both()[0].group_at(self.patches[block].places[0].start)
    }

    pub(super) fn pairs(&self) -> Pairs {
        self.pairs
    }
}

impl WeightedBlocks {
    /// The vertices of each side, in the order that [`places`](Self::places) counts in.
    pub(super) fn order(&self) -> [&[u32]; 2] {
        self.sides.both().map(Side::slots)
    }

    /// A block's pairs, as places in that order.
    pub(super) fn places(&self, block: usize) -> Region {
        self.region(&self.patches[block])
    }

    /// Whether any of these pairs of `places` is a loop that the graph may not have.
    pub(super) fn has_barred_loop(&self, places: &[Pair]) -> bool {
        let (Pairs { directed, loops }, [sources, targets]) = (self.pairs, self.order());
        directed && !loops && places.iter().any(|&[u, v]| sources[index(u)] == targets[index(v)])
    }
}

/// Turns pairs of places into the vertices there, with the smaller first unless `directed`.
pub(super) fn rename(
    kernel: Kernel,
    [sources, targets]: [&[impl Slot]; 2],
    directed: bool,
    pairs: &mut [Pair],
) {
    // This loop is short, so that the cache misses of many pairs overlap.
    for [u, v] in pairs.iter_mut() {
        (*u, *v) = (sources[index(*u)].vertex().into(), targets[index(*v)].vertex().into());
    }
    if !directed {
        kernel.run(
            #[inline(always)]
            |_| {
                for pair in pairs {
                    let [u, v] = pair.map(low_u32);
                    *pair = [u.min(v).into(), u.max(v).into()];
                }
            },
        );
    }
}
