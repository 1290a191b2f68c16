//! The labels of models whose communities or sides are ranges of vertices.

use crate::cast::floor_usize;
use crate::error::Result;
use crate::system::{interrupt, memory};

/// Label i for each vertex from `starts[i]` up to `starts[i + 1]`. The first start is 0.
pub(super) fn of_ranges(starts: &[u64]) -> Result<Vec<u32>> {
    let n = starts[starts.len() - 1];
    let mut labels = memory::with_capacity(floor_usize(n as f64), "the labels")?;
    for (label, range) in (0..).zip(starts.windows(2)) {
        for _ in range[0]..range[1] {
            interrupt::check_at(labels.len())?;
            labels.push(label);
        }
    }
    Ok(labels)
}
