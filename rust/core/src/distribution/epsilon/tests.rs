use super::*;

#[test]
fn epsilon_rounds_down_to_a_power_of_two() {
    let bits = ["1/2", "0.99", "0.49", "1/4", "1e-6", "1e-400"]
        .map(|text| Epsilon::new(text).unwrap().bits());
    assert_eq!(bits, [1, 1, 2, 2, 20, 1329]);
    assert!(["0", "1", "-1/2", "2"].into_iter().all(|text| Epsilon::new(text).is_err()));
    assert_eq!(Epsilon::new(crate::number::pow2(-64)), Ok(Epsilon::default()));
}

#[test]
fn the_shares_of_epsilon_add_up_to_no_more_than_it() {
    let shares = [1, 2, 3, 1024, 1025].map(|draws| Epsilon::default().shared_among(draws).bits());
    assert_eq!(shares, [64, 65, 66, 74, 75]);
}
