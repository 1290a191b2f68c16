//! Records: unsigned integers of 4, 8, 16 or 24 bytes, with fields of bits.

use bytemuck::Pod;

use crate::cast::{low_u32, low_u64};

/// A packed entry. A narrower type moves less memory. The bits above the last field are
/// unspecified.
pub(crate) trait Record: Pod {
    /// This record with the bits of `value` set, from bit `shift` up. They must fit.
    fn with(self, value: u64, shift: u32) -> Self;

    /// The 64 bits from bit `shift` up. Beyond the record's end they may be anything.
    fn bits_from(self, shift: u32) -> u64;
}

impl Record for u32 {
    #[inline(always)]
    fn with(self, value: u64, shift: u32) -> Self {
        self | low_u32(value).wrapping_shl(shift)
    }

    #[inline(always)]
    fn bits_from(self, shift: u32) -> u64 {
        self.wrapping_shr(shift).into()
    }
}

impl Record for u64 {
    #[inline(always)]
    fn with(self, value: u64, shift: u32) -> Self {
        self | value.wrapping_shl(shift)
    }

    #[inline(always)]
    fn bits_from(self, shift: u32) -> u64 {
        self.wrapping_shr(shift)
    }
}

/// A `u128` that needs no more alignment than a `u64`.
impl Record for [u64; 2] {
    #[inline(always)]
    fn with(self, value: u64, shift: u32) -> Self {
        let bits = u128::from(value).wrapping_shl(shift);
        [self[0] | low_u64(bits), self[1] | low_u64(bits >> 64)]
    }

    #[inline(always)]
    fn bits_from(self, shift: u32) -> u64 {
        low_u64((u128::from(self[1]) << 64 | u128::from(self[0])).wrapping_shr(shift))
    }
}

/// The widest record, which holds any row, column and edge weight.
impl Record for [u64; 3] {
    #[inline(always)]
    fn with(self, value: u64, shift: u32) -> Self {
        let [low, middle, high] = self;
        if shift < 64 {
            let [low, middle] = [low, middle].with(value, shift);
            return [low, middle, high];
        }
        let [middle, high] = [middle, high].with(value, shift - 64);
        [low, middle, high]
    }

    #[inline(always)]
    fn bits_from(self, shift: u32) -> u64 {
        let [low, middle, high] = self;
        if shift < 64 {
            [low, middle].bits_from(shift)
        } else {
            [middle, high].bits_from(shift - 64)
        }
    }
}

/// Evaluates `$body` with `$R` standing for the record type of `$size` bytes.
macro_rules! with_record {
    ($size:expr, $R:ident => $body:expr) => {
        with_record!($size, $R => $body; 4 => u32, 8 => u64, 16 => [u64; 2], _ => [u64; 3])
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

    #[inline(always)]
    pub(super) fn of(self, record: impl Record) -> u64 {
        record.bits_from(self.shift) & self.mask
    }
}
