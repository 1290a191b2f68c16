//! A matrix of probabilities, dense or sparse.
//!
//! The entries of a dense matrix up to some *level* share one block of all the pairs, which skips
//! the larger ones. Those, and every entry of a sparse matrix, are listed in [`Classes`]. The level
//! is at most 4 times the mean, so the shared block has at most 4 candidates an edge, and at most a
//! quarter of the entries are listed. It is part of the stream version.

mod classes;
mod dense;
mod sparse;

use classes::Classes;
use sparse::Stored;

use super::analysis::expectation::{Entries, Expectation};
use super::input::Matrix;
use super::{Model, doubles, labels};
use crate::block::region::Region;
use crate::block::{Block, Chance, Pair, Pairs, Reduction, Sieve, Sifted};
use crate::cast::index;
use crate::distribution::Cells;
use crate::error::{Error, Result};
use crate::kernel::Kernel;
use crate::number::{Estimate, about};
use crate::random::BATCH;
use crate::system::floats::with_default_floats;
use crate::system::interrupt;

/// Each pair (u, v) is an edge with probability p\[u, v\], independently.
///
/// An undirected graph needs a matrix that is symmetric to rounding, and uses its upper triangle.
/// The diagonal counts only with loops. Construction is linear in the entries given, apart from
/// sorting sparse ones, and each graph after that is linear in its edges.
///
/// ```
/// use exactgraph::{Inhomogeneous, Model, Pairs, Sampler};
///
/// let model = Inhomogeneous::new([[0.0, 0.25], [0.5, 0.0]].into(), Pairs::DIRECTED)?;
/// assert_eq!(model.expected_edges()?, 0.75);
///
/// let model = Inhomogeneous::sparse(1 << 30, [(7, 3, 1.0), (3, 7, 1.0)], Pairs::UNDIRECTED)?;
/// assert_eq!(Sampler::new(&model, 1).collect::<u32>()?, [[3, 7]]);
/// # Ok::<(), exactgraph::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Inhomogeneous {
    p: Probabilities,
    edges: f64,
    /// The least entry and the level, if there is a shared block. That block is numbered after the
    /// classes.
    shared: Option<[f64; 2]>,
    classes: Classes,
}

/// The matrix, and which pairs its entries stand for.
#[derive(Clone, Debug)]
struct Probabilities {
    storage: Storage,
    n: u64,
    /// If the graph is bipartite, its n1. Column j is then vertex n1 + j.
    first_side: Option<u64>,
    /// The entries that count. In a bipartite graph, all do.
    used: Pairs,
}

#[derive(Clone, Debug)]
enum Storage {
    Dense(Matrix),
    Sparse(Vec<Stored>),
}

const ALL: Pairs = Pairs::DIRECTED.with_loops();

impl Inhomogeneous {
    /// The model of a square matrix `p`, with entries from 0 to 1.
    pub fn new(p: Matrix, pairs: Pairs) -> Result<Self> {
        if p.rows() != p.columns() {
            return Err(Error::invalid("p", "be square, unless it is bipartite", p.shape()));
        }
        Self::of_dense(p.rows() as u128, None, pairs, p)
    }

    /// The model in which `p`\[i, j\] belongs to the pair (i, n1 + j), where `p` has n1 rows.
    pub fn bipartite(p: Matrix) -> Result<Self> {
        Self::of_dense(p.rows() as u128 + p.columns() as u128, Some(p.rows() as u64), ALL, p)
    }

    /// Like [`new`](Self::new), for the `n` × `n` matrix that is 0 but for `entries`: rows, columns
    /// and values, in any order and each place at most once. No work is done for each vertex.
    pub fn sparse(
        n: u64,
        entries: impl IntoIterator<Item = (u64, u64, f64)>,
        pairs: Pairs,
    ) -> Result<Self> {
        let n = vertex_count(n.into())?;
        let entries = with_default_floats(|| sparse::sorted([n, n], entries.into_iter()))?;
        Self::of_sparse(n, None, pairs, entries)
    }

    /// Like [`bipartite`](Self::bipartite), for such `entries` of an `n1` × `n2` matrix.
    pub fn sparse_bipartite(
        n1: u64,
        n2: u64,
        entries: impl IntoIterator<Item = (u64, u64, f64)>,
    ) -> Result<Self> {
        let n = vertex_count(u128::from(n1) + u128::from(n2))?;
        let entries = with_default_floats(|| sparse::sorted([n1, n2], entries.into_iter()))?;
        Self::of_sparse(n, Some(n1), ALL, entries)
    }

    fn of_dense(n: u128, first_side: Option<u64>, used: Pairs, matrix: Matrix) -> Result<Self> {
        with_default_floats(|| {
            let n = vertex_count(n)?;
            let (matrix, dense::Summary { sum, least, most }) = dense::checked(matrix, used)?;
            let p = Probabilities { storage: Storage::Dense(matrix), n, first_side, used };
            let level = if sum > 0.0 { most.min(4.0 * sum / about(p.all().cells())) } else { 0.0 };
            let classes =
                Classes::new(&|take| if most > level { p.above(level, take) } else { Ok(()) })?;
            Ok(Self { p, edges: sum, shared: (level > 0.0).then_some([least, level]), classes })
        })
    }

    fn of_sparse(n: u64, first_side: Option<u64>, used: Pairs, all: Vec<Stored>) -> Result<Self> {
        with_default_floats(|| {
            sparse::check_symmetry(&all, used)?;
            let p = Probabilities { storage: Storage::Sparse(all), n, first_side, used };
            let (classes, mut edges) = (Classes::new(&|take| p.above(0.0, take))?, 0.0);
            p.above(0.0, &mut |_, p| edges += p)?;
            Ok(Self { p, edges, shared: None, classes })
        })
    }

    /// Places a block's cells, and looks up the probabilities of the pairs among them.
    fn propose<'a>(
        &self,
        kernel: Kernel,
        block: usize,
        (start, cells): (u128, Cells),
        pairs: &mut [Pair],
        values: &'a mut [f64; BATCH],
    ) -> &'a [f64] {
        let values = &mut values[..cells.len()];
        let Some([_, level]) = self.shared.filter(|_| block == self.classes.count()) else {
            self.classes.place(block, start, cells, pairs, values);
            return values;
        };
        self.p.all().place(kernel, start, cells, pairs);
        self.quick_probabilities(pairs, values);
        let mut count = 0;
        for place in 0..values.len() {
            let p = values[place];
            (pairs[count], values[count]) = (pairs[place], p);
            count += usize::from(p <= level);
        }
        &values[..count]
    }
}

fn vertex_count(n: u128) -> Result<u64> {
    let fitting = u32::try_from(n).map(u64::from);
    fitting.map_err(|_| Error::invalid("p", "give fewer than 2^32 vertices", n))
}

impl Probabilities {
    fn all(&self) -> Region {
        match self.first_side {
            Some(n1) => Region::between(0..n1, n1..self.n),
            None => Region::within(0..self.n, self.used),
        }
    }

    /// Calls `take` with each pair whose probability is above `level`, in order.
    fn above(&self, level: f64, take: &mut dyn FnMut(Pair, f64)) -> Result<()> {
        let (offset, Pairs { directed, loops }) = (self.first_side.unwrap_or(0), self.used);
        match &self.storage {
            Storage::Dense(matrix) => dense::above(matrix, self.used, level, offset, take),
            Storage::Sparse(entries) => entries.iter().enumerate().try_for_each(|(step, entry)| {
                let ([u, v], p) = (sparse::place(entry), sparse::value(entry));
                if p > level && (directed || u <= v) && (loops || u != v) {
                    take([u, offset + v], p);
                }
                interrupt::check_at(step)
            }),
        }
    }
}

impl Model for Inhomogeneous {
    fn n(&self) -> u64 {
        self.p.n
    }

    fn pairs(&self) -> Pairs {
        self.p.first_side.map_or(self.p.used, |_| Pairs::UNDIRECTED)
    }

    fn first_side(&self) -> Option<u64> {
        self.p.first_side
    }

    fn labels(&self) -> Result<Option<Vec<u32>>> {
        self.first_side().map(|n1| labels::of_ranges(&[0, n1, self.n()])).transpose()
    }

    fn quick_probabilities(&self, pairs: &[Pair], values: &mut [f64]) {
        let (rows, offset) =
            (self.first_side().unwrap_or(self.n()), self.first_side().unwrap_or(0));
        // This loop is short, so that the cache misses of many pairs overlap.
        for (value, &[u, v]) in values.iter_mut().zip(pairs) {
            *value = match &self.p.storage {
                _ if u >= rows || v < offset => 0.0,
                Storage::Dense(matrix) => matrix.at(index(u), index(v - offset)),
                Storage::Sparse(entries) => sparse::at(entries, [u, v - offset]),
            };
        }
    }

    fn expected_edges(&self) -> Result<f64> {
        Ok(self.edges)
    }

    fn expectation(&self) -> Expectation<'_> {
        let (n, pairs) = (self.n(), self.pairs());
        Expectation::new(Entries { n, pairs, list: Box::new(|take| self.p.above(0.0, take)) })
    }

    fn arrays(&self) -> Vec<(&'static str, &[u8])> {
        let bytes = match &self.p.storage {
            Storage::Dense(matrix) => bytemuck::cast_slice(matrix.entries()),
            Storage::Sparse(entries) => bytemuck::cast_slice(entries),
        };
        vec![("p", bytes)]
    }
}

impl Reduction for Inhomogeneous {
    fn block_count(&self) -> usize {
        self.classes.count() + usize::from(self.shared.is_some())
    }

    fn block(&self, index: usize) -> Block<'_> {
        match self.shared.filter(|_| index == self.classes.count()) {
            Some(extremes) => classes::block(self.p.all().cells(), extremes),
            None => self.classes.block(index),
        }
    }

    fn place(
        &self,
        kernel: Kernel,
        block: usize,
        start: u128,
        cells: Cells,
        pairs: &mut [Pair],
    ) -> usize {
        self.propose(kernel, block, (start, cells), pairs, &mut [0.0; BATCH]).len()
    }

    fn sift(&self, block: usize, sieve: Sieve, pairs: &mut [Pair]) -> Option<Sifted> {
        let (Sieve { kernel, start, cells, .. }, values) = (sieve, &mut [0.0; BATCH]);
        doubles::sift(sieve, self.propose(kernel, block, (start, cells), pairs, values), pairs)
    }

    fn chance(&self, pair: Pair) -> Chance {
        doubles::chance(self, pair)
    }

    fn estimate(&self, _: Kernel, pairs: &[Pair], estimates: &mut [Estimate]) {
        doubles::estimate(self, pairs, estimates);
    }
}
