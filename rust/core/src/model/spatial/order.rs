//! The vertices in the order that the blocks number them: by weight class, and then along a Morton
//! curve. A *slot* is a place in this order.

use std::ops::Range;

use super::law::Law;
use super::points::Side;
use super::space::{greater, lesser, wrap};
use crate::cast::{index, low_u32};
use crate::error::Result;
use crate::kernel::Kernel;
use crate::number::log::ln_any;
use crate::system::{interrupt, memory};

pub(super) const WHAT: &str = "the sorted points";

/// The vertices with a weight above 0, by slot.
#[derive(Clone, Debug)]
pub(super) struct Order {
    pub(super) vertices: Vec<u32>,
    /// The wrapped coordinates on each axis.
    pub(super) axes: Vec<Vec<f64>>,
    /// The logarithms of the weights, within 20u. It is empty if the model has none.
    pub(super) ln_weights: Vec<f64>,
}

/// Calls `work` on consecutive parts of `range`, and checks for interruption between them.
#[inline(always)]
pub(super) fn in_parts(range: Range<usize>, mut work: impl FnMut(Range<usize>)) -> Result<()> {
    for start in range.clone().step_by(1 << 16) {
        if start > range.start {
            interrupt::check()?;
        }
        work(start..range.end.min(start + (1 << 16)));
    }
    Ok(())
}

/// The least and greatest of some `values`.
#[inline(always)]
pub(super) fn extremes(values: &[f64]) -> [f64; 2] {
    let widen = |[low, high]: [f64; 2], [a, b]: [f64; 2]| [lesser(low, a), greater(high, b)];
    let none = [f64::INFINITY, f64::NEG_INFINITY];
    if values.len() < 32 {
        return values.iter().fold(none, |range, &x| widen(range, [x, x]));
    }
    // Separate lanes do not wait for each other.
    let ((chunks, rest), mut lanes) = (values.as_chunks::<8>(), [none; 8]);
    for chunk in chunks {
        lanes.iter_mut().zip(chunk).for_each(|(lane, &x)| *lane = widen(*lane, [x, x]));
    }
    lanes.into_iter().chain(rest.iter().map(|&x| [x, x])).fold(none, widen)
}

impl Order {
    /// Lists the `sides` one after the other, not yet sorted, and returns the slots of each. The
    /// arrays have room for `padding` more.
    pub(super) fn new(
        kernel: Kernel,
        law: &Law,
        sides: &[Side],
        padding: usize,
    ) -> Result<(Self, Vec<Range<usize>>)> {
        let room = sides.iter().map(|side| side.positions.rows()).sum::<usize>() + padding;
        let is_weighted = sides.iter().any(|side| side.weights.is_some());
        let halves = &law.space.halves;
        // All that the sort and the tree will take, besides the nodes.
        memory::check_memory(WHAT, room as f64 * (8.0 * halves.len() as f64 + 32.0))?;
        let mut order = Self {
            vertices: memory::with_capacity(room, WHAT)?,
            axes: halves
                .iter()
                .map(|_| memory::with_capacity(room, WHAT))
                .collect::<Result<_>>()?,
            ln_weights: memory::with_capacity(room * usize::from(is_weighted), WHAT)?,
        };
        let mut slots = Vec::new();
        for side in sides {
            let start = order.vertices.len();
            in_parts(0..side.positions.rows(), |rows| {
                order.extend(kernel, law, side, rows, is_weighted)
            })?;
            slots.push(start..order.vertices.len());
        }
        Ok((order, slots))
    }

    fn extend(
        &mut self,
        kernel: Kernel,
        law: &Law,
        side: &Side,
        rows: Range<usize>,
        is_weighted: bool,
    ) {
        let Self { vertices, axes, ln_weights } = self;
        let start = vertices.len();
        let weight = |row: usize| side.weights.map_or(1.0, |weights| weights[row]);
        vertices.extend(
            rows.filter(|&row| weight(row) > 0.0).map(|row| low_u32((side.first + row) as u64)),
        );
        let rows = || vertices[start..].iter().map(|&vertex| index(vertex.into()) - side.first);
        // If the distance has no effect, all points count as one, and are sorted by weight alone.
        let is_placed = law.options.decay.is_some() || law.radius < f64::INFINITY;
        for (axis, (coordinates, &half)) in axes.iter_mut().zip(&law.space.halves).enumerate() {
            let coordinate = |row| wrap(side.positions.at(row, axis), half);
            coordinates.extend(rows().map(|row| if is_placed { coordinate(row) } else { 0.0 }));
        }
        if is_weighted {
            ln_weights.extend(rows().map(weight));
            kernel.run(
                #[inline(always)]
                |_| ln_weights[start..].iter_mut().for_each(|x| *x = ln_any(*x)),
            );
        }
    }
}
