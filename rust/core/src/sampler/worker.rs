//! One tile, from cells to edges: the pipeline's inner part.

use super::plan::Plan;
use crate::block::layout::Tile;
use crate::block::thinning::{self, Thinning};
use crate::block::{Block, Pair, Rule};
use crate::distribution::Cells;
use crate::distribution::chain::Chain;
use crate::distribution::combination::{self, Combination};
use crate::distribution::gaps::Gaps;
use crate::distribution::split::Splits;
use crate::error::Result;
use crate::random::{Address, BATCH, Purpose, Stream};
use crate::system::interrupt;

/// What one thread keeps from tile to tile. None of it affects a tile's edges.
pub(super) struct Worker<'a> {
    plan: &'a Plan<'a>,
    pairs: Vec<Pair>,
    splits: Splits,
    combination: combination::Scratch,
    thinning: thinning::Scratch,
}

impl<'a> Worker<'a> {
    pub(super) fn new(plan: &'a Plan<'a>) -> Self {
        let (splits, combination, thinning) = Default::default();
        Self { plan, pairs: vec![[0; 2]; BATCH], splits, combination, thinning }
    }

    /// Passes the edges of `tile` to `emit`, in order, a batch at a time.
    pub(super) fn run(
        &mut self,
        tile: u128,
        emit: &mut dyn FnMut(&[Pair]) -> Result<()>,
    ) -> Result<()> {
        let Plan { ref model, seed, kernel, ref layout, draw_epsilon, .. } = *self.plan;
        let address = Address { kernel, seed, tile };
        let mut gaps = Gaps::new(address);
        let mut counts = Stream::new(address, Purpose::Count);
        let mut combination = Combination::new(address, &mut self.combination);
        let mut thinning = Thinning::new(&**model, address, &mut self.thinning);

        let Tile { blocks, cut } = layout.tile(tile);
        for index in blocks {
            interrupt::check()?;
            let Block { cells, rule } = model.block(index);
            let run = cut
                .map_or(0..cells, |(tiling, first)| tiling.cells(tile - first..tile - first + 1));
            let cells = run.end - run.start;
            let take = &mut |batch: Cells| {
                let mut count =
                    model.place(kernel, index, run.start, batch, &mut self.pairs[..batch.len()]);
                if let Rule::Each { envelope, floor: Some(floor) } = rule {
                    count = thinning.thin(&mut self.pairs[..count], envelope.p, floor);
                }
                emit(&self.pairs[..count])
            };
            let count = match (rule, draw_epsilon) {
                (Rule::Each { envelope, .. }, None) => {
                    gaps.pick(cells, envelope, take)?;
                    continue;
                }
                (Rule::Each { envelope, .. }, Some(epsilon)) => {
                    let count = Chain::new(cells.into(), envelope, epsilon)?.sample(&mut counts)?;
                    u128::try_from(count).expect("at most the cells")
                }
                (Rule::Exactly(count), _) => cut.map_or(count, |(tiling, first)| {
                    self.splits.count(address, first, tiling, count)
                }),
            };
            combination.pick(&mut gaps, cells, count, take)?;
        }
        Ok(())
    }
}
