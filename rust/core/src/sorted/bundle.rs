//! Bundles: files that carry a shard's entries to the parts that hold their rows.
//!
//! A bundle has its entries in sorted order, each as a row, a column and a coded weight in as few
//! bytes as the model allows. An index follows: the number of entries before each part, and their
//! total, in eight bytes each. All numbers are little-endian.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use super::part::first_vertex;
use super::{Budget, DEALING, Footprint, Output, Part, Progress, Sorted, Sorting, Take, step};
use crate::cast::{index, low_u64};
use crate::error::{Error, Result};
use crate::model::Model;
use crate::sampler::Sampler;
use crate::sink::sort::{Adjacency, Entry, Slab, Sorter, WeightCode, bits};
use crate::system::memory;

/// How many entries are read at a time.
const BLOCK_ENTRIES: u64 = 1 << 13;

impl Sampler<'_> {
    /// Writes the entries of this graph or shard so that each of `parts` [`Part`]s can read its
    /// own. `progress` is told the fraction done.
    pub fn write_bundle(
        &self,
        parts: u64,
        budget: &Budget,
        mut out: impl Write,
        mut progress: impl FnMut(f64),
    ) -> Result<()> {
        write(self, parts, budget, &mut out, &mut progress)
    }

    /// The memory that [`write_bundle`](Self::write_bundle) takes, and the disk: its scratch files
    /// and, second, the bundle itself.
    pub fn bundle_footprint(&self, budget: &Budget) -> Result<(Footprint, f64)> {
        let (code, allotment) = (Code::of(self.model()), sorting(self, budget).expected()?);
        Ok((allotment.footprint(), allotment.packing.shape.entries * code.size() as f64))
    }
}

/// How an entry is stored.
#[derive(Clone, Copy)]
struct Code {
    vertex_bytes: usize,
    weight_bytes: usize,
    least_weight: u64,
}

impl Code {
    fn of(model: &dyn Model) -> Self {
        let weights = WeightCode::of(model.edge_weight_law());
        Self {
            vertex_bytes: bits(model.n()).div_ceil(8).max(1) as usize,
            weight_bytes: weights.bits.div_ceil(8) as usize,
            least_weight: weights.least,
        }
    }

    fn size(self) -> usize {
        2 * self.vertex_bytes + self.weight_bytes
    }

    /// Stores `entry` at the start of `bytes`, and overwrites up to 8 bytes after it.
    #[inline(always)]
    fn store(self, entry: Entry, bytes: &mut [u8]) {
        let fields = [entry.row, entry.column, entry.weight.wrapping_sub(self.least_weight)];
        for (number, field) in fields.into_iter().enumerate() {
            bytes[number * self.vertex_bytes..][..8].copy_from_slice(&field.to_le_bytes());
        }
    }

    /// The entry at the start of `bytes`, which must have 8 more after it.
    #[inline(always)]
    fn load(self, bytes: &[u8]) -> Entry {
        let field = |number: usize, length: usize| {
            let word = bytes[number * self.vertex_bytes..].first_chunk().expect("8 more bytes");
            u64::from_le_bytes(*word) & low_u64((1 << (8 * length)) - 1)
        };
        Entry {
            row: field(0, self.vertex_bytes),
            column: field(1, self.vertex_bytes),
            weight: field(2, self.weight_bytes).wrapping_add(self.least_weight),
        }
    }
}

fn sorting<'a>(sampler: &'a Sampler, budget: &'a Budget) -> Sorting<'a> {
    let entry_bytes = Code::of(sampler.model()).size() as f64;
    Sorting::new(sampler, Output { entry_bytes, every_row: false }, budget)
}

fn write(
    sampler: &Sampler,
    parts: u64,
    budget: &Budget,
    out: &mut dyn Write,
    progress: Progress,
) -> Result<()> {
    drop(Part::new(0, parts)?);
    let (code, n) = (Code::of(sampler.model()), sampler.model().n());
    let mut starts =
        memory::with_capacity(index(parts).saturating_add(1), "the index of the parts")?;
    let sorted = sorting(sampler, budget).run(&mut step(progress, 0.0, DEALING))?;
    let encode = |sorter: &mut Sorter, slab: &Slab, _, bytes: &mut Vec<u8>| {
        bytes.resize(slab.len * code.size() + 8, 0);
        let mut end = 0;
        sorter.sort(slab, &sorted.packing)?.for_each(|entry| {
            code.store(entry, &mut bytes[end..]);
            end += code.size();
        });
        Ok(())
    };
    let mut written = 0;
    let append = |bytes: &mut Vec<u8>| {
        let count = (bytes.len() - 8) / code.size();
        let row = |number: usize| code.load(&bytes[number * code.size()..]).row;
        let mut number = 0;
        while count > 0
            && let start = first_vertex(starts.len() as u64, parts, n)
            && start <= row(count - 1)
        {
            number = (number..count).find(|&number| row(number) >= start).unwrap_or(count);
            starts.push((written + number as u64).to_le_bytes());
        }
        written += count as u64;
        out.write_all(&bytes[..count * code.size()]).map_err(|error| Error::io(&error, None))
    };
    sorted.for_each(encode, append, &mut step(progress, DEALING, 1.0))?;
    starts.resize(index(parts) + 1, written.to_le_bytes());
    out.write_all(starts.as_flattened()).map_err(|error| Error::io(&error, None))
}

/// Deals the entries that `bundles` have for `part`. `sorting` is that of its rows.
pub(super) fn read(
    bundles: &[PathBuf],
    part: &Part,
    sorting: &Sorting,
    progress: Progress,
) -> Result<Sorted> {
    let code = Code::of(sorting.sampler.model());
    let find =
        |path: &PathBuf| find(path, code, part).map_err(|error| Error::io(&error, Some(path)));
    let ranges = bundles.iter().map(find).collect::<Result<Vec<_>>>()?;
    // Bundles already hold both directions of an undirected edge.
    let sorting = Sorting { adjacency: Adjacency::Outgoing, ..sorting.clone() };
    let mut shape = sorting.shape(0.0)?;
    shape.entries = ranges.iter().map(|range| (range.end - range.start) as f64).sum();
    let allotment = sorting.allot(shape, sorting.sampler.threads_for(shape.entries));

    let next = AtomicUsize::new(0);
    let feed = |take: Take| {
        let (mut bytes, mut pairs, mut weights) = (Vec::new(), Vec::new(), Vec::new());
        loop {
            let number = next.fetch_add(1, Ordering::Relaxed);
            let Some((path, range)) = bundles.get(number).zip(ranges.get(number)) else {
                return Ok(());
            };
            let named = |error: io::Error| Error::io(&error, Some(path));
            let mut file = File::open(path).map_err(named)?;
            file.seek(SeekFrom::Start(range.start * code.size() as u64)).map_err(named)?;
            for first in range.clone().step_by(index(BLOCK_ENTRIES)) {
                let length = index(BLOCK_ENTRIES.min(range.end - first)) * code.size();
                bytes.resize(length + 8, 0);
                file.read_exact(&mut bytes[..length]).map_err(named)?;
                pairs.clear();
                weights.clear();
                for entry in (0..length).step_by(code.size()).map(|at| code.load(&bytes[at..])) {
                    if !sorting.rows.contains(&entry.row) || entry.column >= shape.columns {
                        return Err(named(damaged()));
                    }
                    pairs.push([entry.row, entry.column]);
                    weights.push(entry.weight);
                }
                take(&pairs, &weights, number as f64 / bundles.len() as f64)?;
            }
        }
    };
    sorting.sort(&allotment, &feed, progress)
}

/// The numbers of a part's entries in the bundle at `path`.
fn find(path: &Path, code: Code, part: &Part) -> io::Result<Range<u64>> {
    let mut file = File::open(path)?;
    let index_bytes = part.count.saturating_add(1).saturating_mul(8);
    let index_at = file.metadata()?.len().checked_sub(index_bytes).ok_or_else(damaged)?;
    let mut before = |part: u64| {
        let mut word = [0; 8];
        file.seek(SeekFrom::Start(index_at + 8 * part))?;
        file.read_exact(&mut word).map(|()| u64::from_le_bytes(word))
    };
    let bounds = [before(part.index)?, before(part.index + 1)?, before(part.count)?];
    let is_whole = bounds[2].checked_mul(code.size() as u64) == Some(index_at);
    if is_whole && bounds.is_sorted() { Ok(bounds[0]..bounds[1]) } else { Err(damaged()) }
}

fn damaged() -> io::Error {
    io::Error::new(
        io::ErrorKind::InvalidData,
        "the bundle is damaged, or is of another graph; remove it",
    )
}
