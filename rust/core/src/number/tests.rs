use super::*;

#[test]
fn estimates_are_ordered_only_if_their_bounds_keep_them_apart() {
    let near_eight = Estimate::relative(8.0, 1.0 / 32.0);
    let compare = |value| near_eight.is_below(Estimate { value, error: 0.5 });
    assert_eq!([7.24, 8.76].map(compare), [Some(false), Some(true)]);
    assert_eq!([7.25, 8.0, 8.75, f64::NAN].map(compare), [None; 4]);
    assert_eq!(Estimate::relative(-8.0, 0.25).error, 2.0);
}

#[test]
fn every_coordinate_counts_once_whatever_its_lane() {
    for d in 0..14 {
        let powers: Vec<_> = (0..d).map(|k| f64::from(1 << k)).collect();
        let minus_threes = vec![-3.0; d];
        let total = 3.0 * f64::from((1 << d) - 1);
        assert_eq!(lanes::dot(&powers, &minus_threes), -total);
        assert_eq!(lanes::sum(&powers, &minus_threes, |a, b| (a * b).abs()), total);
    }
}
