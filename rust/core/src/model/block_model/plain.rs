//! The blocks of a model without weights.
//!
//! With the vertices listed by community, one row of p and a run of its columns are a rectangle of
//! pairs. So a sparse row takes a block for each stored entry and for each gap between them, and no
//! candidate is wasted.

use std::ops::Range;

use super::Law;
use crate::block::region::Region;
use crate::block::{Block, Pair};
use crate::cast::low_u32;
use crate::distribution::Cells;
use crate::error::Result;
use crate::kernel::Kernel;
use crate::model::Variant;
use crate::model::weighted::rename;
use crate::number::probability::Probability;
use crate::system::{interrupt, memory};

/// Equal, positive entries in one row of p: the diagonal one alone, or some on one side of it.
#[derive(Clone, Debug)]
struct Strip {
    row: u32,
    columns: Range<u32>,
}

#[derive(Clone, Debug)]
pub(super) struct Plain {
    strips: Vec<Strip>,
    /// The vertex at each place, unless that is the place itself.
    members: Option<Vec<u32>>,
}

impl Plain {
    /// With `join`, neighbouring entries that are equal share a block.
    pub(super) fn new(law: &Law, join: bool) -> Result<Self> {
        let Law { communities, p, pairs, .. } = law;
        let (mut strips, mut steps) = (Vec::<Strip>::new(), 0);
        let is_peopled = |run: &Range<usize>| !communities.places(run.clone()).is_empty();
        for g in (0..p.rows()).filter(|&g| is_peopled(&(g..g + 1))) {
            for columns in [if pairs.directed { 0 } else { g }..g, g..g + 1, g + 1..p.rows()] {
                let mut last = None;
                p.runs(g, columns, |run, value| {
                    steps += 1;
                    interrupt::check_at(steps)?;
                    let [row, start, end] = [g, run.start, run.end].map(|i| low_u32(i as u64));
                    match strips.last_mut() {
                        Some(strip) if join && last == Some(value) => strip.columns.end = end,
                        _ if value > 0.0 && is_peopled(&run) => {
                            memory::make_room(&mut strips, "the blocks")?;
                            strips.push(Strip { row, columns: start..end });
                            last = Some(value);
                        }
                        _ => last = None,
                    }
                    Ok(())
                })?;
            }
        }
        Ok(Self { strips, members: communities.members()? })
    }

    pub(super) fn count(&self) -> usize {
        self.strips.len()
    }

    fn region(&self, law: &Law, block: usize) -> Region {
        let Strip { row, ref columns } = self.strips[block];
        let rows = law.communities.places(row as usize..row as usize + 1);
        if row == columns.start {
            return Region::within(rows, law.pairs);
        }
        Region::between(rows, law.communities.places(columns.start as usize..columns.end as usize))
    }

    /// The probability of a block's pairs: exact if capped, and else within 64u or 2^-1000.
    fn probability(&self, law: &Law, block: usize) -> f64 {
        let Strip { row, ref columns } = self.strips[block];
        law.variant.link()(law.p.at(row as usize, columns.start as usize))
    }

    pub(super) fn block(&self, law: &Law, index: usize) -> Block<'_> {
        let (cells, p) = (self.region(law, index).cells(), self.probability(law, index));
        match law.variant {
            Variant::Capped => Block::uniform(cells, Probability::double(p)),
            Variant::Maxent | Variant::Poisson => Block::thinned(cells, p, p),
        }
    }

    pub(super) fn place(
        &self,
        law: &Law,
        kernel: Kernel,
        block: usize,
        start: u128,
        cells: Cells,
        pairs: &mut [Pair],
    ) -> usize {
        self.region(law, block).place(kernel, start, cells, pairs);
        if let Some(members) = &self.members {
            rename(kernel, [members, members], law.pairs.directed, pairs);
        }
        pairs.len()
    }

    pub(super) fn expected_edges(&self, law: &Law) -> Result<f64> {
        (0..self.count()).try_fold(0.0, |sum, block| {
            interrupt::check_at(block)?;
            Ok(sum + self.region(law, block).cells() as f64 * self.probability(law, block))
        })
    }
}
