//! The blocks of a model without weights.
//!
//! With the vertices listed by community, one row of p and a run of its columns are a rectangle of
//! pairs: a *strip*. A sparse row has a strip for each stored entry and for each gap between them,
//! so no candidate is wasted. A strip is a block, unless it has one of two common values. Those of
//! one such value form a *band*, a single block that numbers their cells one strip after another.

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
struct Band {
    entry: f64,
    strips: Vec<Strip>,
    /// The first cell of each strip, followed by the total number of cells.
    starts: Vec<u128>,
}

/// The blocks are the single strips, and then the bands.
#[derive(Clone, Debug)]
pub(super) struct Plain {
    singles: Vec<Strip>,
    bands: Vec<Band>,
    /// The vertex at each place, or `None` if each vertex equals its place.
    members: Option<Vec<u32>>,
}

const WHAT: &str = "the blocks";

impl Plain {
    /// With `join`, equal entries form strips and bands. Without it, each entry is its own block.
    pub(super) fn new(law: &Law, join: bool) -> Result<Self> {
        let Law { communities, p, pairs, .. } = law;
        // In a planted partition, these are the values inside and across.
        let common = (join && p.rows() > 0)
            .then(|| [p.at(0, 0), p.dense().map_or(p.background(), |p| p.at(0, p.rows() - 1))]);
        let band = |entry| Band { entry, strips: Vec::new(), starts: vec![0] };
        let bands = common.into_iter().flatten().map(band).collect();
        let mut this = Self { singles: Vec::new(), bands, members: communities.members()? };

        let mut steps = 0;
        for g in (0..p.rows()).filter(|&g| !communities.places(g..g + 1).is_empty()) {
            for columns in [if pairs.directed { 0 } else { g }..g, g..g + 1, g + 1..p.rows()] {
                p.runs(g, columns, join, |run, entry| {
                    steps += 1;
                    interrupt::check_at(steps)?;
                    if entry == 0.0 || communities.places(run.clone()).is_empty() {
                        return Ok(());
                    }
                    let [row, start, end] = [g, run.start, run.end].map(|i| low_u32(i as u64));
                    this.push(law, Strip { row, columns: start..end }, entry)
                })?;
            }
        }
        this.bands.retain(|band| !band.strips.is_empty());
        Ok(this)
    }

    fn push(&mut self, law: &Law, strip: Strip, entry: f64) -> Result<()> {
        let strips = match self.bands.iter_mut().find(|band| band.entry == entry) {
            Some(Band { strips, starts, .. }) => {
                memory::make_room(starts, WHAT)?;
                starts.push(starts[strips.len()] + strip.region(law).cells());
                strips
            }
            None => &mut self.singles,
        };
        memory::make_room(strips, WHAT)?;
        strips.push(strip);
        Ok(())
    }

    pub(super) fn count(&self) -> usize {
        self.singles.len() + self.bands.len()
    }

    /// A block's cells and their probability: exact if capped, and else within 64u or 2^-1000.
    fn law_of(&self, law: &Law, block: usize) -> (u128, f64) {
        let (cells, entry) = match self.singles.get(block) {
            Some(strip) => (
                strip.region(law).cells(),
                law.p.at(strip.row as usize, strip.columns.start as usize),
            ),
            None => {
                let band = &self.bands[block - self.singles.len()];
                (band.starts[band.strips.len()], band.entry)
            }
        };
        (cells, law.variant.link()(entry))
    }

    pub(super) fn block(&self, law: &Law, index: usize) -> Block<'_> {
        let (cells, p) = self.law_of(law, index);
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
        match self.singles.get(block) {
            Some(strip) => _ = strip.region(law).place(kernel, start, cells, pairs),
            None => self.bands[block - self.singles.len()].place(law, kernel, start, cells, pairs),
        }
        if let Some(members) = &self.members {
            rename(kernel, [members, members], law.pairs.directed, pairs);
        }
        pairs.len()
    }

    pub(super) fn expected_edges(&self, law: &Law) -> Result<f64> {
        (0..self.count()).try_fold(0.0, |sum, block| {
            interrupt::check_at(block)?;
            let (cells, p) = self.law_of(law, block);
            Ok(sum + cells as f64 * p)
        })
    }
}

impl Strip {
    #[inline]
    fn region(&self, law: &Law) -> Region {
        let [row, start, end] =
            [self.row, self.columns.start, self.columns.end].map(|i| i as usize);
        let rows = law.communities.places(row..row + 1);
        if row == start {
            Region::within(rows, law.pairs)
        } else {
            Region::between(rows, law.communities.places(start..end))
        }
    }
}

impl Band {
    fn place(
        &self,
        law: &Law,
        kernel: Kernel,
        start: u128,
        mut cells: Cells,
        mut pairs: &mut [Pair],
    ) {
        // The next cell lies in strip `next` − 1 or a later one.
        let mut next = 1;
        while !pairs.is_empty() {
            let first = start + cells.get(0);
            if self.starts[next] <= first {
                next += self.starts[next..].partition_point(|&start| start <= first);
            }
            let end = self.starts[next] - start;
            let count = match cells.get(pairs.len() - 1) < end {
                true => pairs.len(),
                false => (1..).take_while(|&i| cells.get(i) < end).count() + 1,
            };
            let (own, own_pairs);
            ((own, cells), (own_pairs, pairs)) = (cells.split_at(count), pairs.split_at_mut(count));
            let within = start.wrapping_sub(self.starts[next - 1]);
            self.strips[next - 1].region(law).place(kernel, within, own, own_pairs);
            next += 1;
        }
    }
}
