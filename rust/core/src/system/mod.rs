//! The operating system and the process: memory, disk, threads, floating-point mode and
//! interruption.

pub(crate) mod disk;
pub(crate) mod floats;
pub(crate) mod interrupt;
pub(crate) mod limits;
pub(crate) mod memory;
pub(crate) mod pages;
pub(crate) mod pipeline;
pub(crate) mod relay;
pub(crate) mod threads;
