//! From the tree to rectangles of slots, by descending pairs of nodes.
//!
//! A pair of nodes is dropped if no edge can join them, and becomes a rectangle if that is cheap to
//! sample or its envelope is tight. Otherwise the wider node is split. So each pair of vertices is
//! in one rectangle or has probability 0. The rectangles are part of the stream version.

use super::envelope::{Case, GROUP, bound};
use super::law::Law;
use super::space::lesser;
use super::tree::Tree;
use crate::block::pool::{Pool, PoolBuilder};
use crate::error::Result;
use crate::kernel::Kernel;
use crate::system::interrupt;

/// The cost of a candidate under an envelope below 1, in units of one cell under envelope 1, where
/// cells are read a strip at a time. So any envelope of at least 1/`SCATTERED_COST` is raised to 1.
const SCATTERED_COST: f64 = 2.5;

/// What a rectangle may cost before it is split.
const ALLOWANCE: f64 = 128.0;

/// The same in a threshold graph, whose cells are cheaper, as they need no random number.
const THRESHOLD_ALLOWANCE: f64 = 512.0;

/// A pair of nodes that costs this many allowances is worth testing for a tight envelope.
const LARGE: f64 = 8.0;

/// How the pairs of slots stand for pairs of vertices.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Symmetry {
    /// One side, each of whose pairs is listed in one order only.
    Undirected,
    /// One side, in both orders.
    Directed,
    /// The rows are one side and the columns another.
    TwoSides,
}

/// Cuts all pairs into rectangles.
///
/// If they get too many, as in a dense graph or in many dimensions, it starts again and lets each
/// cost four times as much. So memory and time are linear in the vertices.
pub(super) fn cut(
    kernel: Kernel,
    law: &Law,
    tree: &mut Tree,
    symmetry: Symmetry,
    n: usize,
    allowance: Option<f64>,
) -> Result<Pool<u32>> {
    // With these limits a model in the plane holds at most 200 bytes for each vertex.
    let (usual, per_vertex) =
        if law.is_threshold { (THRESHOLD_ALLOWANCE, 4) } else { (ALLOWANCE, 7) };
    let limit = per_vertex * n * law.space.halves.len().clamp(2, 8) / 2 + (1 << 12);
    let allowance = allowance.unwrap_or(usual);
    let mut descent = Descent { law, tree, symmetry, allowance, limit };
    loop {
        let pool = kernel.run(
            #[inline(always)]
            |_| descent.run(),
        );
        match pool? {
            Some(pool) => return Ok(pool),
            None => descent.allowance *= 4.0,
        }
    }
}

struct Descent<'a> {
    law: &'a Law,
    tree: &'a mut Tree,
    symmetry: Symmetry,
    /// What a rectangle may cost, in cells of a block with envelope 1.
    allowance: f64,
    /// The most rectangles.
    limit: usize,
}

/// A list of indices into a group of node pairs.
struct List {
    places: [usize; GROUP],
    length: usize,
}

impl List {
    const EMPTY: Self = Self { places: [0; GROUP], length: 0 };

    /// A branch here would be mispredicted half the time.
    #[inline(always)]
    fn push_if(&mut self, condition: bool, place: usize) {
        self.places[self.length % GROUP] = place;
        self.length += usize::from(condition);
    }

    /// Returns the indices and empties the list.
    #[inline(always)]
    fn take(&mut self) -> &[usize] {
        &self.places[..std::mem::take(&mut self.length)]
    }
}

impl Descent<'_> {
    /// The rectangles, unless they are too many.
    #[inline(always)]
    fn run(&mut self) -> Result<Option<Pool<u32>>> {
        let mut stack = vec![[0, u32::from(self.symmetry == Symmetry::TwoSides)]];
        let (mut pool, mut visited) = (PoolBuilder::new(), 0);
        let (mut pairs, mut large_pairs) = ([[0; 2]; GROUP], [[0; 2]; GROUP]);
        let (mut best, mut worst) = ([0.0; GROUP], [0.0; GROUP]);
        let [mut done, mut to_split, mut large] = [List::EMPTY; 3];
        while !stack.is_empty() {
            let pairs = &mut pairs[..stack.len().min(GROUP)];
            pairs.copy_from_slice(&stack[stack.len() - pairs.len()..]);
            stack.truncate(stack.len() - pairs.len());
            bound(self.law, self.tree, Case::Best, pairs, &mut best);

            for (place, &[a, b]) in pairs.iter().enumerate() {
                let count = |node: u32| f64::from(self.tree.nodes[node as usize].count);
                let cost = count(a) * count(b) * lesser(best[place] * SCATTERED_COST, 1.0);
                // Half of a square on the diagonal is waste, however tight its envelope.
                let is_large = (cost > LARGE * self.allowance) & (a != b);
                done.push_if((cost <= self.allowance) & (cost > 0.0), place);
                to_split.push_if((cost > self.allowance) & !is_large, place);
                large.push_if(is_large, place);
            }
            let large = large.take();
            large.iter().zip(&mut large_pairs).for_each(|(&place, pair)| *pair = pairs[place]);
            bound(self.law, self.tree, Case::Worst, &large_pairs[..large.len()], &mut worst);
            for (&place, &worst) in large.iter().zip(&worst) {
                let is_tight = 2.0 * worst >= best[place];
                done.push_if(is_tight, place);
                to_split.push_if(!is_tight, place);
            }

            for &place in done.take() {
                self.add(&mut pool, pairs[place], best[place])?;
            }
            for &place in to_split.take() {
                self.split(&mut stack, pairs[place])?;
            }
            visited += pairs.len();
            if pool.len() > self.limit || visited / 8 > self.limit {
                return Ok(None);
            }
            if visited % (32 * GROUP) < pairs.len() {
                interrupt::check()?;
            }
        }
        pool.finish().map(Some)
    }

    #[inline(always)]
    fn add(&self, pool: &mut PoolBuilder<u32>, [a, b]: [u32; 2], most: f64) -> Result<()> {
        let most = if most * SCATTERED_COST >= 1.0 { 1.0 } else { most };
        let slots = |node: u32| {
            let node = &self.tree.nodes[node as usize];
            node.first..node.first + node.count
        };
        // Long rows are the quickest to read.
        let is_turned = (self.symmetry == Symmetry::Undirected) & (slots(a).len() > slots(b).len());
        let [a, b] = std::hint::select_unpredictable(is_turned, [b, a], [a, b]);
        if self.symmetry == Symmetry::Directed && a != b {
            pool.push(slots(b), slots(a), most)?;
        }
        pool.push(slots(a), slots(b), most)
    }

    /// Pushes the pairs that a pair of nodes is made of.
    #[inline(always)]
    fn split(&mut self, stack: &mut Vec<[u32; 2]>, [a, b]: [u32; 2]) -> Result<()> {
        if a == b {
            let left = self.tree.children(a)?;
            stack.extend([[left + 1, left + 1], [left, left + 1], [left, left]]);
            return Ok(());
        }
        let [x, y] = [&self.tree.nodes[a as usize], &self.tree.nodes[b as usize]];
        let is_first = (x.size > y.size) | (x.size == y.size) & (x.count >= y.count);
        let left = self.tree.children(std::hint::select_unpredictable(is_first, a, b))?;
        let [a, b] = std::hint::select_unpredictable(is_first, [left, b], [a, left]);
        stack.extend([[a + u32::from(is_first), b + u32::from(!is_first)], [a, b]]);
        Ok(())
    }
}
