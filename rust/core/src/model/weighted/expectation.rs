//! The expected number of edges when probabilities are min(1, affinity · weight · weight).

use super::side::{Classes, Side};
use super::{WeightedBlocks, capped};
use crate::error::Result;
use crate::model::input::Matrix;
use crate::number::scaled::Scaled;
use crate::system::interrupt;
use crate::system::memory::with_capacity;

/// One group's weights in increasing order, and the sum of those before each.
#[derive(Default)]
struct Sorted {
    weights: Vec<f64>,
    sums: Vec<Scaled>,
}

impl Sorted {
    fn new(side: &Side, classes: Classes, all_weights: &[f64]) -> Result<Self> {
        let count = side.members(classes).map(<[u32]>::len).sum();
        let mut weights = with_capacity(count, "the sorted weights")?;
        for class in side.members(classes) {
            interrupt::check()?;
            let start = weights.len();
            weights.extend(class.iter().map(|&vertex| all_weights[vertex as usize]));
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

    /// How many of these y have `row`·y below 1.
    fn uncapped(&self, row: Scaled) -> usize {
        let is_uncapped = |&y: &f64| row * Scaled::new(y) < Scaled::ONE;
        if self.weights.last().is_some_and(is_uncapped) {
            return self.weights.len();
        }
        self.weights.partition_point(is_uncapped)
    }

    /// Σ min(1, `row`·y) over these y, but for `own`, which is one of them or 0.
    fn row_sum(&self, row: Scaled, own: f64) -> f64 {
        let uncapped = self.uncapped(row);
        let ones = self.weights.len() - uncapped;
        if own == 0.0 || row * Scaled::new(own) >= Scaled::ONE {
            return (row * self.sums[uncapped]).to_f64() + (ones - usize::from(own > 0.0)) as f64;
        }
        // Taken from the largest term and not from the sum, `own` cancels no digits of the others.
        let others = self.sums[uncapped - 1] + Scaled::new(self.weights[uncapped - 1] - own);
        (row * others).to_f64() + ones as f64
    }

    /// Σ min(1, factor·x·y) over these x and `other`'s y. Only an x that caps some y but not all
    /// costs time.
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

impl WeightedBlocks {
    /// The expected edges, given the `weights` of the two sides.
    pub(in crate::model) fn expected_edges(&self, weights: [&[f64]; 2]) -> Result<f64> {
        let sorted = self.sides.try_map(|number, side| {
            let mut groups: Vec<_> = (0..self.bound.affinity.as_ref().map_or(1, Matrix::rows))
                .map(|_| Sorted::default())
                .collect();
            for &classes in side.groups() {
                groups[side.group(classes)] = Sorted::new(side, classes, weights[number])?;
            }
            Ok(groups)
        })?;
        let ([sources, targets], [rows, columns]) = (self.sides.both(), sorted.both());
        let mut total = 0.0;
        for (step, block @ [a, b]) in self.group_pairs().enumerate() {
            interrupt::check_at(step)?;
            let (g, h) = (sources.group(a), targets.group(b));
            total += if g == h {
                self.within_group(block, &columns[h], weights)?
            } else {
                rows[g].capped_sum(&columns[h], self.factor(block))?
            };
        }
        Ok(total)
    }

    /// The expected edges from a group to itself, where each vertex also meets itself.
    fn within_group(
        &self,
        block: [Classes; 2],
        targets: &Sorted,
        weights: [&[f64]; 2],
    ) -> Result<f64> {
        let (factor, mut ordered, mut loops) = (self.factor(block), 0.0, 0.0);
        for (step, &vertex) in self.sides.both()[0].members(block[0]).flatten().enumerate() {
            interrupt::check_at(step)?;
            let [x, own] = weights.map(|side| side[vertex as usize]);
            let row = factor * Scaled::new(x);
            ordered += targets.row_sum(row, own);
            loops += capped((row * Scaled::new(own)).to_f64());
        }
        let distinct = if self.pairs.directed { ordered } else { ordered / 2.0 };
        Ok(if self.pairs.loops { distinct + loops } else { distinct })
    }
}
