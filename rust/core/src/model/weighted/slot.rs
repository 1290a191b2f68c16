//! What a side holds at each place: a vertex, alone or with the leading bits of its weight.

use crate::cast::low_u32;
use crate::number::scaled::Scaled;

pub(in crate::model) trait Slot: Copy {
    fn vertex(self) -> u32;
}

impl Slot for u32 {
    #[inline(always)]
    fn vertex(self) -> u32 {
        self
    }
}

/// A vertex and its approximate weight in one word: a positive double whose low 32 bits are
/// replaced by the vertex.
///
/// The exponent is raised by [`LIFT`] and extends into the sign bit, so subnormal weights fit too.
#[derive(Clone, Copy, Debug)]
pub(in crate::model) struct Weighed(pub(super) u64);

const LIFT: i64 = 64;

impl Weighed {
    #[inline(always)]
    pub(super) fn new(vertex: u32, weight: Scaled) -> Self {
        let raise = (weight.exponent() + LIFT).cast_unsigned() << 52;
        Self(weight.mantissa().to_bits().wrapping_add(raise) >> 32 << 32 | u64::from(vertex))
    }

    /// A number that shares the weight's exponent and 20 leading bits of its mantissa.
    #[inline(always)]
    pub(super) fn scaled(self) -> Scaled {
        let mantissa = f64::from_bits(self.0 << 12 >> 12 | 1f64.to_bits());
        Scaled::of_parts(mantissa, (self.0 >> 52).cast_signed() - 1023 - LIFT)
    }

    /// The approximate weight as a double, within a relative 2^-20. The weight must be normal.
    #[inline(always)]
    pub(super) fn rough(self) -> f64 {
        f64::from_bits(self.0.wrapping_sub(LIFT.cast_unsigned() << 52))
    }
}

impl Slot for Weighed {
    #[inline(always)]
    fn vertex(self) -> u32 {
        low_u32(self.0)
    }
}
