//! Tiles: the numbered units of work, fixed by the model and the method alone.

use std::ops::{Range, RangeInclusive};

use super::{Block, Reduction};
use crate::cast::{floor_u64, floor_u128};
use crate::distribution::split::Tiling;
use crate::error::Result;
use crate::number::pow2;
use crate::system::{interrupt, memory};

/// The fixed cost of a block, in units of one candidate's cost.
const BLOCK_WORK: u128 = 8;

/// A method's preferred number and size of tiles.
pub(crate) struct Grain {
    /// The number of tiles to aim for, so that shards of a small graph are still about equal.
    pub(crate) tiles: u128,
    /// The bounds on a tile's work, in expected candidates.
    pub(crate) work: RangeInclusive<u128>,
}

/// One tile that holds whole blocks, or the tiles of one large block.
struct Run {
    first_tile: u128,
    work_before: u128,
    work_per_tile: u128,
    blocks: Range<usize>,
    tiling: Option<Tiling>,
}

/// What one tile holds.
pub(crate) struct Tile {
    pub(crate) blocks: Range<usize>,
    /// For a part of one block: how the block is cut, and the number of its first tile.
    pub(crate) cut: Option<(Tiling, u128)>,
}

/// The tiles of a model. Its memory grows with the number of blocks, not of tiles.
pub(crate) struct Layout {
    runs: Vec<Run>,
    tiles: u128,
    work: u128,
}

impl Layout {
    pub(crate) fn new(model: &dyn Reduction, grain: &Grain) -> Result<Self> {
        let mut total = 0;
        for index in 0..model.block_count() {
            total += work(&model.block(index));
            interrupt::check_at(index)?;
        }
        let target = (total / grain.tiles).clamp(*grain.work.start(), *grain.work.end());

        let mut layout = Self { runs: Vec::new(), tiles: 0, work: 0 };
        for index in 0..model.block_count() {
            let block = model.block(index);
            memory::make_room(&mut layout.runs, "the table of tiles")?;
            layout.push(index, &block, target);
            interrupt::check_at(index)?;
        }
        Ok(layout)
    }

    fn push(&mut self, index: usize, block: &Block, target: u128) {
        let work = work(block);
        match self.runs.last_mut() {
            Some(run) if run.tiling.is_none() && run.work_per_tile + work <= target => {
                run.blocks.end = index + 1;
                run.work_per_tile += work;
                self.work += work;
            }
            _ => {
                let tiling =
                    (work > target).then(|| Tiling::new(block.cells, work.div_ceil(target)));
                let tiles = tiling.map_or(1, Tiling::tiles);
                let (first_tile, work_before, work_per_tile) =
                    (self.tiles, self.work, work.div_ceil(tiles));
                self.runs.push(Run {
                    first_tile,
                    work_before,
                    work_per_tile,
                    blocks: index..index + 1,
                    tiling,
                });
                self.tiles += tiles;
                self.work += tiles * work_per_tile;
            }
        }
    }

    pub(crate) fn tiles(&self) -> Range<u128> {
        0..self.tiles
    }

    pub(crate) fn tile(&self, number: u128) -> Tile {
        let run = self.run_of(number);
        Tile { blocks: run.blocks.clone(), cut: run.tiling.map(|tiling| (tiling, run.first_tile)) }
    }

    fn run_of(&self, tile: u128) -> &Run {
        &self.runs[self.runs.partition_point(|run| run.first_tile <= tile) - 1]
    }

    /// The work in some tiles: slightly more than their expected candidates.
    pub(crate) fn work(&self, tiles: Range<u128>) -> u128 {
        self.work_before(tiles.end) - self.work_before(tiles.start)
    }

    fn work_before(&self, tile: u128) -> u128 {
        if tile == self.tiles {
            return self.work;
        }
        let run = self.run_of(tile);
        run.work_before + (tile - run.first_tile) * run.work_per_tile
    }

    /// The boundary between tiles that is nearest to `work` from the start.
    fn boundary_near(&self, work: u128) -> u128 {
        if work >= self.work {
            return self.tiles;
        }
        let run = &self.runs[self.runs.partition_point(|run| run.work_before <= work) - 1];
        run.first_tile + (work - run.work_before + run.work_per_tile / 2) / run.work_per_tile
    }

    /// The prefix of the non-empty range `tiles` that holds about `work`. It has at least one tile.
    pub(crate) fn leading(&self, tiles: Range<u128>, work: u128) -> Range<u128> {
        let end = self.boundary_near(self.work_before(tiles.start) + work);
        tiles.start..end.clamp(tiles.start + 1, tiles.end)
    }

    /// The tiles of part `index` of `count` parts of about equal work.
    pub(crate) fn shard(&self, index: u64, count: u64) -> Range<u128> {
        let count = u128::from(count);
        let boundary =
            |i: u128| self.boundary_near(self.work / count * i + self.work % count * i / count);
        boundary(index.into())..boundary(u128::from(index) + 1)
    }
}

fn work(block: &Block) -> u128 {
    // Converting to `u64` is one instruction, while converting to `u128` is a slow call.
    let candidates = block.candidates();
    BLOCK_WORK
        + if candidates < pow2(63) { floor_u64(candidates).into() } else { floor_u128(candidates) }
}

#[cfg(test)]
mod tests;
