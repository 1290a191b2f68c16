use dashu_ratio::RBig;

use super::*;
use crate::number::rational::ratio;
use crate::testing::{self, U, assert_relative, assert_within, double, scaled, stream, two_to};

/// Random doubles, and those around 1 and around √2, where the series is at its worst.
fn inputs() -> Vec<f64> {
    let mut stream = stream(1);
    let edges = [1.0, FRAC_1_SQRT_2, 2.0 * FRAC_1_SQRT_2, 0.5 * FRAC_1_SQRT_2, 2.0];
    let mut inputs: Vec<_> =
        edges.into_iter().flat_map(|x: f64| [x.next_down(), x, x.next_up()]).collect();
    inputs.extend([f64::MIN_POSITIVE, f64::MAX]);
    inputs.extend((0..200).map(|i| {
        if i % 4 == 0 { double(&mut stream, -1022, 1023) } else { double(&mut stream, -2, 1) }
    }));
    inputs
}

#[test]
fn ln_keeps_its_bound_fused_or_not() {
    for x in inputs() {
        let truth = testing::ln(&ratio(x), 160);
        for value in [ln(x), ln_and_exponent(x, Fused(true)).0] {
            assert_relative(&ratio(value), &truth, 18.0);
        }
    }
}

#[test]
fn ln_scaled_keeps_its_bound() {
    for shift in [-70_000, -1001, -1, 0, 999, 1000, 5000] {
        let x = Scaled::new(1.7).shifted(shift);
        assert_relative(&ratio(ln_scaled(x)), &testing::ln(&scaled(x), 160), 22.0);
    }
}

#[test]
fn ln_quotient_keeps_its_bound_however_near_one() {
    for base in [UBig::from(1000u16), UBig::ONE << 53, UBig::from(3u8).pow(700)] {
        for step in
            [UBig::ONE, &base / 100u8, &base * 41u8 / 100u8, &base * 42u8 / 100u8, &base << 1100]
        {
            let more = &base + step;
            let truth = testing::ln(&RBig::from_parts(more.clone().into(), base.clone()), 1300);
            assert_relative(&scaled(ln_quotient(&more, &base)), &truth, 32.0);
            assert_eq!(ln_quotient(&base, &more), ln_quotient(&more, &base));
        }
    }
}

#[test]
fn ln_uniform_covers_every_continuation_of_its_word() {
    let mut stream = stream(2);
    let random = (0..52).map(|shift| stream.word() >> shift | 1 << 12);
    for word in random.chain([u64::MAX, 1 << 63, (1 << 13) - 1, 0xb504_f333_f9de_6fff]) {
        let mut estimate = ln_uniform(word, Fused(false));
        estimate.error += estimate.value * 32.0 * U;
        for end in [u128::from(word), u128::from(word) + 1] {
            assert_within(estimate, &testing::ln(&(RBig::from(end) * two_to(-64)), 160));
        }
    }
    assert!(ln_uniform(4095, Fused(false)).error > 1e200);
}
