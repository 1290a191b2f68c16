//! The memory and disk that a sort may use, and how it divides them among threads and steps.

use std::path::{Path, PathBuf};

use crate::cast::{floor_u64, floor_u128, floor_usize};
use crate::error::{Error, Result};
use crate::sink::sort::{MOST_BUCKETS, Packing, ScratchFile, Shape, THREAD_ENTRIES, WeightCode};
use crate::system::{disk, limits, threads};

const MIB: f64 = (1 << 20) as f64;

/// A smaller budget counts as this one.
const LEAST_MEMORY: f64 = MIB;

/// The share of the available memory that a sort may take.
const AVAILABLE_SHARE: f64 = 0.8;

/// The memory assumed to be available if the system does not report it.
const ASSUMED_MEMORY: f64 = 4096.0 * MIB;

/// A thread with less memory would spill more often than it gains.
const THREAD_MEMORY: f64 = 4.0 * MIB;

/// The most that a thread sets aside for sorting slabs.
const MOST_SLAB_MEMORY: f64 = 256.0 * MIB;

/// A bucket should have this much in each spill, or reading it back takes too many calls.
const BUCKET_BYTES: f64 = 4096.0;

/// How many slabs' outputs may be queued per thread.
pub(super) const SLABS_AHEAD: usize = 3;

/// The memory that a sort may use, and where it spills what does not fit.
///
/// ```
/// let budget = exactgraph::Budget::default().memory(4 << 30).scratch("/var/tmp");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Budget {
    memory: Option<u64>,
    scratch: Option<PathBuf>,
    sorts: usize,
}

/// About the most that a sort holds at once, in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Footprint {
    /// In memory.
    pub memory: f64,
    /// In scratch files, if the entries spread evenly over the rows.
    pub scratch: f64,
}

impl Budget {
    /// Uses at most `bytes` of memory, but never less than 1 MiB. The default, and the upper limit,
    /// is four fifths of the available memory.
    pub fn memory(self, bytes: u64) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Spills into `folder`, by default the current one. Scratch files have no name there, and the
    /// system frees them when the sort or its process ends.
    pub fn scratch(self, folder: impl Into<PathBuf>) -> Self {
        Self { scratch: Some(folder.into()), ..self }
    }

    /// Divides the available memory among this many `sorts` that run at once, each with this
    /// budget.
    pub fn shared_among(self, sorts: usize) -> Self {
        Self { sorts, ..self }
    }

    /// Fails unless scratch files can be made, and their disk has `bytes` free.
    pub fn check_scratch(&self, bytes: f64) -> Result<()> {
        let folder = self.folder();
        ScratchFile::new(folder)?;
        match disk::free(folder) {
            Some(free) if free < bytes => {
                Err(Error::NoScratch { folder: folder.to_owned(), needed: bytes, free })
            }
            _ => Ok(()),
        }
    }

    pub(super) fn folder(&self) -> &Path {
        self.scratch.as_deref().unwrap_or(Path::new("."))
    }

    /// The bytes for a sort of `shape`.
    pub(super) fn bytes(&self, shape: Shape) -> f64 {
        let given = self.memory.map_or(f64::INFINITY, |bytes| bytes as f64);
        // Reading the system's limits would take longer than sorting a small graph.
        let is_small = shape.entries + (shape.rows as f64) < THREAD_ENTRIES as f64;
        let available = if is_small { None } else { limits::room() };
        let share =
            AVAILABLE_SHARE * available.unwrap_or(ASSUMED_MEMORY) / self.sorts.max(1) as f64;
        given.min(share).max(LEAST_MEMORY)
    }
}

/// The size of the output that each sorted slab is turned into.
#[derive(Clone, Copy)]
pub(crate) struct Output {
    /// About the most bytes for an entry.
    pub(crate) entry_bytes: f64,
    /// Whether every row takes as much output as an entry, even an empty row.
    pub(crate) every_row: bool,
}

/// A budget, divided for one sort. Most of it holds piles, and the rest the slabs being sorted.
pub(super) struct Allotment {
    pub(super) packing: Packing,
    pub(super) output: Output,
    pub(super) threads: usize,
    /// Each thread's bytes for piles.
    pub(super) pile_bytes: f64,
    /// Each thread's bytes for slabs and their outputs.
    pub(super) slab_bytes: f64,
}

impl Allotment {
    /// `bytes` may be infinite. `threads` is the most, or 0 for all CPUs.
    pub(super) fn new(
        shape: Shape,
        weights: WeightCode,
        output: Output,
        bytes: f64,
        threads: usize,
    ) -> Self {
        let threads = threads::count(threads, floor_u128(bytes / THREAD_MEMORY));
        let each = bytes / threads as f64;
        let (pile_bytes, slab_bytes) = match (each / 3.0).min(MOST_SLAB_MEMORY) {
            _ if bytes.is_infinite() => (bytes, bytes),
            slab_bytes => (each - slab_bytes, slab_bytes),
        };
        let packing = Packing::new(shape, weights, most_buckets(pile_bytes));
        Self { packing, output, threads, pile_bytes, slab_bytes }
    }

    /// How many records a pile of so many `bytes` holds.
    pub(super) fn records(&self, bytes: f64) -> usize {
        floor_usize(bytes / self.pile_bytes_per_record())
    }

    /// A pile has room for an eighth more than its records, and a table of its runs.
    pub(super) fn pile_bytes_per_record(&self) -> f64 {
        1.14 * self.packing.size() as f64
    }

    /// The most entries in a slab. Rows count as entries too if [`Output::every_row`] is set.
    pub(super) fn slab_size(&self) -> u64 {
        floor_u64(self.slab_bytes / self.slab_bytes_per_entry()).max(2)
    }

    /// The sorter has two copies of a slab, each with a seventh to spare.
    fn slab_bytes_per_entry(&self) -> f64 {
        2.3 * self.packing.size() as f64 + SLABS_AHEAD as f64 * self.output.entry_bytes
    }

    /// The bytes for piles that the expected entries leave unused; negative if they do not fit.
    pub(super) fn spare_bytes(&self) -> f64 {
        self.threads as f64 * self.pile_bytes
            - self.packing.shape.entries * self.pile_bytes_per_record()
    }

    pub(super) fn footprint(&self) -> Footprint {
        let (Shape { entries, rows, .. }, threads) = (self.packing.shape, self.threads as f64);
        let buckets = self.packing.buckets().max(1) as f64;
        let slab = (entries + if self.output.every_row { rows as f64 } else { 0.0 }) / buckets;
        let sorting = threads * self.slab_bytes.min(slab * self.slab_bytes_per_entry());
        let spilled = entries * self.packing.spilled_size() as f64;
        // Slabs that are too large are dealt again, while the first scratch files are still there.
        let again = if 2.0 * entries / buckets > self.slab_size() as f64 { spilled } else { 0.0 };
        if self.spare_bytes() < 0.0 {
            Footprint { memory: threads * self.pile_bytes + sorting, scratch: spilled + again }
        } else {
            let scratch = if again > self.spare_bytes() { again } else { 0.0 };
            Footprint { memory: entries * self.packing.size() as f64 + sorting, scratch }
        }
    }
}

/// How many buckets a pile of so many `bytes` can serve.
pub(super) fn most_buckets(bytes: f64) -> u64 {
    1 << floor_u64(bytes / BUCKET_BYTES).clamp(2, MOST_BUCKETS).ilog2()
}
