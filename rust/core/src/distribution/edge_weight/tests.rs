use super::*;
use crate::cast::low_u32;
use crate::number::rational::{Rational, ratio};
use crate::testing::{fits, stream, two_to};

fn draws(law: EdgeWeightLaw, count: usize) -> Vec<u64> {
    let mut weights = vec![0; count];
    law.fill(&mut stream(1), &mut weights, u64::from);
    weights
}

/// Whether `values` fall between consecutive `cuts` as often as their distances say.
fn spread_evenly(values: impl Iterator<Item = f64>, cuts: &[f64]) -> bool {
    let mut counts = vec![0; cuts.len() - 1];
    values.for_each(|x| counts[cuts.partition_point(|&cut| cut <= x) - 1] += 1);
    let length = cuts[cuts.len() - 1] - cuts[0];
    fits(&counts, &cuts.windows(2).map(|two| (two[1] - two[0]) / length).collect::<Vec<_>>())
}

#[test]
fn integers_are_equally_likely_with_both_ends() {
    let values = draws(EdgeWeightLaw::integers(-3, 3).unwrap(), 100_000);
    let cuts: Vec<_> = (-3..=4).map(f64::from).collect();
    assert!(spread_evenly(values.iter().map(|x| x.cast_signed() as f64), &cuts));
    assert_eq!(draws(EdgeWeightLaw::integers(9, 9).unwrap(), 3), [9; 3]);
}

/// Without redrawing, a third of these 3·2^62 values would come twice as often as the others.
#[test]
fn integers_of_a_huge_range_are_not_biased() {
    for high in [(1 << 62) - 1, i64::MAX] {
        let mut counts = [0; 3];
        for x in draws(EdgeWeightLaw::integers(i64::MIN, high).unwrap(), 30_000) {
            assert!(x.cast_signed() <= high);
            counts
                [x.cast_signed().abs_diff(i64::MIN).rem_euclid(3).try_into().unwrap_or(0usize)] +=
                1;
        }
        assert!(fits(&counts, &[1.0 / 3.0; 3]));
    }
}

/// Around a power of two the gaps differ by a factor 2, and around 0 they do not.
#[test]
fn each_float_of_a_short_interval_gets_its_gap() {
    for middle in [1.0f64, -1.0, 0.0, 2.0 * f64::MIN_POSITIVE, pow2(1023)] {
        let first = (0..4).fold(middle, |x, _| x.next_down());
        let cuts: Vec<_> =
            std::iter::successors(Some(first), |x| Some(x.next_up())).take(9).collect();
        let values = draws(EdgeWeightLaw::uniform(cuts[0], cuts[8]).unwrap(), 20_000);
        assert!(spread_evenly(values.into_iter().map(f64::from_bits), &cuts), "{middle}");
    }
    for middle in [1.0f32, -0.25, 0.0] {
        let first = (0..4).fold(middle, |x, _| x.next_down());
        let floats = std::iter::successors(Some(first), |x| Some(x.next_up()));
        let cuts: Vec<_> = floats.take(9).map(f64::from).collect();
        let values = draws(EdgeWeightLaw::uniform_f32(cuts[0], cuts[8]).unwrap(), 20_000);
        assert!(spread_evenly(values.iter().map(|&x| f32::from_bits(low_u32(x)).into()), &cuts));
    }
}

/// A grid of 2^-53, as most generators use, leaves the last bits of small numbers 0.
#[test]
fn small_numbers_of_a_long_interval_have_all_their_bits() {
    for (low, high) in [(0.0, 1.0), (-1.0, 1e-30), (-0.3, 0.7), (f64::MIN, f64::MAX)] {
        let values = draws(EdgeWeightLaw::uniform(low, high).unwrap(), 400_000);
        let values: Vec<_> = values.into_iter().map(f64::from_bits).collect();
        let cuts: Vec<_> =
            (0..=8).map(|i| low / 16.0 * f64::from(8 - i) + high / 16.0 * f64::from(i)).collect();
        assert!(spread_evenly(values.iter().map(|x| x / 2.0), &cuts), "{low}");
        let mut endings = [0; 4];
        for x in values.iter().filter(|x| x.abs() < high.max(-low) / 256.0) {
            endings[low_u32(x.to_bits()) as usize % 4] += 1;
        }
        assert!(fits(&endings, &[0.25; 4]), "{low}");
    }
}

#[test]
fn ends_that_are_no_floats_admit_only_the_floats_between_them() {
    // The nearest f32 is above a tenth, and below 0.7.
    let law = EdgeWeightLaw::uniform_f32("0.1", "0.100000002").unwrap();
    assert_eq!(draws(law, 9), [0.1f32.to_bits().into(); 9]);
    let law = EdgeWeightLaw::uniform_f32("0.7", "0.70000005").unwrap();
    assert_eq!(draws(law, 9), [0.7f32.next_up().to_bits().into(); 9]);
    // These ends lie a quarter of a gap above an even double, and above an odd one.
    for x in [1.0, 1f64.next_up()] {
        let [low, high] = [x, x.next_up()].map(|end| Rational(ratio(end) + two_to(-54)));
        let law = EdgeWeightLaw::uniform(low, high).unwrap();
        assert_eq!(draws(law, 9), [x.next_up().to_bits(); 9]);
    }
}

#[test]
fn integers_have_32_bits_if_both_ends_fit() {
    let (least, most) = (i64::from(i32::MIN), i64::from(i32::MAX));
    let dtypes = [(least, most), (least - 1, 0), (0, most + 1)]
        .map(|(low, high)| EdgeWeightLaw::integers(low, high).unwrap().dtype());
    assert_eq!(dtypes, ["int32", "int64", "int64"]);
}

#[test]
fn an_empty_or_unbounded_range_is_refused() {
    assert!(EdgeWeightLaw::integers(2, 1).is_err());
    assert!(EdgeWeightLaw::uniform(1.0, 1.0).is_err());
    assert!(EdgeWeightLaw::uniform(0.0, f64::NAN).is_err());
    assert!(EdgeWeightLaw::uniform("-1e309", 0.0).is_err());
    assert!(EdgeWeightLaw::uniform_f32(0.0, pow2(128)).is_err());
    assert!(EdgeWeightLaw::uniform_f32("0.7", "0.70000001").is_err());
}
