//! Where edges end up: arrays of a chosen integer type, and text.

pub(crate) mod buffer;
pub(crate) mod text;

use crate::cast::low_u32;

/// An integer type for vertices: `u32`, `i32`, `u64` or `i64`.
pub trait Vertex: sealed::Vertex {}

pub(crate) mod sealed {
    pub trait Vertex: bytemuck::Pod + Default + Send + Sync + itoa::Integer {
        const NAME: &str;
        const MAX: u64;

        /// A vertex that is at most `MAX`.
        fn of(vertex: u64) -> Self;
    }
}

macro_rules! vertex {
    ($type:ty, $name:literal, $convert:expr) => {
        impl Vertex for $type {}

        impl sealed::Vertex for $type {
            const NAME: &str = $name;
            const MAX: u64 = <$type>::MAX as u64;

            #[inline(always)]
            fn of(vertex: u64) -> Self {
                $convert(vertex)
            }
        }
    };
}

vertex!(u32, "uint32", low_u32);
vertex!(i32, "int32", |vertex| low_u32(vertex).cast_signed());
vertex!(u64, "uint64", u64::from);
vertex!(i64, "int64", u64::cast_signed);
