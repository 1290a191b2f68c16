//! The blocks of a degree-corrected model: those of single entries of p, and then the pool's.

use super::Law;
use super::pool::Pool;
use crate::block::{Block, Pair, Sieve, Sifted};
use crate::distribution::Cells;
use crate::error::Result;
use crate::kernel::Kernel;
use crate::model::input::{Entry, Sides};
use crate::model::weighted::{Bound, Side, Weighed};
use crate::number::scaled::Scaled;
use crate::system::interrupt;

type WeightedBlocks = crate::model::weighted::WeightedBlocks<Weighed>;

#[derive(Clone, Debug)]
pub(super) struct Corrected {
    pub(super) weights: Sides<Vec<f64>>,
    /// The blocks of the entries that are not pooled. Their groups are the communities.
    own: WeightedBlocks,
    /// The pooled blocks. Their groups are the pool's tiers.
    pooled: Option<(Pool, WeightedBlocks)>,
}

impl Corrected {
    /// Gives every stored entry of p blocks of its own.
    pub(super) fn unpooled(law: &Law, weights: Sides<Vec<f64>>) -> Result<Self> {
        let sorted = weights.try_map(|_, side| Side::of_weights(side))?;
        let own = blocks(law, by_community(law, &sorted)?, law.p.stored(law.pairs), true)?;
        Ok(Self { weights, own, pooled: None })
    }

    pub(super) fn pooled(law: &Law, weights: Sides<Vec<f64>>) -> Result<Self> {
        let pool = Pool::new(law, &weights)?;
        let level = pool.level();
        if level == 0.0 {
            return Self::unpooled(law, weights);
        }
        let sorted = weights.try_map(|_, side| Side::of_weights(side))?;
        let own =
            blocks(law, by_community(law, &sorted)?, pool.others(law)?.iter().copied(), true)?;
        let mut attained = law.p.dense().is_some() || law.p.background() == level;
        for (step, (.., p)) in law.p.stored(law.pairs).enumerate() {
            interrupt::check_at(step)?;
            attained &= p >= level;
        }
        let by_tier = |number, side: &Side<Weighed>| {
            let tier = |u: u32| pool.tier(number, law.communities.of(u.into())).unwrap_or(0);
            side.grouped(pool.tier_counts()[number], tier)
        };
        let sides = if pool.tier_counts() == [1, 1] { sorted } else { sorted.try_map(by_tier)? };
        let pooled = blocks(law, sides, pool.light_tiers(law, level), attained)?;
        Ok(Self { weights, own, pooled: Some((pool, pooled)) })
    }

    pub(super) fn count(&self) -> usize {
        self.own.count() + self.pooled.as_ref().map_or(0, |(_, blocks)| blocks.count())
    }

    /// If block `index` is pooled: the pool, its blocks, and the index among those.
    fn in_pool(&self, index: usize) -> Option<(&Pool, &WeightedBlocks, usize)> {
        let (pool, blocks) = self.pooled.as_ref()?;
        Some((pool, blocks, index.checked_sub(self.own.count())?))
    }

    pub(super) fn block(&self, index: usize) -> Block<'_> {
        match self.in_pool(index) {
            Some((_, blocks, index)) => blocks.block(index),
            None => self.own.block(index),
        }
    }

    pub(super) fn place(
        &self,
        law: &Law,
        kernel: Kernel,
        block: usize,
        start: u128,
        cells: Cells,
        pairs: &mut [Pair],
    ) -> usize {
        let Some((pool, blocks, block)) = self.in_pool(block) else {
            return self.own.place(kernel, block, start, cells, pairs);
        };
        let placed = blocks.place(kernel, block, start, cells, pairs);
        pool.retain(law, &mut pairs[..placed])
    }

    /// Only blocks that are not pooled can be sifted: the pairs of a pooled block differ in their
    /// entry of p.
    #[inline]
    pub(super) fn sift(
        &self,
        law: &Law,
        block: usize,
        sieve: Sieve,
        pairs: &mut [Pair],
    ) -> Option<Sifted> {
        (block < self.own.count()).then(|| self.own.sift(law.variant, block, sieve, pairs))?
    }

    /// The expected edges under the capped variant, or `None` if cancellation would cost four
    /// digits.
    ///
    /// They are those of the stored entries, plus those of the background in all pairs, less those
    /// of the background in the stored entries' pairs. Heavy tiers are summed entry by entry.
    pub(super) fn capped_edges(&self, law: &Law) -> Result<Option<f64>> {
        let (sums, stored) = (self.own.sums(self.weights.slices())?, law.p.stored(law.pairs));
        let background = law.p.background();
        let Some((pool, blocks)) = self.pooled.as_ref().filter(|_| background > 0.0) else {
            return sums.over(stored).map(Some);
        };
        let light = stored.filter(|&(g, h, _)| pool.covers(g, h));
        let heavy = pool.others(law)?.into_iter().filter(|&(g, h, _)| !pool.covers(g, h));
        let twice = sums.over(light.clone().map(|(g, h, _)| (g, h, background)))?;

        // A vertex's tiers as a source and as a target can differ, so count loops with the other
        // pairs here, and correct for them below.
        let (tiers, mut everywhere) = (blocks.sums(self.weights.slices())?, 0.0);
        let square = if law.pairs.directed { 1.0 } else { 0.5 };
        for (i, j, _) in pool.light_tiers(law, background) {
            let share = if i == j { square } else { 1.0 };
            everywhere += share * tiers.across(i, j, Scaled::new(background))?;
        }
        let loops = self.background_loops(law, pool)?;
        everywhere += (f64::from(law.pairs.loops) - square) * loops;

        let edges = sums.over(light.chain(heavy))? + (everywhere - twice);
        Ok((edges >= 1e-4 * (twice + loops)).then_some(edges))
    }

    /// The loops that the background would give the communities whose diagonal entry is covered.
    fn background_loops(&self, law: &Law, pool: &Pool) -> Result<f64> {
        let [sources, targets] = self.weights.slices();
        sources.iter().zip(targets).enumerate().try_fold(0.0, |sum, (u, (&x, &y))| {
            interrupt::check_at(u)?;
            let g = law.communities.of(u as u64);
            let q = Scaled::new(law.p.background()) * Scaled::new(x) * Scaled::new(y);
            Ok(if pool.covers(g, g) { sum + q.to_f64().min(1.0) } else { sum })
        })
    }
}

fn by_community(
    Law { communities, .. }: &Law,
    sorted: &Sides<Side<Weighed>>,
) -> Result<Sides<Side<Weighed>>> {
    sorted.try_map(|_, side| side.grouped(communities.count(), |u| communities.of(u.into())))
}

/// The blocks of some `entries`, whose rows and columns are groups of the `sides`.
fn blocks(
    law: &Law,
    sides: Sides<Side<Weighed>>,
    entries: impl Iterator<Item = Entry> + Clone,
    attained: bool,
) -> Result<WeightedBlocks> {
    let bound = Bound { scale: Scaled::ONE, link: law.variant.link(), attained };
    WeightedBlocks::between(sides, law.pairs, bound, entries)
}
