//! What a spatial model expects in all: its edges, and the pairs that a draw examines.

use super::blocks::SpatialBlocks;
use crate::block::{Reduction, survey};
use crate::cast::low_u64;
use crate::distribution::Cells;
use crate::error::Result;
use crate::kernel::Kernel;
use crate::random::BATCH;
use crate::system::interrupt;

impl SpatialBlocks {
    pub(super) fn candidates(&self) -> f64 {
        (0..self.block_count()).map(|index| self.block(index).candidates()).fold(0.0, |a, b| a + b)
    }

    pub(super) fn expected_edges(&self) -> Result<f64> {
        if !self.law.is_threshold {
            return survey::expected_edges(self);
        }
        let cells = crate::cast::floor_u64(self.candidates());
        let run =
            if cells <= (1 << 22) + 256 * self.points.n() { 1 } else { cells.div_ceil(1 << 22) };
        let (mut edges, mut pairs, mut state) = (0, [[0; 2]; BATCH], 0u64);
        for block in 0..self.block_count() {
            let cells = low_u64(self.block(block).cells);
            for first in (0..cells).step_by(BATCH * crate::cast::index(run)) {
                interrupt::check()?;
                let offsets: Vec<_> = (0..BATCH as u64)
                    .map(|i| {
                        state = state
                            .wrapping_mul(6364136223846793005)
                            .wrapping_add(1442695040888963407);
                        i * run + low_u64((u128::from(state) * u128::from(run)) >> 64)
                    })
                    .filter(|offset| first + offset < cells)
                    .collect();
                if !offsets.is_empty() {
                    edges += self.place(
                        Kernel::fastest(),
                        block,
                        first.into(),
                        Cells::Narrow(&offsets),
                        &mut pairs,
                    );
                }
            }
        }
        Ok(edges as f64 * run as f64)
    }

    pub(super) fn examines_most_pairs(&self) -> Result<bool> {
        let [rows, columns] = [0, 1].map(|end| self.points.side(end).positions.rows() as f64);
        let is_halved = !self.pairs.directed && !self.points.is_bipartite();
        let (pairs, candidates) =
            (rows * columns / if is_halved { 2.0 } else { 1.0 }, self.candidates());
        Ok(candidates > (pairs / 4.0).max(1e8) && candidates > 100.0 * self.expected_edges()?)
    }
}
