use super::*;

#[test]
fn keys_count_the_sixteenths_of_each_octave_in_order() {
    let start = |i: i64| Scaled::new((16 + i % 16) as f64).shifted(i / 16 - 1100);
    for (i, expected) in (0..2200 * 16).zip(key(start(0))..) {
        let last = start(i + 1) * Scaled::new(1f64.next_down());
        assert_eq!([start(i), last].map(key), [expected; 2]);
    }
}
