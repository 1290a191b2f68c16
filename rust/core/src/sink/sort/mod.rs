//! Sorting a matrix's entries by row and column.
//!
//! Scattering edges straight into their rows would miss the cache on every write. So each entry is
//! packed into a *record* and dealt into a bucket of neighbouring rows. The buckets are held in
//! *piles* in memory, and a full pile can be *spilled* to a scratch file. Each *slab*, which is a
//! bucket's records from all piles and spills, is then sorted by itself, within the cache.

mod assemble;
mod grouped;
mod hand;
mod order;
mod packing;
mod pile;
mod radix;
mod record;
mod scratch;
mod shape;
mod slab;
mod spill;

pub(crate) use assemble::assemble;
pub(crate) use order::Order;
pub(crate) use packing::{Entry, MOST_BUCKETS, Packing, WeightCode};
pub(crate) use pile::Pile;
pub(crate) use record::Field;
pub(crate) use scratch::ScratchFile;
pub use shape::Adjacency;
pub(crate) use shape::Shape;
pub(crate) use slab::{Entries, Slab, Sorter, Store};
pub(crate) use spill::Spill;

/// The fewest entries that are worth starting a thread for.
pub(crate) const THREAD_ENTRIES: usize = 1 << 17;

/// The number of bits needed for any value below `count`.
pub(crate) fn bits(count: u64) -> u32 {
    u64::BITS - count.saturating_sub(1).leading_zeros()
}
