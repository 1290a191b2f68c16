//! What the process around the sampler allows: memory, and the wish to stop.

pub(crate) mod interrupt;
mod limits;
pub(crate) mod memory;
pub(crate) mod pages;
