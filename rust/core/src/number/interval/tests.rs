use super::*;
use crate::testing::{self, exact, two_to};

impl Interval {
    /// Checks that `truth` is inside, and that at most `lost_bits` of the precision are lost.
    #[track_caller]
    pub(crate) fn assert_encloses(&self, truth: &RBig, precision: usize, lost_bits: usize) {
        let truth = truth * two_to(precision as i64);
        assert!(
            RBig::from(self.low.clone()) <= truth && truth <= RBig::from(self.high.clone()),
            "{self:?}"
        );
        assert!((&self.high - &self.low).bit_len() <= lost_bits, "{self:?}");
    }
}

#[test]
fn logarithms_are_enclosed_tightly() {
    for text in [
        "1",
        "2",
        "1/2",
        "1/3",
        "3/2",
        "0.999999999999",
        "1.99",
        "255/128",
        "128/255",
        "1e-400",
        "7e300",
    ] {
        let truth = testing::ln(&exact(text), 600);
        for precision in (1..40).chain([96, 400]) {
            Interval::ln(&exact(text), precision).assert_encloses(&truth, precision, 21);
        }
    }
}

#[test]
fn arithmetic_rounds_outward() {
    let [a, b] = ["-22/7", "1/3"].map(exact);
    for precision in 0..12 {
        let [x, y] = [&a, &b].map(|x| Interval::of_ratio(x, precision));
        (x.clone() + y.clone()).assert_encloses(&(&a + &b), precision, 2);
        (x.clone() - y.clone()).assert_encloses(&(&a - &b), precision, 2);
        (-x.clone()).assert_encloses(&-&a, precision, 1);
        x.times(&(-5).into()).assert_encloses(&(&a * exact("-5")), precision, 3);
        assert!(x.precedes(&y) && !y.precedes(&x) && !x.precedes(&x));
        x.halved().assert_encloses(&(&a / exact("2")), precision, 2);
        y.halved().assert_encloses(&(&b / exact("2")), precision, 2);
    }
}
