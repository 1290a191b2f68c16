//! The floating-point mode that every error bound assumes: rounding to nearest, subnormal numbers
//! kept, and no traps.
//!
//! The mode belongs to the thread, and any code in the process may have changed it. Merely loading
//! a library that was built with `-ffast-math` does.

use crate::error::Result;

/// Runs `work` in the default floating-point mode, and then restores the thread's previous mode.
///
/// The crate's constructors and samplers do this themselves. It is public for the arithmetic that
/// prepares their parameters. Beyond x86-64 and AArch64 the mode is not set, and any other than
/// the default is an error.
pub fn with_default_floats<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    /// The compiler would otherwise be free to move arithmetic across the change of mode.
    #[inline(never)]
    fn apart<T>(work: impl FnOnce() -> T) -> T {
        std::hint::black_box(std::hint::black_box(work)())
    }
    let _own = mode::Own::replace()?;
    apart(work)
}

/// Runs the caller's code from within [`with_default_floats`], and undoes any change of mode.
#[inline]
pub(crate) fn call_back<T>(callback: impl FnOnce() -> T) -> Result<T> {
    let answer = callback();
    mode::Own::replace().map(std::mem::forget)?;
    Ok(answer)
}

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod mode {
    use super::{Result, register};

    /// The thread's previous mode, which is restored when this is dropped.
    pub(super) struct Own(Option<register::Bits>);

    impl Own {
        #[inline]
        pub(super) fn replace() -> Result<Self> {
            let own = Some(register::read()).filter(|&bits| !register::is_default(bits));
            if own.is_some() {
                register::write(register::DEFAULT);
            }
            Ok(Self(own))
        }
    }

    impl Drop for Own {
        #[inline]
        fn drop(&mut self) {
            if let Some(bits) = self.0 {
                register::write(bits);
            }
        }
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod mode {
    use std::hint::black_box;

    use crate::error::{Error, Result};

    pub(super) struct Own;

    impl Own {
        pub(super) fn replace() -> Result<Self> {
            let (one, tiny) = black_box((1.0, f64::EPSILON / 8.0));
            let subnormal = black_box(black_box(f64::MIN_POSITIVE) / 2.0) * 2.0;
            if one + tiny == one - tiny && subnormal == f64::MIN_POSITIVE {
                return Ok(Self);
            }
            let requirement = "round to nearest and keep subnormal numbers";
            Err(Error::invalid("the thread's floating-point mode", requirement, "another"))
        }
    }
}

/// The MXCSR register. Its low six bits are exception flags, not part of the mode.
#[cfg(target_arch = "x86_64")]
#[expect(unsafe_code, reason = "no safe call reaches the floating-point control register")]
mod register {
    use std::arch::asm;

    pub(super) type Bits = u32;

    pub(super) const DEFAULT: Bits = 0x1f80;

    pub(super) fn is_default(bits: Bits) -> bool {
        bits & !0x3f == DEFAULT
    }

    #[inline]
    pub(super) fn read() -> Bits {
        let mut bits = 0;
        // SAFETY: it writes four bytes, to `bits`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut bits, options(nostack, preserves_flags)) };
        bits
    }

    #[inline]
    pub(super) fn write(bits: Bits) {
        // SAFETY: the mode is the one that Rust assumes, or the one that the thread came with.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const bits, options(nostack)) };
    }
}

/// FPCR.
#[cfg(target_arch = "aarch64")]
#[expect(unsafe_code, reason = "no safe call reaches the floating-point control register")]
mod register {
    use std::arch::asm;

    pub(super) type Bits = u64;

    pub(super) const DEFAULT: Bits = 0;

    pub(super) fn is_default(bits: Bits) -> bool {
        bits == DEFAULT
    }

    #[inline]
    pub(super) fn read() -> Bits {
        let bits;
        // SAFETY: reading this register is allowed in user mode, and changes nothing.
        unsafe { asm!("mrs {}, fpcr", out(reg) bits, options(nostack, preserves_flags)) };
        bits
    }

    #[inline]
    pub(super) fn write(bits: Bits) {
        // SAFETY: the mode is the one that Rust assumes, or the one that the thread came with.
        unsafe { asm!("msr fpcr, {}", in(reg) bits, options(nostack)) };
    }
}

#[cfg(all(test, any(target_arch = "x86_64", target_arch = "aarch64")))]
pub(crate) mod tests;
