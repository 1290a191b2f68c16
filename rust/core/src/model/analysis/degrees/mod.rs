//! Target degrees for a model, and their checks.

mod shortfall;

use dashu_ratio::RBig;
pub use shortfall::Shortfall;

use crate::advice::Advice;
use crate::error::{Error, Result, entry_count};
use crate::model::input::Sides;
use crate::number::decimal::rounded;
use crate::number::rational::Rational;
use crate::system::floats::with_default_floats;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::model) enum Shape {
    Undirected,
    Directed,
    Bipartite,
}

/// Degrees that are finite and not negative. If there are two sides, their sums agree to nine
/// digits.
///
/// ```
/// use exactgraph::{Degrees, Sides, Variant};
///
/// let degrees = Degrees::new(Sides::Undirected(&[4.0, 4.0]), false)?;
/// let shortfall = degrees.shortfall(Variant::Capped)?.expect("the pair would need 2");
/// assert_eq!(shortfall.edges, [1.0, 2.0]);
/// # Ok::<(), exactgraph::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Degrees<'a> {
    pub(in crate::model) sides: [&'a [f64]; 2],
    pub(in crate::model) sums: [RBig; 2],
    pub(in crate::model) shape: Shape,
    loops: bool,
}

/// 1 / the exact sum of `degrees`, or 0.
pub(in crate::model) fn scale(name: &str, degrees: &[f64]) -> Result<Rational> {
    with_default_floats(|| Ok(reciprocal(&Rational::sum(name, degrees)?.0)))
}

fn reciprocal(sum: &RBig) -> Rational {
    Rational(if sum.is_zero() { RBig::ZERO } else { RBig::ONE / sum })
}

impl<'a> Degrees<'a> {
    /// The degrees of a graph, or its out-degrees and in-degrees.
    pub fn new(degrees: Sides<&'a [f64]>, loops: bool) -> Result<Self> {
        let shape = if degrees.pairs(loops).directed { Shape::Directed } else { Shape::Undirected };
        with_default_floats(|| Self::checked(degrees.both().map(|side| *side), shape, loops))
    }

    /// The degrees on the two sides of a bipartite graph.
    pub fn bipartite(degrees1: &'a [f64], degrees2: &'a [f64]) -> Result<Self> {
        with_default_floats(|| Self::checked([degrees1, degrees2], Shape::Bipartite, false))
    }

    fn checked(sides: [&'a [f64]; 2], shape: Shape, loops: bool) -> Result<Self> {
        let mut degrees = Self { sides, sums: [RBig::ZERO; 2], shape, loops };
        let ([name, other], [n, length]) = (degrees.names(), sides.map(<[f64]>::len));
        let sum = Rational::sum(name, sides[0])?.0;
        if shape == Shape::Directed && length != n {
            return Err(Error::invalid(
                other,
                format!("have {} like {name}", entry_count(n as u64)),
                length,
            ));
        }
        let second = if shape == Shape::Undirected {
            sum.clone()
        } else {
            Rational::sum(other, sides[1])?.0
        };
        if ((&second).max(&sum) - (&second).min(&sum)) * RBig::from(1_000_000_000u32) > sum {
            let [due, given] =
                [sum, second].map(|sum| rounded(sum.to_f64().value().min(1e308), 12));
            let remedy = match shape {
                Shape::Bipartite => Advice::BipartiteWeights,
                _ => Advice::Weights,
            };
            let value = format!("{given}; for unequal sums use {remedy}");
            return Err(Error::invalid(other, format!("sum to {due} like {name}"), value));
        }
        degrees.sums = [sum, second];
        Ok(degrees)
    }

    /// The argument names of the two sides, for error messages.
    pub(in crate::model) fn names(&self) -> [&'static str; 2] {
        match self.shape {
            Shape::Undirected => ["degrees"; 2],
            Shape::Directed => ["degrees", "in_degrees"],
            Shape::Bipartite => ["degrees1", "degrees2"],
        }
    }

    /// What a loop adds to a degree.
    pub(in crate::model) fn own_ends(&self) -> usize {
        usize::from(self.loops) * if self.shape == Shape::Undirected { 2 } else { 1 }
    }

    /// The scale of `from_degrees`: 1 / the exact sum of the first side, or 0.
    pub fn scale(&self) -> Rational {
        reciprocal(&self.sums[0])
    }
}
