//! Records: unsigned integers of 4 to 24 bytes, with fields of bits.

use bytemuck::Pod;

use crate::cast::{low_u32, low_u64};

/// A packed entry: its sort key in the lowest bits, and then its edge weight. A narrower type moves
/// less memory. The bits above the weight are unspecified.
pub(crate) trait Record: Pod {
    /// The record with `column` from bit 0, `row` from bit `shifts[0]` and `weight` from bit
    /// `shifts[1]`. The first two are the key. Each must fit below the next.
    fn new(column: u64, row: u64, weight: u64, shifts: [u32; 2]) -> Self;

    /// The key from bit `shift` up. Beyond the key's end the bits may be anything.
    fn key_from(self, shift: u32) -> u64;

    /// The weight, which starts at bit `shift`. The bits above it may be anything.
    #[inline(always)]
    fn weight_from(self, shift: u32) -> u64 {
        self.key_from(shift)
    }
}

impl Record for u32 {
    #[inline(always)]
    fn new(column: u64, row: u64, weight: u64, shifts: [u32; 2]) -> Self {
        low_u32(u64::new(column, row, weight, shifts))
    }

    #[inline(always)]
    fn key_from(self, shift: u32) -> u64 {
        self.wrapping_shr(shift).into()
    }
}

impl Record for u64 {
    #[inline(always)]
    fn new(column: u64, row: u64, weight: u64, shifts: [u32; 2]) -> Self {
        column | row.wrapping_shl(shifts[0]) | weight.wrapping_shl(shifts[1])
    }

    #[inline(always)]
    fn key_from(self, shift: u32) -> u64 {
        self.wrapping_shr(shift)
    }
}

/// Its key must have 1 to 64 bits, so that sorting reads only the first word.
impl Record for [u64; 2] {
    #[inline(always)]
    fn new(column: u64, row: u64, weight: u64, [middle, end]: [u32; 2]) -> Self {
        // Two shifts make one by up to 64 bits.
        [u64::new(column, row, weight << 1, [middle, end - 1]), weight >> (64 - end)]
    }

    #[inline(always)]
    fn key_from(self, shift: u32) -> u64 {
        self[0].key_from(shift)
    }

    #[inline(always)]
    fn weight_from(self, shift: u32) -> u64 {
        self[0] >> 1 >> (shift - 1) | self[1] << (64 - shift)
    }
}

/// Its key must lie in the first 8 bytes and its weight in the last 8, so that each takes one load.
impl Record for [u32; 3] {
    #[inline(always)]
    fn new(column: u64, row: u64, weight: u64, shifts: [u32; 2]) -> Self {
        let key = u64::new(column, row, 0, shifts);
        let last = key >> 32 | weight << (shifts[1] - 32);
        [key, last, last >> 32].map(low_u32)
    }

    #[inline(always)]
    fn key_from(self, shift: u32) -> u64 {
        (u64::from(self[0]) | u64::from(self[1]) << 32).key_from(shift)
    }

    #[inline(always)]
    fn weight_from(self, shift: u32) -> u64 {
        (u64::from(self[1]) | u64::from(self[2]) << 32) >> (shift - 32)
    }
}

/// The widest record, which holds any row, column and edge weight.
impl Record for [u64; 3] {
    #[inline(always)]
    fn new(column: u64, row: u64, weight: u64, shifts: [u32; 2]) -> Self {
        let mut words = [column, 0, 0];
        for (value, shift) in [(row, shifts[0]), (weight, shifts[1])] {
            let (word, bits) = (usize::from(shift >= 64), u128::from(value) << (shift % 64));
            words[word] |= low_u64(bits);
            words[word + 1] |= low_u64(bits >> 64);
        }
        words
    }

    #[inline(always)]
    fn key_from(self, shift: u32) -> u64 {
        let word = usize::from(shift >= 64);
        low_u64((u128::from(self[word + 1]) << 64 | u128::from(self[word])) >> (shift % 64))
    }
}

/// Evaluates `$body` with `$R` standing for the record type of `$size` bytes.
macro_rules! with_record {
    ($size:expr, $R:ident => $body:expr) => {
        with_record!($size, $R => $body; 4 => u32, 8 => u64, 12 => [u32; 3], 16 => [u64; 2], _ => [u64; 3])
    };
    ($size:expr, $R:ident => $body:expr; $($bytes:pat => $type:ty),*) => {
        match $size {
            $($bytes => {
                type $R = $type;
                $body
            })*
        }
    };
}

pub(super) use with_record;

/// Some adjacent bits of a record.
#[derive(Clone, Copy)]
pub(crate) struct Field {
    pub(crate) shift: u32,
    pub(super) mask: u64,
}

impl Field {
    /// So many `bits`, at most 64, from bit `shift` up.
    pub(crate) fn new(shift: u32, bits: u32) -> Self {
        Self { shift, mask: low_u64((1 << bits) - 1) }
    }

    /// Its value in `record`. It must lie within the sort key.
    #[inline(always)]
    pub(super) fn of(self, record: impl Record) -> u64 {
        record.key_from(self.shift) & self.mask
    }
}
