//! Sharing a fixed number of picks among tiles, with no communication between them.
//!
//! In a uniform set of m cells, the number in the first half of the tiles is hypergeometric, and
//! given that number each half holds a uniform set. A tile follows those splits down a binary tree.
//! Each split has a stream of its own, so every tile below it sees the same outcome.

use std::ops::Range;

use super::log_concave::LogConcave;
use crate::random::{Address, Purpose, Stream};

/// A run of cells cut into tiles of equal length; the last may be shorter.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tiling {
    cells: u128,
    tile_cells: u128,
}

impl Tiling {
    /// Cuts `cells` ≥ 1 cells into at most `tiles` ≥ 1 tiles.
    pub(crate) fn new(cells: u128, tiles: u128) -> Self {
        Self { cells, tile_cells: cells.div_ceil(tiles) }
    }

    pub(crate) fn tiles(self) -> u128 {
        self.cells.div_ceil(self.tile_cells)
    }

    /// The cells of a range of tiles.
    pub(crate) fn cells(self, tiles: Range<u128>) -> Range<u128> {
        tiles.start * self.tile_cells..(tiles.end * self.tile_cells).min(self.cells)
    }
}

/// A cache of the splits on the path to the previous tile. The next tile shares most of them.
#[derive(Default)]
pub(crate) struct Splits {
    /// For each depth: the first tile of the second half, which identifies the split, and the
    /// number of picks in the first half.
    path: Vec<(u128, u128)>,
}

impl Splits {
    /// How many of `picks` cells fall in `address`'s tile. `tiling` starts at tile `first`.
    pub(crate) fn count(
        &mut self,
        address: Address,
        first: u128,
        tiling: Tiling,
        picks: u128,
    ) -> u128 {
        let (mut tiles, mut count, mut depth) = (0..tiling.tiles(), picks, 0);
        while tiles.end - tiles.start > 1 && count > 0 {
            let middle = tiles.start.midpoint(tiles.end);
            let name = first + middle;
            if self.path.get(depth).is_none_or(|split| split.0 != name) {
                let (all, half) = (tiling.cells(tiles.clone()), tiling.cells(tiles.start..middle));
                let law =
                    LogConcave::hypergeometric(all.end - all.start, half.end - half.start, count);
                let drawn =
                    law.sample(&mut Stream::new(Address { tile: name, ..address }, Purpose::Split));
                self.path.truncate(depth);
                self.path.push((name, u128::try_from(drawn).expect("at most the count")));
            }
            let before = self.path[depth].1;
            (tiles, count) = if address.tile < name {
                (tiles.start..middle, before)
            } else {
                (middle..tiles.end, count - before)
            };
            depth += 1;
        }
        count
    }
}

#[cfg(test)]
mod tests;
