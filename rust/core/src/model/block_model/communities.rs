//! Which vertices form each community.

use std::ops::Range;

use crate::cast::{index, low_u32};
use crate::error::{Error, Result};
use crate::model::analysis::expectation::Groups;
use crate::model::input::vertex_count;
use crate::model::labels;
use crate::system::{interrupt, memory};

const WHAT: &str = "the communities";

/// The communities. A vertex's *place* is its position when the vertices are listed by community.
#[derive(Clone, Debug)]
pub(super) struct Communities {
    /// The first place of each community, and then n.
    starts: Vec<u64>,
    /// Whether the vertices are already listed by community, so that each vertex equals its place.
    in_order: bool,
    /// Each vertex's community. It is `None` only if `in_order`.
    table: Option<Vec<u32>>,
}

impl Communities {
    /// The first `sizes[0]` vertices, the next `sizes[1]`, and so on.
    pub(super) fn of_sizes(sizes: &[u64]) -> Result<Self> {
        vertex_count("the sum of sizes", sizes.iter().map(|&size| u128::from(size)).sum())?;
        let mut starts = memory::with_capacity(sizes.len() + 1, WHAT)?;
        starts.push(0);
        sizes.iter().for_each(|size| starts.push(starts[starts.len() - 1] + size));
        Ok(Self { starts, in_order: true, table: None })
    }

    /// The `count` communities that `labels` name.
    pub(super) fn of_labels(labels: Vec<u32>, count: usize) -> Result<Self> {
        if u32::try_from(labels.len()).is_err() {
            return Err(Error::invalid("labels", "number below 2^32", labels.len()));
        }
        let mut sizes = memory::with_capacity(count, WHAT)?;
        sizes.resize(count, 0);
        for (vertex, &label) in labels.iter().enumerate() {
            interrupt::check_at(vertex)?;
            let Some(size) = sizes.get_mut(label as usize) else {
                let requirement = format!("be a row of p, below {count}");
                return Err(Error::invalid(format!("labels[{vertex}]"), requirement, label));
            };
            *size += 1;
        }
        Ok(Self { in_order: labels.is_sorted(), table: Some(labels), ..Self::of_sizes(&sizes)? })
    }

    /// Makes [`of`](Self::of) one look-up, at the cost of memory for each vertex.
    pub(super) fn tabulate(&mut self) -> Result<()> {
        if self.table.is_none() {
            self.table = Some(labels::of_ranges(&self.starts)?);
        }
        Ok(())
    }

    pub(super) fn n(&self) -> u64 {
        self.starts[self.count()]
    }

    pub(super) fn count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline(always)]
    pub(super) fn of(&self, vertex: u64) -> usize {
        match &self.table {
            Some(table) => table[index(vertex)] as usize,
            None => self.starts.partition_point(|&start| start <= vertex) - 1,
        }
    }

    /// The places of the members of some `communities`.
    #[inline]
    pub(super) fn places(&self, communities: Range<usize>) -> Range<u64> {
        self.starts[communities.start]..self.starts[communities.end]
    }

    /// An upper bound on |u − v| for any two members of these `communities`.
    pub(super) fn span(&self, communities: Range<usize>) -> u64 {
        let places = self.places(communities);
        if self.in_order { places.end - places.start } else { self.n() }
    }

    /// The vertex at each place, or `None` if each vertex equals its place.
    pub(super) fn members(&self) -> Result<Option<Vec<u32>>> {
        let Some(table) = self.table.as_ref().filter(|_| !self.in_order) else {
            return Ok(None);
        };
        let mut next = memory::collect(self.starts.iter().copied(), WHAT)?;
        let mut members = memory::with_capacity(table.len(), WHAT)?;
        members.resize(table.len(), 0);
        for (vertex, &label) in table.iter().enumerate() {
            interrupt::check_at(vertex)?;
            members[index(next[label as usize])] = low_u32(vertex as u64);
            next[label as usize] += 1;
        }
        Ok(Some(members))
    }

    pub(super) fn groups(&self) -> Groups<'_> {
        match self.table.as_ref().filter(|_| !self.in_order) {
            Some(table) => Groups::Labels(table),
            None => Groups::Ranges(self.starts.as_slice().into()),
        }
    }

    pub(super) fn table_bytes(&self) -> Option<&[u8]> {
        self.table.as_deref().map(bytemuck::cast_slice)
    }

    pub(super) fn labels(&self) -> Result<Vec<u32>> {
        match &self.table {
            Some(table) => memory::collect(table.iter().copied(), "the labels"),
            None => labels::of_ranges(&self.starts),
        }
    }
}
