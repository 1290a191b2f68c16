use std::hint::black_box;

use super::register::{self, Bits};
use super::*;

/// Subnormal numbers flushed to zero; rounding upward, downward and toward zero.
#[cfg(target_arch = "x86_64")]
pub(crate) const FOREIGN: [Bits; 4] = [0x9fc0, 0x5f80, 0x3f80, 0x7f80];
#[cfg(target_arch = "aarch64")]
pub(crate) const FOREIGN: [Bits; 4] = [1 << 24, 1 << 22, 2 << 22, 3 << 22];

/// Runs `work` in `mode`, which it must leave as it found it.
pub(crate) fn in_mode<T>(mode: Bits, work: &dyn Fn() -> T) -> T {
    register::write(mode);
    let result = black_box(work)();
    let after = register::read();
    register::write(register::DEFAULT);
    assert_eq!(after >> 6, mode >> 6);
    result
}

/// Leaves the thread in `mode`.
pub(crate) fn switch_to(mode: Bits) {
    register::write(mode);
}

#[inline(never)]
fn probe() -> [u64; 3] {
    let (one, tiny, least) = black_box((1.0f64, 1e-30, 5e-324f64));
    black_box([one + tiny, one - tiny, least * 3.0].map(f64::to_bits))
}

#[test]
fn work_runs_in_the_default_mode_whatever_the_thread_and_its_callbacks_set() {
    let usual = probe();
    for mode in FOREIGN {
        assert_ne!(in_mode(mode, &probe), usual);
        let work = || {
            let before = probe();
            call_back(|| switch_to(mode))?;
            Ok([before, probe()])
        };
        assert_eq!(in_mode(mode, &|| with_default_floats(work)), Ok([usual; 2]));
    }
}
