//! One of several equal ranges of vertices, with all the entries of its rows.

use std::io::ErrorKind;
use std::ops::Range;
use std::path::PathBuf;

use super::{Budget, Footprint, Listing, Progress, Sorted, Sorting, bundle};
use crate::cast::low_u64;
use crate::error::{Error, Result};
use crate::sampler::Sampler;

/// One of the parts that a graph's vertices are divided into. It holds its vertices' sorted rows of
/// the adjacency matrix, so an undirected edge comes in both directions, and a loop once.
///
/// By itself a part draws the whole graph. To make many parts in time linear in the edges, first
/// [write a bundle](crate::Sampler::write_bundle) for each shard, and give each part those files.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Part {
    pub(super) index: u64,
    pub(super) count: u64,
    bundles: Vec<PathBuf>,
}

impl Part {
    /// Part `index` of `count`.
    pub fn new(index: u64, count: u64) -> Result<Self> {
        if index >= count {
            let value = format!("({index}, {count})");
            return Err(Error::invalid("part", "be (i, k) with i below k", value));
        }
        Ok(Self { index, count, bundles: vec![] })
    }

    /// Reads its entries from `bundles`, which must be those of all shards of the same graph. If one
    /// is missing, the graph is drawn after all.
    pub fn bundles(self, bundles: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self { bundles: bundles.into_iter().map(Into::into).collect(), ..self }
    }

    /// Its share of `n` vertices: from ⌊index·n/count⌋ up to the next part's.
    ///
    /// ```
    /// assert_eq!(exactgraph::Part::new(1, 3)?.vertices(10), 3..6);
    /// # Ok::<(), exactgraph::Error>(())
    /// ```
    pub fn vertices(&self, n: u64) -> Range<u64> {
        first_vertex(self.index, self.count, n)..first_vertex(self.index + 1, self.count, n)
    }

    /// The memory and scratch needed to sort this part's rows of the sampler's graph.
    pub fn footprint(&self, sampler: &Sampler, budget: &Budget) -> Result<Footprint> {
        self.narrow(Listing::sorting(sampler, budget)).footprint()
    }

    /// The sort of its rows alone.
    fn narrow<'a>(&self, whole: Sorting<'a>) -> Sorting<'a> {
        Sorting { rows: self.vertices(whole.sampler.model().n()), ..whole }
    }

    /// Deals its rows of the `whole` matrix.
    pub(super) fn sort(&self, whole: Sorting, progress: Progress) -> Result<Sorted> {
        if let shards @ 2.. = whole.sampler.shard_count() {
            let value = format!("one of {shards} shards");
            return Err(Error::invalid("the sampler of a part", "have the whole graph", value));
        }
        let sorting = self.narrow(whole);
        if !self.bundles.is_empty() {
            match bundle::read(&self.bundles, self, &sorting, progress) {
                Err(Error::Io { kind: ErrorKind::NotFound, .. }) => {}
                outcome => return outcome,
            }
        }
        sorting.run(progress)
    }
}

/// Where part `index` of `count` starts among `n` vertices.
pub(super) fn first_vertex(index: u64, count: u64, n: u64) -> u64 {
    low_u64(u128::from(index) * u128::from(n) / u128::from(count))
}
