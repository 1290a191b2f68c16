//! What a spatial model expects, from a stratified sample of each block's cells.
//!
//! It is the general survey's method, but reads the vertices by slot and through the vector
//! filters, which is over ten times as fast. No sampling depends on these figures.

use super::blocks::{Filter, SpatialBlocks};
use super::candidates::Candidates;
use super::order::WHAT;
use super::scratch::{Scratch, with_scratch};
use crate::block::{Pair, Reduction};
use crate::cast::{floor_u64, index, low_u64};
use crate::distribution::Cells;
use crate::error::Result;
use crate::kernel::Kernel;
use crate::model::VertexKind;
use crate::model::analysis::expectation::Formula;
use crate::number::Estimate;
use crate::random::BATCH;
use crate::system::{interrupt, memory};

/// A model with at most this many pairs has them all summed, each to ten digits.
const FEW_PAIRS: f64 = (1 << 22) as f64;

/// The sample size for an estimate of the edges.
const LOOKS: f64 = (1 << 23) as f64;

/// The extra sample size per vertex, for the degrees and for a threshold graph's edges. It is
/// usually enough to count those edges exactly.
const LOOKS_PER_VERTEX: f64 = 256.0;

/// A callback for a batch of sampled candidates, their probabilities, and the cells that each
/// represents.
type Visit<'a> = &'a mut dyn FnMut(&Candidates, &[f64], f64);

impl SpatialBlocks {
    /// The mean number of cells that a draw picks.
    pub(super) fn candidates(&self) -> f64 {
        (0..self.block_count()).fold(0.0, |sum, index| sum + self.block(index).candidates())
    }

    pub(super) fn examines_most_pairs(&self) -> Result<bool> {
        let candidates = self.candidates();
        Ok(candidates > (self.pair_count() / 4.0).max(1e8)
            && candidates > 100.0 * self.edges_from(LOOKS)?)
    }

    pub(super) fn expected_edges(&self) -> Result<f64> {
        let is_counted = self.law.is_threshold && self.candidates() <= self.looks_for_degrees();
        self.edges_from(if is_counted { f64::INFINITY } else { LOOKS })
    }

    fn edges_from(&self, looks: f64) -> Result<f64> {
        let mut edges = 0.0;
        self.look(looks, &mut |_, values, cells| edges += cells * values.iter().sum::<f64>())?;
        Ok(edges)
    }

    fn looks_for_degrees(&self) -> f64 {
        LOOKS + LOOKS_PER_VERTEX * self.points.n() as f64
    }

    /// The number of pairs that the graph allows.
    fn pair_count(&self) -> f64 {
        let [rows, columns] = [0, 1].map(|end| self.points.side(end).positions.rows() as f64);
        if self.points.is_bipartite() {
            return rows * columns;
        }
        rows * (rows - 1.0) / if self.pairs.directed { 1.0 } else { 2.0 }
            + rows * f64::from(self.pairs.loops)
    }

    /// A pair's probability, to ten digits.
    fn probability(&self, pair: Pair) -> f64 {
        let Estimate { value, error } = self.estimate_one(pair);
        if error <= 1e-10 * value { value } else { self.chance(pair).to_f64() }
    }

    /// Samples about `looks` cells, shared among the blocks in proportion to their candidates. A
    /// block is cut into runs of equal length, and one cell of each run is sampled.
    fn look(&self, looks: f64, visit: Visit) -> Result<()> {
        let (is_small, candidates) = (self.pair_count() <= FEW_PAIRS, self.candidates());
        let (mut offsets, mut state) = (Vec::with_capacity(BATCH), 0u64);
        for block in 0..self.block_count() {
            let (cells, own) = (low_u64(self.block(block).cells), self.block(block).candidates());
            let share = if is_small { f64::INFINITY } else { looks * (own / candidates) };
            let run = cells.div_ceil(floor_u64(share).saturating_add(1));
            let mut starts = (0..cells).step_by(index(run));
            for _ in 0..cells.div_ceil(run).div_ceil(BATCH as u64) {
                interrupt::check()?;
                offsets.clear();
                offsets.extend(starts.by_ref().take(BATCH).map(|start| {
                    // Knuth's linear congruential generator keeps the sample from lining up with a
                    // row length.
                    state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                    start + low_u64((u128::from(state) * u128::from(run)) >> 64)
                }));
                offsets.pop_if(|offset| *offset >= cells);
                if !offsets.is_empty() {
                    with_scratch(|scratch| {
                        self.weigh(scratch, block, &offsets, is_small);
                        visit(
                            &scratch.candidates,
                            &scratch.doubles[..scratch.candidates.count],
                            run as f64,
                        );
                    });
                }
            }
        }
        Ok(())
    }

    /// Writes the probabilities of some cells into the scratch's doubles. Unless they are to be
    /// `precise`, the sieve's four or more digits will do.
    fn weigh(&self, scratch: &mut Scratch, block: usize, offsets: &[u64], precise: bool) {
        Kernel::fastest().run(
            #[inline(always)]
            |_| {
                self.load(scratch, block, 0, Cells::Narrow(offsets));
                match &self.filter {
                    Filter::Threshold(threshold) => {
                        threshold.score(scratch);
                        scratch.doubles.iter_mut().for_each(|x| *x = (x.signum() + 1.0) / 2.0);
                    }
                    Filter::Sieve(sieve) if !precise => {
                        sieve.probabilities(scratch, self.envelope(block))
                    }
                    _ => scratch.doubles.fill(f64::NAN),
                }
            },
        );
        let Scratch { candidates, doubles, .. } = scratch;
        for (place, value) in doubles[..candidates.count].iter_mut().enumerate() {
            if value.is_nan() {
                *value = self.probability(self.numbering().pair(candidates.slots(place)));
            }
        }
    }

    /// For each vertex, `finish` of the sums of the `terms` of its pairs with other vertices, where
    /// it is at one `end`, and of the probability of its loop.
    fn by_vertex<const N: usize, T: Clone>(
        &self,
        end: usize,
        terms: impl Fn(f64, f64) -> [f64; N],
        finish: impl Fn([f64; N], f64) -> T,
    ) -> Result<Vec<T>> {
        let vertices = self.numbering().vertices;
        let mut sums = memory::zeroed::<[f64; N]>(vertices.len(), WHAT)?;
        let (ends, loops) =
            (if self.pairs.directed { end..end + 1 } else { 0..2 }, self.pairs.loops);
        self.look(self.looks_for_degrees(), &mut |candidates, values, cells| {
            for (place, &p) in values.iter().enumerate() {
                let (slots, terms) =
                    (candidates.slots(place).map(|slot| slot as usize), terms(p, cells));
                if !loops || vertices[slots[0]] != vertices[slots[1]] {
                    for end in ends.clone() {
                        sums[slots[end]].iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
                    }
                }
            }
        })?;
        let mut totals = memory::zeroed::<[f64; N]>(index(self.points.n()), WHAT)?;
        for (&vertex, sums) in vertices.iter().zip(sums) {
            totals[vertex as usize].iter_mut().zip(sums).for_each(|(total, sum)| *total += sum);
        }
        let mut results = memory::with_capacity(totals.len(), WHAT)?;
        for (u, totals) in totals.into_iter().enumerate() {
            interrupt::check_at(u)?;
            results.push(finish(totals, if loops { self.probability([u as u64; 2]) } else { 0.0 }));
        }
        Ok(results)
    }
}

impl Formula for &SpatialBlocks {
    fn degrees(&self, end: usize) -> Result<Vec<f64>> {
        let ends_of_a_loop = if self.pairs.directed { 1.0 } else { 2.0 };
        self.by_vertex(end, |p, cells| [cells * p], |[mean], own| mean + ends_of_a_loop * own)
    }

    /// Sampling noise in the means widens a histogram just as variance does, so it is subtracted
    /// from the variance.
    fn kinds(&self, end: usize) -> Result<Vec<VertexKind>> {
        self.by_vertex(
            end,
            |p, cells| [cells * p, cells * p * (1.0 - p), cells * (cells - 1.0) * p * p],
            |[mean, variance, noise], loop_probability| {
                let variance = (variance - noise).max(variance / 2.0);
                VertexKind { vertices: 1.0, mean, variance, loop_probability }
            },
        )
    }
}
