//! The positions of a spatial model's vertices, numbered as in its graphs.

use super::analysis::expectation::Survey;
use super::{BipartiteSpatial, Matrix, Model, Shuffled, Spatial, SpatialOptions};
use crate::cast::index;
use crate::error::{Error, Result};
use crate::kernel::Kernel;
use crate::number::pow2;
use crate::random::BATCH;
use crate::system::floats::with_default_floats;
use crate::system::{interrupt, memory};

/// The number of pairs that a survey of edge lengths samples.
const LOOKS: f64 = pow2(22);

/// The points of a [`Spatial`] or [`BipartiteSpatial`], or of a model made from one. They follow
/// their vertices through a shuffle.
///
/// ```
/// use exactgraph::{Model, Sampler, geometric};
///
/// let model = geometric(1000, 8.0, 2, false, 1)?.shuffled(7);
/// let geometry = model.geometry().expect("a spatial model");
/// let lengths = geometry.distances(&Sampler::new(&model, 1).collect::<u32>()?)?;
/// assert!(lengths.iter().all(|&length| Some(length) <= geometry.options().radius));
/// # Ok::<(), exactgraph::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Geometry<'a> {
    base: Base<'a>,
    /// The shuffles, in the order in which they were applied.
    shuffles: Vec<&'a Shuffled>,
}

#[derive(Clone, Copy, Debug)]
enum Base<'a> {
    One(&'a Spatial),
    Two(&'a BipartiteSpatial),
}

/// Evaluates `$call` on whichever model is the base.
macro_rules! of_base {
    ($geometry:expr, $model:ident => $call:expr) => {
        match $geometry.base {
            Base::One($model) => $call,
            Base::Two($model) => $call,
        }
    };
}

impl<'a> From<&'a Spatial> for Geometry<'a> {
    fn from(model: &'a Spatial) -> Self {
        Self { base: Base::One(model), shuffles: vec![] }
    }
}

impl<'a> From<&'a BipartiteSpatial> for Geometry<'a> {
    fn from(model: &'a BipartiteSpatial) -> Self {
        Self { base: Base::Two(model), shuffles: vec![] }
    }
}

impl<'a> Geometry<'a> {
    pub(super) fn shuffled(mut self, shuffle: &'a Shuffled) -> Self {
        self.shuffles.push(shuffle);
        self
    }

    /// The number of coordinates of a point.
    pub fn dim(&self) -> usize {
        of_base!(self, model => model.dim())
    }

    /// The decay, radius, metric, period and so on.
    pub fn options(&self) -> &'a SpatialOptions {
        of_base!(self, model => model.options())
    }

    /// The point of `vertex` as it was given, or `None` if that is no vertex.
    pub fn position(&self, vertex: u64) -> Option<&'a [f64]> {
        of_base!(self, model => model.position(self.first_name(vertex)))
    }

    /// The points of all vertices, row by row.
    pub fn positions(&self) -> Result<Vec<f64>> {
        let n = self.model().n();
        let mut rows = memory::with_capacity(index(n) * self.dim(), "the positions")?;
        for vertex in 0..n {
            interrupt::check_at(index(vertex))?;
            rows.extend_from_slice(self.position(vertex).expect("a vertex"));
        }
        Ok(rows)
    }

    /// The weight of each vertex, if the model has one side and weights.
    pub fn weights(&self) -> Result<Option<Vec<f64>>> {
        let Base::One(model) = self.base else { return Ok(None) };
        let moved = |weights: &[f64]| {
            let weight = |vertex| weights[index(self.first_name(vertex as u64))];
            memory::collect((0..weights.len()).map(weight), "the weights")
        };
        model.weights().map(moved).transpose()
    }

    /// The distance between the ends of each of `edges`, rounded. Any two vertices will do.
    pub fn distances<V: Copy + Into<u64>>(&self, edges: &[[V; 2]]) -> Result<Vec<f64>> {
        let (n, mut lengths) =
            (self.model().n(), memory::with_capacity(edges.len(), "the lengths")?);
        let mut pairs = Vec::with_capacity(BATCH);
        for batch in edges.chunks(BATCH) {
            interrupt::check()?;
            pairs.clear();
            pairs.extend(batch.iter().map(|edge| edge.map(|end| self.first_name(end.into()))));
            if let Some(at) = pairs.as_flattened().iter().position(|&vertex| vertex >= n) {
                let name = format!("edges[{}, {}]", lengths.len() + at / 2, at % 2);
                let vertex = pairs.as_flattened()[at].cast_signed();
                return Err(Error::invalid(
                    name,
                    format!("be at least 0 and below n = {n}"),
                    vertex,
                ));
            }
            lengths.extend(of_base!(self, model => model.distances(&pairs))?);
        }
        Ok(lengths)
    }

    /// The expected number of edges whose lengths lie between each two neighbouring `cuts`.
    ///
    /// The cuts ascend. Each bin holds its upper end, and the first its lower end too. Beyond 2^22
    /// pairs the figures are estimates, accurate enough for a plot.
    pub fn expected_lengths(&self, cuts: &[f64]) -> Result<Vec<f64>> {
        if cuts.len() < 2 || !cuts.is_sorted() || cuts[0] < 0.0 {
            let requirement = "be two or more ascending distances";
            return Err(Error::invalid("cuts", requirement, format!("{cuts:?}")));
        }
        let (model, mut sums) = (self.model(), vec![0.0; cuts.len() - 1]);
        with_default_floats(|| {
            Survey(model).look(LOOKS, |pairs, probabilities, cells| {
                model.rename(Kernel::PORTABLE, pairs);
                let lengths = of_base!(self, model => model.distances(pairs))?;
                for (&length, p) in lengths.iter().zip(probabilities) {
                    let bin = cuts[1..].partition_point(|&cut| cut < length);
                    if length >= cuts[0] && bin < sums.len() {
                        sums[bin] += cells * p.min(1.0);
                    }
                }
                Ok(())
            })
        })?;
        Ok(sums)
    }

    /// The number of pairs that the model allows in each bin of
    /// [`expected_lengths`](Self::expected_lengths), likewise estimated.
    ///
    /// These are the edges of a model that joins all pairs within a radius. Its survey sees few of
    /// the shortest, so the bins that hold those are surveyed again under a smaller radius.
    pub fn pair_counts(&self, cuts: &[f64]) -> Result<Vec<f64>> {
        let (mut counts, mut bins) = (self.expected_pairs_within(cuts)?, cuts.len() - 1);
        loop {
            let total: f64 = counts[..bins].iter().sum();
            let is_rare = |&end: &usize| counts[..end].iter().sum::<f64>() < total / 256.0;
            match (1..bins).rfind(is_rare).filter(|_| total > LOOKS / 16.0) {
                Some(rare) => bins = rare,
                None => return Ok(counts),
            }
            counts[..bins].copy_from_slice(&self.expected_pairs_within(&cuts[..=bins])?);
        }
    }

    fn expected_pairs_within(&self, cuts: &[f64]) -> Result<Vec<f64>> {
        let SpatialOptions { metric, period, .. } = self.options().clone();
        let options =
            SpatialOptions { radius: cuts.last().copied(), metric, period, ..Default::default() };
        let (dim, pairs) = (self.dim(), self.model().pairs());
        let rows = Self { base: self.base, shuffles: vec![] }.positions()?;
        let matrix = |rows: &[f64]| Matrix::new(rows.len() / dim, dim, rows);
        let Some(n1) = self.model().first_side() else {
            return Geometry::from(&Spatial::new(matrix(&rows)?, options, pairs)?)
                .expected_lengths(cuts);
        };
        let (first, second) = rows.split_at(index(n1) * dim);
        let all = BipartiteSpatial::new([matrix(first)?, matrix(second)?], [None, None], options)?;
        Geometry::from(&all).expected_lengths(cuts)
    }

    fn model(&self) -> &'a dyn Model {
        of_base!(self, model => model)
    }

    /// The vertex's number in the base model. An out-of-range number is returned unchanged.
    fn first_name(&self, vertex: u64) -> u64 {
        self.shuffles.iter().rfold(vertex, |name, shuffle| shuffle.old_name(name))
    }
}
