use dashu_int::UBig;

use super::*;
use crate::kernel::OPEN;
use crate::number::probability::CheckedProbability;
use crate::number::rational::{Rational, ratio};
use crate::testing::{self, CLOSENESS, around, assert_relative, double, exact, stream, two_to};

/// The ends of every branch: an ulp from 0 and from 1, the series' limit, the split, the floors.
fn probabilities() -> Vec<CheckedProbability> {
    let doubles = [
        5e-324,
        1e-200,
        1e-46,
        1e-30,
        LEAST_WHOLE.next_down(),
        LEAST_WHOLE,
        2e-5,
        0.25,
        0.25f64.next_up(),
        0.5,
        0.9,
        1f64.next_down(),
    ];
    let fractions =
        [exact("1e-400"), exact("1/3"), RBig::ONE - exact("1e-30"), RBig::ONE - exact("1e-400")];
    let all = doubles.into_iter().map(ratio).chain(fractions);
    all.map(|p| CheckedProbability::new("p", &Rational(p)).unwrap()).collect()
}

/// λ, to 400 significant bits.
fn rate(p: Probability) -> RBig {
    let zeros = usize::try_from(-Scaled::of_ratio(&p.exact()).exponent()).unwrap();
    -testing::ln(&(RBig::ONE - p.exact()), 400 + zeros)
}

/// min(H, `limit`) by refinement. No kernel's filter may say otherwise.
fn gap(law: &Geometric, script: &[u64], limit: u64) -> u64 {
    let mut stream = Stream::scripted(testing::fastest(), &[script]);
    let draw = stream.draw();
    let resolved = law.resolve(&stream, draw, limit);
    for kernel in Kernel::supported() {
        // Enough copies to pass through the vector loop and its remainder.
        let mut gaps = [0; 37];
        law.filter(kernel, &[script[0]; 37], &mut gaps);
        assert!(gaps.iter().all(|&gap| gap == OPEN || gap.min(limit) == resolved), "{kernel}");
    }
    resolved
}

#[test]
fn the_mean_keeps_its_bound() {
    let mut stream = stream(1);
    let random = (0..60)
        .map(|i| CheckedProbability::new("p", &double(&mut stream, -1 - i * i / 20, -1)).unwrap());
    for p in probabilities().into_iter().chain(random) {
        let (p, law) = (p.get(), Geometric::new(p.get()));
        let truth = RBig::ONE / (rate(p) * two_to(law.shift.into()));
        match (p.p < pow2(-400), p.q < pow2(-1000)) {
            (true, _) => assert!(pow2(200) < law.mean && ratio(law.mean) < truth),
            (_, true) => assert!(law.mean < 0.01 && ratio(law.mean) > truth),
            _ => assert_relative(&ratio(law.mean), &truth, 31.0),
        }
        assert!(law.shift == 0 || p.exact() * two_to(law.shift.into()) < two_to(-24));
    }
}

#[test]
fn uniforms_beside_a_threshold_get_the_oracles_gap_on_every_kernel() {
    for p in probabilities() {
        let law = Geometric::new(p.get());
        let step = rate(p.get()) * two_to(law.shift.into());
        let typical = u64::try_from((RBig::ONE / &step).floor()).unwrap_or(0).min(1 << 46);
        for g in [1, typical / 3 + 2, 9 * typical + 3] {
            let threshold = testing::exp(
                &-(&step * UBig::from(g)),
                1800 * usize::from(step < two_to(-200)) + 400,
            );
            // Come closer than the neighbouring thresholds are.
            let spacing = -Scaled::of_ratio(&(&threshold * step.clone().min(RBig::ONE))).exponent();
            let least = usize::try_from(spacing).unwrap() + 3;
            let mut closeness: Vec<_> = CLOSENESS.map(|bits| bits.max(least)).into();
            closeness.dedup();
            for (script, below) in closeness
                .into_iter()
                .filter(|&bits| bits < 1400)
                .flat_map(|bits| around(&threshold, bits))
            {
                let truth = if below { g } else { g - 1 };
                assert_eq!(
                    [1 << 50, g].map(|limit| gap(&law, &script, limit)),
                    [truth; 2],
                    "{p:?}"
                );
            }
        }
    }
}

#[test]
fn a_uniform_that_starts_with_zeros_is_read_on() {
    let law = Geometric::new(Probability::double(0.5));
    assert_eq!([1000, 100].map(|limit| gap(&law, &[0, 0, 3], limit)), [190, 100]);
}

/// The series is at its worst where the mantissa is nearest to √2, and the unrevealed bits count
/// most in small words. Around those, a filter's answer must hold for every U with that word.
#[test]
fn the_filters_hold_where_their_errors_are_largest() {
    let root = floor_u64(std::f64::consts::FRAC_1_SQRT_2 * pow2(64));
    let law = Geometric::new(Probability::double(LEAST_WHOLE));
    let step = rate(law.p);
    for near in [root - (1 << 44), root + (1 << 44), root >> 9, root >> 18, 1 << 48] {
        let g =
            u64::try_from((-testing::ln(&(RBig::from(near) * two_to(-64)), 128) / &step).floor())
                .unwrap();
        let threshold = testing::exp(&-(&step * UBig::from(g)), 200);
        for (script, below) in (39.max(30 + near.leading_zeros() as usize)..60)
            .flat_map(|bits| around(&threshold, bits))
        {
            assert_eq!(gap(&law, &script, 1 << 50), if below { g } else { g - 1 });
        }
    }
}

/// The largest word that is said to pick nothing, with the largest rest, has a gap past the end,
/// even less any L. And it is close to the last such word, if few picks are expected.
#[test]
fn a_draw_that_picks_none_jumps_all_the_cells() {
    for p in probabilities() {
        let (p, law) = (p.get(), Geometric::new(p.get()));
        for mean in [1e-9, 1e-3, 0.6, 1.0] {
            let cells = crate::cast::floor_u128(mean / p.p).clamp(1, 1 << 126);
            let word = (0..64).rev().map(|bit| 1 << bit).fold(0, |word, bit| {
                if picks_none(word | bit, cells, p.p) { word | bit } else { word }
            });
            let (limit, least) = (low_u64(cells.div_ceil(law.unit())), 1.0 - cells as f64 * p.p);
            assert!(word == 0 || gap(&law, &[word, u64::MAX], limit) == limit, "{p:?}");
            assert!(word as f64 * pow2(-64) >= least - pow2(-22));
        }
    }
}

#[test]
fn the_filter_settles_nearly_every_gap() {
    let (mut stream, mut gaps) = (stream(3), [0; 512]);
    for p in [1e-20, LEAST_WHOLE, 0.3] {
        Geometric::new(Probability::double(p)).filter(
            testing::fastest(),
            stream.peek(512),
            &mut gaps,
        );
        assert!(gaps.iter().filter(|&&gap| gap == OPEN).count() < 5);
    }
}

#[test]
fn the_reference_kernel_settles_no_gap_and_none_settles_one_within_its_own_rounding() {
    for kernel in Kernel::supported() {
        let filtered = |mean| {
            let mut gaps = [0; 9];
            kernel.gaps(&[1 << 63; 9], mean, &mut gaps);
            gaps
        };
        assert_eq!(filtered(10.0), [if kernel.name() == "reference" { OPEN } else { 6 }; 9]);
        assert_eq!(filtered(pow2(-51)), [OPEN; 9]);
    }
}

#[test]
fn a_low_part_is_kept_exactly_below_its_threshold() {
    for (p, ignored) in [(1e-10, 0), (1e-10, (1 << 104) - 1), (1e-40, 0)] {
        let law = Geometric::new(Probability::double(p));
        let (low, other) = ((1u128 << law.shift) - 5, 77);
        let threshold = testing::exp(&-(rate(law.p) * UBig::from(low)), 400);
        // U is 24 bits of the second word and then that word's further bits. Bits between the
        // shift and those 24 must be ignored.
        let leading = (&threshold * two_to(24)).floor();
        let bits = u128::try_from(&leading).unwrap() << 104 | ignored & !law.low_mask | low;
        let rest = threshold * two_to(24) - leading;
        for (script, below) in CLOSENESS.into_iter().flat_map(|bits| around(&rest, bits)) {
            let second = [&[low_u64(bits >> 64)], &script[..]].concat();
            for kernel in Kernel::supported() {
                let mut stream =
                    Stream::scripted(kernel, &[&[low_u64(bits)], &second, &[77], &[0]]);
                assert_eq!(law.low_part(&mut stream), if below { low } else { other });
            }
        }
    }
}
