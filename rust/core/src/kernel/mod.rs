//! Kernels: the same loops, compiled once per instruction set and chosen at run time.
//!
//! A kernel changes how fast a decision is made and never what is decided.

#![allow(unsafe_code, reason = "calling code compiled for instructions that were detected")]

#[cfg(target_arch = "x86_64")]
mod avx512;
pub(crate) mod chacha;
mod gaps;

pub(crate) use gaps::OPEN;

use std::fmt;

use crate::error::{Error, Result};
use crate::number::log::Fused;

const VARIABLE: &str = "EXACTGRAPH_KERNEL";

/// An implementation of the inner loops that this CPU can run. All give the same edges.
///
/// | Name | What it is |
/// |---|---|
/// | `avx512`, `avx2` | The loops compiled for those x86-64 extensions |
/// | `portable` | The loops compiled for the target's baseline, such as SSE2 or NEON |
/// | `reference` | No floating-point filter: exact arithmetic settles every random decision |
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernel(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    Portable,
    Reference,
}

impl Kernel {
    pub(crate) const PORTABLE: Self = Self(Kind::Portable);
    #[cfg(feature = "rand")]
    pub(crate) const REFERENCE: Self = Self(Kind::Reference);

    /// The kernels that this CPU can run, fastest first.
    pub fn supported() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let vector =
            [x86::has_avx512().then_some(Kind::Avx512), x86::has_avx2().then_some(Kind::Avx2)];
        #[cfg(not(target_arch = "x86_64"))]
        let vector: [Option<Kind>; 0] = [];
        vector.into_iter().flatten().chain([Kind::Portable, Kind::Reference]).map(Self)
    }

    pub(crate) fn fastest() -> Self {
        Self::supported().next().unwrap_or(Self::PORTABLE)
    }

    /// The kernel that the environment variable `EXACTGRAPH_KERNEL` names, or else the fastest.
    pub fn detect() -> Result<Self> {
        let name = std::env::var_os(VARIABLE).unwrap_or_default();
        Self::supported().find(|kernel| name.is_empty() || name == kernel.name()).ok_or_else(|| {
            let names = Self::supported().map(Self::name).collect::<Vec<_>>().join(", ");
            Error::invalid(VARIABLE, format!("be one of {names} on this CPU"), format!("{name:?}"))
        })
    }

    /// The name that `EXACTGRAPH_KERNEL` takes.
    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => "avx512",
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => "avx2",
            Kind::Portable => "portable",
            Kind::Reference => "reference",
        }
    }

    /// Whether floating-point filters may settle decisions.
    #[inline]
    pub(crate) fn filters(self) -> bool {
        self.0 != Kind::Reference
    }

    /// Runs `body`, which must be `#[inline(always)]` to be compiled for this kernel.
    #[inline(always)]
    pub(crate) fn run<T>(self, body: impl FnOnce(Fused) -> T) -> T {
        match self.0 {
            // SAFETY: only `supported` makes this kernel, and only if the CPU has its features.
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => unsafe { x86::avx512(body) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => unsafe { x86::avx2(body) },
            Kind::Portable | Kind::Reference => portable(body),
        }
    }
}

impl fmt::Display for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// Prefetches up to `count` of `entries` into the cache, from index `first` on.
#[inline(always)]
pub(crate) fn prefetch<T>(entries: &[T], first: usize, count: usize) {
    #[cfg(target_arch = "x86_64")]
    for line in 0..(count * size_of::<T>()).div_ceil(64).min(8) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        let address = entries.as_ptr().wrapping_add(first).cast::<i8>();
        // SAFETY: every x86-64 CPU has this instruction, and it is harmless at any address.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(address.wrapping_add(64 * line)) };
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (entries, first, count);
}

#[inline(never)]
fn portable<T>(body: impl FnOnce(Fused) -> T) -> T {
    body(Fused(cfg!(any(target_arch = "aarch64", target_feature = "fma"))))
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::is_x86_feature_detected as has;

    use super::Fused;

    pub(super) fn has_avx2() -> bool {
        has!("avx2")
            && has!("fma")
            && has!("bmi1")
            && has!("bmi2")
            && has!("lzcnt")
            && has!("popcnt")
    }

    pub(super) fn has_avx512() -> bool {
        has_avx2() && has!("avx512f") && has!("avx512dq") && has!("avx512vl") && has!("avx512bw")
    }

    #[target_feature(enable = "avx2,fma,bmi1,bmi2,lzcnt,popcnt")]
    pub(super) fn avx2<T>(body: impl FnOnce(Fused) -> T) -> T {
        body(Fused(true))
    }

    #[target_feature(enable = "avx2,fma,bmi1,bmi2,lzcnt,popcnt,avx512f,avx512dq,avx512vl,avx512bw")]
    pub(super) fn avx512<T>(body: impl FnOnce(Fused) -> T) -> T {
        body(Fused(true))
    }
}
