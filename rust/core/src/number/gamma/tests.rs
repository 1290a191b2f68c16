use dashu_int::ops::BitTest;

use super::*;
use crate::testing::{self, assert_within, two_to};

/// Γ(z + y)/Γ(z).
fn rising(z: &UBig, y: usize) -> RBig {
    (0..y).map(|i| z + i).product::<UBig>().into()
}

fn starts() -> impl Iterator<Item = UBig> {
    let small = [1u64, 2, 7, 15, 16, 17, 100, 480, 1 << 53, u64::MAX].map(UBig::from);
    small.into_iter().chain([UBig::ONE << 1100])
}

#[test]
fn the_tangent_numbers_start_right() {
    assert!(tangent_numbers().take(5).eq([1u16, 2, 16, 272, 7936].map(UBig::from)));
}

#[test]
fn differences_of_ln_gamma_enclose_the_product() {
    for z in starts() {
        for (y, precision) in [(1, 96), (150, 96), (30, 300)] {
            let (precision, lost_bits) = (precision + z.bit_len(), z.bit_len() + 30);
            let truth = testing::ln(&rising(&z, y), precision + 64);
            (ln_gamma(&(&z + y), precision) - ln_gamma(&z, precision))
                .assert_encloses(&truth, precision, lost_bits);
        }
    }
}

#[test]
fn the_excess_keeps_its_bound_against_the_product() {
    for z in starts() {
        for y in [0, 1, 6, 41, 42, 198, 200] {
            let (w, product) = (&z + y, rising(&z, y));
            let excess = |base: &UBig| testing::ln(&(&product / base.pow(y)), 128);
            assert_within(ln_gamma_excess(&z, &w), &excess(&z));
            assert_within(ln_gamma_excess(&w, &z), &-excess(&w));
        }
    }
}

/// Steps this long have no product to compare with, so the enclosure tested above stands in.
#[test]
fn the_excess_keeps_its_bound_over_long_steps() {
    for bits in [30, 53, 64, 126, 1100] {
        let (z, precision) = (UBig::ones(bits), bits + 128);
        let steps = [UBig::from(3u8) << (bits / 2), &z * 41u8 / 100u8, &z * 42u8 / 100u8];
        for y in steps.into_iter().take(if bits < 1000 { 3 } else { 1 }) {
            let further = &z + y;
            for (z, w) in [(&z, &further), (&further, &z)] {
                let y = w.as_ibig() - z.as_ibig();
                let linear = Interval::ln(&z.clone().into(), precision).times(&y);
                let truth = ln_gamma(w, precision) - ln_gamma(z, precision) - linear;
                let estimate = ln_gamma_excess(z, w);
                assert_within(estimate, &(RBig::from(truth.low) * two_to(-(precision as i64))));
                assert!(estimate.error < 1e-10 * (1.0 + estimate.value));
            }
        }
    }
}
