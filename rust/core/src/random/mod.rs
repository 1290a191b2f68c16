//! Random bits, and uniform variates that reveal theirs on demand.

mod batch;
mod stream;
mod uniform;

pub(crate) use batch::{find, marks, ones, room};
pub(crate) use stream::{Address, BATCH, Draw, Purpose, Stream};
pub(crate) use uniform::Uniform;
