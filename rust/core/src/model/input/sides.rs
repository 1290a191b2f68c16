//! A per-vertex parameter, shared by both ends of an edge or separate for sources and targets.

use crate::block::Pairs;
use crate::error::Result;

/// A per-vertex parameter: one value in an undirected graph, two in a directed one.
#[derive(Clone, Debug)]
pub enum Sides<T> {
    /// The same for both ends of an edge.
    Undirected(T),
    /// One for each end of an arc.
    Directed {
        /// For the vertex that an arc leaves.
        sources: T,
        /// For the vertex that an arc enters.
        targets: T,
    },
}

impl<T> Sides<T> {
    /// Directed if there are `targets`.
    pub fn new(sources: T, targets: Option<T>) -> Self {
        match targets {
            None => Self::Undirected(sources),
            Some(targets) => Self::Directed { sources, targets },
        }
    }

    /// The sources and any targets: the inverse of [`new`](Self::new).
    pub fn into_parts(self) -> (T, Option<T>) {
        match self {
            Self::Undirected(side) => (side, None),
            Self::Directed { sources, targets } => (sources, Some(targets)),
        }
    }

    #[inline]
    pub(crate) fn both(&self) -> [&T; 2] {
        match self {
            Self::Undirected(side) => [side, side],
            Self::Directed { sources, targets } => [sources, targets],
        }
    }

    pub(crate) fn pairs(&self, loops: bool) -> Pairs {
        Pairs { directed: matches!(self, Self::Directed { .. }), loops }
    }

    /// The bytes of each side's `entries`, under its name.
    pub(crate) fn named(
        &self,
        names: [&'static str; 2],
        entries: fn(&T) -> &[f64],
    ) -> Vec<(&'static str, &[u8])> {
        let bytes = self.both().map(|side| bytemuck::cast_slice(entries(side)));
        names.into_iter().zip(bytes).take(1 + usize::from(self.pairs(false).directed)).collect()
    }

    /// Calls `f(side number, value)` once on each value.
    pub(crate) fn try_map<U>(&self, mut f: impl FnMut(usize, &T) -> Result<U>) -> Result<Sides<U>> {
        Ok(match self {
            Self::Undirected(side) => Sides::Undirected(f(0, side)?),
            Self::Directed { sources, targets } => {
                Sides::Directed { sources: f(0, sources)?, targets: f(1, targets)? }
            }
        })
    }
}

impl Sides<Vec<f64>> {
    #[inline]
    pub(crate) fn slices(&self) -> [&[f64]; 2] {
        self.both().map(Vec::as_slice)
    }
}
