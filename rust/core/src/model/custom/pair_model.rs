//! What a user implements, and the checks on what it returns.

use std::ops::Range;

use crate::block::{Pair, Pairs};
use crate::error::{Error, Result};
use crate::model::input::Domain;
use crate::number::rational::Double;

/// A model of your own, in which each pair is an edge independently. [`Custom`](super::Custom)
/// samples from it.
///
/// The graphs follow [`probability`](Self::probability) exactly, provided that
/// [`upper_bound`](Self::upper_bound) holds and that each method always gives the same answer to
/// the same question. [`check_model`](super::check_model) tests both. A seed names the same graph
/// on two machines if they get the same answers, which `exp`, `powf` and the like do not promise.
pub trait PairModel: Send + Sync {
    /// The number of vertices, below 2^63.
    fn n(&self) -> u64;

    /// Whether the graph is directed, and whether it may have loops.
    fn pairs(&self) -> Pairs;

    /// The probability, from 0 to 1, that (`u`, `v`) is an edge. This double is the law, exactly.
    ///
    /// It is asked only of pairs that can be edges, so u ≤ v if the graph is undirected.
    fn probability(&self, u: u64, v: u64) -> f64;

    /// At least the probability of every pair that can be an edge and has u in `rows` and v in
    /// `columns`. Neither range is empty. A bound above 1 counts as 1.
    ///
    /// The bound must hold for the doubles that `probability` returns. If their rounding might not
    /// be monotone, add a margin such as a factor of 1 + 1e-9, which costs nothing. Sampling time
    /// follows the sum of the bounds, so number the vertices to keep similar ones together.
    fn upper_bound(&self, rows: Range<u64>, columns: Range<u64>) -> f64;

    /// For a bipartite graph, n1: only the pairs u < n1 ≤ v can be edges. The graph must be
    /// undirected and have no loops.
    fn first_side(&self) -> Option<u64> {
        None
    }
}

/// Whether a pair is on the side of the diagonal where edges are listed, and is not a forbidden
/// loop.
#[inline(always)]
pub(super) fn allows(Pairs { directed, loops }: Pairs, [u, v]: Pair) -> bool {
    (directed | (u <= v)) & (loops | (u != v))
}

pub(super) fn check_probability([u, v]: Pair, p: f64) -> Result<()> {
    Domain::Probability.check_one(p, || format!("probability({u}, {v})"))
}

/// The error for a probability `p` above a bound, which is described by `bound`.
pub(super) fn above_bound([u, v]: Pair, p: f64, bound: std::fmt::Arguments) -> Error {
    Error::invalid(format!("probability({u}, {v})"), format!("be at most {bound}"), Double(p))
}

impl<M: PairModel + ?Sized> PairModel for &M {
    fn n(&self) -> u64 {
        (**self).n()
    }

    fn pairs(&self) -> Pairs {
        (**self).pairs()
    }

    fn probability(&self, u: u64, v: u64) -> f64 {
        (**self).probability(u, v)
    }

    fn upper_bound(&self, rows: Range<u64>, columns: Range<u64>) -> f64 {
        (**self).upper_bound(rows, columns)
    }

    fn first_side(&self) -> Option<u64> {
        (**self).first_side()
    }
}
