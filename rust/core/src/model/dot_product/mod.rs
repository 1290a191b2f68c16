//! Random dot product graphs.

mod envelope;
mod filter;
mod norm;
mod sieve;
mod sketch;

use dashu_ratio::RBig;
use envelope::{Envelope, non_zeros};

use super::Model;
use super::analysis::expectation::{Expectation, Survey, Vectors};
use super::analysis::probabilities::round_dot_products;
use super::input::{Domain, Matrix, Scale, Sides};
use super::weighted::Side;
use crate::block::{Block, Chance, Pair, Pairs, Reduction, Sieve, Sifted, survey};
use crate::cast::index;
use crate::distribution::Cells;
use crate::error::{Error, Result};
use crate::kernel::Kernel;
use crate::number::Estimate;
use crate::number::rational::{Exact, ratio};
use crate::number::scaled::Scaled;
use crate::system::floats::with_default_floats;
use crate::system::interrupt;
use crate::system::memory::check_memory;

/// The most coordinates of a vector.
const MAX_DIMENSIONS: usize = 1 << 28;

/// The least total bytes of vectors for which a sketch is built. Smaller ones are read just as
/// fast.
const LEAST_SKETCHED: usize = 1 << 20;

/// Each pair is an edge with probability scale·⟨w_u, w_v⟩, clamped to \[0, 1\], independently.
///
/// With d non-negative coordinates, about 2d candidates at most are examined per edge, and fewer if
/// the vectors are sparse or point alike. Negative coordinates keep the law and lose that bound.
/// [`ChungLu`](super::ChungLu) is the case d = 1.
///
/// ```
/// use exactgraph::{DotProduct, Model, Sides};
///
/// let vectors = Sides::Undirected([[1.0, 0.0], [0.5, 0.5], [0.0, 1.0]].into());
/// let model = DotProduct::new(vectors, "1/2", false)?;
/// assert_eq!(model.edge_probability(0, 1)?, 0.25);
/// # Ok::<(), exactgraph::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct DotProduct {
    vectors: Sides<Matrix>,
    non_negative: bool,
    scale: Scale,
    loops: bool,
    envelope: Envelope,
}

impl DotProduct {
    /// The model in which row u of `vectors` is w_u. With `loops`, (u, u) is a pair like any other.
    pub fn new(vectors: Sides<Matrix>, scale: impl Exact, loops: bool) -> Result<Self> {
        with_default_floats(|| {
            let scale = Scale::new(&scale)?;
            let [sources, targets] = vectors.both();
            if sources.shape() != targets.shape() {
                return Err(Error::invalid(
                    "in_vectors",
                    format!("have {} like vectors", sources.shape()),
                    targets.shape(),
                ));
            }
            if sources.columns() > MAX_DIMENSIONS {
                return Err(Error::invalid(
                    "vectors",
                    "have at most 2^28 columns",
                    sources.shape(),
                ));
            }
            let signs = vectors.try_map(|number, side| {
                let name = ["vectors", "in_vectors"][number];
                side.check(name, Domain::NonNegative).map(|()| true).or_else(|error| match error {
                    Error::Invalid { .. } => side.check(name, Domain::Finite).map(|()| false),
                    _ => Err(error),
                })
            })?;
            let envelope = Envelope::of_norms(&vectors, scale.rounded, loops)?;
            let mut model =
                Self { vectors, non_negative: signs.both() == [&true; 2], scale, loops, envelope };
            if model.layers_may_pay()? {
                let layers = Envelope::of_layers(&model.vectors, model.scale.rounded, loops)?;
                if layers.candidates() < model.envelope.candidates() {
                    model.envelope = layers;
                }
            }
            Ok(model)
        })
    }

    /// Layers take about as many candidates per edge as a vector has non-zero coordinates. They
    /// are worth building if the present envelope seems to take twice that.
    ///
    /// The choice shapes the blocks, so all that it reads is part of the stream version.
    fn layers_may_pay(&self) -> Result<bool> {
        let waste = self.envelope.candidates() / (survey::sampled_edges(self, 1 << 12)? + 16.0);
        if waste <= 2.0 {
            return Ok(false);
        }
        // Counting may stop once the count of one side has decided.
        let limit = waste * self.n() as f64;
        let count = |side: &Matrix| {
            let chunks = side.entries().chunks(1 << 16);
            chunks.fold(
                0,
                |count, x| if count as f64 >= limit { count } else { count + non_zeros(x) },
            )
        };
        let counts = self.vectors.try_map(|_, side| Ok(count(side)))?;
        let [&sources, &targets] = counts.both();
        Ok(sources.max(targets) <= Side::MOST_MEMBERS && limit > (sources + targets) as f64)
    }

    #[inline(always)]
    fn ends(&self, [u, v]: Pair) -> [&[f64]; 2] {
        let [sources, targets] = self.vectors.both();
        [sources.row(index(u)), targets.row(index(v))]
    }

    /// Σ scale·⟨w_u, w_v⟩ over the pairs, from running sums of the vectors before each vertex.
    fn unclamped_edges(&self) -> Result<f64> {
        let (sides, Pairs { directed, loops }) = (self.vectors.both(), self.pairs());
        let d = sides[0].columns().min(sides[0].entries().len());
        check_memory("the sums of the vectors", 32.0 * d as f64)?;
        let (mut before, mut total) = (vec![[Scaled::ZERO; 2]; d], Scaled::ZERO);
        for vertex in 0..sides[0].rows() {
            interrupt::check_at(vertex)?;
            for (k, [sources, targets]) in before.iter_mut().enumerate() {
                let [a, b] = sides.map(|side| Scaled::new(side.at(vertex, k)));
                let backward = if directed { a * *targets } else { Scaled::ZERO };
                total =
                    total + (*sources * b + backward + if loops { a * b } else { Scaled::ZERO });
                (*sources, *targets) = (*sources + a, *targets + b);
            }
        }
        Ok((total * self.scale.rounded).to_f64())
    }
}

impl Model for DotProduct {
    fn n(&self) -> u64 {
        self.vectors.both()[0].rows() as u64
    }

    fn pairs(&self) -> Pairs {
        self.vectors.pairs(self.loops)
    }

    fn quick_probabilities(&self, pairs: &[Pair], values: &mut [f64]) {
        round_dot_products(&self.scale.exact, |pair| self.ends(pair), pairs, values);
    }

    fn expected_edges(&self) -> Result<f64> {
        with_default_floats(|| {
            if self.non_negative && survey::is_uncapped(self) {
                self.unclamped_edges()
            } else {
                Survey(self).edges()
            }
        })
    }

    fn expectation(&self) -> Expectation<'_> {
        if !self.non_negative {
            return Expectation::new(Survey(self));
        }
        let (vectors, capped) = (self.vectors.both(), !survey::is_uncapped(self));
        Expectation::new(Vectors { model: self, vectors, scale: self.scale.rounded, capped })
    }

    fn arrays(&self) -> Vec<(&'static str, &[u8])> {
        self.vectors.named(["vectors", "in_vectors"], Matrix::entries)
    }
}

impl Reduction for DotProduct {
    fn block_count(&self) -> usize {
        self.envelope.count()
    }

    fn block(&self, index: usize) -> Block<'_> {
        self.envelope.block(index)
    }

    fn place(
        &self,
        kernel: Kernel,
        block: usize,
        start: u128,
        cells: Cells,
        pairs: &mut [Pair],
    ) -> usize {
        self.envelope.place(&self.vectors, kernel, block, start, cells, pairs)
    }

    /// Builds the sketch if it pays. Copying a row costs about what the sketch saves on one
    /// candidate, and it saves nothing if the rows fit in the cache.
    fn prepare(&self, candidates: u128, threads: usize) -> Result<()> {
        let bytes = size_of_val(self.vectors.both()[0].entries());
        if candidates < 2 * u128::from(self.n()) || bytes < LEAST_SKETCHED {
            return Ok(());
        }
        self.envelope.add_sketch(&self.vectors, self.scale.rounded, threads)
    }

    fn sift(&self, block: usize, sieve: Sieve, pairs: &mut [Pair]) -> Option<Sifted> {
        self.sift_by_sketch(block, sieve, pairs)
    }

    fn chance(&self, pair: Pair) -> Chance {
        let [a, b] = self.ends(pair);
        let terms = a.iter().zip(b).filter(|(x, y)| **x != 0.0 && **y != 0.0);
        Chance::Clamped(
            terms.fold(RBig::ZERO, |sum, (&x, &y)| sum + ratio(x) * ratio(y)) * &self.scale.exact,
        )
    }

    fn estimate(&self, kernel: Kernel, pairs: &[Pair], estimates: &mut [Estimate]) {
        self.filter(kernel, pairs, estimates);
    }
}

#[cfg(test)]
mod tests;
