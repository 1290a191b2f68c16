//! An entry's row within its bucket and its column, as one number.

use bytemuck::Pod;

use crate::cast::low_u32;

/// The row lies above the bits of the column. The narrower a key, the less memory is moved.
pub(super) trait Key: Pod + Send + Sync {
    fn of(key: u64) -> Self;
    fn get(self) -> u64;
}

impl Key for u32 {
    #[inline(always)]
    fn of(key: u64) -> Self {
        low_u32(key)
    }

    #[inline(always)]
    fn get(self) -> u64 {
        self.into()
    }
}

/// Unlike a `u64`, it needs no padding beside a weight of 32 bits.
impl Key for [u32; 2] {
    #[inline(always)]
    fn of(key: u64) -> Self {
        bytemuck::cast(key)
    }

    #[inline(always)]
    fn get(self) -> u64 {
        bytemuck::cast(self)
    }
}
