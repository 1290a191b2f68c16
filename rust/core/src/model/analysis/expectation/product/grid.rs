//! The expected density of a product model, by summing over the vertices of one bin at a time.

use super::{Layer, Lot, Product, accumulate};
use crate::error::Result;
use crate::model::analysis::expectation::{Grid, Names, without};
use crate::model::analysis::sums::{Curve, Masses, Nodes, Sums, TERMS, filled};

/// A grid takes a pass over the nodes for each bin. With more nodes, or more steps to a pass, a
/// survey is quicker.
const MOST_GRID_NODES: usize = 1 << 15;
const MOST_GRID_STEPS: usize = 1 << 22;

impl Product<'_> {
    pub(super) fn summed_grid(&self, bins: usize, names: &Names) -> Result<Option<Grid>> {
        if self.affinities.rows() > MOST_GRID_NODES {
            return Ok(None);
        }
        let mut grid = Grid::new(self.n(), bins)?;
        let lots = self.binned_lots(&grid, names)?;
        for layer in self.layers() {
            if !self.add_to_grid(layer, &lots, &mut grid)? {
                return Ok(None);
            }
        }
        if !self.pairs.loops {
            let mut loops = filled(0.0, grid.bins)?;
            for lot in &lots {
                loops[lot.bin as usize] +=
                    lot.vertices * Curve::Mean(self.variant).at(self.own(lot));
            }
            let diagonal = grid.ones.iter_mut().step_by(grid.bins + 1);
            diagonal.zip(loops).for_each(|(ones, loops)| *ones = without(*ones, loops));
        }
        Ok(Some(grid))
    }

    /// Adds a `layer` to a `grid`. Returns false if that would take too long.
    fn add_to_grid(&self, layer: Layer, lots: &[Lot], grid: &mut Grid) -> Result<bool> {
        // Interpolation rounds off the corner of min(q, 1), but too little to show in a plot.
        let smooth = self.is_smooth() || lots.len() > MOST_GRID_NODES / 2;
        let nodes = |end| self.nodes(lots, end, layer.shift(), smooth);
        let (rows, other) = (nodes(0)?, self.pairs.directed.then(|| nodes(1)).transpose()?);
        let columns = other.as_ref().unwrap_or(&rows);
        if rows.len().max(columns.len()) > MOST_GRID_NODES {
            return Ok(false);
        }
        let by_bin = |nodes: &Nodes| {
            let mut masses = filled(0.0, grid.bins * nodes.len())?;
            nodes.for_each_share(|id, places, shares| {
                let Lot { bin, vertices, .. } = lots[id];
                let masses = &mut masses[bin as usize * nodes.len()..][places];
                masses.iter_mut().zip(shares).for_each(|(mass, share)| *mass += vertices * share);
            })?;
            Result::Ok(masses)
        };
        let (row_masses, column_masses) = (by_bin(&rows)?, by_bin(columns)?);
        for (column, masses) in column_masses.chunks(columns.len().max(1)).enumerate() {
            let mut sums = Sums::<TERMS>::new(&rows, Curve::Mean(self.variant))?;
            self.add(layer, 0, &mut sums, &Masses::new(columns, masses.to_vec())?)?;
            if sums.steps() > MOST_GRID_STEPS {
                return Ok(false);
            }
            let sums = sums.finish()?;
            for (row, masses) in row_masses.chunks(rows.len().max(1)).enumerate() {
                let ones = masses.iter().zip(&sums).map(|(mass, sum)| mass * sum).sum();
                accumulate(&mut grid.ones[row * grid.bins + column], ones);
            }
        }
        Ok(true)
    }
}
