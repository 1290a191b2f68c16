//! Sorting the graph that a sampler draws.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::budget::Allotment;
use super::{Budget, Footprint, Output, Progress, Sorted, Take};
use crate::error::Result;
use crate::sampler::Sampler;
use crate::sampler::portions::Workspace;
use crate::sink::sort::{Adjacency, Shape, WeightCode};

/// The settings of a sort, before it is run.
#[derive(Clone)]
pub(crate) struct Sorting<'a> {
    pub(crate) sampler: &'a Sampler<'a>,
    pub(crate) adjacency: Adjacency,
    pub(crate) rows: Range<u64>,
    pub(crate) weights: WeightCode,
    pub(crate) output: Output,
    /// With none, nothing is spilled, and the sort fails once memory runs out.
    pub(crate) budget: Option<&'a Budget>,
}

impl<'a> Sorting<'a> {
    /// The sort of the whole adjacency matrix, with the model's edge weights.
    pub(crate) fn new(sampler: &'a Sampler<'a>, output: Output, budget: &'a Budget) -> Self {
        let model = sampler.model();
        let (adjacency, weights) = (model.pairs().into(), WeightCode::of(model.edge_weight_law()));
        Self { sampler, adjacency, rows: 0..model.n(), weights, output, budget: Some(budget) }
    }

    /// The memory and scratch that the sort would need.
    pub(crate) fn footprint(&self) -> Result<Footprint> {
        Ok(self.expected()?.footprint())
    }

    /// Draws the graph and distributes its entries into buckets. Fails beforehand if the scratch
    /// files would not fit.
    pub(crate) fn run(&self, progress: Progress) -> Result<Sorted> {
        let portions = self.sampler.portions()?;
        // The work is a cheap bound on the edges. Their true mean can be slow to find, and matters
        // only if the sort spills.
        let mut allotment = self.allot(self.shape(portions.work())?, portions.threads());
        if allotment.footprint().scratch > 0.0 {
            allotment = self.expected()?;
        }
        let unclaimed = Mutex::new(portions.iter());
        let next = || unclaimed.lock().unwrap_or_else(PoisonError::into_inner).next();
        let feed = |take: Take| {
            let mut space = Workspace::default();
            while let Some(tiles) = next() {
                let done = portions.fraction_after(&tiles);
                let (edges, weights) = portions.draw(tiles, &mut space)?;
                take(edges, weights, done)?;
            }
            Ok(())
        };
        self.sort(&allotment, &feed, progress)
    }

    /// Deals what `feed` gives, unless the scratch files would not fit.
    pub(super) fn sort(
        &self,
        allotment: &Allotment,
        feed: super::Feed,
        progress: Progress,
    ) -> Result<Sorted> {
        let default = Budget::default();
        let (budget, scratch) = (self.budget.unwrap_or(&default), allotment.footprint().scratch);
        if scratch > 0.0 {
            budget.check_scratch(scratch)?;
        }
        Sorted::new(allotment, budget.folder(), feed, progress)
    }

    /// The allotment for the mean number of edges.
    pub(super) fn expected(&self) -> Result<Allotment> {
        let edges = self.sampler.mean_edges()?;
        Ok(self.allot(self.shape(edges)?, self.sampler.threads_for(edges)))
    }

    pub(super) fn shape(&self, edges: f64) -> Result<Shape> {
        Shape::new(self.sampler.model().n(), self.adjacency, edges)?.only(self.rows.clone())
    }

    pub(super) fn allot(&self, shape: Shape, threads: usize) -> Allotment {
        let bytes = self.budget.map_or(f64::INFINITY, |budget| budget.bytes(shape));
        Allotment::new(shape, self.weights, self.output, bytes, threads)
    }
}
