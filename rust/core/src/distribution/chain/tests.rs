use super::*;
use crate::kernel::Kernel;
use crate::number::probability::CheckedProbability;
use crate::number::rational::ratio;
use crate::testing::{
    CLOSENESS, SLOW_DRAWS, address, around, binomial_law, exact, fits, stream, tally, two_to, unit,
};

fn chain(trials: u128, p: Probability) -> Chain {
    Chain::new(trials.into(), p, Epsilon::default()).unwrap()
}

/// The paper's α, from the binomial's own ratio B(k ± 1)/B(k).
fn alpha(chain: &Chain, k: i64, up: bool) -> RBig {
    let (n, p) = (RBig::from(chain.trials.clone()), counted(chain.given, chain.flipped));
    let rise = |k: i64| (&n - RBig::from(k)) * &p / (RBig::from(k + 1) * (RBig::ONE - &p));
    match up {
        true if k < chain.window.high => rise(k).min(RBig::ONE),
        false if k > chain.window.low => (RBig::ONE / rise(k - 1)).min(RBig::ONE),
        _ => RBig::ZERO,
    }
}

fn check_law(trials: u128, p: f64, outcomes: usize, draws: u64) {
    let (chain, mut stream) = (chain(trials, Probability::double(p)), stream(1));
    let counts = tally(outcomes, draws, || chain.sample(&mut stream).unwrap().try_into().unwrap());
    assert!(fits(&counts, &binomial_law(trials as f64, p, outcomes)), "B({trials}, {p})");
}

#[test]
fn draws_fit_the_binomial() {
    check_law(2, 0.5, 3, 5000);
    check_law(1, 0.3, 2, 3000);
    check_law(12, 0.8, 13, 3000);
    check_law(1 << 100, 2e-30, 60, 2000);
    check_law(499_500, 0.001, 1000, 500);
}

#[test]
#[ignore = "slow"]
fn slow_chain() {
    check_law(3, 0.4, 4, SLOW_DRAWS);
}

#[test]
#[ignore = "slow"]
fn slow_chain_in_words_of_steps() {
    check_law(1_000_000, 0.004, 8000, 1_000_000);
}

/// With rounds so short that most fail to coalesce, any flaw in the protocol shows.
#[test]
fn the_law_does_not_depend_on_the_length_of_a_round() {
    let (chain, mut stream) =
        (Chain { round_words: 1, ..chain(30, Probability::double(0.4)) }, stream(2));
    let counts = tally(31, 4000, || chain.sample(&mut stream).unwrap().try_into().unwrap());
    assert!(fits(&counts, &binomial_law(30.0, 0.4, 31)));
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
/// at a time, is not. Here every state must take the same 64 single steps, and keep its order.
#[test]
fn a_word_of_steps_is_one_monotone_update_applied_to_all_states() {
    for (trials, p, offsets) in
        [(9, 0.5, [-5, 0, 4]), (1 << 20, 0.004, [-150, 20, 21]), (1 << 20, 0.004, [-3, -2, 810])]
    {
        let chain = chain(trials, Probability::double(p));
        let mut states = offsets.map(|offset| truncate_i64(chain.c) + offset);
        let (mut fast, mut plain) = (stream(3), stream(3));
        for _ in 0..25 {
            let (mut expected, b, ups) = (states, chain.rarity(states[0], states[2]), plain.word());
            let prefixes: Vec<_> = (0..b).map(|_| plain.word()).collect();
            for step in 0..64 {
                let up = ups >> step & 1 == 1;
                let marked = prefixes.iter().all(|word| word >> step & 1 == 1);
                let v = ratio(if marked { unit(&mut plain) } else { 1.0 }) * two_to(-i64::from(b));
                let moves = |k: i64| v >= RBig::ONE - alpha(&chain, k, up);
                expected = expected.map(|k| k + i64::from(moves(k)) * if up { 1 } else { -1 });
                assert!(expected.is_sorted());
            }
            chain.advance(&mut fast, &mut states);
            assert_eq!(states, expected);
        }
    }
}

#[test]
fn no_reachable_state_stays_more_often_than_the_rarity_allows() {
    for (trials, p) in [(600, 0.5), (4000, 0.5), (1 << 90, 1e-22), (1 << 31, 0.5)] {
        let chain = chain(trials, Probability::double(p));
        let (Window { low, high }, centre) = (chain.window, truncate_i64(chain.c));
        let near_ends =
            (58..68).flat_map(|inside| [(low + inside, centre), (centre, high - inside)]);
        let spread = (0..150)
            .map(|i| i * (high - centre) / 150)
            .flat_map(|x| [(centre - x, centre), (centre, centre + x)]);
        for (bottom, top) in near_ends.chain(spread) {
            let least = RBig::ONE - two_to(-i64::from(chain.rarity(bottom, top)));
            assert!(
                alpha(&chain, top + 63, true) >= least
                    && alpha(&chain, bottom - 63, false) >= least
            );
        }
        assert!(trials < 1000 || chain.rarity(centre, centre) >= 3);
    }
}

#[test]
fn uniforms_beside_a_threshold_get_the_oracles_step_on_every_kernel() {
    let laws = [
        (10, "1/3", 0),
        (10, "2/3", 0),
        (1 << 126, "1e-37", 0),
        (4_000_000_000, "1/2", 11),
        (1 << 60, "0.999999999999", 2),
    ];
    for (trials, p, b) in laws {
        let p = CheckedProbability::new("p", &p).unwrap();
        let chain = chain(trials, p.get());
        let centre = truncate_i64(chain.c);
        for (k, up) in [(centre, true), (centre + 3, true), (centre, false), (centre - 2, false)] {
            let threshold = (RBig::ONE - alpha(&chain, k, up)) * two_to(b.into());
            for (script, below) in CLOSENESS.into_iter().flat_map(|bits| around(&threshold, bits)) {
                for kernel in Kernel::supported() {
                    let mut stream = Stream::scripted(kernel, &[&script]);
                    let draw = stream.draw();
                    for place in 0..3 {
                        // The others are the window's ends, which stay or move whatever V is.
                        let mut states = [
                            chain.window.low,
                            if up { chain.window.low } else { chain.window.high },
                            chain.window.high,
                        ];
                        let mut expected = [!up, false, up];
                        (states[place], expected[place]) = (k, below);
                        assert_eq!(chain.stays(&stream, states, up, draw, b), expected);
                    }
                }
            }
        }
    }
}

#[test]
fn the_extremes_need_no_steps_or_are_refused() {
    let draw = |n: UBig, p: RBig| {
        let p = CheckedProbability::new("p", &crate::Rational(p)).unwrap();
        let mut stream =
            Stream::new(address(crate::testing::fastest(), 1), crate::random::Purpose::Count);
        Chain::new(n, p.get(), Epsilon::default())?.sample(&mut stream)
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
