//! Maximum-entropy models whose expected degrees, and edges between communities, are given.
//!
//! The fit is numerical; sampling from its parameters is exact. It uses only +, −, ×, ÷ and √, in a
//! fixed order, so every machine finds the same parameters.

mod coarse;
mod communities;
mod dual;
mod newton;
mod reach;
mod units;

pub use communities::BlockFit;
use dual::Entry;
use units::Classes;

use super::degrees::{Degrees, Shape};
use crate::error::Result;
use crate::model::{BipartiteChungLu, ChungLu, Sides, Variant};
use crate::system::floats::with_default_floats;
use crate::system::memory::collect;

impl Degrees<'_> {
    /// The weights with which the [`Maxent`](Variant::Maxent) model of scale 1 expects these
    /// degrees, each within 1e-6 of max(1, degree). A bipartite graph's second side are the targets.
    ///
    /// It fails with the reason if no graph has these degrees even on average, or if it cannot meet
    /// that tolerance.
    pub fn fitted_weights(&self) -> Result<Sides<Vec<f64>>> {
        with_default_floats(|| self.fit())
    }

    fn fit(&self) -> Result<Sides<Vec<f64>>> {
        let ([first, second], [name, other], own) = (self.sides, self.names(), self.own_ends());
        let (n1, n2) = (first.len(), second.len());
        let (most, why) = match self.shape {
            Shape::Bipartite => ([n2, n1], "the number of vertices on the other side"),
            _ if own == 0 => ([n1.saturating_sub(1); 2], "the number of other vertices"),
            _ => ([(n1 + own) - 1; 2], "an edge to each other vertex and a loop"),
        };
        reach::check_each(name, first, most[0], why)?;
        reach::check_each(other, second, most[1], why)?;

        // The two sums may differ in their tenth digit, but any model's are equal, so rescale the
        // second side.
        let [sent, received] = self.sums.each_ref().map(|sum| sum.to_f64().value());
        let evened = |degree| if sent == received { degree } else { degree * (sent / received) };
        let classes = match self.shape {
            Shape::Undirected => Classes::new(n1, 1, false, |u| (0, [first[u], 0.0])),
            Shape::Directed => Classes::new(n1, 1, true, |u| (0, [first[u], evened(second[u])])),
            Shape::Bipartite => Classes::new(n1 + n2, 2, false, |u| match u.checked_sub(n1) {
                None => (0, [first[u], 0.0]),
                Some(v) => (1, [evened(second[v]), 0.0]),
            }),
        }?;
        let busiest = classes.busiest().map(|degrees| match self.shape {
            Shape::Undirected => [degrees[0]; 2],
            _ => degrees,
        });
        reach::check_busiest(name, busiest, second, own)?;

        let groups = [0, usize::from(self.shape == Shape::Bipartite)];
        let edges = if self.shape == Shape::Undirected { sent / 2.0 } else { sent };
        let (mut weights, mut targets) =
            classes.fit(vec![Entry { groups, edges }], own, name)?.weights;
        if self.shape == Shape::Bipartite {
            targets = Some(collect(weights.drain(n1..), "the weights")?);
        }
        Ok(Sides::new(weights, targets))
    }
}

impl ChungLu {
    /// The [`Maxent`](Variant::Maxent) model whose expected degrees are `degrees`, as in
    /// [`Degrees::fitted_weights`]. An undirected loop counts twice.
    ///
    /// ```
    /// use exactgraph::{ChungLu, Direction, Model, Sides};
    ///
    /// let model = ChungLu::fit(Sides::Undirected(&[3.0, 2.0, 1.5, 1.5]), false)?;
    /// assert!((model.expected_degrees(Direction::All)?[2] - 1.5).abs() < 1.5e-6);
    /// assert!(ChungLu::fit(Sides::Undirected(&[3.0, 3.0, 1.0, 1.0]), false).is_err());
    /// # Ok::<(), exactgraph::Error>(())
    /// ```
    pub fn fit(degrees: Sides<&[f64]>, loops: bool) -> Result<Self> {
        Self::new(Degrees::new(degrees, loops)?.fitted_weights()?, 1, Variant::Maxent, loops)
    }
}

impl BipartiteChungLu {
    /// The [`Maxent`](Variant::Maxent) model whose two sides expect these degrees, as in
    /// [`Degrees::fitted_weights`].
    pub fn fit(degrees1: &[f64], degrees2: &[f64]) -> Result<Self> {
        let (first, second) =
            Degrees::bipartite(degrees1, degrees2)?.fitted_weights()?.into_parts();
        Self::new(first, second.unwrap_or_default(), 1, Variant::Maxent)
    }
}

#[cfg(test)]
mod tests;
