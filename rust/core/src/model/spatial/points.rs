//! The positions and weights, as the user gave them.

use super::law::Ends;
use super::space::MAX_DIM;
use crate::block::Pair;
use crate::cast::index;
use crate::error::{Error, Result};
use crate::model::Matrix;
use crate::model::input::{Domain, check_weights};

/// The vertices at one end of the edges.
#[derive(Clone, Copy)]
pub(super) struct Side<'a> {
    pub(super) positions: &'a Matrix,
    pub(super) weights: Option<&'a [f64]>,
    /// The number of its first vertex.
    pub(super) first: usize,
}

/// One set of points, or the two of a bipartite graph, with the weights at each end of an edge.
#[derive(Clone, Debug)]
pub(super) struct Points {
    positions: Matrix,
    second_positions: Option<Matrix>,
    weights: [Option<Vec<f64>>; 2],
}

impl Points {
    /// If there is one set of positions, missing second weights are the same as the first.
    pub(super) fn new(
        positions: Matrix,
        second_positions: Option<Matrix>,
        weights: [Option<Vec<f64>>; 2],
    ) -> Result<Self> {
        let points = Self { positions, second_positions, weights };
        for (end, [positions_name, weights_name]) in points.names().into_iter().enumerate() {
            let positions = points.side(end).positions;
            if end == 0 || points.is_bipartite() {
                check_positions(positions_name, positions, points.dim())?;
            }
            if let Some(weights) = &points.weights[end] {
                check_weights(weights_name, weights, positions.rows() as u64)?;
            }
        }
        Ok(points)
    }

    /// The argument names of each end's positions and weights, for error messages.
    fn names(&self) -> [[&'static str; 2]; 2] {
        if self.is_bipartite() {
            [["positions1", "weights1"], ["positions2", "weights2"]]
        } else {
            [["positions", "weights"], ["positions", "in_weights"]]
        }
    }

    pub(super) fn is_bipartite(&self) -> bool {
        self.second_positions.is_some()
    }

    /// Whether the two ends have the same vertices and weights.
    pub(super) fn is_symmetric(&self) -> bool {
        !self.is_bipartite() && self.weights[1].is_none()
    }

    pub(super) fn is_weighted(&self) -> bool {
        self.weights.iter().any(Option::is_some)
    }

    pub(super) fn dim(&self) -> usize {
        self.positions.columns()
    }

    pub(super) fn n(&self) -> u64 {
        (self.positions.rows() + self.second_positions.as_ref().map_or(0, Matrix::rows)) as u64
    }

    #[inline]
    pub(super) fn side(&self, end: usize) -> Side<'_> {
        let weights = self.weights[if self.is_symmetric() { 0 } else { end }].as_deref();
        match &self.second_positions {
            Some(positions) if end == 1 => {
                Side { positions, weights, first: self.positions.rows() }
            }
            _ => Side { positions: &self.positions, weights, first: 0 },
        }
    }

    #[inline]
    pub(super) fn position(&self, vertex: u64) -> Option<&[f64]> {
        (vertex < self.n()).then(|| {
            let side = self.side(usize::from(index(vertex) >= self.positions.rows()));
            side.positions.row(index(vertex) - side.first)
        })
    }

    /// The ends of a `pair` of vertices, unless they are on one side of a bipartite graph.
    #[inline]
    pub(super) fn ends(&self, pair: Pair) -> Option<Ends<'_>> {
        let end = |end: usize| {
            let Side { positions, weights, first } = self.side(end);
            let row = index(pair[end]).checked_sub(first).filter(|&row| row < positions.rows())?;
            Some((positions.row(row), weights.map_or(1.0, |weights| weights[row])))
        };
        let ((a, w_a), (b, w_b)) = (end(0)?, end(1)?);
        Some(Ends { points: [a, b], weights: [w_a, w_b] })
    }

    /// The name and bytes of each array that was given.
    pub(super) fn arrays(&self) -> Vec<(&'static str, &[u8])> {
        let positions = [Some(&self.positions), self.second_positions.as_ref()];
        let arrays = (0..2)
            .flat_map(|end| [positions[end].map(Matrix::entries), self.weights[end].as_deref()]);
        let named = self.names().into_iter().flatten().zip(arrays);
        named.filter_map(|(name, array)| Some((name, bytemuck::cast_slice(array?)))).collect()
    }
}

fn check_positions(name: &str, positions: &Matrix, dim: usize) -> Result<()> {
    let requirement = if positions.columns() != dim {
        format!("have as many coordinates as positions1, which has {dim}")
    } else if !(1..=MAX_DIM).contains(&dim) {
        format!("have a row for each point, of 1 to {MAX_DIM} coordinates")
    } else if positions.rows() >= 1 << 31 {
        "have fewer than 2^31 points".into()
    } else {
        return positions.check(name, Domain::Finite);
    };
    Err(Error::invalid(name, requirement, positions.shape()))
}
