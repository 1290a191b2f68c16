//! What a model expects: its degrees, their histogram, and the density of its adjacency matrix.
//!
//! A [`Survey`] of the blocks works for any model. A model with a closed form supplies a better
//! [`Formula`]. The results are floating-point figures for display; no sampling depends on them.

mod density;
mod entries;
mod law;
mod power;
mod product;
mod survey;
mod vectors;

use std::str::FromStr;

pub use density::Density;
use density::Grid;
pub(in crate::model) use entries::Entries;
pub use law::{DegreeLaw, VertexKind};
pub(in crate::model) use power::Power;
pub(in crate::model) use product::{Groups, Product};
pub(in crate::model) use survey::Survey;
pub(in crate::model) use vectors::Vectors;

use super::sums::filled;
use crate::block::{Pairs, Rule};
use crate::cast::index;
use crate::error::{Error, Result};
use crate::model::{Model, Sides};
use crate::system::memory::{check_memory, with_capacity};

/// Which of its edges count toward a vertex's degree. In an undirected graph all three agree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Direction {
    /// Every end of an edge, so that a loop counts twice.
    #[default]
    All,
    /// The arcs that leave it.
    Out,
    /// The arcs that enter it.
    In,
}

impl FromStr for Direction {
    type Err = Error;

    /// Reads `all`, `out` or `in`.
    fn from_str(name: &str) -> Result<Self> {
        match name {
            "all" => Ok(Self::All),
            "out" => Ok(Self::Out),
            "in" => Ok(Self::In),
            _ => Err(Error::invalid("direction", "be all, out or in", name)),
        }
    }
}

/// A method for computing a model's expectations, in the vertex numbers from before any shuffle.
/// End 0 is the source of an arc, or either end of an edge, and end 1 the target.
pub(in crate::model) trait Formula {
    /// Each vertex's expected degree at one `end`.
    fn degrees(&self, end: usize) -> Result<Vec<f64>>;

    /// The kinds of vertices, by their degree at one `end`.
    fn kinds(&self, end: usize) -> Result<Vec<VertexKind>>;

    /// The expected ones of the adjacency matrix in about `bins` rows, with the vertices renumbered
    /// by `names`. `None` leaves it to a survey.
    fn grid(&self, _bins: usize, _names: &Names) -> Result<Option<Grid>> {
        Ok(None)
    }
}

/// Replaces each vertex by its number after one shuffle.
type Shuffle<'a> = Box<dyn Fn(&mut [u64]) -> Result<()> + 'a>;

/// The shuffles that give the vertices their final numbers.
#[derive(Default)]
pub(in crate::model) struct Names<'a> {
    shuffles: Vec<Shuffle<'a>>,
    /// Whether the shuffles leave the two sides of a bipartite graph in their ranges.
    keep_sides: bool,
}

impl Names<'_> {
    fn are_shuffled(&self) -> bool {
        !self.shuffles.is_empty()
    }

    fn rename(&self, vertices: &mut [u64]) -> Result<()> {
        self.shuffles.iter().try_for_each(|shuffle| shuffle(vertices))
    }

    /// The final number of each of `n` vertices.
    fn all(&self, n: usize) -> Result<Vec<u64>> {
        let mut names = with_capacity(n, "the names of the vertices")?;
        names.extend(0..n as u64);
        self.rename(&mut names).map(|()| names)
    }
}

/// A model's [`Formula`], and the shuffles to apply to its results.
pub struct Expectation<'a> {
    formula: Box<dyn Formula + 'a>,
    names: Names<'a>,
}

impl<'a> Expectation<'a> {
    pub(in crate::model) fn new(formula: impl Formula + 'a) -> Self {
        Self { formula: Box::new(formula), names: Names::default() }
    }

    /// The expectation once `shuffle` has renamed the vertices.
    pub(in crate::model) fn shuffled(
        mut self,
        shuffle: impl Fn(&mut [u64]) -> Result<()> + 'a,
        keep_sides: bool,
    ) -> Self {
        self.names.shuffles.push(Box::new(shuffle));
        self.names.keep_sides = keep_sides;
        self
    }
}

pub(in crate::model) fn degrees(
    model: &(impl Model + ?Sized),
    direction: Direction,
) -> Result<Vec<f64>> {
    check_memory(format_args!("the degrees of {} vertices", model.n()), 8.0 * model.n() as f64)?;
    let (Expectation { formula, names }, directed) = (model.expectation(), model.pairs().directed);
    let mut degrees = formula.degrees(usize::from(directed && direction == Direction::In))?;
    if directed && direction == Direction::All {
        degrees.iter_mut().zip(formula.degrees(1)?).for_each(|(degree, more)| *degree += more);
    }
    if !names.are_shuffled() {
        return Ok(degrees);
    }
    let mut renamed = filled(0.0, degrees.len())?;
    for (name, degree) in names.all(degrees.len())?.into_iter().zip(degrees) {
        renamed[index(name)] = degree;
    }
    Ok(renamed)
}

/// The expected edges, as a sum of expected degrees. Small and huge models use a survey instead: it
/// sees every pair of a small one, and needs no memory per vertex for a huge one.
pub(in crate::model) fn edges(model: &impl Model) -> Result<f64> {
    if !((1 << 11) + 1..=1 << 20).contains(&model.n()) {
        return Survey(model).edges();
    }
    let ends: f64 = model.expected_degrees(Direction::Out)?.iter().sum();
    Ok(if model.pairs().directed { ends } else { ends / 2.0 })
}

pub(in crate::model) fn degree_laws(model: &(impl Model + ?Sized)) -> Result<Sides<DegreeLaw>> {
    let (formula, pairs) = (model.expectation().formula, model.pairs());
    let law = |end| {
        let mut kinds = formula.kinds(end)?;
        if model.block_count() == 1
            && let Rule::Exactly(edges @ 1..) = model.block(0).rule
        {
            // A hypergeometric law is narrower than a binomial one.
            kinds.iter_mut().for_each(|kind| kind.variance *= 1.0 - kind.mean / edges as f64);
        }
        Ok(DegreeLaw { kinds, directed: pairs.directed })
    };
    Ok(Sides::new(law(0)?, pairs.directed.then(|| law(1)).transpose()?))
}

pub(in crate::model) fn density(model: &(impl Model + ?Sized), bins: usize) -> Result<Density> {
    if !(1..=1024).contains(&bins) {
        return Err(Error::invalid("bins", "be from 1 to 1024", bins));
    }
    let Expectation { formula, names } = model.expectation();
    let grid = match formula.grid(bins, &names)? {
        Some(grid) => grid,
        None => Survey(model).surveyed_grid(bins, &names)?,
    };
    Ok(grid.into_density())
}

/// What a pair (u, u) of probability 1 adds to a degree.
fn loop_degree(Pairs { directed, loops }: Pairs) -> f64 {
    f64::from(loops) * if directed { 1.0 } else { 2.0 }
}

/// `sum` − `part`, or 0 if the difference is small enough to be only their rounding error.
fn without(sum: f64, part: f64) -> f64 {
    if sum - part > 1e-10 * part { sum - part } else { 0.0 }
}

#[cfg(test)]
mod tests;
