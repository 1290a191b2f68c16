//! The expected number of edges when probabilities are min(1, affinity · weight · weight).

use super::side::{Classes, Side};
use super::slot::Slot;
use super::{Weighed, WeightedBlocks};
use crate::error::Result;
use crate::model::input::{Entry, Sides};
use crate::number::scaled::Scaled;
use crate::system::interrupt;
use crate::system::memory::with_capacity;

/// One group's weights in increasing order, with their prefix sums.
#[derive(Default)]
struct Sorted {
    weights: Vec<f64>,
    sums: Vec<Scaled>,
}

impl Sorted {
    fn new(side: &Side<Weighed>, classes: Classes, all_weights: &[f64]) -> Result<Self> {
        let count = side.members(classes).map(<[_]>::len).sum();
        let mut weights = with_capacity(count, "the sorted weights")?;
        for class in side.members(classes) {
            interrupt::check()?;
            let start = weights.len();
            weights.extend(class.iter().map(|slot| all_weights[slot.vertex() as usize]));
            weights[start..].sort_unstable_by(f64::total_cmp);
        }
        let mut sums = with_capacity(count + 1, "the sums of the weights")?;
        sums.push(Scaled::ZERO);
        for (i, &weight) in weights.iter().enumerate() {
            interrupt::check_at(i)?;
            sums.push(sums[i] + Scaled::new(weight));
        }
        Ok(Self { weights, sums })
    }

    /// How many of the weights y have `row`·y below 1.
    fn uncapped(&self, row: Scaled) -> usize {
        let is_uncapped = |&y: &f64| row * Scaled::new(y) < Scaled::ONE;
        if self.weights.last().is_some_and(is_uncapped) {
            return self.weights.len();
        }
        self.weights.partition_point(is_uncapped)
    }

    /// Σ min(1, `row`·y) over the weights y, leaving out `own`. That is one of them, or 0 to leave
    /// out none.
    fn row_sum(&self, row: Scaled, own: f64) -> f64 {
        let uncapped = self.uncapped(row);
        let ones = self.weights.len() - uncapped;
        if own == 0.0 || row * Scaled::new(own) >= Scaled::ONE {
            return (row * self.sums[uncapped]).to_f64() + (ones - usize::from(own > 0.0)) as f64;
        }
        // Subtract `own` from the largest term, not from the sum, to avoid cancellation.
        let others = self.sums[uncapped - 1] + Scaled::new(self.weights[uncapped - 1] - own);
        (row * others).to_f64() + ones as f64
    }

    /// Σ min(1, factor·x·y) over these weights x and `other`'s weights y. Only an x for which some
    /// but not all terms are capped needs a search of its own.
    fn capped_sum(&self, other: &Self, factor: Scaled) -> Result<f64> {
        let [least, most] = [0, other.weights.len() - 1].map(|i| Scaled::new(other.weights[i]));
        let (light, mixed) = (self.uncapped(factor * most), self.uncapped(factor * least));
        let mut total = (factor * self.sums[light] * other.sums[other.weights.len()]).to_f64();
        for (step, &x) in self.weights[light..mixed].iter().enumerate() {
            interrupt::check_at(step)?;
            total += other.row_sum(factor * Scaled::new(x), 0.0);
        }
        Ok(total + (self.weights.len() - mixed) as f64 * other.weights.len() as f64)
    }
}

/// Every group's weights, sorted so that the edges between two groups are quick to sum.
pub(in crate::model) struct Sums<'a> {
    blocks: &'a WeightedBlocks<Weighed>,
    weights: [&'a [f64]; 2],
    sorted: Sides<Vec<Sorted>>,
}

impl WeightedBlocks<Weighed> {
    /// The sums of the `weights` of the two sides.
    pub(in crate::model) fn sums<'a>(&'a self, weights: [&'a [f64]; 2]) -> Result<Sums<'a>> {
        let sorted = self.sides.try_map(|number, side| {
            let mut groups = with_capacity(side.group_count(), "the sorted weights")?;
            for classes in (0..side.group_count()).map(|group| side.classes_of(group)) {
                let sorted = classes.map(|classes| Sorted::new(side, classes, weights[number]));
                groups.push(sorted.transpose()?.unwrap_or_default());
            }
            Ok(groups)
        })?;
        Ok(Sums { blocks: self, weights, sorted })
    }

    /// The expected edges of a single group, given the `weights` of the two sides.
    pub(in crate::model) fn expected_edges(&self, weights: [&[f64]; 2]) -> Result<f64> {
        self.sums(weights)?.over([(0, 0, 1.0)].into_iter())
    }
}

impl Sums<'_> {
    /// The expected edges of the given `affinities` between groups.
    pub(in crate::model) fn over(&self, affinities: impl Iterator<Item = Entry>) -> Result<f64> {
        affinities.enumerate().try_fold(0.0, |total, (step, entry @ (g, h, _))| {
            interrupt::check_at(step)?;
            Ok(match self.blocks.whole(entry) {
                None => total,
                Some(([sources, _], factor)) if g == h => {
                    total + self.within(g, sources, factor)?
                }
                Some((_, factor)) => total + self.across(g, h, factor)?,
            })
        })
    }

    /// Σ min(1, `factor`·x·y) over all sources x of group `g` and all targets y of group `h`.
    pub(in crate::model) fn across(&self, g: usize, h: usize, factor: Scaled) -> Result<f64> {
        let [rows, columns] = self.sorted.both();
        match [rows.get(g), columns.get(h)].map(|at| at.filter(|at| !at.weights.is_empty())) {
            [Some(rows), Some(columns)] => rows.capped_sum(columns, factor),
            _ => Ok(0.0),
        }
    }

    /// The expected edges within a group, where each vertex's pair with itself is counted as a
    /// loop.
    fn within(&self, group: usize, sources: Classes, factor: Scaled) -> Result<f64> {
        let (targets, mut ordered, mut loops) = (&self.sorted.both()[1][group], 0.0, 0.0);
        for (step, slot) in self.blocks.sides.both()[0].members(sources).flatten().enumerate() {
            interrupt::check_at(step)?;
            let [x, own] = self.weights.map(|side| side[slot.vertex() as usize]);
            let row = factor * Scaled::new(x);
            ordered += targets.row_sum(row, own);
            loops += (row * Scaled::new(own)).to_f64().min(1.0);
        }
        let distinct = if self.blocks.pairs.directed { ordered } else { ordered / 2.0 };
        Ok(if self.blocks.pairs.loops { distinct + loops } else { distinct })
    }
}
