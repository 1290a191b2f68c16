use dashu_ratio::RBig;

use super::*;
use crate::cast::index;
use crate::number::pow2;
use crate::number::rational::ratio;
use crate::testing::{self, U, assert_within, double, stream};

/// Checks one batch against the oracle, at the bound that is derived and not the tolerance.
fn audit(variant: Variant, scale: &RBig, factors: &[[f64; 3]]) {
    let pairs: Vec<Pair> = (0..factors.len() as u64).map(|i| [i, 0]).collect();
    let truths = factors.iter().map(|three| {
        let q = three.iter().fold(scale.clone(), |q, &x| q * ratio(x));
        match variant {
            Variant::Capped => q.min(RBig::ONE),
            Variant::Maxent => &q / (RBig::ONE + &q),
            Variant::Poisson if q > RBig::from(200u8) => RBig::ONE,
            Variant::Poisson if q < testing::two_to(-100) => q,
            Variant::Poisson => RBig::ONE - testing::exp(&-q, 200),
        }
    });
    let truths: Vec<_> = truths.collect();
    for kernel in Kernel::supported() {
        let mut estimates = vec![Estimate::default(); pairs.len()];
        let (scale, factors) = (Scaled::of_ratio(scale), |[i, _]: Pair| factors[index(i)]);
        estimate_products(kernel, variant, scale, factors, &pairs, &mut estimates);
        for (Estimate { value, error }, truth) in estimates.into_iter().zip(&truths) {
            let derived = value * U * if variant == Variant::Capped { 6.2 } else { 70.2 };
            assert_within(Estimate { value, error: derived + pow2(-1000) }, truth);
            assert_eq!(error, value * TOLERANCE);
        }
    }
}

const VARIANTS: [Variant; 3] = [Variant::Capped, Variant::Maxent, Variant::Poisson];

#[test]
fn ordinary_products_keep_their_bound() {
    let mut stream = stream(1);
    for variant in VARIANTS {
        let factors: Vec<_> =
            (0..100).map(|_| [(); 3].map(|()| double(&mut stream, -6, 3))).collect();
        audit(variant, &testing::exact("1/3"), &factors);
    }
}

/// Each partial product is ordinary, at an edge of the doubles or far beyond, while q is moderate
/// wherever the last factor can make it so. The odd one stands among ordinary ones, and alone.
#[test]
fn products_that_leave_the_doubles_keep_their_bound() {
    let exponents = [-2100, -1070, -1050, -1024, -1023, -1022, 0, 1021, 1022, 1023, 1024, 2040];
    let (mut stream, mut variants) = (stream(2), VARIANTS.into_iter().cycle());
    for (first, second) in exponents.into_iter().flat_map(|a| exponents.map(|b| (a, b))) {
        let scale = testing::exact("4/3") * testing::two_to(second - first);
        let [half, last] = [first / 2, (-second - 4).clamp(-1074, 1023)];
        let odd =
            [half, first - half, last].map(|exponent| double(&mut stream, exponent, exponent));
        audit(variants.next().unwrap(), &scale, &[[1.0; 3], odd, [0.75; 3]]);
        audit(Variant::Capped, &scale, &[odd]);
    }
    for variant in VARIANTS {
        for odd in [[0.0, 1.0, 1.0], [1e300, 1e300, 0.0], [1e300, 1.0, 1e300], [1e-300, 1.0, 1e-20]]
        {
            [RBig::ZERO, RBig::ONE].iter().for_each(|scale| audit(variant, scale, &[odd]));
        }
    }
}
