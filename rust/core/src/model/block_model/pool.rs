//! Which pairs of communities get blocks of their own, and which are pooled.
//!
//! Blocks for every pair of communities cost k², however few edges there are. So one envelope, the
//! pool's *level*, serves all entries of p up to it: its blocks ignore communities, and pass over
//! the pairs that have blocks of their own. Any choice gives the right law. This one keeps the cost
//! linear in the vertices, the edges and the stored entries:
//!
//! - A community's *mass* m is the sum of its weights, so that entry (g, h) at level x has at most
//!   x·m_g·m_h edges. The level rises above the background only while the candidates that this adds
//!   cost less than the blocks that it saves, which is at most [`MOST_ENTRY_COST`] an entry.
//! - At the background's level, an entry that is at least half of it wastes no more candidates than
//!   twice its edges. A smaller one is a *hole*, and may waste any number.
//! - If the holes waste too many, the communities are put into *tiers* by the exponent of their
//!   mass. In two tiers that are heavy enough, every pair of communities is a stored entry or has
//!   about an edge at least, and gets blocks of its own. In other tiers a hole wastes under
//!   [`HOLE_WASTE`].
//!
//! The choice shapes the blocks, so all of it is part of the stream version.

use std::ops::Add;

use super::Law;
use crate::block::{Pair, Pairs};
use crate::cast::{index, low_u32};
use crate::error::Result;
use crate::model::input::{Entry, Sides};
use crate::number::scaled::Scaled;
use crate::random::marks;
use crate::system::{interrupt, memory};

/// The cost of giving one entry its own blocks, in candidates, is this plus twice its edges, up to
/// [`MOST_ENTRY_COST`].
const LEAST_ENTRY_COST: f64 = 32.0;
const MOST_ENTRY_COST: f64 = 1024.0;

/// The candidates that may be wasted for each stored entry.
const HOLE_WASTE: f64 = 256.0;

/// Two tiers are heavy if the exponents of their masses and of the background sum to at least this.
/// Otherwise the product of the three is under 2^(5 + 3), which is [`HOLE_WASTE`].
const HEAVY_EXPONENT: i64 = 6;

const WHAT: &str = "the masses of the communities";

/// Decides which pairs of communities are pooled.
#[derive(Clone, Debug)]
pub(super) struct Pool {
    level: f64,
    /// Each community's tier, as a source and as a target. One without mass has none.
    tiers: Sides<Vec<Option<u16>>>,
    /// Two tiers whose numbers sum to this or more are heavy.
    heavy: i64,
    /// For each row, bit h mod 64 is set if entry h is above the level.
    above: Vec<u64>,
    /// The ends of a pair whose entry is above the level are at most this far apart.
    reach: u64,
}

impl Pool {
    pub(super) fn new(law: &Law, weights: &Sides<Vec<f64>>) -> Result<Self> {
        let masses = weights.try_map(|_, side| masses(law, side))?;
        let least = masses.both().into_iter().flatten().filter(|mass| !mass.is_zero());
        let least = least.map(|mass| mass.exponent()).min().unwrap_or(0);
        let tiered = holes_are_costly(law, masses.both())?;
        let tier = |mass: &Scaled| {
            let above = if tiered { mass.exponent() - least } else { 0 };
            (!mass.is_zero()).then(|| u16::try_from(above).expect("within the doubles' range"))
        };
        let tiers = masses.try_map(|_, side| memory::collect(side.iter().map(tier), WHAT))?;
        let background = Scaled::new(law.p.background()).exponent();
        let heavy = if tiered { HEAVY_EXPONENT - background - 2 * least } else { i64::MAX };
        let (level, mut above) =
            (cheapest_level(law, masses.both())?, memory::zeroed(law.p.rows(), WHAT)?);
        let mut reach = 0;
        for (step, (g, h, p)) in law.p.stored(Pairs::DIRECTED).enumerate() {
            interrupt::check_at(step)?;
            if p > level {
                above[g] |= 1 << (h % 64);
                reach = reach.max(law.communities.span(g.min(h)..g.max(h) + 1));
            }
        }
        Ok(Self { level, tiers, heavy, above, reach })
    }

    /// Moves the `pairs` whose entries are pooled to the front, and returns how many they are.
    pub(super) fn retain(&self, law: &Law, pairs: &mut [Pair]) -> usize {
        let mut kept = 0;
        for first in (0..pairs.len()).step_by(64) {
            let some = first..pairs.len().min(first + 64);
            let doubts = self.doubts(law, &pairs[some.clone()]);
            for place in some {
                let pair = pairs[place];
                pairs[kept] = pair;
                kept +=
                    usize::from(doubts >> (place % 64) & 1 == 0 || law.entry(pair) <= self.level);
            }
        }
        kept
    }

    /// Bit i is set if the entry of pair i, of at most 64, may be above the level.
    #[inline]
    fn doubts(&self, law: &Law, pairs: &[Pair]) -> u64 {
        if self.reach < law.communities.n() / 64 {
            return marks(pairs, |[u, v]| u.abs_diff(v) <= self.reach);
        }
        // These loops are short, so that the cache misses of many pairs overlap.
        let mut communities = [[0; 2]; 64];
        for (ends, pair) in communities.iter_mut().zip(pairs) {
            *ends = pair.map(|end| law.communities.of(end));
        }
        marks(&communities[..pairs.len()], |[g, h]| self.above[g] >> (h % 64) & 1 == 1)
    }

    /// The pool's envelope: an upper bound on every pooled entry of p.
    pub(super) fn level(&self) -> f64 {
        self.level
    }

    /// The tier of community `g` on one `side`: 0 for sources, 1 for targets.
    pub(super) fn tier(&self, side: usize, g: usize) -> Option<usize> {
        self.tiers.both()[side][g].map(usize::from)
    }

    /// The number of source tiers and of target tiers, counting empty ones.
    pub(super) fn tier_counts(&self) -> [usize; 2] {
        let greatest = self.tiers.both().map(|side| side.iter().flatten().max());
        greatest.map(|tier| tier.map_or(0, |&tier| usize::from(tier) + 1))
    }

    /// Whether both communities have mass, and their tiers are not heavy.
    pub(super) fn covers(&self, g: usize, h: usize) -> bool {
        self.tier(0, g).zip(self.tier(1, h)).is_some_and(|(i, j)| !self.is_heavy(i, j))
    }

    fn is_heavy(&self, i: usize, j: usize) -> bool {
        (i + j) as i64 >= self.heavy
    }

    /// The pairs of tiers that are not heavy, each with the value `level`.
    pub(super) fn light_tiers(&self, law: &Law, level: f64) -> impl Iterator<Item = Entry> + Clone {
        let [rows, columns] = self.tier_counts();
        let directed = law.pairs.directed;
        let all = (0..rows)
            .flat_map(move |i| (if directed { 0 } else { i }..columns).map(move |j| (i, j, level)));
        all.filter(|&(i, j, _)| !self.is_heavy(i, j))
    }

    /// The entries that are not pooled: those above the level, and all those of heavy tiers.
    pub(super) fn others(&self, law: &Law) -> Result<Vec<Entry>> {
        let mut entries = Vec::new();
        let mut push = |entry| {
            memory::make_room(&mut entries, "the blocks")?;
            entries.push(entry);
            Ok(())
        };
        for (step, entry @ (g, h, p)) in law.p.stored(law.pairs).enumerate() {
            interrupt::check_at(step)?;
            if p > self.level && self.covers(g, h) {
                push(entry)?;
            }
        }
        if self.heavy == i64::MAX {
            return Ok(entries);
        }
        let columns = (0..law.p.rows()).map(|h| (self.tier(1, h), low_u32(h as u64)));
        let mut columns = memory::collect(columns, WHAT)?;
        columns.sort_unstable();
        for (g, i) in (0..law.p.rows()).filter_map(|g| Some((g, self.tier(0, g)?))) {
            let light = columns.partition_point(|&(j, _)| j.is_none_or(|j| !self.is_heavy(i, j)));
            interrupt::check()?;
            for h in columns[light..].iter().map(|&(_, h)| h as usize) {
                if law.pairs.directed || g <= h {
                    push((g, h, law.p.at(g, h)))?;
                }
            }
        }
        Ok(entries)
    }
}

fn masses(law: &Law, weights: &[f64]) -> Result<Vec<Scaled>> {
    // Doubles are quicker, and round each sum alike unless it overflows.
    let doubles = sums(law, weights, |weight| weight)?;
    if doubles.iter().all(|sum| sum.is_finite()) {
        return memory::collect(doubles.into_iter().map(Scaled::new), WHAT);
    }
    sums(law, weights, Scaled::new)
}

/// The sum of each community's weights, in the type that `number` gives.
fn sums<T: Copy + Add<Output = T>>(
    law: &Law,
    weights: &[f64],
    number: impl Fn(f64) -> T,
) -> Result<Vec<T>> {
    let mut sums = memory::collect((0..law.p.rows()).map(|_| number(0.0)), WHAT)?;
    for (vertex, &weight) in weights.iter().enumerate() {
        interrupt::check_at(vertex)?;
        let sum = &mut sums[law.communities.of(vertex as u64)];
        *sum = *sum + number(weight);
    }
    Ok(sums)
}

fn holes_are_costly(law: &Law, [sources, targets]: [&Vec<Scaled>; 2]) -> Result<bool> {
    let (background, mut spare) = (law.p.background(), law.communities.n() as f64);
    for (step, (g, h, p)) in law.p.stored(law.pairs).enumerate() {
        interrupt::check_at(step)?;
        spare += HOLE_WASTE;
        if 2.0 * p < background {
            spare -= (Scaled::new(background) * sources[g] * targets[h]).to_f64();
        }
    }
    Ok(spare < 0.0)
}

/// The level with the least estimated cost: the background, or the greatest entry of some octave.
fn cheapest_level(law: &Law, [sources, targets]: [&Vec<Scaled>; 2]) -> Result<f64> {
    let background = law.p.background();
    // For each exponent, the greatest entry and what blocks for all of them would cost.
    let mut octaves = vec![[0.0f64; 2]; 2048];
    for (step, (g, h, p)) in law.p.stored(law.pairs).enumerate() {
        interrupt::check_at(step)?;
        if p > background {
            let edges = (Scaled::new(p) * sources[g] * targets[h]).to_f64();
            let [greatest, cost] = &mut octaves[index(p.to_bits() >> 52)];
            *greatest = greatest.max(p);
            *cost += (LEAST_ENTRY_COST + 2.0 * edges).min(MOST_ENTRY_COST);
        }
    }
    let total = |side: &[Scaled]| side.iter().fold(Scaled::ZERO, |sum, &mass| sum + mass);
    let mass = (total(sources) * total(targets)).shifted(-i64::from(!law.pairs.directed));
    let (mut best, mut best_gain, mut saved) = (background, 0.0, 0.0);
    for [level, cost] in octaves.into_iter().filter(|&[_, cost]| cost > 0.0) {
        saved += cost;
        let gain = saved - (Scaled::new(level - background) * mass).to_f64();
        if gain > best_gain {
            (best, best_gain) = (level, gain);
        }
    }
    Ok(best)
}
