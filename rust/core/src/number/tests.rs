use super::*;

#[test]
fn estimates_are_ordered_only_if_their_bounds_keep_them_apart() {
    let near_eight = Estimate::relative(8.0, 1.0 / 32.0);
    let compare = |value| near_eight.is_below(Estimate { value, error: 0.5 });
    assert_eq!([7.24, 8.76].map(compare), [Some(false), Some(true)]);
    assert_eq!([7.25, 8.0, 8.75, f64::NAN].map(compare), [None; 4]);
    assert_eq!(Estimate::relative(-8.0, 0.25).error, 2.0);
}
