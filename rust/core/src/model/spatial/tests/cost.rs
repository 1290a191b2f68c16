//! Awkward points must not make a draw examine many more pairs than it has edges and vertices.

use super::*;

const N: usize = 12_000;

/// Points in the plane, by name, with the distance within which a typical one has a few others.
fn point_sets() -> Vec<(&'static str, Vec<f64>, f64)> {
    let mut stream = stream(1);
    let uniform: Vec<_> = (0..2 * N).map(|_| unit(&mut stream)).collect();
    let near = 1.0 / (N as f64).sqrt();
    let map =
        |f: &dyn Fn(usize, f64) -> f64| uniform.iter().enumerate().map(|(i, &x)| f(i, x)).collect();
    vec![
        ("uniform", uniform.clone(), near),
        ("far outlier", map(&|i, x| if i == 9 { -1e300 } else { x }), near),
        ("outliers at every scale", map(&|i, x| if i < 900 { pow2(i as i64) } else { x }), near),
        ("repeated", map(&|i, _| uniform[i % (N / 8)]), near),
        ("on an axis", map(&|i, x| [x, 0.5][i % 2]), near * near),
        ("on a diagonal", map(&|i, _| uniform[i / 2]), near * near),
        ("lattice", map(&|i, _| [i / 2 / 110, i / 2 % 110][i % 2] as f64), 1.0),
        ("clusters", map(&|i, x| uniform[i % 40] + 1e-9 * x), 4e-9 * near),
        ("subnormal", map(&|_, x| 1e-312 * x), 1e-312 * near),
        ("huge", map(&|_, x| f64::MAX * (2.0 * x - 1.0)), f64::MAX * near),
    ]
}

#[track_caller]
fn check(name: &str, case: &Case) {
    let model = case.model();
    let edges = crate::Sampler::new(&model, 1).collect::<u32>().unwrap().len();
    let cost = model.candidates() / (edges + case.n()) as f64;
    assert!(cost < 100.0, "{name}: {cost} under {:?}", case.options);
}

#[test]
fn awkward_points_cost_a_bounded_number_of_candidates_for_each_edge_or_vertex() {
    let mut stream = stream(2);
    let weights: Vec<_> = (0..N).map(|_| (1.0 - unit(&mut stream)).powf(-1.0 / 1.5)).collect();
    for (name, positions, near) in point_sets() {
        let mut case = Case::new(
            2,
            positions,
            SpatialOptions { radius: Some(near), ..SpatialOptions::default() },
        );
        check(name, &case);
        case.options = SpatialOptions {
            decay: Some(Decay::Gaussian { sigma: near }),
            ..SpatialOptions::default()
        };
        check(name, &case);
        case.weights[0] = Some(weights.clone());
        case.options.decay = Some(Decay::Power { exponent: 2.0 });
        case.options.scale = Rational((ratio(near) / ratio(4.0)).sqr());
        for power in [2.0, INFINITY] {
            case.options.power = power;
            check(name, &case);
        }
    }
}

#[test]
fn points_in_one_place_are_told_apart_by_their_weights() {
    let mut stream = stream(3);
    let weights: Vec<_> = (0..N).map(|_| 1.0 + unit(&mut stream) / 64.0).collect();
    let scale = Rational(ratio(1.0 / 1.0313));
    let options = SpatialOptions { scale, power: INFINITY, ..SpatialOptions::default() };
    let mut case = Case::new(1, (0..N).map(|_| unit(&mut stream)).collect(), options);
    case.weights[0] = Some(weights);
    check("no decay", &case);
    case.positions.fill(0.25);
    case.options.decay = Some(Decay::Exponential { length: 1.0 });
    check("one place", &case);
    (case.options.power, case.options.scale) = (1.0, Rational(ratio(1e-4)));
    check("one place", &case);
}

#[test]
fn many_dimensions_are_reported_but_a_dense_graph_is_not() {
    let mut stream = stream(4);
    let mut model = |dim: usize, radius: f64| {
        let positions = (0..16_000 * dim).map(|_| unit(&mut stream)).collect();
        Case::new(
            dim,
            positions,
            SpatialOptions { radius: Some(radius), ..SpatialOptions::default() },
        )
        .model()
    };
    assert!(model(24, 0.9).examines_most_pairs().unwrap());
    assert!(!model(2, 0.01).examines_most_pairs().unwrap());
    assert!(!model(2, 1.0).examines_most_pairs().unwrap());
}
