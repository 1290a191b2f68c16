//! What the process around the sampler decides: memory, disk, threads, floats and the wish to stop.

pub(crate) mod disk;
pub(crate) mod floats;
pub(crate) mod interrupt;
pub(crate) mod limits;
pub(crate) mod memory;
pub(crate) mod pages;
pub(crate) mod pipeline;
pub(crate) mod threads;
