//! The only conversions that drop information, each named for what it drops.

#![expect(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "this module's job")]

/// ⌊x⌋, saturating at the ends of the type's range.
#[inline]
pub(crate) fn floor_u64(x: f64) -> u64 {
    x as u64
}

/// ⌊x⌋, saturating at the ends of the type's range.
#[inline]
pub(crate) fn floor_u128(x: f64) -> u128 {
    x as u128
}

/// ⌊x⌋, saturating at the ends of the type's range.
#[inline]
pub(crate) fn floor_usize(x: f64) -> usize {
    x as usize
}

/// `x` rounded toward zero, saturating at the ends of the type's range.
#[inline]
pub(crate) fn truncate_i64(x: f64) -> i64 {
    x as i64
}

/// `x` rounded to the nearest `f32`.
#[inline(always)]
pub(crate) fn nearest_f32(x: f64) -> f32 {
    x as f32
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

/// `x` as a `usize`. It must count items in memory, so that it fits.
#[inline(always)]
pub(crate) fn index(x: u64) -> usize {
    debug_assert!(usize::try_from(x).is_ok());
    x as usize
}

/// 1.5·2^52. Adding it rounds a number of size below 2^51 to a whole one, which [`whole`] then
/// reads. Unlike a conversion, that is quick and vectorises on every instruction set.
pub(crate) const BIAS: f64 = (3u64 << 51) as f64;

/// The whole number x, given x + [`BIAS`].
#[inline(always)]
pub(crate) fn whole(biased: f64) -> i64 {
    biased.to_bits().wrapping_sub(BIAS.to_bits()).cast_signed()
}

/// The leading 52 bits of `word`, as a number in [0, 1).
#[inline(always)]
pub(crate) fn leading_fraction(word: u64) -> f64 {
    f64::from_bits(1f64.to_bits() | word >> 12) - 1.0
}
