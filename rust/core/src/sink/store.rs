//! The edge weights of a buffer, held at the width that the caller asked for.

use std::fmt::Arguments;
use std::ops::Range;

use bytemuck::cast_slice_mut;

use crate::cast::low_u32;
use crate::distribution::edge_weight::EdgeWeightLaw;
use crate::error::Result;
use crate::random::Stream;
use crate::system::memory;

/// The bits of each edge weight. A generic type would compile all tile-walking code three times.
pub enum Store {
    None,
    Narrow(Vec<u32>),
    Wide(Vec<u64>),
}

impl Store {
    /// An empty one for weights of `width` bytes: 0, 4 or 8.
    pub(super) fn new(width: usize) -> Self {
        match width {
            0 => Self::None,
            4 => Self::Narrow(vec![]),
            _ => Self::Wide(vec![]),
        }
    }

    pub(super) fn width(&self) -> usize {
        match self {
            Self::None => 0,
            Self::Narrow(_) => 4,
            Self::Wide(_) => 8,
        }
    }

    pub(super) fn bytes(&mut self) -> &mut [u8] {
        match self {
            Self::None => &mut [],
            Self::Narrow(bits) => cast_slice_mut(bits),
            Self::Wide(bits) => cast_slice_mut(bits),
        }
    }

    /// A copy of some weights.
    pub(super) fn part(&self, range: Range<usize>) -> Self {
        match self {
            Self::None => Self::None,
            Self::Narrow(bits) => Self::Narrow(bits[range].to_vec()),
            Self::Wide(bits) => Self::Wide(bits[range].to_vec()),
        }
    }

    /// [`memory::lengthen`].
    pub(super) fn lengthen(
        &mut self,
        length: f64,
        what: Arguments,
        advice: &'static str,
    ) -> Result<()> {
        match self {
            Self::None => Ok(()),
            Self::Narrow(bits) => memory::lengthen(bits, length, what, advice),
            Self::Wide(bits) => memory::lengthen(bits, length, what, advice),
        }
    }

    pub(super) fn draw(&mut self, range: Range<usize>, law: EdgeWeightLaw, stream: &mut Stream) {
        match self {
            Self::None => {}
            Self::Narrow(bits) => law.fill(stream, &mut bits[range], low_u32),
            Self::Wide(bits) => law.fill(stream, &mut bits[range], u64::from),
        }
    }
}
