//! Where edges end up: arrays of a chosen integer type, CSR, degrees and text.

pub(crate) mod buffer;
pub(crate) mod csr;
pub(crate) mod degrees;
pub(crate) mod digits;
pub(crate) mod sort;
mod store;
pub(crate) mod text;
pub(crate) mod weight;

pub use weight::EdgeWeight;

use crate::cast::low_u32;
use crate::error::{Error, Result};

/// Some edges, and the weight of each.
pub type Edges<V, W> = (Vec<[V; 2]>, Vec<W>);

/// An integer type for vertices: `u32`, `i32`, `u64` or `i64`.
pub trait Vertex: sealed::Vertex {}

pub(crate) mod sealed {
    use super::{Error, Result};

    pub trait Vertex: bytemuck::Pod + Default + Send + Sync + itoa::Integer {
        const NAME: &str;
        const MAX: u64;

        /// A vertex that is at most `MAX`.
        fn of(vertex: u64) -> Self;

        /// The vertex; 2^63 or more if it is negative.
        fn get(self) -> u64;

        /// Fails unless this type holds each of `n` vertices.
        fn check_holds(n: u64) -> Result<()> {
            if n.saturating_sub(1) <= Self::MAX {
                return Ok(());
            }
            let requirement = format!("hold vertices up to n - 1 = {}", n - 1);
            Err(Error::invalid("dtype", requirement, Self::NAME))
        }
    }
}

macro_rules! vertex {
    ($type:ty, $name:literal, $convert:expr, $get:expr) => {
        impl Vertex for $type {}

        impl sealed::Vertex for $type {
            const NAME: &str = $name;
            const MAX: u64 = <$type>::MAX as u64;

            #[inline(always)]
            fn of(vertex: u64) -> Self {
                $convert(vertex)
            }

            #[inline(always)]
            fn get(self) -> u64 {
                $get(self)
            }
        }
    };
}

vertex!(u32, "uint32", low_u32, u64::from);
vertex!(i32, "int32", |vertex| low_u32(vertex).cast_signed(), |x| i64::from(x).cast_unsigned());
vertex!(u64, "uint64", u64::from, u64::from);
vertex!(i64, "int64", u64::cast_signed, i64::cast_unsigned);
