use super::*;
use crate::testing::exact;

#[test]
fn a_double_is_its_own_exact_value() {
    for (p, q) in [(0.0, 1.0), (5e-324, 1.0), (0.25, 0.75), (1.0, 0.0)] {
        let double = Probability::double(p);
        assert_eq!((double.exact(), double.q), (ratio(p), q));
        assert_eq!([double.is_zero(), double.is_one()], [p == 0.0, p == 1.0]);
    }
}

#[test]
fn a_fraction_is_neither_0_nor_1_however_its_doubles_round() {
    let tiny = exact("1e-400");
    for (fraction, doubles) in [(tiny.clone(), [0.0, 1.0]), (RBig::ONE - tiny, [1.0, 0.0])] {
        let checked = CheckedProbability::new("p", &Rational(fraction.clone())).unwrap();
        let p = checked.get();
        assert_eq!((p.exact(), [p.p, p.q]), (fraction, doubles));
        assert!(!p.is_zero() && !p.is_one());
    }
}
