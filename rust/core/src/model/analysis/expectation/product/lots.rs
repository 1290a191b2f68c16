//! Lots: sets of identical vertices, which need only one sum between them.

use super::{Groups, Product};
use crate::cast::{index, low_u32};
use crate::error::Result;
use crate::model::analysis::expectation::{Grid, Names};
use crate::model::analysis::sums::SUMMING;
use crate::system::{interrupt, memory};

/// With more vertices than this, a shuffle is taken to spread each group evenly over the bins.
const WELL_MIXED: u64 = 1 << 22;

/// Vertices with the same group and weights and, if there is a grid, in the same bin.
#[derive(Clone, Copy)]
pub(super) struct Lot {
    pub(super) group: u32,
    pub(super) bin: u32,
    pub(super) vertices: f64,
    pub(super) weights: [f64; 2],
}

impl Product<'_> {
    /// The first vertex of each group and then n, if each is a range of vertices that are alike.
    fn plain_ranges(&self) -> Option<&[u64]> {
        match &self.groups {
            Groups::Ranges(starts) if self.weights.is_none() => Some(starts),
            _ => None,
        }
    }

    /// A lot for each vertex.
    fn single_lots(&self) -> Result<Vec<Lot>> {
        let mut lots = memory::with_capacity(index(self.n()), SUMMING)?;
        let mut push = |group| {
            let weights = self.weights.as_ref().map_or([1.0; 2], |of| of(lots.len()));
            lots.push(Lot { group, bin: 0, vertices: 1.0, weights });
            interrupt::check_at(lots.len())
        };
        match &self.groups {
            Groups::Labels(labels) => labels.iter().copied().try_for_each(push)?,
            Groups::Ranges(starts) => (starts.windows(2).zip(0..))
                .try_for_each(|(ends, group)| (ends[0]..ends[1]).try_for_each(|_| push(group)))?,
        }
        Ok(lots)
    }

    /// As few lots as keep the vertices in order.
    pub(super) fn lots(&self) -> Result<Vec<Lot>> {
        let Some(starts) = self.plain_ranges() else { return self.single_lots() };
        let mut lots = memory::with_capacity(starts.len(), SUMMING)?;
        lots.extend(starts.windows(2).zip(0..).map(|(ends, group)| Lot {
            group,
            bin: 0,
            vertices: (ends[1] - ends[0]) as f64,
            weights: [1.0; 2],
        }));
        Ok(lots)
    }

    /// Lots that each lie in one bin.
    pub(super) fn binned_lots(&self, grid: &Grid, names: &Names) -> Result<Vec<Lot>> {
        let (n, mixed) = (self.n(), names.are_shuffled() && !names.keep_sides);
        let Some(starts) = self.plain_ranges().filter(|_| !mixed || n > WELL_MIXED) else {
            let mut lots = self.single_lots()?;
            for (name, lot) in names.all(lots.len())?.into_iter().zip(&mut lots) {
                lot.bin = low_u32(grid.bin(name) as u64);
            }
            return Ok(lots);
        };
        let mut lots = Vec::new();
        for (ends, whole) in
            starts.windows(2).zip(self.lots()?).filter(|(ends, _)| ends[0] < ends[1])
        {
            let [first, end] = if mixed { [0, n] } else { [ends[0], ends[1]] };
            for bin in grid.bin(first)..=grid.bin(end - 1) {
                let inside = grid.vertices(bin).end.min(end) - grid.vertices(bin).start.max(first);
                let vertices = whole.vertices / (end - first) as f64 * inside as f64;
                memory::make_room(&mut lots, SUMMING)?;
                lots.push(Lot { bin: low_u32(bin as u64), vertices, ..whole });
            }
        }
        Ok(lots)
    }
}
