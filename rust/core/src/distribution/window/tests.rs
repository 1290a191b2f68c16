use super::*;
use crate::testing::binomial_law;

#[test]
fn the_binomial_leaves_the_window_with_probability_at_most_epsilon() {
    let laws = [
        (2u32, 0.5),
        (30, 0.5),
        (1000, 1e-30),
        (1000, 1e-5),
        (1000, 0.003),
        (5000, 0.02),
        (20_000, 0.03),
        (20_000, 0.5),
    ];
    for (trials, p) in laws {
        let law = binomial_law(trials.into(), p, trials as usize + 1);
        for bits in [1, 2, 5, 20, 64, 300] {
            let epsilon = Epsilon::new(pow2(-bits)).unwrap();
            let Window { low, high } = Window::new(trials.into(), f64::from(trials) * p, epsilon);
            let outside: f64 =
                (0..).zip(&law).filter(|(k, _)| !(low..=high).contains(k)).map(|(_, p)| p).sum();
            assert!(
                0 <= low && high <= trials.into() && outside <= pow2(-bits),
                "{trials} {p} {bits}"
            );
        }
    }
}

#[test]
fn the_window_is_the_papers_and_narrower_for_small_means() {
    let window = |mean| Window::new(i64::MAX, mean, Epsilon::default());
    let delta = (4.0 * 1e6 * 2f64.powi(65).ln()).sqrt();
    for reach in [1_000_000 - window(1e6).low, window(1e6).high - 1_000_000] {
        assert!((delta + 1.0..1.01 * delta).contains(&(reach as f64)));
    }
    assert_eq!([1e-30, 0.01, 1.0].map(|mean| window(mean).high), [0, 7, 20]);
}

/// P(X ≥ 1) is about the mean, which is known only within 2^-900.
#[test]
fn a_tiny_epsilon_keeps_a_count_of_1_in_the_window() {
    let epsilon = Epsilon::new("1e-400").unwrap();
    for mean in [0.0, pow2(-900), pow2(-899)] {
        assert_eq!(Window::new(i64::MAX, mean, epsilon).high, 1);
    }
}
