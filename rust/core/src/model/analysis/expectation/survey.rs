//! Expectations for any model, estimated from a fixed, stratified sample of each block's cells.
//!
//! A *look* is one sampled cell. Each block gets looks in proportion to its candidates, so they
//! fall where the edges do. A sum over the looks has the right mean, and less noise than in a graph
//! with as many candidates. If the model has few pairs, all of them are evaluated.

use super::{Formula, Grid, Names, VertexKind, loop_degree};
use crate::block::region::Region;
use crate::block::survey::{self, probabilities};
use crate::block::{Pair, Rule};
use crate::cast::{floor_u128, index, low_u64};
use crate::distribution::Cells;
use crate::error::Result;
use crate::kernel::Kernel;
use crate::model::Model;
use crate::model::analysis::sums::{SUMMING, filled};
use crate::random::BATCH;
use crate::system::{interrupt, memory};

/// The least sample size, unless the model has fewer cells.
pub(super) const LEAST_LOOKS: f64 = (1 << 22) as f64;

/// The sample size per square of a grid.
const LOOKS_PER_SQUARE: f64 = 512.0;

/// The sample size per vertex, for degrees.
const LOOKS_PER_VERTEX: f64 = 128.0;

/// Sums over the pairs of a vertex or of a square, estimated from the sample.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    /// The sum of the probabilities p.
    pub(super) mean: f64,
    /// The sum of the model's uncapped estimates of p, which may be above 1.
    pub(super) uncapped: f64,
    /// The sum of p·(1 − p).
    pub(super) variance: f64,
    /// The difference between the two halves of the sample in `mean`. It estimates the noise in
    /// `mean`.
    swing: f64,
}

impl Tally {
    /// Adds a sampled cell that represents this many `cells`, and belongs to one `half` of the
    /// sample.
    #[inline]
    fn add(&mut self, cells: f64, uncapped: f64, half: bool) {
        let p = uncapped.min(1.0);
        self.mean += cells * p;
        self.uncapped += cells * uncapped;
        self.variance += cells * p * (1.0 - p);
        self.swing += [1.0, -1.0][usize::from(half)] * (cells - 0.5) * p * f64::from(cells > 1.0);
    }
}

pub(in crate::model) struct Survey<'a, M: ?Sized>(pub(in crate::model) &'a M);

impl<M: Model + ?Sized> Survey<'_, M> {
    pub(super) fn candidates(&self) -> f64 {
        (0..self.0.block_count()).map(|index| self.0.block(index).candidates()).sum()
    }

    pub(super) fn looks_for_degrees(&self) -> f64 {
        LEAST_LOOKS.max(LOOKS_PER_VERTEX * self.0.n() as f64)
    }

    pub(super) fn looks_for(grid: &Grid) -> f64 {
        LEAST_LOOKS.max(LOOKS_PER_SQUARE * grid.ones.len() as f64)
    }

    fn cells(&self) -> f64 {
        (0..self.0.block_count()).map(|index| self.0.block(index).cells as f64).sum()
    }

    /// The region of all the model's pairs, if `looks` is enough to visit every pair but not every
    /// cell. That happens when blocks overlap, so that a pair has several cells and all but one are
    /// skipped.
    fn pairs_within(&self, looks: f64) -> Option<Region> {
        let (model, n) = (self.0, self.0.n());
        let all = match model.first_side() {
            Some(n1) => Region::between(0..n1, n1..n),
            None => Region::within(0..n, model.pairs()),
        };
        (all.cells() as f64 <= looks && self.cells() > looks).then_some(all)
    }

    /// The expected edges. They are a sum over all pairs if those are at most [`LEAST_LOOKS`].
    pub(in crate::model) fn edges(&self) -> Result<f64> {
        let Some(all) = self.pairs_within(LEAST_LOOKS) else {
            let edges = survey::expected_edges(self.0)?;
            return self.0.check_faults().map(|()| edges);
        };
        let mut edges = 0.0;
        self.look_at_all(all, |_, values, _| {
            edges += values.iter().map(|value| value.min(1.0)).sum::<f64>();
            Ok(())
        })?;
        Ok(edges)
    }

    /// [`look`](Self::look), visiting every pair of `all`.
    fn look_at_all(
        &self,
        all: Region,
        mut visit: impl FnMut(&mut [Pair], &[f64], f64) -> Result<()>,
    ) -> Result<()> {
        let offsets: [u64; BATCH] = std::array::from_fn(|offset| offset as u64);
        let (mut pairs, mut values) = ([[0; 2]; BATCH], [0.0; BATCH]);
        for first in (0..all.cells()).step_by(BATCH) {
            interrupt::check()?;
            let count = BATCH.min(index(low_u64(all.cells() - first)));
            let (pairs, values) = (&mut pairs[..count], &mut values[..count]);
            all.place(Kernel::PORTABLE, first, Cells::Narrow(&offsets[..count]), pairs);
            probabilities(self.0, pairs, 0.0, values);
            self.0.check_faults()?;
            visit(pairs, values, 1.0)?;
        }
        Ok(())
    }

    /// Samples about `looks` cells. Calls `visit` with batches of pairs, their estimated
    /// probabilities, and the number of cells that each represents.
    ///
    /// A block is cut into runs of equal length, and one cell of each run is sampled.
    pub(in crate::model) fn look(
        &self,
        looks: f64,
        mut visit: impl FnMut(&mut [Pair], &[f64], f64) -> Result<()>,
    ) -> Result<()> {
        if let Some(all) = self.pairs_within(looks) {
            return self.look_at_all(all, visit);
        }
        let (model, kernel) = (self.0, Kernel::PORTABLE);
        let (cells, candidates) = (self.cells(), self.candidates());
        let (mut offsets, mut pairs, mut values) = (Vec::new(), [[0; 2]; BATCH], [0.0; BATCH]);
        let mut scrambler = Scrambler::default();
        for number in 0..model.block_count() {
            let block = model.block(number);
            let share =
                if cells <= looks { cells } else { looks * block.candidates() / candidates };
            let (run, mut first) = (block.cells.div_ceil(floor_u128(share) + 1), 0);
            while first < block.cells && block.candidates() > 0.0 {
                interrupt::check()?;
                offsets.clear();
                while offsets.len() < BATCH && first < block.cells {
                    offsets.extend(Some(first + scrambler.below(run)).filter(|&i| i < block.cells));
                    first += run;
                }
                if offsets.is_empty() {
                    break;
                }
                let room = &mut pairs[..offsets.len()];
                let placed = model.place(kernel, number, 0, Cells::Wide(&offsets), room);
                let (pairs, values) = (&mut pairs[..placed], &mut values[..placed]);
                match block.rule {
                    Rule::Each { envelope, floor: Some(_) } => {
                        probabilities(model, pairs, envelope.p, values)
                    }
                    Rule::Each { envelope, .. } if envelope.is_one() => {
                        probabilities(model, pairs, 1.0, values);
                    }
                    _ => values.fill(block.candidates() / block.cells as f64),
                }
                model.check_faults()?;
                visit(pairs, values, run as f64)?;
            }
        }
        Ok(())
    }

    /// The tally of each vertex's pairs with the others, where it is at one `end`.
    pub(super) fn by_vertex(&self, end: usize, looks: f64) -> Result<Vec<Tally>> {
        let (n, directed) = (self.0.n(), self.0.pairs().directed);
        memory::check_memory(SUMMING, n as f64 * size_of::<Tally>() as f64)?;
        let mut tallies = filled(Tally::default(), index(n))?;
        self.look(looks, |pairs, values, cells| {
            for (place, pair) in pairs.iter().enumerate().filter(|(_, [u, v])| u != v) {
                let ends = if directed { &pair[end..=end] } else { &pair[..] };
                // Split each two consecutive looks between the halves, in a pseudorandom order.
                let [u, v] = pairs[place & !1];
                let half = (Scrambler(u << 32 ^ v).word() ^ place as u128) & 1 == 1;
                ends.iter().for_each(|&x| tallies[index(x)].add(cells, values[place], half));
            }
            Ok(())
        })?;
        Ok(tallies)
    }

    /// The tally of each square of a `grid`.
    pub(super) fn by_square(&self, grid: &Grid, names: &Names) -> Result<Vec<Tally>> {
        let (mut tallies, directed) =
            (filled(Tally::default(), grid.ones.len())?, self.0.pairs().directed);
        self.look(Self::looks_for(grid), |pairs, values, cells| {
            names.rename(pairs.as_flattened_mut())?;
            for (&[u, v], &value) in pairs.iter().zip(values) {
                let (row, column) = (grid.bin(u), grid.bin(v));
                tallies[row * grid.bins + column].add(cells, value, false);
                if !directed && u != v {
                    tallies[column * grid.bins + row].add(cells, value, false);
                }
            }
            Ok(())
        })?;
        Ok(tallies)
    }

    pub(super) fn surveyed_grid(&self, bins: usize, names: &Names) -> Result<Grid> {
        let mut grid = Grid::new(self.0.n(), bins)?;
        grid.ones = self.by_square(&grid, names)?.iter().map(|tally| tally.mean).collect();
        Ok(grid)
    }

    /// For each vertex, `finish` of its number and of the probability of its loop.
    pub(super) fn with_loops<T>(&self, finish: impl Fn(usize, f64) -> T) -> Result<Vec<T>> {
        let (n, mut loops) = (index(self.0.n()), [0.0; BATCH]);
        let mut results = memory::with_capacity(n, SUMMING)?;
        for first in (0..n).step_by(BATCH) {
            interrupt::check()?;
            let vertices = first..n.min(first + BATCH);
            if self.0.pairs().loops {
                let pairs: Vec<_> = vertices.clone().map(|u| [u as u64; 2]).collect();
                probabilities(self.0, &pairs, 0.0, &mut loops);
            }
            results.extend(vertices.zip(loops).map(|(u, p)| finish(u, p.min(1.0))));
        }
        self.0.check_faults().map(|()| results)
    }
}

impl<M: Model + ?Sized> Formula for Survey<'_, M> {
    fn degrees(&self, end: usize) -> Result<Vec<f64>> {
        let tallies = self.by_vertex(end, self.looks_for_degrees())?;
        self.with_loops(|u, own| tallies[u].mean + loop_degree(self.0.pairs()) * own)
    }

    /// Sampling noise in the means widens a histogram just as variance does, so it is subtracted
    /// from the variance. A few looks per candidate are then enough.
    fn kinds(&self, end: usize) -> Result<Vec<VertexKind>> {
        let looks = (4.0 * self.candidates()).clamp(LEAST_LOOKS, self.looks_for_degrees());
        let tallies = self.by_vertex(end, looks)?;
        let sum = |term: fn(&Tally) -> f64| tallies.iter().map(term).sum::<f64>();
        let noise = sum(|tally| tally.swing * tally.swing) / sum(|tally| tally.mean);
        self.with_loops(|u, loop_probability| {
            let Tally { mean, variance, .. } = tallies[u];
            let variance = (variance - noise * mean).max(variance / 2.0);
            VertexKind { vertices: 1.0, mean, variance, loop_probability }
        })
    }
}

/// SplitMix64 with a fixed seed, so that the sample cannot line up with a row length.
#[derive(Default)]
struct Scrambler(u64);

impl Scrambler {
    fn word(&mut self) -> u128 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let x = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (x ^ x >> 31).into()
    }

    fn below(&mut self, bound: u128) -> u128 {
        if bound >> 48 == 0 {
            return (self.word() * u128::from(low_u64(bound))) >> 64;
        }
        (self.word() << 64 | self.word()) % bound
    }
}
