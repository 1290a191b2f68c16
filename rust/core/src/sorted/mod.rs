//! A graph's rows, sorted in bounded memory.
//!
//! First each thread deals the entries that it draws into piles of its own, and spills them when its
//! share of the budget is spent. Slabs that turn out too large are then split. Last, each slab is
//! sorted by itself and handed on in order. No pair is an edge twice, so the result depends on
//! neither the budget nor the threads.

mod budget;
mod bundle;
mod chunks;
mod dealer;
mod drawn;
mod listing;
mod part;
mod split;
mod table;

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

pub(crate) use budget::Output;
use budget::{Allotment, SLABS_AHEAD};
pub use budget::{Budget, Footprint};
pub use chunks::CsrChunks;
use dealer::Dealer;
pub(crate) use drawn::Sorting;
pub(crate) use listing::Listing;
pub use part::Part;
pub use table::Columns;

use crate::block::Pair;
use crate::cast::floor_usize;
use crate::error::{Error, Result};
use crate::sink::sort::{Order, Packing, Slab, Sorter, Store, THREAD_ENTRIES};
use crate::system::floats::call_back;
use crate::system::{interrupt, pipeline, threads};

/// About the share of the time that drawing and dealing take, which the progress reflects.
pub(crate) const DEALING: f64 = 0.6;

/// A callback for the fraction done.
pub(crate) type Progress<'a> = &'a mut dyn FnMut(f64);

/// A progress callback for one step, which maps its 0 to 1 onto `from` to `to` of the `whole`.
pub(crate) fn step(whole: Progress<'_>, from: f64, to: f64) -> impl FnMut(f64) {
    move |done| whole(from + (to - from) * done)
}

/// A callback for a batch of edges, the bits of their weights if they have any, and the fraction
/// done.
type Take<'a> = &'a mut dyn FnMut(&[Pair], &[u64], f64) -> Result<()>;

/// A source of edges that every thread calls once. Each call yields edges that no other thread got,
/// until none are left.
type Feed<'a> = &'a (dyn Fn(Take) -> Result<()> + Sync);

/// A matrix as slabs that can each be sorted within the budget.
pub(crate) struct Sorted {
    pub(crate) packing: Packing,
    slabs: Vec<Slab>,
    threads: usize,
    /// The most entries in a slab. Rows count as entries too if [`Output::every_row`] is set.
    slab_size: u64,
}

impl Sorted {
    fn new(allotment: &Allotment, folder: &Path, feed: Feed, progress: Progress) -> Result<Self> {
        let (packing, all) = (&allotment.packing, Mutex::new(Store::default()));
        let share = packing.shape.entries / allotment.threads as f64;
        let records = [floor_usize(1.1 * share) + 1024, allotment.records(allotment.pile_bytes)];
        let stopped = Arc::<AtomicBool>::default();
        let is_stopped = || stopped.load(Ordering::Relaxed);
        let deal = |progress: Progress| {
            let (scratch, mut order) = (&mut None, Order::after([0; 2]));
            let mut dealer = Dealer::new(packing, packing.buckets(), records, scratch, folder);
            let fed = feed(&mut |edges, weights, done| {
                if is_stopped() { Err(Error::Interrupted) } else { interrupt::check() }?;
                order.follow(packing.shape, edges);
                dealer.deal(edges.len(), |pile, first| {
                    pile.deal(packing, &edges[first..], weights.get(first..).unwrap_or(&[]))
                })?;
                call_back(|| progress(done))
            });
            if fed == Err(Error::Interrupted) && is_stopped() {
                return Ok(()); // The thread that failed has the error to report.
            }
            fed?;
            let Store { piles, spills, .. } = dealer.finish();
            let mut all = all.lock().unwrap_or_else(PoisonError::into_inner);
            all.piles.extend(piles);
            all.spills.extend(spills);
            // The piles of several threads interleave.
            all.in_order = order.is_kept() && allotment.threads == 1;
            Ok(())
        };
        let helpers = allotment.threads - 1;
        threads::crew(helpers, &stopped, &mut || deal(progress), &|| deal(&mut |_| ()))?;
        let slabs = all.into_inner().unwrap_or_else(PoisonError::into_inner).into_slabs(packing);
        let slabs = split::balanced(slabs, allotment, folder)?;
        Ok(Self {
            packing: *packing,
            slabs,
            threads: allotment.threads,
            slab_size: allotment.slab_size(),
        })
    }

    /// The number of entries.
    pub(crate) fn len(&self) -> u64 {
        self.slabs.iter().map(|slab| slab.len as u64).sum()
    }

    /// Runs `make` on each slab, on any thread, and passes the outputs to `take` in order. `make`
    /// also gets the number of entries before the slab. Its output is recycled, and may hold old
    /// contents.
    pub(crate) fn for_each<O: Default + Send>(
        &self,
        make: impl Fn(&mut Sorter, &Slab, u64, &mut O) -> Result<()> + Sync,
        mut take: impl FnMut(&mut O) -> Result<()>,
        progress: Progress,
    ) -> Result<()> {
        let mut jobs = self.slabs.iter().scan(0, |before, slab| {
            Some((slab, std::mem::replace(before, *before + slab.len as u64)))
        });
        let (total, mut done) = (self.len(), 0);
        let threads = threads::count(self.threads, u128::from(total) / THREAD_ENTRIES as u128);
        let mut lengths = self.slabs.iter().map(|slab| slab.len + 1);
        let make = |sorter: &mut Sorter, (slab, before), output: &mut O| {
            make(sorter, slab, before, output)
        };
        pipeline::in_order(threads, SLABS_AHEAD * threads, &mut jobs, &make, &mut |output| {
            take(output)?;
            done += lengths.next().unwrap_or(0);
            progress(done as f64 / (total as f64 + self.slabs.len() as f64));
            Ok(())
        })
    }
}

#[cfg(test)]
mod tests;
