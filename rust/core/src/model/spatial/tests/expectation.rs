//! Expected edges and degrees, against sums over all pairs.

use super::*;
use crate::Direction;

/// Each vertex's expected degree as a source and as a target.
fn sums(case: &Case, model: &Spatial) -> [Vec<f64>; 2] {
    let mut sums = [vec![0.0; case.n()], vec![0.0; case.n()]];
    for pair in case.all_pairs() {
        let p = model.0.estimate_one(pair).value;
        (0..2).for_each(|end| sums[end][index(pair[end])] += p);
    }
    sums
}

#[test]
fn a_small_model_knows_its_degrees_to_nine_digits() {
    let mut stream = stream(1);
    for _ in 0..60 {
        let case = Case::random(&mut stream, 30, 1.0, &[1.0, 2.5, INFINITY]);
        let model = case.model();
        let [out, into] = sums(&case, &model);
        let all: Vec<_> = out.iter().zip(&into).map(|(a, b)| a + b).collect();
        let dues = if case.pairs.directed { [&all, &out, &into] } else { [&all; 3] };
        for (direction, due) in
            [Direction::All, Direction::Out, Direction::In].into_iter().zip(dues)
        {
            let degrees = model.expected_degrees(direction).unwrap();
            assert!(degrees.iter().zip(due).all(|(a, b)| (a - b).abs() <= 1e-9 * b), "{case:?}");
        }
        let (law, ends) = (
            model.degree_laws().unwrap().into_parts().0,
            if case.pairs.directed { 1.0 } else { 2.0 },
        );
        let mut kinds = law.kinds().iter().zip(dues[1]);
        assert!(kinds.all(
            |(kind, due)| (kind.mean + ends * kind.loop_probability - due).abs() <= 1e-9 * due
        ));
    }
}

/// On a ring of equally spaced points every vertex has the same sum.
#[test]
fn a_large_model_estimates_its_edges_and_degrees() {
    let n = 20_000;
    let decay = Some(Decay::Power { exponent: 1.5 });
    let options = SpatialOptions {
        decay,
        radius: Some(5000.0),
        period: vec![n as f64],
        ..SpatialOptions::default()
    };
    let mut case = Case::new(1, (0..n).map(|u| u as f64).collect(), options);
    let degree: f64 = (1..=5000).map(|d| 2.0 * f64::from(d).powf(-1.5)).sum();
    let model = case.model();
    assert!((model.expected_edges().unwrap() / (degree * n as f64 / 2.0) - 1.0).abs() < 1e-3);
    let degrees = model.expected_degrees(Direction::All).unwrap();
    assert!(degrees.iter().all(|estimate| (estimate / degree - 1.0).abs() < 0.1));

    // A threshold graph's edges are counted, unless they are very many.
    case.options.decay = None;
    assert!((case.model().expected_edges().unwrap() / (5000.0 * n as f64) - 1.0).abs() < 1e-3);
    case.options.radius = Some(20.5);
    assert_eq!(case.model().expected_edges().unwrap(), 20.0 * n as f64);
}
