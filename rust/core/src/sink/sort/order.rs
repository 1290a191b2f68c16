//! Noticing that edges arrive sorted, as those of G(n,p) do. Their columns then need no sorting.

use super::Shape;
use crate::block::Pair;
use crate::kernel::Kernel;

/// Whether the edges so far came in an order that leaves each row sorted.
///
/// Edges sorted by (u, v) do. In a mirrored matrix they also need u ≤ v: the mirrored entries of
/// row r then all come before the edges from r, and have smaller columns.
#[derive(Clone, Copy)]
pub(crate) struct Order {
    /// The last edge, or `None` once an edge was out of order.
    last: Option<Pair>,
}

impl Order {
    /// Starts after the edge `last`.
    pub(crate) fn after(last: Pair) -> Self {
        Self { last: Some(last) }
    }

    pub(crate) fn is_kept(self) -> bool {
        self.last.is_some()
    }

    /// Takes account of the next `edges`.
    pub(crate) fn follow(&mut self, shape: Shape, edges: &[Pair]) {
        let (Some(last), [first, rest @ ..]) = (self.last, edges) else { return };
        let mirrored = if shape.mirrored { u64::MAX } else { 0 };
        // Its top bit is set if (u, v) is out of order. Subtracting vectorises better than
        // comparing, and is right for all vertices, as they are below 2^63.
        let signs = |[t, w]: Pair, [u, v]: Pair| {
            u.wrapping_sub(t).wrapping_sub(v.wrapping_sub(w) >> 63) | v.wrapping_sub(u) & mirrored
        };
        let all = Kernel::fastest().run(
            #[inline(always)]
            |_| edges.iter().zip(rest).fold(signs(last, *first), |all, (&a, &b)| all | signs(a, b)),
        );
        self.last = edges.last().copied().filter(|_| all >> 63 == 0);
    }
}
