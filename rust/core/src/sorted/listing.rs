//! The pairs that an edge list holds: a graph's edges as they are drawn, or a matrix's sorted entries.

use super::{Budget, DEALING, Output, Part, Progress, Sorted, Sorting, step};
use crate::block::Pair;
use crate::error::Result;
use crate::sampler::Sampler;
use crate::sampler::portions::{Portions, Workspace};
use crate::sink::sort::{Slab, Sorter};
use crate::system::pipeline;

/// How many entries are unpacked at a time. They stay in the first-level cache.
const BLOCK_ENTRIES: usize = 1 << 9;

/// How many portions' outputs may be queued per thread.
const PORTIONS_AHEAD: usize = 4;

/// An entry as two vertices and a weight of 64 bits each, or as a line of text.
const LINES: Output = Output { entry_bytes: 24.0, every_row: false };

pub(crate) enum Listing<'a> {
    Drawn(Portions<'a>),
    Sorted(Sorted, Weighted),
}

type Weighted = bool;

/// Appends some pairs to an output, with the bits of their weights if they have any.
type Append<'a, O> = &'a (dyn Fn(&mut [Pair], &[u64], &mut O) + Sync);

impl<'a> Listing<'a> {
    /// The sort of a whole matrix whose entries are to be listed.
    pub(crate) fn sorting(sampler: &'a Sampler<'a>, budget: &'a Budget) -> Sorting<'a> {
        Sorting::new(sampler, LINES, budget)
    }

    /// The entries of `sorting`, or of one `part` of its rows. This draws the graph.
    pub(crate) fn sorted(
        sorting: Sorting,
        part: Option<&Part>,
        progress: Progress,
    ) -> Result<Self> {
        let weighted = sorting.sampler.model().edge_weight_law().is_some();
        let sorted = match part {
            Some(part) => part.sort(sorting, progress)?,
            None => sorting.run(progress)?,
        };
        Ok(Self::Sorted(sorted, weighted))
    }

    /// The sampler's edges, or the entries of a `part`; and the fraction of the work that is done.
    pub(crate) fn new(
        sampler: &'a Sampler<'a>,
        part: Option<&Part>,
        budget: &Budget,
        progress: Progress,
    ) -> Result<(Self, f64)> {
        if part.is_none() {
            return Ok((Self::Drawn(sampler.portions()?), 0.0));
        }
        let progress = &mut step(progress, 0.0, DEALING);
        Ok((Self::sorted(Listing::sorting(sampler, budget), part, progress)?, DEALING))
    }

    pub(crate) fn threads(&self) -> usize {
        match self {
            Self::Drawn(portions) => portions.threads(),
            Self::Sorted(sorted, _) => sorted.threads,
        }
    }

    /// The number of pairs. If counting them takes a draw of its own, that is reported as half the
    /// work, and `done` is set to 0.5.
    pub(crate) fn count(&self, done: &mut f64, progress: Progress) -> Result<u64> {
        if let Self::Sorted(sorted, _) = self {
            return Ok(sorted.len());
        }
        *done = 0.5;
        self.for_each(&|_, _, ()| (), &mut |()| Ok(()), &mut step(progress, 0.0, *done))
    }

    /// Appends all pairs to outputs, on any thread, and passes those to `take` in order, which must
    /// empty them. Returns the number of pairs.
    pub(crate) fn for_each<O: Default + Send>(
        &self,
        append: Append<O>,
        take: &mut dyn FnMut(&mut O) -> Result<()>,
        progress: Progress,
    ) -> Result<u64> {
        match self {
            Self::Drawn(portions) => {
                let draw =
                    |space: &mut Workspace, tiles, (output, count, done): &mut (O, u64, f64)| {
                        *done = portions.fraction_after(&tiles);
                        let (edges, weights) = portions.draw(tiles, space)?;
                        *count = edges.len() as u64;
                        append(edges, weights, output);
                        Ok(())
                    };
                let (threads, mut total) = (portions.threads(), 0);
                pipeline::in_order(
                    threads,
                    PORTIONS_AHEAD * threads,
                    &mut portions.iter(),
                    &draw,
                    &mut |(output, count, done)| {
                        take(output)?;
                        total += *count;
                        progress(*done);
                        Ok(())
                    },
                )?;
                Ok(total)
            }
            Self::Sorted(sorted, weighted) => {
                let unpack = |sorter: &mut Sorter, slab: &Slab, _, output: &mut O| {
                    let (mut pairs, mut weights) = ([[0; 2]; BLOCK_ENTRIES], [0; BLOCK_ENTRIES]);
                    for block in sorter.sort(slab, &sorted.packing)?.chunks(BLOCK_ENTRIES) {
                        let weights = &mut weights[..if *weighted { block.len() } else { 0 }];
                        block.unpack(&mut pairs, |entry| [entry.row, entry.column]);
                        block.unpack(weights, |entry| entry.weight);
                        append(&mut pairs[..block.len()], weights, output);
                    }
                    Ok(())
                };
                sorted.for_each(unpack, take, progress).map(|()| sorted.len())
            }
        }
    }
}
