//! Pairs of vertices, and which of them a graph allows.

/// Two vertices.
pub(crate) type Pair = [u64; 2];

/// Moves the `pairs` that pass `test` to the front, in order, and returns how many they are.
#[inline]
pub(crate) fn retain(pairs: &mut [Pair], mut test: impl FnMut(Pair) -> bool) -> usize {
    let mut kept = 0;
    for place in 0..pairs.len() {
        // Test a local copy: reading `pairs[kept]` back would make each step wait for a store.
        let pair = pairs[place];
        pairs[kept] = pair;
        kept += usize::from(test(pair));
    }
    kept
}

/// Which pairs of vertices can be edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pairs {
    /// Whether (u, v) and (v, u) are different pairs. If not, an edge is listed once, with u ≤ v.
    pub directed: bool,
    /// Whether the pairs (u, u) are included.
    pub loops: bool,
}

impl Pairs {
    /// The pairs u < v.
    pub const UNDIRECTED: Self = Self { directed: false, loops: false };
    /// The pairs u ≠ v.
    pub const DIRECTED: Self = Self { directed: true, loops: false };

    /// These pairs and the pairs (u, u).
    pub const fn with_loops(self) -> Self {
        Self { loops: true, ..self }
    }
}
