use super::*;
use crate::number::rational::ratio;
use crate::testing::{self, assert_relative, stream, unit};

#[test]
fn the_exponential_keeps_its_bound() {
    let mut stream = stream(1);
    let random = (0..300).map(|i| (2.0 * unit(&mut stream) - 1.0) * [0.4, 3.0, 700.0][i % 3]);
    for x in random.chain([0.0, LN_2 / 2.0, -LN_2 / 2.0, 700.0, -700.0]) {
        assert_relative(&ratio(exp(x)), &testing::exp(&ratio(x), 100), 3.0 * x.abs() + 8.0);
    }
}
