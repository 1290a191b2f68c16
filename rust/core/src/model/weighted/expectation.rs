//! The expected number of edges when probabilities are min(1, affinity · weight · weight).

use super::WeightedBlocks;
use super::side::{Classes, Side};
use crate::block::{Reduction, survey};
use crate::error::Result;
use crate::kernel::Kernel;
use crate::model::input::Matrix;
use crate::number::Estimate;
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

    /// Σ min(1, factor·x·y) over these x and `other`'s y. Only an x that caps some y but not all
    /// costs time.
    fn capped_sum(&self, other: &Self, factor: Scaled) -> Result<f64> {
        let least = factor * Scaled::new(other.weights[0]);
        let unsaturated = self.weights.partition_point(|&x| least * Scaled::new(x) < Scaled::ONE);
        let mut total = (self.weights.len() - unsaturated) as f64 * other.weights.len() as f64;
        for (i, &x) in self.weights[..unsaturated].iter().enumerate().rev() {
            interrupt::check_at(i)?;
            let row = factor * Scaled::new(x);
            let uncapped = other.weights.partition_point(|&y| row * Scaled::new(y) < Scaled::ONE);
            if uncapped == other.weights.len() {
                return Ok(total + (factor * self.sums[i + 1] * other.sums[uncapped]).to_f64());
            }
            total +=
                (row * other.sums[uncapped]).to_f64() + (other.weights.len() - uncapped) as f64;
        }
        Ok(total)
    }
}

impl WeightedBlocks {
    /// The expected edges of `model`, which has these blocks and these `weights` on its two sides.
    pub(in crate::model) fn expected_edges(
        &self,
        model: &impl Reduction,
        weights: [&[f64]; 2],
    ) -> Result<f64> {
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
        let mut ordered = 0.0;
        for (step, block @ [a, b]) in self.group_pairs().enumerate() {
            interrupt::check_at(step)?;
            let sum = rows[sources.group(a)]
                .capped_sum(&columns[targets.group(b)], self.factor(block))?;
            ordered += if self.pairs.directed || a == b { sum } else { 2.0 * sum };
        }
        let mut diagonal = 0.0;
        for vertex in 0..weights[0].len() {
            interrupt::check_at(vertex)?;
            let mut estimate = [Estimate::default()];
            model.estimate(Kernel::PORTABLE, &[[vertex as u64; 2]], &mut estimate);
            diagonal += estimate[0].value;
        }
        if ordered - diagonal < 1e-5 * diagonal {
            // The difference has lost its digits.
            return survey::expected_edges(model);
        }
        let distinct = (ordered - diagonal) / if self.pairs.directed { 1.0 } else { 2.0 };
        Ok(distinct + if self.pairs.loops { diagonal } else { 0.0 })
    }
}
