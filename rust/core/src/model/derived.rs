//! Derived models: another model with its vertices shuffled, or with edge weights.
//!
//! Neither changes a block. The pipeline draws the base model's edges, and then renumbers their
//! vertices or draws their weights.

use std::fmt;
use std::sync::Arc;

use bytemuck::Zeroable;

use super::analysis::expectation::Expectation;
use super::{Geometry, Model};
use crate::block::{Block, Chance, Pair, Pairs, Reduction, Sieve, Sifted};
use crate::cast::index;
use crate::distribution::Cells;
use crate::distribution::edge_weight::EdgeWeightLaw;
use crate::distribution::permutation::Permutation;
use crate::error::{Error, Result};
use crate::kernel::Kernel;
use crate::number::Estimate;
use crate::random::BATCH;
use crate::system::{interrupt, memory};

/// A model with its vertices renumbered by the permutation that a key selects.
///
/// A seed gives the same graph as before, renumbered, with u ≤ v again if it is undirected. The
/// sides of a bipartite graph keep their ranges. No table is held, so any n will do.
///
/// ```
/// use exactgraph::{Gnp, Model, Pairs, Sampler};
///
/// let model = Gnp::new(1 << 60, "1e-34", Pairs::DIRECTED)?;
/// let mut edges = Sampler::new(&model, 1).collect::<u64>()?;
/// let shuffled = model.shuffled(7);
/// shuffled.permute(edges.as_flattened_mut())?;
/// assert_eq!(edges, Sampler::new(&shuffled, 1).collect::<u64>()?);
/// # Ok::<(), exactgraph::Error>(())
/// ```
#[derive(Clone)]
pub struct Shuffled {
    base: Arc<dyn Model>,
    /// One for all the vertices, or one for each side.
    permutations: Vec<Permutation>,
}

impl Shuffled {
    /// [`Model::shuffled`], for a model that is shared.
    pub fn new(base: Arc<dyn Model>, key: u128) -> Self {
        let n = base.n();
        let permutations = match base.first_side() {
            None => vec![Permutation::new(0..n, key, 0)],
            Some(n1) => vec![Permutation::new(0..n1, key, 0), Permutation::new(n1..n, key, 1)],
        };
        Self { base, permutations }
    }

    /// Replaces each of `vertices` by its number in the shuffled model.
    pub fn permute(&self, vertices: &mut [u64]) -> Result<()> {
        if let Some(place) = vertices.iter().position(|&vertex| vertex >= self.n()) {
            let requirement = format!("be at least 0 and below n = {}", self.n());
            return Err(Error::invalid("vertices", requirement, vertices[place].cast_signed()));
        }
        let kernel = Kernel::fastest();
        for vertices in vertices.chunks_mut(1 << 16) {
            interrupt::check()?;
            match &self.permutations[..] {
                [all] => all.apply(kernel, vertices, |vertex| vertex),
                _ => vertices.iter_mut().for_each(|x| *x = self.new_name(*x)),
            }
        }
        Ok(())
    }

    /// Reorders `values`, which has one entry per vertex, to follow the shuffle.
    fn rearranged<T: Copy + Zeroable>(&self, values: Vec<T>) -> Result<Vec<T>> {
        let (mut moved, mut names) = (memory::zeroed(values.len(), "a shuffled array")?, vec![]);
        for (first, values) in (0..).step_by(BATCH).zip(values.chunks(BATCH)) {
            names.clear();
            names.extend((first..).take(values.len()));
            self.permute(&mut names)?;
            names.iter().zip(values).for_each(|(&name, &value)| moved[index(name)] = value);
        }
        Ok(moved)
    }

    fn new_name(&self, vertex: u64) -> u64 {
        self.side_of(vertex).map_or(vertex, |side| side.image(vertex))
    }

    /// The vertex's number in the base model. An out-of-range number is returned unchanged, so that
    /// the base model reports it.
    pub(super) fn old_name(&self, vertex: u64) -> u64 {
        self.side_of(vertex).map_or(vertex, |side| side.preimage(vertex))
    }

    fn side_of(&self, vertex: u64) -> Option<&Permutation> {
        self.permutations.iter().find(|side| side.contains(vertex))
    }
}

/// Shuffles the first ends of `pairs` through a table if they lie in a short range. Returns whether
/// it did.
///
/// Many models list their edges by rows, and then each of these ends is renamed once for many edges.
fn rename_few_sources(permutation: &Permutation, kernel: Kernel, pairs: &mut [Pair]) -> bool {
    const MOST: usize = BATCH / 2;
    let (Some(&[first, _]), Some(&[last, _])) = (pairs.first(), pairs.last()) else { return false };
    let reach = last.wrapping_sub(first);
    if reach >= MOST.min(pairs.len() / 2) as u64 {
        return false;
    }
    kernel.run(
        #[inline(always)]
        |_| {
            // Vertices are below 2^63, so an end outside the range makes a difference negative.
            let signs = pairs
                .iter()
                .fold(0, |all, &[u, _]| all | u.wrapping_sub(first) | last.wrapping_sub(u));
            if signs.cast_signed() < 0 {
                return false;
            }
            let mut names: [u64; MOST] = std::array::from_fn(|i| first + i as u64);
            permutation.apply(kernel, &mut names[..=index(reach)], |vertex| vertex);
            pairs.iter_mut().for_each(|[u, _]| *u = names[index(*u - first) % MOST]);
            true
        },
    )
}

/// A model whose edges each have a weight, independent of the graph and of the other weights.
///
/// The weights come from random streams of their own, so a seed gives the same edges as before.
/// [`Sampler::collect_weighted`](crate::Sampler::collect_weighted) returns both.
#[derive(Clone)]
pub struct WithEdgeWeights {
    base: Arc<dyn Model>,
    law: EdgeWeightLaw,
}

impl WithEdgeWeights {
    /// [`Model::with_edge_weights`], for a model that is shared.
    pub fn new(base: Arc<dyn Model>, law: EdgeWeightLaw) -> Self {
        Self { base, law }
    }
}

/// Implements all that a derived model takes over from its `base`, and its `own` methods.
macro_rules! derived_model {
    ($model:ident { $($own:tt)* }) => {
        impl Model for $model {
            fn n(&self) -> u64 {
                self.base.n()
            }

            fn pairs(&self) -> Pairs {
                self.base.pairs()
            }

            fn first_side(&self) -> Option<u64> {
                self.base.first_side()
            }

            fn expected_edges(&self) -> Result<f64> {
                self.base.expected_edges()
            }

            fn check_faults(&self) -> Result<()> {
                self.base.check_faults()
            }

            $($own)*
        }

        impl Reduction for $model {
            fn block_count(&self) -> usize {
                self.base.block_count()
            }

            fn block(&self, index: usize) -> Block<'_> {
                self.base.block(index)
            }

            fn place(
                &self,
                kernel: Kernel,
                block: usize,
                start: u128,
                cells: Cells,
                pairs: &mut [Pair],
            ) -> usize {
                self.base.place(kernel, block, start, cells, pairs)
            }

            fn sift(&self, block: usize, sieve: Sieve, pairs: &mut [Pair]) -> Option<Sifted> {
                self.base.sift(block, sieve, pairs)
            }

            fn prepare(&self, candidates: u128, threads: usize) -> Result<()> {
                self.base.prepare(candidates, threads)
            }

            fn chance(&self, pair: Pair) -> Chance {
                self.base.chance(pair)
            }

            fn estimate(&self, kernel: Kernel, pairs: &[Pair], estimates: &mut [Estimate]) {
                self.base.estimate(kernel, pairs, estimates);
            }
        }

        impl fmt::Debug for $model {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.debug_struct(stringify!($model)).field("n", &self.n()).finish_non_exhaustive()
            }
        }
    };
}

derived_model!(Shuffled {
    fn geometry(&self) -> Option<Geometry<'_>> {
        self.base.geometry().map(|geometry| geometry.shuffled(self))
    }

    fn expectation(&self) -> Expectation<'_> {
        self.base.expectation().shuffled(|vertices| self.permute(vertices), self.first_side().is_some())
    }

    fn labels(&self) -> Result<Option<Vec<u32>>> {
        self.base.labels()?.map(|labels| self.rearranged(labels)).transpose()
    }

    fn edge_probability(&self, u: u64, v: u64) -> Result<f64> {
        self.base.edge_probability(self.old_name(u), self.old_name(v))
    }

    fn edge_probabilities(&self, pairs: &[Pair]) -> Result<Vec<f64>> {
        let mut old = memory::with_capacity(pairs.len(), "the pairs' old names")?;
        for pairs in pairs.chunks(1 << 16) {
            interrupt::check()?;
            old.extend(pairs.iter().map(|pair| pair.map(|vertex| self.old_name(vertex))));
        }
        self.base.edge_probabilities(&old)
    }

    fn edge_weight_law(&self) -> Option<EdgeWeightLaw> {
        self.base.edge_weight_law()
    }

    fn rename(&self, kernel: Kernel, pairs: &mut [Pair]) {
        self.base.rename(kernel, pairs);
        if let [first, second] = &self.permutations[..] {
            first.apply(kernel, pairs, |pair| &mut pair[0]);
            return second.apply(kernel, pairs, |pair| &mut pair[1]);
        }
        let all = &self.permutations[0];
        if rename_few_sources(all, kernel, pairs) {
            all.apply(kernel, pairs, |pair| &mut pair[1]);
        } else {
            all.apply(kernel, pairs.as_flattened_mut(), |vertex| vertex);
        }
        if !self.pairs().directed {
            kernel.run(
                #[inline(always)]
                |_| pairs.iter_mut().for_each(|[u, v]| (*u, *v) = ((*u).min(*v), (*u).max(*v))),
            );
        }
    }
});

derived_model!(WithEdgeWeights {
    fn geometry(&self) -> Option<Geometry<'_>> {
        self.base.geometry()
    }

    fn expectation(&self) -> Expectation<'_> {
        self.base.expectation()
    }

    fn labels(&self) -> Result<Option<Vec<u32>>> {
        self.base.labels()
    }

    fn edge_probability(&self, u: u64, v: u64) -> Result<f64> {
        self.base.edge_probability(u, v)
    }

    fn edge_probabilities(&self, pairs: &[Pair]) -> Result<Vec<f64>> {
        self.base.edge_probabilities(pairs)
    }

    fn edge_weight_law(&self) -> Option<EdgeWeightLaw> {
        Some(self.law)
    }

    fn rename(&self, kernel: Kernel, pairs: &mut [Pair]) {
        self.base.rename(kernel, pairs);
    }
});
