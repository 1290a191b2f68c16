//! The convex function whose minimum is the fit, and its derivatives.
//!
//! With q = factor·x_u·x_v for each pair, it is Σ ln(1 + q) minus Σ target·ln(parameter), over the
//! logarithms of the weights x and of the factors. Its gradient is what the model expects minus the
//! targets. A directed graph is treated as a bipartite one, between the vertices as sources and the
//! vertices as targets.

use crate::cast::low_u32;
use crate::error::Result;
use crate::model::Variant;
use crate::model::analysis::sums::{Curve, Masses, Member, Nodes, SUMMING, Sums, TERMS, filled};
use crate::number::scaled::Scaled;
use crate::system::memory::with_capacity;

const MEAN: Curve = Curve::Mean(Variant::Maxent);
const VARIANCE: Curve = Curve::Variance(Variant::Maxent);

/// Some vertices that share a weight.
#[derive(Clone, Copy)]
pub(super) struct Unit {
    pub(super) group: u32,
    /// The unit that the same vertices form at the other end of a pair, if any.
    pub(super) twin: Option<u32>,
    pub(super) vertices: f64,
    /// The positive degree that each should have.
    pub(super) degree: f64,
}

/// Two groups that share a factor, and the positive number of edges that they should have.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) groups: [usize; 2],
    pub(super) edges: f64,
}

/// The parameters are a weight for each unit and then a factor for each entry. Vectors over them
/// follow that order.
pub(super) struct Dual {
    pub(super) units: Vec<Unit>,
    pub(super) entries: Vec<Entry>,
    /// For each group, the entry that governs its vertices' pairs with themselves.
    pub(super) inside: Vec<Option<usize>>,
    /// The correction for a vertex's pair with itself, which a sum over all vertices counts once:
    /// −1 without loops, 0 for a directed loop and 1 for an undirected one.
    pub(super) own: f64,
}

/// A value for every parameter, and the gradient there.
pub(super) struct Point {
    pub(super) parameters: Vec<f64>,
    nodes: Nodes,
    pub(super) gradient: Vec<f64>,
}

impl Dual {
    /// For each parameter, its target and how many vertices or entries have that target.
    pub(super) fn targets(&self) -> impl Iterator<Item = (f64, f64)> {
        let units = self.units.iter().map(|unit| (unit.degree, unit.vertices));
        units.chain(self.entries.iter().map(|entry| (entry.edges, 1.0)))
    }

    /// Whether the factors are fitted too. With a single entry the degrees determine its edges, so
    /// its factor stays 1.
    fn has_free_factors(&self) -> bool {
        self.entries.len() > 1
    }

    /// The parameters that would fit if every q were small.
    pub(super) fn first_guess(&self) -> Result<Point> {
        let mut ends = filled(0.0, self.inside.len())?;
        for unit in &self.units {
            ends[unit.group as usize] += unit.vertices * unit.degree;
        }
        let mut parameters = with_capacity(self.units.len() + self.entries.len(), SUMMING)?;
        let weight = |unit: &Unit| unit.degree / ends[unit.group as usize].sqrt();
        parameters.extend(self.units.iter().map(|unit| weight(unit).max(1e-100)));
        parameters.extend(self.entries.iter().map(|&Entry { groups: [g, h], edges }| {
            let factor = edges * if g == h { 2.0 } else { 1.0 } / (ends[g] * ends[h]).sqrt();
            if self.has_free_factors() { factor } else { 1.0 }
        }));
        self.at(parameters, 0..low_u32(self.units.len() as u64))
    }

    /// The point with these `parameters`, which are close to those of another.
    pub(super) fn near(&self, other: &Point, parameters: Vec<f64>) -> Result<Point> {
        self.at(parameters, other.nodes.ids())
    }

    /// The point with these `parameters`. `order` lists the units; the sort is fastest if they come
    /// nearly in order of weight.
    pub(super) fn at(
        &self,
        parameters: Vec<f64>,
        order: impl Iterator<Item = u32>,
    ) -> Result<Point> {
        let mut members = with_capacity(self.units.len(), SUMMING)?;
        members.extend(order.map(|id| Member {
            group: self.units[id as usize].group,
            id,
            weight: parameters[id as usize],
        }));
        let nodes = Nodes::new(members, self.inside.len(), true)?;
        let mut point = Point { parameters, nodes, gradient: vec![] };
        let mut gradient = self.totals(&point, MEAN, &self.vertices(&point)?)?;
        self.add_own_pairs(&mut gradient, |i, twin, entry| {
            self.own_pair(&point, MEAN, [i, twin, entry])
        });
        for (excess, (target, count)) in gradient.iter_mut().zip(self.targets()) {
            *excess -= count * target;
        }
        if !self.has_free_factors() {
            gradient[self.units.len()..].fill(0.0);
        }
        point.gradient = gradient;
        Ok(point)
    }

    fn vertices<'a>(&self, point: &'a Point) -> Result<Masses<'a, TERMS>> {
        Masses::new(&point.nodes, point.nodes.gather(|i| self.units[i].vertices)?)
    }

    /// Calls `visit` with each entry's index among the parameters, its groups, and its factor:
    /// twice if the groups differ, once in each order.
    fn for_each_entry(
        &self,
        point: &Point,
        mut visit: impl FnMut(usize, [usize; 2], Scaled) -> Result<()>,
    ) -> Result<()> {
        for (place, &Entry { groups: [g, h], .. }) in (self.units.len()..).zip(&self.entries) {
            let factor = Scaled::new(point.parameters[place]);
            visit(place, [g, h], factor)?;
            if g != h {
                visit(place, [h, g], factor)?;
            }
        }
        Ok(())
    }

    /// For each parameter, the sum of a `curve` over its pairs, as if [`own`](Self::own) were 0.
    fn totals(&self, point: &Point, curve: Curve, vertices: &Masses<TERMS>) -> Result<Vec<f64>> {
        let mut totals = filled(0.0, point.parameters.len())?;
        let mut sums = Sums::new(&point.nodes, curve)?;
        self.for_each_entry(point, |entry, groups, factor| {
            totals[entry] += sums.add(groups, factor, vertices, 1.0, Some(vertices))? / 2.0;
            Ok(())
        })?;
        point.nodes.scatter(&sums.finish()?, |i, sum| totals[i] = self.units[i].vertices * sum)?;
        Ok(totals)
    }

    /// What the pairs of a unit's vertices with themselves add to its sum of a `curve`, given the
    /// places of their three parameters.
    #[inline]
    fn own_pair(&self, point: &Point, curve: Curve, places: [usize; 3]) -> f64 {
        let [x, y, factor] = places.map(|place| point.parameters[place]);
        self.own * self.units[places[0]].vertices * curve.at(x * y * factor)
    }

    /// For each unit whose vertices are paired with themselves in the sums, adds
    /// `amount(unit, twin, entry)` to its total and half of it to its entry's.
    #[inline]
    fn add_own_pairs(
        &self,
        totals: &mut [f64],
        mut amount: impl FnMut(usize, usize, usize) -> f64,
    ) {
        for (i, unit) in self.units.iter().enumerate() {
            if let (Some(twin), Some(entry)) = (unit.twin, self.inside[unit.group as usize]) {
                let entry = self.units.len() + entry;
                let amount = amount(i, twin as usize, entry);
                totals[i] += amount;
                totals[entry] += amount / 2.0;
            }
        }
    }
}

/// The second derivatives at a point, with some damping added to the diagonal.
pub(super) struct Hessian<'a> {
    dual: &'a Dual,
    point: &'a Point,
    vertices: Masses<'a, TERMS>,
    /// For each parameter, the damping plus the variance of its pairs, as if `own` were 0.
    variances: Vec<f64>,
    /// For each unit, what its vertices' pairs with themselves add to that.
    own: Vec<f64>,
    /// An approximation of the diagonal, used as the preconditioner.
    pub(super) diagonal: Vec<f64>,
}

impl<'a> Hessian<'a> {
    pub(super) fn new(
        dual: &'a Dual,
        point: &'a Point,
        damping: impl Iterator<Item = f64>,
    ) -> Result<Self> {
        let vertices = dual.vertices(point)?;
        let mut variances = dual.totals(point, VARIANCE, &vertices)?;
        let (mut own, mut diagonal) =
            (filled(0.0, dual.units.len())?, filled(0.0, variances.len())?);
        dual.add_own_pairs(&mut diagonal, |i, twin, entry| {
            own[i] = dual.own_pair(point, VARIANCE, [i, twin, entry]);
            own[i]
        });
        for ((diagonal, variance), damping) in diagonal.iter_mut().zip(&mut variances).zip(damping)
        {
            *diagonal = (*diagonal + *variance).max(0.0) + damping;
            *variance += damping;
        }
        Ok(Self { dual, point, vertices, variances, own, diagonal })
    }

    /// Writes the Hessian times `vector` into `product`. Along `vector`, a pair's ln q grows by the
    /// components of its two weights and of its factor.
    pub(super) fn times(&self, vector: &[f64], product: &mut [f64]) -> Result<()> {
        let Self { dual, point, vertices, .. } = self;
        for ((product, variance), x) in product.iter_mut().zip(&self.variances).zip(vector) {
            *product = variance * x;
        }
        let moved = point.nodes.gather(|i| dual.units[i].vertices * vector[i])?;
        let (moved, mut sums) =
            (Masses::new(&point.nodes, moved)?, Sums::new(&point.nodes, VARIANCE)?);
        dual.for_each_entry(point, |entry, groups, factor| {
            product[entry] += sums.add(groups, factor, &moved, 1.0, Some(vertices))?;
            sums.add(groups, factor, vertices, vector[entry], None).map(drop)
        })?;
        point
            .nodes
            .scatter(&sums.finish()?, |i, sum| product[i] += dual.units[i].vertices * sum)?;
        dual.add_own_pairs(product, |i, twin, entry| {
            self.own[i] * (vector[i] + vector[twin] + vector[entry])
        });
        if !dual.has_free_factors() {
            product[dual.units.len()..].fill(0.0);
        }
        Ok(())
    }
}
