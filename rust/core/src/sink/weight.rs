//! The types of edge weights.

use bytemuck::Pod;

use super::digits::Page;
use super::store::Store;
use crate::cast::low_u32;
use crate::distribution::edge_weight::EdgeWeightLaw;
use crate::error::{Error, Result};

/// A type for edge weights: `i32`, `i64`, `f32` or `f64`, or `()` to leave them out.
pub trait EdgeWeight: sealed::EdgeWeight {}

/// The bits of an edge weight: `u32` or `u64`, or `()` for none.
pub trait Bits: Pod + Default + Send + Sync {
    const COUNT: u32;

    /// The lowest of `bits`.
    fn of(bits: u64) -> Self;

    fn get(self) -> u64;
}

macro_rules! bits {
    ($type:ty, $count:literal, $of:expr, $get:expr) => {
        impl Bits for $type {
            const COUNT: u32 = $count;

            #[inline(always)]
            fn of(bits: u64) -> Self {
                $of(bits)
            }

            #[inline(always)]
            fn get(self) -> u64 {
                $get(self)
            }
        }
    };
}

bits!((), 0, |_| (), |()| 0);
bits!(u32, 32, low_u32, u64::from);
bits!(u64, 64, u64::from, u64::from);

pub(crate) mod sealed {
    use super::*;

    pub trait EdgeWeight: Copy + Default + Send + Sync {
        /// The integer type that carries a weight's bits through code that only moves them.
        type Bits: Bits;

        /// The law to draw from, given the model's, if this type can hold its weights.
        fn law(given: Option<EdgeWeightLaw>) -> Result<Option<EdgeWeightLaw>>;

        /// The first `count` weights of a store of this type's width.
        fn of_store(store: Store, count: usize) -> Vec<Self>;

        fn of_bits(bits: Vec<Self::Bits>) -> Vec<Self>;

        fn as_bits(weights: &[Self]) -> &[Self::Bits];

        /// Writes the `separator` and the weight, if there is one.
        fn write(self, separator: u8, page: &mut Page);
    }
}

impl EdgeWeight for () {}

impl sealed::EdgeWeight for () {
    type Bits = ();

    fn law(_: Option<EdgeWeightLaw>) -> Result<Option<EdgeWeightLaw>> {
        Ok(None)
    }

    fn of_store(_: Store, count: usize) -> Vec<()> {
        vec![(); count]
    }

    fn of_bits(bits: Vec<()>) -> Vec<()> {
        bits
    }

    fn as_bits(weights: &[()]) -> &[()] {
        weights
    }

    #[inline(always)]
    fn write(self, _: u8, _: &mut Page) {}
}

macro_rules! edge_weight {
    ($type:ty, $bits:ty, $holds:expr, $width:ident, $write:expr) => {
        impl EdgeWeight for $type {}

        impl sealed::EdgeWeight for $type {
            type Bits = $bits;

            fn law(given: Option<EdgeWeightLaw>) -> Result<Option<EdgeWeightLaw>> {
                check(given, $holds).map(Some)
            }

            fn of_store(store: Store, count: usize) -> Vec<Self> {
                let Store::$width(mut bits) = store else { unreachable!("a store of its width") };
                bits.truncate(count);
                Self::of_bits(bits)
            }

            fn of_bits(bits: Vec<$bits>) -> Vec<Self> {
                bytemuck::cast_vec(bits)
            }

            fn as_bits(weights: &[Self]) -> &[$bits] {
                bytemuck::cast_slice(weights)
            }

            #[inline(always)]
            fn write(self, separator: u8, page: &mut Page) {
                page.byte(separator);
                $write(page, self);
            }
        }
    };
}

edge_weight!(i32, u32, &["int32"], Narrow, Page::integer);
edge_weight!(i64, u64, &["int64", "int32"], Wide, Page::integer);
edge_weight!(f32, u32, &["float32"], Narrow, Page::float);
edge_weight!(f64, u64, &["float64"], Wide, Page::float);

/// Returns the law if its type is among `holds`: the types that the requested type can hold, with
/// the requested type first.
fn check(law: Option<EdgeWeightLaw>, holds: &[&str]) -> Result<EdgeWeightLaw> {
    match law {
        None => Err(Error::invalid("the model", "have edge weights", "one without")),
        Some(law) if holds.contains(&law.dtype()) => Ok(law),
        Some(law) => Err(Error::invalid("dtype", format!("be {}", law.dtype()), holds[0])),
    }
}
