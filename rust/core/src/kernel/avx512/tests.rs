use dashu_ratio::RBig;

use super::*;
use crate::number::Estimate;
use crate::testing::{self, U, assert_within, stream, two_to};

#[test]
#[ignore = "needs AVX-512; tests/run runs it on a CPU that has that"]
fn ln_keeps_its_bound_at_the_ends_of_every_part() {
    assert!(crate::kernel::x86::has_avx512(), "this CPU lacks AVX-512");
    let mut stream = stream(1);
    for (part, shift) in (16..32u64).flat_map(|part| [0, 1, 10, 19].map(|shift| (part, shift))) {
        let (first, last) = (part << 59, part << 59 | u64::MAX >> 5);
        let mut words = [(); 8].map(|()| (first | stream.word() >> 5) >> shift);
        words[..3].copy_from_slice(&[first >> shift, last >> shift, (last - 4096) >> shift]);
        // SAFETY: the CPU has AVX-512, as checked above.
        let values: [f64; 8] = cast(unsafe { ln(cast(words)) });
        for (word, value) in words.into_iter().zip(values) {
            let truth = testing::ln(&(RBig::from(word) * two_to(-64)), 128);
            assert_within(Estimate { value, error: 200.0 * U }, &truth);
        }
    }
}
