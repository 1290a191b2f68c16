use super::*;
use crate::number::rational::ratio;
use crate::testing::{double, stream};

#[test]
fn dyadic_numbers_agree_with_fractions() {
    let mut stream = stream(1);
    let mut values = vec![0.0, -0.0, 1.0, -3.0, 5e-324, f64::MIN_POSITIVE, f64::MAX];
    values.extend((0..12).map(|i| [1.0, -1.0][i % 2] * double(&mut stream, -1074, 1023)));
    for (&a, &b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
        let (x, y) = (|| Dyadic::new(a), || Dyadic::new(b));
        assert_eq!((x() + y()).to_ratio(), ratio(a) + ratio(b));
        assert_eq!((x() - y()).abs().to_ratio(), (ratio(a) - ratio(b)).abs());
        assert_eq!((x() * y()).pow(3).to_ratio(), (ratio(a) * ratio(b)).pow(3));
        assert_eq!(x().partial_cmp(&y()), a.partial_cmp(&b));
    }
}
