//! The only conversions that drop information, each named for what it drops.

#![expect(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "this module's job")]

/// ⌊x⌋, held within the type's range.
#[inline]
pub(crate) fn floor_u64(x: f64) -> u64 {
    x as u64
}

/// ⌊x⌋, held within the type's range.
#[inline]
pub(crate) fn floor_u128(x: f64) -> u128 {
    x as u128
}

/// ⌊x⌋, held within the type's range.
#[inline]
pub(crate) fn floor_usize(x: f64) -> usize {
    x as usize
}

/// `x` rounded toward zero, held within the type's range.
#[inline]
pub(crate) fn truncate_i64(x: f64) -> i64 {
    x as i64
}

/// `x` modulo 2^64.
#[inline(always)]
pub(crate) fn low_u64(x: u128) -> u64 {
    x as u64
}

/// `x` modulo 2^32.
#[inline(always)]
pub(crate) fn low_u32(x: u64) -> u32 {
    x as u32
}

/// An `x` that counts items in memory, and so fits.
#[inline(always)]
pub(crate) fn index(x: u64) -> usize {
    debug_assert!(usize::try_from(x).is_ok());
    x as usize
}
