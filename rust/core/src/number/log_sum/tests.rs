use super::*;
use crate::testing::{self, exact, two_to};

fn sum(terms: &[[&str; 2]], square: &str) -> LogSum {
    let terms = terms.iter().map(|[c, a]| (exact(c), exact(a))).collect();
    LogSum { terms, square: exact(square) }
}

#[test]
fn an_enclosure_is_narrow_and_holds_the_oracles_value() {
    for x in [
        sum(&[["1/3", "7"]], "2"),
        sum(&[["1e18", "1.000001"], ["-5/2", "1e-400"]], "1e40"),
        sum(&[["-1e-18", "1/3"]], "1e-90"),
        sum(&[], "1/7"),
    ] {
        let root = testing::exp(&(testing::ln(&x.square, 500) / RBig::from(2u8)), 500);
        let truth = x.terms.iter().fold(-root, |sum, (c, a)| sum + c * testing::ln(a, 500));
        for precision in [64, 96, 200] {
            let Interval { low, high } = x.enclose(precision);
            assert!(&high - &low < IBig::from(1 << 22));
            let truth = &truth * two_to(precision as i64);
            assert!(RBig::from(low) <= truth && truth <= RBig::from(high));
        }
    }
}

#[test]
fn the_sign_is_found_however_near_the_number_is_to_0() {
    let square = testing::ln(&exact("3"), 700).sqr();
    for (step, positive) in [(-two_to(-600), true), (two_to(-600), false)] {
        let x = LogSum { square: &square + step, ..sum(&[["1", "3"]], "0") };
        assert_eq!(x.is_positive(), positive);
    }
}

#[test]
fn only_small_whole_powers_make_a_fraction() {
    assert_eq!(sum(&[["2", "3"], ["-1", "5"]], "0").rational_exp(), Some(exact("9/5")));
    for x in [sum(&[["1/2", "3"]], "0"), sum(&[["1", "3"]], "1"), sum(&[["1e9", "3"]], "0")] {
        assert_eq!(x.rational_exp(), None);
    }
}
