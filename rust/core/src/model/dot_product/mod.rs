//! Random dot product graphs.

mod envelope;

use dashu_ratio::RBig;
use envelope::{Envelope, non_zeros};

use super::Model;
use super::input::{Domain, Matrix, Scale, Sides};

use crate::block::region::Pairs;
use crate::block::thinning::Chance;
use crate::block::{Block, Pair, Reduction, survey};
use crate::cast::index;
use crate::distribution::Cells;
use crate::error::{Error, Result};
use crate::kernel::{Kernel, prefetch};
use crate::number::rational::{Exact, ratio};
use crate::number::scaled::Scaled;
use crate::number::{Estimate, pow2};
use crate::system::interrupt;
use crate::system::memory::check_memory;

/// How many candidates before its turn a row is asked for from memory.
const LOOK_AHEAD: usize = 10;

/// The most coordinates of a vector.
const MAX_DIMENSIONS: usize = 1 << 28;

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
    /// The model in which row u of `vectors` is w_u. With `loops`, (u, u) is a pair like any.
    pub fn new(vectors: Sides<Matrix>, scale: impl Exact, loops: bool) -> Result<Self> {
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
            return Err(Error::invalid("vectors", "have at most 2^28 columns", sources.shape()));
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
    }

    /// Layers take about as many candidates per edge as a vector has non-zero coordinates. They
    /// are worth building if the present envelope seems to take twice that.
    fn layers_may_pay(&self) -> Result<bool> {
        let waste = self.envelope.candidates() / (survey::sampled_edges(self, 1 << 12)? + 16.0);
        let [sources, targets] = self.vectors.both().map(Matrix::entries);
        Ok(waste > 2.0
            && waste * self.n() as f64 > (non_zeros(sources) + non_zeros(targets)) as f64)
    }

    #[inline(always)]
    fn ends(&self, [u, v]: Pair) -> [&[f64]; 2] {
        let [sources, targets] = self.vectors.both();
        [sources.row(index(u)), targets.row(index(v))]
    }

    /// In any order, a sum of d products errs by at most d·u·Σ|a_k·b_k|, to first order. The bound
    /// follows that sum of sizes and not the result, so it survives cancellation. The scale adds
    /// 4.1u, and (d + 8)·2u covers it all. Products that underflow lose at most d·2^-1075, which is
    /// under 2^-1000 once scaled unless the scale is over 2^40, and under u of the sizes if they
    /// are over 2^-900.
    #[inline(always)]
    fn estimate_all(&self, d: usize, pairs: &[Pair], estimates: &mut [Estimate]) {
        let (tolerance, scale) = ((d + 8) as f64 * pow2(-52), self.scale.rounded.to_f64());
        let least = if scale > pow2(40) { pow2(-900) } else { 0.0 };
        let most = if scale.is_normal() { pow2(500) / scale.max(1.0) } else { -1.0 };
        let ([sources, targets], non_negative) =
            (self.vectors.both().map(Matrix::entries), self.non_negative);
        for (place, (estimate, &[u, v])) in estimates.iter_mut().zip(pairs).enumerate() {
            if let Some(&[u, v]) = pairs.get(place + LOOK_AHEAD) {
                prefetch(sources, index(u) * d, d);
                prefetch(targets, index(v) * d, d);
            }
            let (a, b) = (&sources[index(u) * d..][..d], &targets[index(v) * d..][..d]);
            let signed = dot(a, b);
            let size = if non_negative { signed } else { sum_of_products(a, b, f64::abs) };
            *estimate = if (least..=most).contains(&size) {
                Estimate { value: scale * signed, error: scale * size * tolerance }
            } else {
                self.estimate_scaled([u, v], tolerance)
            };
        }
    }

    /// The estimate of a pair whose products, or whose scale, the doubles cannot hold.
    #[cold]
    fn estimate_scaled(&self, pair: Pair, tolerance: f64) -> Estimate {
        let [a, b] = self.ends(pair);
        let mut sums = [Scaled::ZERO; 2];
        for (&x, &y) in a.iter().zip(b) {
            let sum = &mut sums[usize::from((x < 0.0) != (y < 0.0))];
            *sum = *sum + Scaled::new(x) * Scaled::new(y);
        }
        // Both sums are brought down alike if one is huge: then only the sign can matter.
        let [gain, loss] = sums.map(|sum| sum * self.scale.rounded);
        let shift = (500 - gain.max(loss).exponent()).min(0);
        let [gain, loss] = [gain, loss].map(|sum| sum.shifted(shift).to_f64());
        Estimate { value: gain - loss, error: (gain + loss) * tolerance }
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

/// Σ `term`(a_k·b_k), in four lanes so that the loop vectorises.
#[inline(always)]
fn sum_of_products(a: &[f64], b: &[f64], term: impl Fn(f64) -> f64) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let add = |sums: [f64; 4], (a, b): (&[f64; 4], &[f64; 4])| {
        std::array::from_fn(|i| sums[i] + term(a[i] * b[i]))
    };
    let [w, x, y, z] = a.iter().zip(b).fold([0.0; 4], add);
    a_rest.iter().zip(b_rest).fold((w + y) + (x + z), |sum, (a, b)| sum + term(a * b))
}

#[inline(always)]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    sum_of_products(a, b, |product| product)
}

impl Model for DotProduct {
    fn n(&self) -> u64 {
        self.vectors.both()[0].rows() as u64
    }

    fn pairs(&self) -> Pairs {
        self.vectors.pairs(self.loops)
    }

    fn expected_edges(&self) -> Result<f64> {
        if self.non_negative && survey::is_uncapped(self) {
            self.unclamped_edges()
        } else {
            survey::expected_edges(self)
        }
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

    fn chance(&self, pair: Pair) -> Chance {
        let [a, b] = self.ends(pair);
        let terms = a.iter().zip(b).filter(|(x, y)| **x != 0.0 && **y != 0.0);
        Chance::Clamped(
            terms.fold(RBig::ZERO, |sum, (&x, &y)| sum + ratio(x) * ratio(y)) * &self.scale.exact,
        )
    }

    fn estimate(&self, kernel: Kernel, pairs: &[Pair], estimates: &mut [Estimate]) {
        kernel.run(
            #[inline(always)]
            |_| match self.vectors.both()[0].columns() {
                // For short vectors the loops cost more than the products, unless they are
                // unrolled.
                2 => self.estimate_all(2, pairs, estimates),
                4 => self.estimate_all(4, pairs, estimates),
                8 => self.estimate_all(8, pairs, estimates),
                16 => self.estimate_all(16, pairs, estimates),
                d => self.estimate_all(d, pairs, estimates),
            },
        );
    }
}

#[cfg(test)]
mod tests;
