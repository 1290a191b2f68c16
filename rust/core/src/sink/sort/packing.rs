//! Which bucket holds an entry, and how the entry is packed into a record.

use super::record::{Field, Record};
use super::{Shape, bits};
use crate::cast::{floor_u64, index, low_u32};
use crate::distribution::edge_weight::EdgeWeightLaw;

/// A bucket of this many entries can be sorted within the second-level cache.
const BUCKET_ENTRIES: f64 = (1 << 14) as f64;

/// With more buckets, distributing the records would itself overflow the second-level cache.
pub(crate) const MOST_BUCKETS: u64 = 1 << 12;

/// How an edge weight is stored: its bit pattern minus `least`, in `bits` bits.
#[derive(Clone, Copy, Default)]
pub(crate) struct WeightCode {
    pub(crate) least: u64,
    pub(crate) bits: u32,
}

impl WeightCode {
    /// The shortest code for the weights that `law` draws. Integers from 1 to 255 take a byte.
    pub(crate) fn of(law: Option<EdgeWeightLaw>) -> Self {
        let Some(law) = law else { return Self::default() };
        match law.integer_range() {
            Some([low, high]) => Self {
                least: low.cast_unsigned(),
                bits: u64::BITS - high.abs_diff(low).leading_zeros(),
            },
            None => Self { least: 0, bits: if law.dtype() == "float32" { 32 } else { 64 } },
        }
    }
}

/// One entry of a matrix, with the bits of its weight.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) row: u64,
    pub(crate) column: u64,
    pub(crate) weight: u64,
}

/// From its lowest bit up, a record holds the column, the row within the bucket, and the weight.
/// The first two are its sort key.
#[derive(Clone, Copy)]
pub(crate) struct Packing {
    pub(crate) shape: Shape,
    /// A bucket holds 2^this rows.
    pub(crate) row_bits: u32,
    pub(crate) column_bits: u32,
    pub(crate) weights: WeightCode,
    row: Field,
    column: Field,
    weight: Field,
}

impl Packing {
    pub(crate) fn new(shape: Shape, weights: WeightCode, most_buckets: u64) -> Self {
        // Sorting costs about as much per row as per entry.
        let work = shape.entries + shape.rows as f64;
        let buckets = floor_u64(work / BUCKET_ENTRIES).clamp(1, most_buckets);
        let (row_bits, column_bits) = (bits(shape.rows.div_ceil(buckets)), bits(shape.columns));
        // A record of 12 bytes reads its weight from its last 8, so it must not start before them.
        let key_bits = column_bits + row_bits;
        let key_end = if key_bits + weights.bits > 64 { key_bits.max(32) } else { key_bits };
        Self {
            shape,
            row_bits,
            column_bits,
            weights,
            row: Field::new(column_bits, row_bits),
            column: Field::new(0, column_bits),
            weight: Field::new(key_end, weights.bits),
        }
    }

    pub(crate) fn buckets(&self) -> usize {
        index(self.shape.rows.div_ceil(1 << self.row_bits))
    }

    /// The bytes of a record in memory. Only the widest type holds a key of over 64 bits.
    pub(crate) fn size(&self) -> usize {
        if self.weight.shift > 64 { 24 } else { self.used_bytes().max(1).next_multiple_of(4) }
    }

    /// The bytes of a record in a scratch file, which leaves out the unused ones if they come last.
    pub(crate) fn spilled_size(&self) -> usize {
        if cfg!(target_endian = "little") { self.used_bytes().max(4) } else { self.size() }
    }

    fn used_bytes(&self) -> usize {
        (self.weight.shift + self.weights.bits).div_ceil(8) as usize
    }

    /// The bucket and the record of an entry whose `row` is counted from the shape's first.
    #[inline(always)]
    pub(super) fn record<R: Record>(&self, row: u64, column: u64, weight: u64) -> (u32, R) {
        let weight = weight.wrapping_sub(self.weights.least) & self.weight.mask;
        let record =
            R::new(column, row & self.row.mask, weight, [self.row.shift, self.weight.shift]);
        (low_u32(row >> self.row_bits), record)
    }

    /// The entry of a `record` in the bucket that starts at `first_row`.
    #[inline(always)]
    pub(super) fn entry(&self, record: impl Record, first_row: u64) -> Entry {
        let weight = record.weight_from(self.weight.shift) & self.weight.mask;
        Entry {
            row: first_row.wrapping_add(self.row.of(record)),
            column: record.key_from(0) & self.column.mask,
            weight: weight.wrapping_add(self.weights.least),
        }
    }
}

#[cfg(test)]
mod tests;
