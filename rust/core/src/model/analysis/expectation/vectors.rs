//! Dot products with no negative coordinate.
//!
//! Before the cap, a sum of probabilities is a dot product with a sum of vectors. Where pairs are
//! capped, a survey says what share of that sum is left.

use super::survey::{LEAST_LOOKS, Tally};
use super::{Formula, Grid, Names, Survey, VertexKind, loop_degree, without};
use crate::error::Result;
use crate::model::analysis::sums::filled;
use crate::model::{Matrix, Model};
use crate::number::scaled::Scaled;
use crate::system::interrupt;

pub(in crate::model) struct Vectors<'a> {
    pub(in crate::model) model: &'a dyn Model,
    pub(in crate::model) vectors: [&'a Matrix; 2],
    pub(in crate::model) scale: Scaled,
    /// Whether some pair may be capped.
    pub(in crate::model) capped: bool,
}

impl Vectors<'_> {
    /// The number of coordinates of a vector, or 0 if there are no vertices.
    fn dimensions(&self) -> usize {
        self.vectors[0].columns().min(self.vectors[0].entries().len())
    }

    /// scale·⟨a, b⟩.
    fn product(&self, a: impl Iterator<Item = Scaled>, b: impl Iterator<Item = Scaled>) -> f64 {
        (a.zip(b).fold(Scaled::ZERO, |sum, (a, b)| sum + a * b) * self.scale).to_f64()
    }

    fn vector(&self, end: usize, vertex: usize) -> impl Iterator<Item = Scaled> {
        self.vectors[end].row(vertex).iter().map(|&x| Scaled::new(x))
    }

    /// Each vertex's uncapped sum over the others: those before it, and then those after.
    fn uncapped(&self, end: usize) -> Result<Vec<f64>> {
        let n = self.vectors[0].rows();
        let mut sums = filled(0.0, n)?;
        for backward in [false, true] {
            let mut others = filled(Scaled::ZERO, self.dimensions())?;
            for step in 0..n {
                interrupt::check_at(step)?;
                let u = if backward { n - 1 - step } else { step };
                sums[u] += self.product(self.vector(end, u), others.iter().copied());
                others.iter_mut().zip(self.vector(1 - end, u)).for_each(|(sum, x)| *sum = *sum + x);
            }
        }
        Ok(sums)
    }

    /// Returns a function that estimates the capped sum from an uncapped sum and its tally in a
    /// survey of this many `looks`.
    ///
    /// The ratio of the tally's capped and uncapped sums has far less noise than either, unless
    /// much is lost to the cap, or the survey has missed a pair that is far above it.
    fn cap(&self, looks: f64) -> impl Fn(f64, Tally) -> f64 {
        let unseen = 16.0 * Survey(self.model).candidates() / looks;
        move |uncapped, seen| {
            let sum = uncapped * if seen.mean > 0.0 { seen.mean / seen.uncapped } else { 1.0 };
            let is_sound = seen.uncapped <= 2.0 * seen.mean && sum <= 2.0 * seen.mean + unseen;
            if is_sound || !self.capped { sum } else { seen.mean }
        }
    }
}

impl Formula for Vectors<'_> {
    fn degrees(&self, end: usize) -> Result<Vec<f64>> {
        let (survey, mut sums) = (Survey(self.model), self.uncapped(end)?);
        if self.capped {
            let looks = survey.looks_for_degrees();
            let (tallies, cap) = (survey.by_vertex(end, looks)?, self.cap(looks));
            sums.iter_mut().zip(tallies).for_each(|(sum, seen)| *sum = cap(*sum, seen));
        }
        survey.with_loops(|u, own| sums[u] + loop_degree(self.model.pairs()) * own)
    }

    fn kinds(&self, end: usize) -> Result<Vec<VertexKind>> {
        let (survey, sums, cap) = (Survey(self.model), self.uncapped(end)?, self.cap(LEAST_LOOKS));
        let tallies = survey.by_vertex(end, LEAST_LOOKS)?;
        survey.with_loops(|u, loop_probability| {
            let (mean, seen) = (cap(sums[u], tallies[u]), tallies[u]);
            let variance = mean * if seen.mean > 0.0 { seen.variance / seen.mean } else { 1.0 };
            VertexKind { vertices: 1.0, mean, variance, loop_probability }
        })
    }

    fn grid(&self, bins: usize, names: &Names) -> Result<Option<Grid>> {
        let (mut grid, d) = (Grid::new(self.model.n(), bins)?, self.dimensions());
        let bins = grid.bins;
        let mut totals = [filled(Scaled::ZERO, bins * d)?, filled(Scaled::ZERO, bins * d)?];
        let mut loops = filled(0.0, bins * bins)?;
        for (u, name) in names.all(self.vectors[0].rows())?.into_iter().enumerate() {
            interrupt::check_at(u)?;
            let bin = grid.bin(name);
            for (end, totals) in totals.iter_mut().enumerate() {
                let sums = totals[bin * d..].iter_mut().zip(self.vector(end, u));
                sums.for_each(|(sum, x)| *sum = *sum + x);
            }
            if !self.model.pairs().loops {
                loops[bin * bins + bin] += self.product(self.vector(0, u), self.vector(1, u));
            }
        }
        let total = |end: usize, bin: usize| totals[end][bin * d..][..d].iter().copied();
        for (square, ones) in grid.ones.iter_mut().enumerate() {
            interrupt::check()?;
            *ones = self.product(total(0, square / bins), total(1, square % bins));
        }
        // Subtracting a huge excluded loop would cancel the rest of its square, so leave that case
        // to the survey.
        let swallowed =
            grid.ones.iter().zip(&loops).any(|(&ones, &own)| own > 1e6 && own >= ones / 2.0);
        if swallowed {
            return Ok(None);
        }
        grid.ones.iter_mut().zip(loops).for_each(|(ones, own)| *ones = without(*ones, own));
        if self.capped {
            let tallies = Survey(self.model).by_square(&grid, names)?;
            let cap = self.cap(Survey::<dyn Model>::looks_for(&grid));
            grid.ones.iter_mut().zip(tallies).for_each(|(ones, seen)| *ones = cap(*ones, seen));
        }
        Ok(Some(grid))
    }
}
