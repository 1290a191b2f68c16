use super::leg::STRIDE;
use super::*;
use crate::cast::floor_usize;
use crate::kernel::Kernel;
use crate::number::probability::CheckedProbability;
use crate::testing::{
    CLOSENESS, SLOW_DRAWS, address, around, binomial_law, exact, fits, stream, tally, two_to, unit,
};

fn bits(seed: u128) -> Bits {
    Bits::new(address(crate::testing::fastest(), seed))
}

fn chain(trials: u128, p: Probability) -> Chain {
    Chain::new(trials.into(), p, Epsilon::default()).unwrap()
}

fn calm_ranges(chain: &Chain) -> impl Iterator<Item = std::ops::RangeInclusive<i64>> {
    (1..).map_while(|b| chain.calm(b))
}

fn positions(bits: &Bits) -> [u64; 2] {
    [bits.walk.position(), bits.uniforms.position()]
}

/// The paper's α, from the binomial's own ratio B(k ± 1)/B(k).
fn alpha(chain: &Chain, k: i64, up: bool) -> RBig {
    let (n, p) = (RBig::from(chain.trials.clone()), chain.counted());
    let rise = |k: i64| (&n - RBig::from(k)) * &p / (RBig::from(k + 1) * (RBig::ONE - &p));
    match up {
        true if k < chain.window.high => rise(k).min(RBig::ONE),
        false if k > chain.window.low => (RBig::ONE / rise(k - 1)).min(RBig::ONE),
        _ => RBig::ZERO,
    }
}

fn check_law(trials: u128, p: f64, outcomes: usize, draws: u64) {
    let (chain, mut bits) = (chain(trials, Probability::double(p)), bits(1));
    let counts = tally(outcomes, draws, || chain.sample(&mut bits).unwrap().try_into().unwrap());
    assert!(fits(&counts, &binomial_law(trials as f64, p, outcomes)), "B({trials}, {p})");
}

#[test]
fn draws_fit_the_binomial() {
    check_law(2, 0.5, 3, 5000);
    check_law(1, 0.3, 2, 3000);
    check_law(12, 0.8, 13, 2000);
    check_law(1 << 100, 2e-30, 60, 1000);
}

#[test]
fn wide_draws_fit_the_binomial() {
    check_law(499_500, 0.001, 1000, 1000);
}

#[test]
#[ignore = "slow"]
fn slow_chain() {
    check_law(2, 0.4, 3, SLOW_DRAWS);
}

#[test]
#[ignore = "slow"]
fn slow_chain_in_strides() {
    check_law(1_000_000, 0.004, 8000, 300_000);
}

/// With rounds so short that most fail to coalesce, any flaw in the protocol shows.
#[test]
fn the_law_does_not_depend_on_the_length_of_a_round() {
    for (trials, p, steps) in [(2u8, 0.5, 2), (3, 0.3, 3)] {
        let chain = Chain { steps, ..chain(trials.into(), Probability::double(p)) };
        let (mut bits, outcomes) = (bits(2), usize::from(trials) + 1);
        let counts = tally(outcomes, 5000, || chain.sample(&mut bits).unwrap().try_into().unwrap());
        assert!(fits(&counts, &binomial_law(trials.into(), p, outcomes)));
    }
}

/// Lemma 4 as printed: move the top or the bottom by coupling (4), and output where they meet.
#[test]
fn the_same_test_rejects_the_papers_forward_stopping_rule() {
    for (trials, p, outcomes, draws) in [(2, 0.5, 3, 5000), (1000, 0.05, 200, 1500)] {
        let (chain, mut stream) = (chain(trials, Probability::double(p)), stream(1));
        let Window { low, high } = chain.window;
        let alphas: Vec<_> = (low..=high)
            .map(|k| [false, true].map(|up| alpha(&chain, k, up).to_f64().value()))
            .collect();
        let counts = tally(outcomes, draws, || {
            let mut ends = [0, alphas.len() - 1];
            while ends[0] != ends[1] {
                let word = stream.word();
                let (end, up) = (&mut ends[usize::from(word & 1 == 1)], word & 2 == 2);
                if unit(&mut stream) < alphas[*end][usize::from(up)] {
                    *end = if up { *end + 1 } else { *end - 1 };
                }
            }
            ends[0] + usize::try_from(low).unwrap()
        });
        assert!(!fits(&counts, &binomial_law(trials as f64, p, outcomes)));
        assert!(trials > 2 || fits(&counts, &[1.0 / 6.0, 2.0 / 3.0, 1.0 / 6.0]));
    }
}

/// Coupling from the past needs one map applied to all states, which coupling (4), moving one chain
/// at a time, is not. Here every state must take the same single steps, and keep its order.
#[test]
fn a_round_is_one_monotone_update_applied_to_all_states() {
    // The last two reach b = 7 and b = 10, and the ends meet before their rounds are over.
    let laws = [
        (9, 0.5, 7),
        (30, 0.5, 256),
        (1 << 20, 0.002, 16_700),
        (1 << 25, 0.001, 900_001),
        (1 << 28, 0.001, 7_000_003),
    ];
    for (trials, p, steps) in laws {
        let chain = Chain { steps, ..chain(trials, Probability::double(p)) };
        let Window { low, high } = chain.window;
        let stays: Vec<_> = (low..=high)
            .map(|k| [false, true].map(|up| (RBig::ONE - alpha(&chain, k, up)).to_f64().value()))
            .collect();
        let (mut fast, mut plain) = (bits(3), bits(3));
        for followed in [None, Some(low + (high - low) / 3)] {
            let mut states = [low, followed.unwrap_or(low), high];
            for left in (1..=steps).rev().step_by(128) {
                if followed.is_some() && states[0] == states[2] {
                    break;
                }
                let calm =
                    calm_ranges(&chain).filter(|calm| states.iter().all(|k| calm.contains(k)));
                let ups = plain.walk.wide_word();
                let prefixes: Vec<_> = calm.map(|_| plain.walk.wide_word()).collect();
                for step in 0..STRIDE.min(left) {
                    let up = ups >> step & 1 == 1;
                    let marked = prefixes.iter().all(|word| word >> step & 1 == 1);
                    let v = if marked { unit(&mut plain.uniforms) } else { 1.0 }
                        / f64::from(1 << prefixes.len());
                    let moves =
                        |k: i64| v >= stays[usize::try_from(k - low).unwrap()][usize::from(up)];
                    states = states.map(|k| k + i64::from(moves(k)) * if up { 1 } else { -1 });
                    assert!(states.is_sorted());
                }
            }
            assert_eq!(chain.round(&mut fast, followed), Ok(states));
            assert_eq!(positions(&fast), positions(&plain));
        }
    }
}

/// The reference kernel leaves every barrier open, so each of its marked steps goes the slow way.
#[test]
fn a_round_ends_alike_when_its_barriers_are_open() {
    // The second round is long enough to reach calm states, where some strides have no mark.
    for (trials, p, steps) in [(30, 0.5, 300), (1 << 24, 0.001, 150_000)] {
        let chain = Chain { steps, ..chain(trials, Probability::double(p)) };
        let round = |kernel| {
            let bits = &mut Bits::new(address(kernel, 4));
            (chain.round(bits, None), positions(bits))
        };
        let rounds: Vec<_> = Kernel::supported().map(round).collect();
        assert!(rounds.iter().all(|round| *round == rounds[0]), "{rounds:?}");
    }
}

#[test]
fn no_state_within_a_stride_of_a_calm_one_stays_more_often_than_allowed() {
    for (trials, p) in [(1100, 0.5), (4000, 0.5), (1 << 90, 1e-22), (1 << 31, 0.5)] {
        let chain = chain(trials, Probability::double(p));
        for (b, calm) in (1..).zip(calm_ranges(&chain)) {
            let least = RBig::ONE - two_to(-b);
            assert!(alpha(&chain, calm.end() + STRIDE - 1, true) >= least);
            assert!(alpha(&chain, calm.start() - STRIDE + 1, false) >= least);
        }
        assert_eq!(
            calm_ranges(&chain).count(),
            floor_usize((trials as f64 * p * (1.0 - p) / 131.0).log2())
        );
    }
}

#[test]
fn uniforms_beside_a_threshold_get_the_oracles_step_on_every_kernel() {
    let laws = [
        (10, "1/3", 0usize),
        (10, "2/3", 0),
        (1 << 126, "1e-37", 0),
        (1000, "1/8", 0),
        (1000, "1/7", 0),
        (1000, "1e-21", 0),
        (1000, "1e-17", 0),
        (1000, "1e-12", 0),
        (1000, "3e-14", 0),
        (4_000_000_000, "1/2", 11),
        (1 << 60, "0.999999999999", 2),
    ];
    for (trials, p, b) in laws {
        let p = CheckedProbability::new("p", &p).unwrap();
        let chain = chain(trials, p.get());
        let (Window { low, high }, centre) = (chain.window, truncate_i64(chain.c));
        let ups = [centre, centre + 3].map(|k| (k, true));
        let downs = [centre, centre - 2, centre.min(1)].map(|k| (k, false));
        for (k, up) in ups
            .into_iter()
            .chain(downs)
            .filter(|&(k, up)| (low..high).contains(&(k - i64::from(!up))))
        {
            let threshold = (RBig::ONE - alpha(&chain, k, up)) * two_to(b as i64);
            for (script, below) in CLOSENESS.into_iter().flat_map(|bits| around(&threshold, bits)) {
                for kernel in Kernel::supported() {
                    let uniforms = Stream::scripted(kernel, &[&[2], &script]);
                    let bits = &mut Bits { uniforms, ..bits(0) };
                    // An end of the window holds back the states there, whatever V is.
                    let edge = if up { high } else { low };
                    assert_eq!(chain.hold([edge; 3], up, b, bits), [true; 3]);
                    assert_eq!(chain.hold([k, edge, k], up, b, bits), [below, true, below]);
                }
            }
        }
    }
}

#[test]
fn the_extremes_need_no_steps_or_are_refused() {
    let draw = |n: UBig, p: RBig| {
        let p = CheckedProbability::new("p", &crate::Rational(p)).unwrap();
        Chain::new(n, p.get(), Epsilon::default())?.sample(&mut bits(1))
    };
    let (huge, tiny) = (UBig::from(10u8).pow(400), exact("1e-400"));
    assert_eq!(draw(huge.clone(), RBig::ZERO), Ok(UBig::ZERO));
    assert_eq!(draw(huge.clone(), RBig::ONE), Ok(huge.clone()));
    assert_eq!(draw(1000u16.into(), RBig::ONE - &tiny), Ok(1000u16.into()));
    assert!((UBig::from(40u8)..UBig::from(180u8)).contains(&draw(huge * 100u8, tiny).unwrap()));
    assert!(
        draw((1u64 << 32 | 4).into(), exact("1/2")).unwrap_err().to_string().contains("\"exact\"")
    );
}
