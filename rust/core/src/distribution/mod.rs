//! The samplers of cells, edge weights and permutations. None of them knows what a graph is.

pub(crate) mod chain;
pub(crate) mod combination;
pub(crate) mod edge_weight;
pub(crate) mod epsilon;
pub(crate) mod gaps;
pub(crate) mod geometric;
pub(crate) mod log_concave;
pub(crate) mod permutation;
pub(crate) mod split;
mod window;

use crate::error::Result;

/// The most cells that one call may be expected to pick.
pub(crate) const MAX_MEAN: f64 = (1 << 20) as f64;

/// A batch of picked cells, as increasing offsets from the start of the run they were picked in.
#[derive(Clone, Copy, Debug)]
pub enum Cells<'a> {
    /// Offsets below 2^50, which doubles hold exactly.
    Narrow(&'a [u64]),
    /// Any offsets.
    Wide(&'a [u128]),
}

impl Cells<'_> {
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Narrow(offsets) => offsets.len(),
            Self::Wide(offsets) => offsets.len(),
        }
    }

    pub(crate) fn split_at(self, index: usize) -> (Self, Self) {
        match self {
            Self::Narrow(offsets) => {
                (Self::Narrow(&offsets[..index]), Self::Narrow(&offsets[index..]))
            }
            Self::Wide(offsets) => (Self::Wide(&offsets[..index]), Self::Wide(&offsets[index..])),
        }
    }

    #[inline]
    pub(crate) fn get(self, index: usize) -> u128 {
        match self {
            Self::Narrow(offsets) => offsets[index].into(),
            Self::Wide(offsets) => offsets[index],
        }
    }
}

/// A callback for each batch of 1 to [`BATCH`](crate::random::BATCH) picked cells.
pub(crate) type Emit<'a> = &'a mut dyn FnMut(Cells) -> Result<()>;
