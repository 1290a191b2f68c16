//! What the process around the sampler decides: memory, threads, floats and the wish to stop.

pub(crate) mod floats;
pub(crate) mod interrupt;
mod limits;
pub(crate) mod memory;
pub(crate) mod pages;
pub(crate) mod threads;
