//! Bad input, empty input, and what a model tells about itself.

use super::*;
use crate::{Direction, Sampler, interruptible};

fn refusal<T: std::fmt::Debug>(result: Result<T>) -> String {
    result.unwrap_err().to_string()
}

#[test]
fn each_bad_option_is_named_with_its_value() {
    type Change = fn(&mut SpatialOptions);
    let cases: [(Change, &str); 12] = [
        (|x| x.radius = Some(-1.0), "radius must be at least 0, got -1"),
        (|x| x.radius = Some(f64::NAN), "radius must be at least 0, got NaN"),
        (|x| x.power = 0.0, "power must be above 0"),
        (|x| x.power = f64::NAN, "power must be above 0"),
        (|x| x.scale = Rational(-RBig::ONE), "scale must be at least 0, got -1"),
        (|x| x.period = vec![1.0, 0.0], "period must be above 0"),
        (|x| x.period = vec![f64::NAN], "period must be above 0"),
        (
            |x| x.period = vec![1.0; 3],
            "period must be one number, or one for each of the 2 axes, got 3",
        ),
        (
            |x| x.decay = Some(Decay::Exponential { length: 0.0 }),
            "length must be finite and above 0",
        ),
        (
            |x| x.decay = Some(Decay::Gaussian { sigma: INFINITY }),
            "sigma must be finite and above 0",
        ),
        (|x| x.decay = Some(Decay::Power { exponent: -2.0 }), "exponent must be above 0"),
        (
            |x| (x.decay, x.power) = (Some(Decay::Power { exponent: 2.1 }), INFINITY),
            "exponent must be a multiple of 0.25 up to 64 if the power is infinite, got 2.1",
        ),
    ];
    for (change, message) in cases {
        let mut options = SpatialOptions::default();
        change(&mut options);
        let text = refusal(Spatial::new([[0.0; 2]].into(), options, Pairs::UNDIRECTED));
        assert!(text.starts_with(message), "{text}");
    }
}

#[test]
fn bad_points_and_weights_are_named_with_their_place() {
    let one = |positions: Matrix, weights, in_weights, pairs| {
        refusal(Spatial::weighted(positions, weights, in_weights, SpatialOptions::default(), pairs))
    };
    let two = |second: Matrix, weights| {
        refusal(BipartiteSpatial::new(
            [[[0.0]].into(), second],
            [None, weights],
            SpatialOptions::default(),
        ))
    };
    let (line, undirected) = (|| Matrix::from([[0.0], [1.0]]), Pairs::UNDIRECTED);
    for (text, message) in [
        (
            one([[0.0, 1.0], [2.0, f64::NAN]].into(), None, None, undirected),
            "positions[1, 1] must be finite",
        ),
        (
            one([[0.0; 0]; 2].into(), None, None, undirected),
            "positions must have a row for each point",
        ),
        (one(line(), Some(vec![1.0]), None, undirected), "weights must have 2 entries"),
        (
            one(line(), None, Some(vec![1.0, -1.0]), Pairs::DIRECTED),
            "in_weights[1] must be finite and at least 0",
        ),
        (
            one(line(), None, Some(vec![1.0; 2]), undirected),
            "in_weights must go with a directed graph",
        ),
        (
            two([[0.0; 2]].into(), None),
            "positions2 must have as many coordinates as positions1, which has 1",
        ),
        (two([[INFINITY]].into(), None), "positions2[0, 0] must be finite"),
        (two(line(), Some(vec![1.0])), "weights2 must have 2 entries"),
    ] {
        assert!(text.starts_with(message), "{text}");
    }
}

#[test]
fn models_with_no_possible_edge_are_empty() {
    let plain = |positions| Case::new(1, positions, SpatialOptions::default());
    let mut cases = [vec![], vec![1.0], vec![1.0; 2], vec![1.0; 2], vec![1.0; 2]].map(plain);
    cases[2].weights[0] = Some(vec![0.0; 2]);
    cases[3].options.scale = Rational(RBig::ZERO);
    cases[4].first_side = Some(0);
    for model in cases.iter().map(Case::model) {
        assert!(Sampler::new(&model, 1).collect::<u32>().unwrap().is_empty());
        assert_eq!(model.expected_edges().unwrap(), 0.0);
        assert_eq!(model.expected_degrees(Direction::All).unwrap(), vec![0.0; index(model.n())]);
    }
}

#[test]
fn a_model_tells_its_distances_and_its_curve() {
    let decay = Some(Decay::Exponential { length: 2.0 });
    let options = SpatialOptions {
        decay,
        radius: Some(4.0),
        period: vec![10.0, INFINITY],
        ..SpatialOptions::default()
    };
    let positions = [[[1.0, 0.0], [21.0, 5e-324]].into(), [[-2.0, 4.0]].into()];
    let model = BipartiteSpatial::new(positions, [None, None], options).unwrap();
    assert_eq!(model.distances(&[[0u32, 2], [1, 0], [2, 2]]).unwrap(), [5.0, 5e-324, 0.0]);
    assert_eq!(
        refusal(model.distances(&[[0u64, 3]])),
        "edges[0, 1] must be a vertex, below 3, got 3"
    );
    assert_eq!((model.position(2), model.position(3)), (Some(&[-2.0, 4.0][..]), None));
    assert_eq!((model.first_side(), model.edge_probability(0, 1)), (Some(2), Ok(0.0)));
    assert!((model.probability_at(4.0, 3.0) - 3.0 * (-2f64).exp()).abs() < 1e-12);
    assert_eq!([model.probability_at(4.5, 1.0), model.probability_at(0.0, 2.0)], [0.0, 1.0]);
    assert!(model.probability_at(-1.0, 1.0).is_nan());
}

#[test]
fn construction_can_be_interrupted_at_each_of_its_checks() {
    let case = Case::random(&mut stream(1), 20_000, 1.0, &[2.0]);
    let (points, mut checks) = (case.points(), 0);
    loop {
        let mut left = checks;
        let hook = move || {
            left -= 1;
            left < 0
        };
        match interruptible(hook, || {
            SpatialBlocks::new(points.clone(), case.options.clone(), case.pairs)
        }) {
            Ok(_) => break,
            Err(error) => assert_eq!(error, Error::Interrupted),
        }
        checks = 2 * checks + 1i32;
    }
    assert!(checks > 3);
}
