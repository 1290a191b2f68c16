//! The models that treat all pairs alike. Each is a single block, so its edges come sorted.

use dashu_ratio::RBig;

use super::analysis::expectation::{Expectation, Product};
use super::input::vertex_count;
use super::{Model, labels};
use crate::block::region::Region;
use crate::block::{Block, Chance, Pair, Pairs, Reduction, Rule};
use crate::distribution::Cells;
use crate::error::{Error, Result};
use crate::kernel::Kernel;
use crate::number::probability::CheckedProbability;
use crate::number::rational::Exact;
use crate::number::scaled::Scaled;

/// G(n, p): each pair is an edge with probability p, independently.
///
/// The edges come sorted by (u, v). The cost follows the edges alone, for any n up to 2^63 − 1.
///
/// ```
/// use exactgraph::{Gnp, Model, Pairs};
///
/// let model = Gnp::new(1 << 60, "1e-30", Pairs::DIRECTED)?;
/// assert_eq!(model.expected_edges()?.round(), 1_329_228.0);
/// # Ok::<(), exactgraph::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Gnp {
    ground: Ground,
    p: CheckedProbability,
}

impl Gnp {
    /// The model on all `pairs` of `n` vertices.
    pub fn new(n: u64, p: impl Exact, pairs: Pairs) -> Result<Self> {
        Ok(Self { ground: Ground::complete(n, pairs)?, p: CheckedProbability::new("p", &p)? })
    }

    /// The model on the pairs u < `n1` ≤ v < `n1` + `n2`.
    pub fn bipartite(n1: u64, n2: u64, p: impl Exact) -> Result<Self> {
        Ok(Self { ground: Ground::bipartite(n1, n2)?, p: CheckedProbability::new("p", &p)? })
    }

    fn only_block(&self) -> Block<'_> {
        Block::uniform(self.ground.region.cells(), self.p.get())
    }

    fn density(&self) -> RBig {
        self.p.get().exact()
    }
}

/// G(n, m): uniform over the graphs with exactly m edges. It is exact under either method.
///
/// The edges come sorted by (u, v). The cost follows the edges alone, at any density.
#[derive(Clone, Debug)]
pub struct Gnm {
    ground: Ground,
    m: u128,
}

impl Gnm {
    /// The model on all `pairs` of `n` vertices.
    pub fn new(n: u64, m: u128, pairs: Pairs) -> Result<Self> {
        Self::on(Ground::complete(n, pairs)?, m)
    }

    /// The model on the pairs u < `n1` ≤ v < `n1` + `n2`.
    pub fn bipartite(n1: u64, n2: u64, m: u128) -> Result<Self> {
        Self::on(Ground::bipartite(n1, n2)?, m)
    }

    fn on(ground: Ground, m: u128) -> Result<Self> {
        let cells = ground.region.cells();
        if m > cells {
            return Err(Error::invalid("m", format!("be at most {cells}, the number of pairs"), m));
        }
        Ok(Self { ground, m })
    }

    fn only_block(&self) -> Block<'_> {
        Block { cells: self.ground.region.cells(), rule: Rule::Exactly(self.m) }
    }

    fn density(&self) -> RBig {
        RBig::from_parts(self.m.into(), self.ground.region.cells().into())
    }
}

/// The vertices, and the pairs among them that can be edges.
#[derive(Clone, Debug)]
struct Ground {
    n: u64,
    /// The vertices on the first side, if the graph is bipartite.
    n1: Option<u64>,
    pairs: Pairs,
    region: Region,
}

impl Ground {
    fn complete(n: u64, pairs: Pairs) -> Result<Self> {
        let n = vertex_count("n", n.into())?;
        Ok(Self { n, n1: None, pairs, region: Region::within(0..n, pairs) })
    }

    fn bipartite(n1: u64, n2: u64) -> Result<Self> {
        let n = vertex_count("n1 + n2", u128::from(n1) + u128::from(n2))?;
        Ok(Self {
            n,
            n1: Some(n1),
            pairs: Pairs::UNDIRECTED,
            region: Region::between(0..n1, n1..n),
        })
    }
}

macro_rules! single_block_model {
    ($model:ty) => {
        impl Model for $model {
            fn n(&self) -> u64 {
                self.ground.n
            }

            fn pairs(&self) -> Pairs {
                self.ground.pairs
            }

            fn first_side(&self) -> Option<u64> {
                self.ground.n1
            }

            fn labels(&self) -> Result<Option<Vec<u32>>> {
                self.ground.n1.map(|n1| labels::of_ranges(&[0, n1, self.ground.n])).transpose()
            }

            fn quick_probabilities(&self, pairs: &[Pair], values: &mut [f64]) {
                let region = &self.ground.region;
                if region.cells() > 0 {
                    let p = Chance::Clamped(self.density()).to_f64();
                    for (value, &pair) in values.iter_mut().zip(pairs) {
                        *value = if region.spans(pair) { p } else { 0.0 };
                    }
                }
            }

            fn expectation(&self) -> Expectation<'_> {
                let Ground { n, n1, pairs, ref region } = self.ground;
                let p = if region.cells() == 0 { RBig::ZERO } else { self.density() };
                Expectation::new(Product::uniform(n, n1, Scaled::of_ratio(&p), pairs))
            }
        }

        impl Reduction for $model {
            fn block_count(&self) -> usize {
                1
            }

            fn block(&self, _: usize) -> Block<'_> {
                self.only_block()
            }

            fn place(
                &self,
                kernel: Kernel,
                _: usize,
                start: u128,
                cells: Cells,
                pairs: &mut [Pair],
            ) -> usize {
                self.ground.region.place(kernel, start, cells, pairs)
            }

            fn chance(&self, pair: Pair) -> Chance {
                Chance::Clamped(if self.ground.region.spans(pair) {
                    self.density()
                } else {
                    RBig::ZERO
                })
            }
        }
    };
}

single_block_model!(Gnp);
single_block_model!(Gnm);
