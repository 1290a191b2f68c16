//! Two bounds on dot products, each in the form that the weighted reduction takes.
//!
//! **Norms**, the paper's: ⟨a, b⟩ ≤ ‖a‖·‖b‖. It wastes little on vectors that point alike, but may
//! propose every pair and keep none when they are orthogonal.
//!
//! **Layers**: a pair belongs to the coordinate k with the largest product a_k·b_k, and then ⟨a, b⟩
//! ≤ √(z_a·z_b)·a_k·b_k, where z counts a vector's non-zero coordinates. Each coordinate and sign
//! is a Chung-Lu model on the vertices that have it, and skips the pairs that belong to another.
//! With no negative coordinate that is at most d candidates per edge, capped pairs or not, and one
//! for one-hot vectors.

use std::sync::OnceLock;

use super::norm::norm;
use super::sketch::Sketch;
use crate::block::{Block, Pair, retain};
use crate::cast::index;
use crate::distribution::Cells;
use crate::error::{Error, Result};
use crate::kernel::Kernel;
use crate::model::Variant;
use crate::model::input::{Matrix, Sides};
use crate::model::weighted::{Bound, Side, WeightedBlocks};
use crate::number::pow2;
use crate::number::scaled::Scaled;

#[derive(Clone, Debug)]
pub(super) struct Envelope {
    blocks: WeightedBlocks,
    layered: bool,
    sketch: OnceLock<Option<Sketch>>,
}

impl Envelope {
    pub(super) fn of_norms(vectors: &Sides<Matrix>, scale: Scaled, loops: bool) -> Result<Self> {
        let (n, d) = (vectors.both()[0].rows(), vectors.both()[0].columns());
        let members = |side: &Matrix| Side::new(n, n, (0..n).map(|u| (u, 0, norm(side.row(u)))));
        // Each norm errs by at most (d/2 + 2)·u.
        let scale = scale * Scaled::new(1.0 + (d + 8) as f64 * pow2(-52));
        Self::new(vectors.try_map(|_, side| members(side))?, scale, loops, false)
    }

    /// The weights are within 2u, and a pair's own product is within 2u of its largest.
    pub(super) fn of_layers(vectors: &Sides<Matrix>, scale: Scaled, loops: bool) -> Result<Self> {
        let sides = vectors.try_map(|_, side| {
            let members = (0..side.rows()).flat_map(|u| {
                let root = Scaled::new((non_zeros(side.row(u)) as f64).sqrt());
                let member = move |(k, &x): (usize, &f64)| {
                    (u, 2 * k + usize::from(x < 0.0), Scaled::new(x) * root)
                };
                side.row(u).iter().enumerate().map(member)
            });
            Side::new(side.rows(), non_zeros(side.entries()), members)
        })?;
        Self::new(sides, scale, loops, true)
    }

    fn new(sides: Sides<Side>, scale: Scaled, loops: bool, layered: bool) -> Result<Self> {
        let bound = Bound { scale, link: Variant::Capped.link(), attained: false };
        Ok(Self {
            blocks: WeightedBlocks::new(sides, loops, bound)?,
            layered,
            sketch: OnceLock::new(),
        })
    }

    /// Builds the [`Sketch`] for an envelope of norms, if there is enough memory. It affects speed
    /// only.
    pub(super) fn add_sketch(
        &self,
        vectors: &Sides<Matrix>,
        scale: Scaled,
        threads: usize,
    ) -> Result<()> {
        if !self.layered && self.sketch.get().is_none() {
            // Build it outside the `OnceLock`: another call blocked on that could not be
            // interrupted.
            let sketch = match Sketch::new(vectors, self.blocks.order(), scale, threads) {
                Err(Error::TooLarge { .. }) => None,
                sketch => sketch?,
            };
            self.sketch.get_or_init(|| sketch);
        }
        Ok(())
    }

    /// The sketch, if it has been built, and the blocks whose vertex order it follows.
    pub(super) fn sketch(&self) -> Option<(&Sketch, &WeightedBlocks)> {
        Some((self.sketch.get()?.as_ref()?, &self.blocks))
    }

    pub(super) fn count(&self) -> usize {
        self.blocks.count()
    }

    pub(super) fn block(&self, index: usize) -> Block<'_> {
        self.blocks.block(index)
    }

    pub(super) fn candidates(&self) -> f64 {
        (0..self.count()).map(|index| self.block(index).candidates()).sum()
    }

    pub(super) fn place(
        &self,
        vectors: &Sides<Matrix>,
        kernel: Kernel,
        block: usize,
        start: u128,
        cells: Cells,
        pairs: &mut [Pair],
    ) -> usize {
        let placed = self.blocks.place(kernel, block, start, cells, pairs);
        if !self.layered {
            return placed;
        }
        let ([sources, targets], layer) = (vectors.both(), self.blocks.group(block) / 2);
        retain(&mut pairs[..placed], |[u, v]| {
            owner(sources.row(index(u)), targets.row(index(v))) == Some(layer)
        })
    }
}

pub(super) fn non_zeros(entries: &[f64]) -> usize {
    entries.iter().filter(|&&x| x != 0.0).count()
}

/// The first coordinate with the largest positive product. Rounding picks among near ties, in the
/// same way for every layer and on every machine.
fn owner(a: &[f64], b: &[f64]) -> Option<usize> {
    let (mut owner, mut largest) = (None, Scaled::ZERO);
    for (k, (&x, &y)) in a.iter().zip(b).enumerate() {
        if x != 0.0 && (x < 0.0) == (y < 0.0) && Scaled::new(x) * Scaled::new(y) > largest {
            (owner, largest) = (Some(k), Scaled::new(x) * Scaled::new(y));
        }
    }
    owner
}
