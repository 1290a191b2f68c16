use super::parabola::Parabola;
use super::*;
use crate::kernel::Kernel;
use crate::random::Purpose;
use crate::testing::{
    self, CLOSENESS, SLOW_DRAWS, around, assert_within, binomial_law, exact, fits, law, stream,
    two_to,
};

/// A law, and its ratio f(k + 1)/f(k) from the textbook formula.
type Case = (LogConcave, Box<dyn Fn(RBig) -> RBig>);

fn binomial(n: UBig, p: &str) -> Case {
    let p = exact(p);
    let law = LogConcave::binomial(&n, &p);
    (law, Box::new(move |k| (RBig::from(n.clone()) - &k) / (k + RBig::ONE) * &p / (RBig::ONE - &p)))
}

fn hypergeometric(total: u128, marked: u128, drawn: u128) -> Case {
    let [t, m, d] = [total, marked, drawn].map(RBig::from);
    let rise =
        move |k: RBig| (&m - &k) * (&d - &k) / ((&k + RBig::ONE) * (&t - &m - &d + k + RBig::ONE));
    (LogConcave::hypergeometric(total, marked, drawn), Box::new(rise))
}

fn cases() -> Vec<Case> {
    vec![
        binomial(12u8.into(), "1/3"),
        binomial(9u8.into(), "1/2"),
        binomial(4000u16.into(), "0.71"),
        binomial(UBig::ONE << 64, "1e-20"),
        binomial(UBig::ONE << 53, "0.99999999999999"),
        binomial(UBig::from(10u8).pow(90), "7e-89"),
        hypergeometric(40, 20, 33),
        hypergeometric(9000, 5000, 3000),
        hypergeometric(1 << 126, 1 << 125, 900),
    ]
}

/// f(m + x)/f(m), or 0 outside the support.
fn relative((law, rise): &Case, x: i64) -> RBig {
    if law.moved(&x.into()).is_none() {
        return RBig::ZERO;
    }
    let rises = (x.min(0)..x.max(0))
        .fold(RBig::ONE, |product, i| product * rise((law.mode.as_ibig() + i).into()));
    if x < 0 { RBig::ONE / rises } else { rises }
}

#[test]
fn the_envelope_lies_above_the_law_and_wastes_a_constant() {
    for case in cases() {
        let width = i64::try_from(&case.0.width).unwrap();
        assert!([-1, 1].iter().all(|&x| relative(&case, x) <= RBig::ONE));
        assert!([-width, width].iter().all(|&x| relative(&case, x) <= exact("1/2")));
        assert!(width < 8 || relative(&case, width / 2) > exact("1/2"));
    }
}

fn keeps(law: &LogConcave, kernel: Kernel, script: &[u64], x: i64, j: u32) -> bool {
    let mut stream = Stream::scripted(kernel, &[script]);
    let draw = stream.draw();
    law.keeps(&stream, draw, &x.into(), j)
}

#[test]
fn uniforms_beside_a_threshold_get_the_oracles_answer() {
    for case in cases() {
        let width = i64::try_from(&case.0.width).unwrap();
        for (x, j) in [(2, 0), (-width - 1, 1), (2 * width, 2)] {
            let threshold = relative(&case, x) * two_to(j.into());
            let law = &case.0;
            let Some(moved) = law.moved(&x.into()) else {
                assert!(!keeps(law, testing::fastest(), &[0, 0], x, j));
                continue;
            };
            let estimate = law.estimate(&x.into(), &moved, j);
            assert_within(estimate, &testing::ln(&threshold, 128));
            assert!(estimate.error < 1e-9);
            for (script, below) in CLOSENESS.into_iter().flat_map(|bits| around(&threshold, bits)) {
                // The vector kernels have no part in this decision.
                for kernel in Kernel::supported()
                    .filter(|kernel| *kernel == testing::fastest() || !kernel.filters())
                {
                    assert_eq!(keeps(law, kernel, &script, x, j), below);
                }
            }
        }
    }
}

#[test]
fn the_filter_keeps_its_bound_many_deviations_out_in_huge_laws() {
    for law in [
        LogConcave::binomial(&(UBig::ONE << 1100), &exact("1/3")),
        LogConcave::hypergeometric(1 << 126, 3 << 120, 1 << 100),
    ] {
        for x in [1, -7].map(|widths| law.width.as_ibig() * widths) {
            let moved = law.moved(&x).unwrap();
            let truth = RBig::from(law.enclose(&x, &moved, 1, 1300).low) * two_to(-1300);
            assert_within(law.estimate(&x, &moved, 1), &truth);
            assert!(truth <= RBig::ZERO);
        }
    }
}

/// The error is real, and of the order of its bound, from a few steps out to where that ends.
#[test]
fn the_parabola_keeps_its_bound() {
    for (law, _) in [
        binomial(4000u16.into(), "0.71"),
        binomial(300_000u32.into(), "1e-3"),
        binomial(300_000u32.into(), "0.999"),
        binomial(UBig::ONE << 62, "1/3"),
        binomial(UBig::ONE << 1100, "1e-320"),
        hypergeometric(9000, 5000, 3000),
        hypergeometric(1 << 126, 1 << 125, 900),
    ] {
        let (width, precision) = (i64::try_from(&law.width).unwrap(), 1300);
        let parabola = Parabola::new(&law.factors, law.slope);
        let variance = (width - 4).pow(2) / 7 * 5;
        let far = [variance / 3, variance * 9 / 20, variance * 9 / 10];
        for x in [0, 1, 2, width, 3 * width].into_iter().chain(far).flat_map(|x| [x, -x]) {
            let (j, moved) = (u32::from(x % 2 == 0) * 5, law.moved(&x.into()).unwrap());
            let estimate = parabola.threshold(x as f64, j.into());
            assert_eq!(estimate.error.is_finite(), x.abs() != far[2]);
            if estimate.error.is_finite() {
                let truth = RBig::from(law.enclose(&x.into(), &moved, j, precision).low);
                assert_within(estimate, &(truth * two_to(-1300)));
            }
        }
        assert!(parabola.threshold(width as f64, 1.0).error < 3.0 / width as f64);
    }
}

fn many(law: &LogConcave, stream: &mut Stream, count: u64) -> Vec<UBig> {
    let mut draws = Vec::new();
    law.sample_many(stream, count, &mut |draw| draws.push(draw)).unwrap();
    draws
}

/// Few draws take the parabola and more take a table, if the law is narrow.
#[test]
fn batches_give_the_draws_of_single_trials() {
    let narrowest = ["5e-17", "3e-7"].map(|p| binomial(1_000_000u32.into(), p));
    let widest = [40, 62, 70].map(|bits| binomial(UBig::ONE << bits, "0.3"));
    for (law, _) in cases().into_iter().chain(narrowest).chain(widest) {
        let mut plain = stream(1);
        let expected: Vec<_> = (0..400).map(|_| law.sample(&mut plain)).collect();
        for kernel in Kernel::supported().filter(|kernel| kernel.filters()) {
            for count in [0, 1, 30, 400] {
                let stream = &mut Stream::new(testing::address(kernel, 1), Purpose::Binomial);
                assert_eq!(many(&law, stream, count as u64), expected[..count]);
            }
        }
    }
}

/// The second trial is scripted to propose x, and the third the mode, which is always kept.
#[test]
fn uniforms_beside_a_threshold_get_the_oracles_answer_in_a_batch() {
    for case in [
        binomial(40u8.into(), "1/3"),
        binomial(40u8.into(), "1e-3"),
        binomial(40_000u16.into(), "0.71"),
    ] {
        let (law, width) = (&case.0, i64::try_from(&case.0.width).unwrap());
        for (x, j, within) in [(2, 0, 2), (-width - 2, 1, 1)] {
            let threshold = relative(&case, x) * two_to(j);
            let (first, at_mode) = (1 << (63 - j) | u64::from(x > 0), u64::MAX);
            for (script, below) in CLOSENESS.into_iter().flat_map(|bits| around(&threshold, bits)) {
                let trials: [&[u64]; 9] =
                    [&[at_mode], &[0], &[9], &[first], &[within], &script, &[at_mode], &[0], &[9]];
                let expected = law.mode.as_ibig() + if below { x } else { 0 };
                // A hundred draws pay for a table.
                let tabled = [(testing::fastest(), 100), (Kernel::PORTABLE, 100)];
                for (kernel, count) in Kernel::supported().map(|kernel| (kernel, 2)).chain(tabled) {
                    let draws = many(law, &mut Stream::scripted(kernel, &trials), count);
                    assert_eq!(*draws[1].as_ibig(), expected);
                }
            }
        }
    }
}

/// With a mean of next to nothing, the term x·ln R dwarfs the others and rounds the most.
#[test]
fn the_filter_keeps_its_bound_where_the_law_falls_steeply() {
    let (law, _) = binomial(50u8.into(), "3e-9000");
    for x in [1, 7, 13, 19] {
        let estimate = law.estimate(&x.into(), &law.moved(&x.into()).unwrap(), 0);
        let ways = (0..x).fold(RBig::ONE, |ways, i| ways * RBig::from(50 - i) / RBig::from(i + 1));
        let ln_p =
            testing::ln(&exact("3"), 128) - testing::ln(&exact("10"), 128) * RBig::from(9000);
        assert_within(estimate, &(testing::ln(&ways, 128) + ln_p * RBig::from(x)));
    }
}

#[test]
fn a_word_of_zeros_moves_the_proposal_63_widths_out() {
    // With widths this short the law falls by under 2^-200, so four words of zeros keep it.
    let mut law = LogConcave::binomial(&4000u16.into(), &exact("1/2"));
    law.width = 8u8.into();
    for (side, expected) in [(1, 2000u32 + 64 * 8 + 5), (0, 2000 - 64 * 8 - 6)] {
        let script: [&[u64]; 4] = [&[1], &[1 << 62 | side], &[5], &[0; 4]];
        assert_eq!(
            law.sample(&mut Stream::scripted(testing::fastest(), &script)),
            UBig::from(expected)
        );
        let batch = many(&law, &mut Stream::scripted(testing::fastest(), &script), 2);
        assert_eq!(batch[0], UBig::from(expected));
    }
}

fn check(sampler: LogConcave, law: &[f64], draws: u64) {
    let mut counts = vec![0; law.len()];
    let count = &mut |draw: UBig| counts[usize::try_from(draw).unwrap()] += 1;
    sampler.sample_many(&mut stream(1), draws, count).unwrap();
    assert!(fits(&counts, law));
}

fn check_binomial(n: u32, p: f64, draws: u64) {
    let sampler = LogConcave::binomial(&n.into(), &crate::number::rational::ratio(p));
    check(sampler, &binomial_law(n.into(), p, n as usize + 1), draws);
}

fn check_hypergeometric(total: u32, marked: u32, drawn: u32, draws: u64) {
    let [t, m, d] = [total, marked, drawn].map(f64::from);
    let law = law(marked.min(drawn) as usize + 1, |k| {
        ((m - k) * (d - k) / ((k + 1.0) * (t - m - d + k + 1.0))).ln()
    });
    check(LogConcave::hypergeometric(total.into(), marked.into(), drawn.into()), &law, draws);
}

#[test]
fn draws_fit_their_law() {
    [(2, 0.5), (20, 0.9), (3000, 0.3)].into_iter().for_each(|(n, p)| check_binomial(n, p, 5000));
    check_hypergeometric(10, 5, 3, 5000);
    check_hypergeometric(5000, 2000, 1500, 5000);
}

#[test]
#[ignore = "slow"]
fn slow_binomial() {
    check_binomial(30_000, 0.3, SLOW_DRAWS);
}

#[test]
#[ignore = "slow"]
fn slow_hypergeometric() {
    check_hypergeometric(100_000, 45_000, 20_000, SLOW_DRAWS);
}
