use super::*;
use crate::number::rational::ratio;
use crate::testing::{assert_relative, double, exact, scaled, stream};

#[test]
fn every_double_is_held_exactly() {
    for x in [0.0, 5e-324, 1e-310, f64::MIN_POSITIVE, 0.1, 1.0, f64::MAX] {
        assert_eq!(scaled(Scaled::new(-x)), ratio(x));
        assert_eq!(Scaled::new(x).to_f64(), if x.is_subnormal() { 0.0 } else { x });
    }
    assert_eq!(Scaled::ONE.shifted(1024).to_f64(), f64::INFINITY);
    assert_eq!(Scaled::ZERO.shifted(5000), Scaled::ZERO);
}

#[test]
fn operations_round_once_at_any_magnitude() {
    let mut stream = stream(1);
    for range in [2, 60, 1023].into_iter().cycle().take(300) {
        let [a, b] = [(); 2].map(|()| double(&mut stream, -range - 50, range));
        let ([x, y], [a, b]) = ([a, b].map(Scaled::new), [a, b].map(ratio));
        assert_relative(&scaled(x * y), &(&a * &b), 1.0);
        assert_relative(&scaled(x / y), &(&a / &b), 1.0);
        assert_relative(&scaled(x + y), &(&a + &b), 1.0);
        assert_eq!([x.min(y), x.max(y)].map(scaled), [a.clone().min(b.clone()), a.max(b)]);
        assert_eq!(
            [x * Scaled::ZERO, Scaled::ZERO / x, x + Scaled::ZERO],
            [Scaled::ZERO, Scaled::ZERO, x]
        );
    }
}

#[test]
fn fractions_convert_within_their_bound() {
    for text in ["1/3", "1e-400", "7e4000/9", "18446744073709551617", "0.99999999999999999999999"] {
        assert_relative(&scaled(Scaled::of_ratio(&exact(text))), &exact(text), 3.1);
    }
}
