//! A pile in a scratch file: its buckets one after another, without the records' unused bytes.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::{bytes_of, cast_slice, cast_slice_mut, pod_read_unaligned};

use super::record::with_record;
use super::{Packing, Pile, ScratchFile};
use crate::cast::low_u32;
use crate::error::Result;
use crate::kernel::prefetch;
use crate::system::interrupt;

/// About how many bytes are written or read at a time. They stay in the second-level cache.
const BLOCK_BYTES: usize = 1 << 18;

/// Room after a block, so that its last record can be moved whole.
const MARGIN: usize = 24;

pub(crate) struct Spill {
    file: Arc<ScratchFile>,
    offset: u64,
    /// The number of records before each bucket, followed by the total.
    starts: Vec<u32>,
}

/// Read buffers, reused from call to call.
#[derive(Default)]
pub(super) struct Blocks {
    spilled: Vec<u64>,
    whole: Vec<u64>,
}

impl Spill {
    /// Appends the records of `pile` to `file`.
    pub(crate) fn new(pile: &Pile, packing: &Packing, file: &Arc<ScratchFile>) -> Result<Self> {
        let (offset, size, width) = (file.len()?, packing.size(), packing.spilled_size());
        let (mut starts, mut total) = (Vec::with_capacity(pile.buckets() + 1), 0);
        let (mut block, mut length) = (vec![0; 2 * BLOCK_BYTES], 0);
        for bucket in 0..pile.buckets() {
            starts.push(low_u32(total as u64));
            let mut runs = pile.runs(bucket).peekable();
            while let Some(run) = runs.next() {
                runs.peek().inspect(|next| prefetch(next, 0, next.len()));
                shorten(run, size, width, &mut block[length..]);
                (total, length) = (total + run.len() / size, length + run.len() / size * width);
                if length >= BLOCK_BYTES {
                    interrupt::check()?;
                    file.append(&block[..std::mem::take(&mut length)])?;
                }
            }
        }
        file.append(&block[..length])?;
        starts.push(low_u32(total as u64));
        Ok(Self { file: Arc::clone(file), offset, starts })
    }

    /// How many records a bucket has.
    pub(super) fn len(&self, bucket: usize) -> usize {
        (self.starts[bucket + 1] - self.starts[bucket]) as usize
    }

    /// Passes the records of some `buckets` to `take`, a block at a time.
    pub(super) fn read(
        &self,
        buckets: Range<usize>,
        packing: &Packing,
        blocks: &mut Blocks,
        take: &mut dyn FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        let (size, width) = (packing.size(), packing.spilled_size());
        let (end, most) = (self.starts[buckets.end] as usize, BLOCK_BYTES / size);
        blocks.spilled.resize((BLOCK_BYTES + MARGIN) / 8, 0);
        for first in (self.starts[buckets.start] as usize..end).step_by(most) {
            let (count, spilled) = (most.min(end - first), cast_slice_mut(&mut blocks.spilled));
            let offset = self.offset + first as u64 * width as u64;
            self.file.read(offset, &mut spilled[..count * width])?;
            if width == size {
                take(&spilled[..count * size])?;
            } else {
                blocks.whole.resize(BLOCK_BYTES / 8, 0);
                let whole = &mut cast_slice_mut(&mut blocks.whole)[..count * size];
                lengthen(spilled, width, size, whole);
                take(whole)?;
            }
        }
        Ok(())
    }
}

/// Copies the first `width` bytes of each record. Each record is written whole, and the next one
/// overwrites its unused bytes.
fn shorten(records: &[u8], size: usize, width: usize, spilled: &mut [u8]) {
    if width == size {
        return spilled[..records.len()].copy_from_slice(records);
    }
    with_record!(size, R => for (number, record) in cast_slice::<u8, R>(records).iter().enumerate() {
        spilled[number * width..][..size_of::<R>()].copy_from_slice(bytes_of(record));
    });
}

/// Undoes [`shorten`]. A record's unused bytes are then those that followed it.
fn lengthen(spilled: &[u8], width: usize, size: usize, records: &mut [u8]) {
    with_record!(size, R => for (number, record) in cast_slice_mut::<u8, R>(records).iter_mut().enumerate() {
        *record = pod_read_unaligned(&spilled[number * width..][..size_of::<R>()]);
    });
}
