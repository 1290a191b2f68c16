//! One tile, from cells to edges: the pipeline's inner part.

use super::plan::Plan;
use crate::block::layout::Tile;
use crate::block::thinning::{self, Thinning};
use crate::block::{Block, Rule};
use crate::distribution::Cells;
use crate::distribution::chain::{self, Chain};
use crate::distribution::combination::{self, Combination};
use crate::distribution::gaps::Gaps;
use crate::distribution::split::Splits;
use crate::error::Result;
use crate::random::{Address, Purpose, Stream};
use crate::sink::Vertex;
use crate::sink::buffer::Buffer;
use crate::system::interrupt;

/// Check for interruption every few tiles: a check can cost more than a small tile. Large tiles
/// also check in their own loops.
const TILES_PER_CHECK: u64 = 8;

/// One thread's streams and buffers, reused from tile to tile. They never affect a tile's edges.
#[derive(Default)]
pub(super) struct Worker {
    gaps: Option<Gaps>,
    chain_bits: Option<chain::Bits>,
    splits: Splits,
    combination: combination::Scratch,
    thinning: thinning::Scratch,
    /// The number of tiles run so far.
    tiles: u64,
}

impl Worker {
    /// Clears the cached splits, which hold for one graph only. Call it before starting another.
    pub(super) fn forget(&mut self) {
        self.splits = Splits::default();
    }

    /// Appends the edges of `tile` in the graph for `seed`.
    pub(super) fn run<V: Vertex>(
        &mut self,
        plan: &Plan,
        seed: u128,
        tile: u128,
        edges: &mut Buffer<V>,
    ) -> Result<()> {
        let Plan { ref model, kernel, ref layout, draw_epsilon, law, .. } = *plan;
        let first_edge = edges.len();
        let address = Address { kernel, seed, tile };
        let gaps = self.gaps.get_or_insert_with(|| Gaps::new(address));
        gaps.restart(address);
        if let Some(bits) = &mut self.chain_bits {
            bits.restart(address);
        }
        let mut combination = Combination::new(address, &mut self.combination);
        let mut thinning = Thinning::new(&**model, address, &mut self.thinning);

        let Tile { blocks, cut } = layout.tile(tile);
        if self.tiles.is_multiple_of(TILES_PER_CHECK) {
            interrupt::check()?;
        }
        self.tiles += 1;
        for index in blocks {
            let Block { cells, rule } = model.block(index);
            let run = cut
                .map_or(0..cells, |(tiling, first)| tiling.cells(tile - first..tile - first + 1));
            let cells = run.end - run.start;
            let take = &mut |batch: Cells| {
                edges.push(batch.len(), |pairs| {
                    let kept = match rule {
                        Rule::Each { envelope, floor: Some(floor) } => {
                            thinning.edges(index, run.start, batch, [floor, envelope.p], pairs)
                        }
                        _ => model.place(kernel, index, run.start, batch, pairs),
                    };
                    model.rename(kernel, &mut pairs[..kept]);
                    kept
                })
            };
            let count = match (rule, draw_epsilon) {
                (Rule::Each { envelope, .. }, None) => {
                    gaps.pick(cells, envelope, take)?;
                    continue;
                }
                (Rule::Each { envelope, .. }, Some(epsilon)) => {
                    interrupt::check()?;
                    let bits = self.chain_bits.get_or_insert_with(|| chain::Bits::new(address));
                    let count = Chain::new(cells.into(), envelope, epsilon)?.sample(bits)?;
                    u128::try_from(count).expect("at most the cells")
                }
                (Rule::Exactly(count), _) => cut.map_or(count, |(tiling, first)| {
                    self.splits.count(address, first, tiling, count)
                }),
            };
            combination.pick(gaps, cells, count, take)?;
        }
        if let Some(law) = law {
            edges.weigh_from(first_edge, law, &mut Stream::new(address, Purpose::EdgeWeights));
        }
        model.check_faults()
    }
}
