//! Models that list their pairs: every figure is a plain sum over the list.

use super::{Formula, Grid, Names, VertexKind, loop_degree};
use crate::block::{Pair, Pairs};
use crate::cast::index;
use crate::error::Result;
use crate::model::analysis::sums::filled;
use crate::random::BATCH;

/// Calls its argument with each pair that can be an edge, and its probability. Pairs of probability
/// 0 may be left out.
type List<'a> = Box<dyn Fn(&mut dyn FnMut(Pair, f64)) -> Result<()> + 'a>;

pub(in crate::model) struct Entries<'a> {
    pub(in crate::model) n: u64,
    pub(in crate::model) pairs: Pairs,
    pub(in crate::model) list: List<'a>,
}

impl Entries<'_> {
    /// Accumulates a value per vertex: `add` for each pair of distinct vertices that has it at this
    /// `end`, and `add_loop` for its loop.
    fn by_vertex<T: Clone>(
        &self,
        end: usize,
        start: T,
        add: impl Fn(&mut T, f64),
        add_loop: impl Fn(&mut T, f64),
    ) -> Result<Vec<T>> {
        let mut sums = filled(start, index(self.n))?;
        (self.list)(&mut |pair @ [u, v], p| match (u == v, self.pairs.directed) {
            (true, _) => add_loop(&mut sums[index(u)], p),
            (false, true) => add(&mut sums[index(pair[end])], p),
            (false, false) => pair.into_iter().for_each(|x| add(&mut sums[index(x)], p)),
        })?;
        Ok(sums)
    }
}

impl Formula for Entries<'_> {
    fn degrees(&self, end: usize) -> Result<Vec<f64>> {
        self.by_vertex(end, 0.0, |sum, p| *sum += p, |sum, p| *sum += loop_degree(self.pairs) * p)
    }

    fn kinds(&self, end: usize) -> Result<Vec<VertexKind>> {
        let add = |kind: &mut VertexKind, p: f64| {
            kind.mean += p;
            kind.variance += p * (1.0 - p);
        };
        let one = VertexKind { vertices: 1.0, ..VertexKind::default() };
        self.by_vertex(end, one, add, |kind, p| kind.loop_probability = p)
    }

    fn grid(&self, bins: usize, names: &Names) -> Result<Option<Grid>> {
        let (mut grid, mut renamed) = (Grid::new(self.n, bins)?, Ok(()));
        let (mut pairs, mut values) = (Vec::<Pair>::new(), Vec::new());
        let mut flush = |pairs: &mut Vec<Pair>, values: &mut Vec<f64>| {
            renamed = renamed.clone().and_then(|()| names.rename(pairs.as_flattened_mut()));
            for ([u, v], p) in pairs.drain(..).zip(values.drain(..)) {
                let (row, column) = (grid.bin(u), grid.bin(v));
                grid.ones[row * grid.bins + column] += p;
                if !self.pairs.directed && u != v {
                    grid.ones[column * grid.bins + row] += p;
                }
            }
        };
        (self.list)(&mut |pair, p| {
            pairs.push(pair);
            values.push(p);
            if pairs.len() == BATCH {
                flush(&mut pairs, &mut values);
            }
        })?;
        flush(&mut pairs, &mut values);
        renamed.map(|()| Some(grid))
    }
}
