//! Threshold graphs equal brute force in exact arithmetic.

use super::super::blocks::Filter;
use super::*;

fn check(case: &Case) -> usize {
    let due: Vec<_> =
        case.all_pairs().into_iter().filter(|&pair| case.probability(pair).is_one()).collect();
    let model = case.blocks(4.0);
    for kernel in Kernel::supported() {
        let edges: Vec<_> = cover(&model, kernel).into_iter().map(|(pair, _)| pair).collect();
        assert_eq!(edges, due, "{case:?}");
    }
    assert_eq!(model.expected_edges().unwrap(), due.len() as f64);
    due.len()
}

fn lattice(side: u32, step: f64, origin: f64) -> Vec<f64> {
    let coordinates = (0..side * side).flat_map(|i| [i / side, i % side]);
    coordinates.map(|i| origin + f64::from(i) * step).collect()
}

#[test]
fn random_threshold_graphs_equal_brute_force() {
    let (mut stream, mut edges) = (stream(1), 0);
    for number in 0..60 {
        edges += check(&Case::random(&mut stream, 12, SIZES[number % SIZES.len()], &[INFINITY]));
    }
    assert!(edges > 1000);
}

#[test]
fn ties_and_near_ties_on_lattices_are_decided_exactly() {
    let mut stream = stream(2);
    let spacings = [
        (1.0, 0.0),
        (0.1, 0.0),
        (0.1, -0.3),
        (1.0 / 3.0, 1e6),
        (5e-324, 0.0),
        (1e-160, 0.0),
        (3e307, -9e307),
    ];
    for ((step, origin), metric) in
        spacings.into_iter().flat_map(|x| METRICS.map(|metric| (x, metric)))
    {
        for steps in [1.0, 2f64.sqrt(), 5.0] {
            let wraps = (1e-300..1e300).contains(&step) && stream.word().is_multiple_of(2);
            let period = if wraps { vec![5.0 * step] } else { Vec::new() };
            let options = SpatialOptions { metric, period, ..SpatialOptions::default() };
            let mut case = Case::new(2, lattice(5, step, origin), options);
            case.options.radius = Some(steps * step);
            let edges = check(&case);

            // The same graph, from weights and a power decay.
            let weights = Some(vec![steps * step; 25]).filter(|_| stream.word().is_multiple_of(2));
            let scale = if weights.is_some() { RBig::ONE } else { ratio(steps * step).sqr() };
            case.weights[0] = weights;
            let decay = Some(Decay::Power { exponent: 2.0 });
            case.options = SpatialOptions {
                decay,
                scale: Rational(scale),
                power: INFINITY,
                radius: None,
                ..case.options
            };
            assert_eq!(check(&case), edges);
        }
    }
}

/// Each point has a partner at very nearly the limit of their distance: from a hundredth of a
/// grid step to a few times the filters' tolerance, on either side.
#[test]
fn pairs_beside_their_limit_are_decided_exactly() {
    let (mut stream, mut grids) = (stream(3), 0);
    for number in 0..90 {
        let (dim, metric) = (1 + number % 4, METRICS[number % 3]);
        let (reach, is_weighted) = (pick(&mut stream, &[0.3, 1e-3, 1e-5]), number % 5 < 3);
        let exponent = pick(&mut stream, &[1.0, 2.0, 0.25]);
        let (mut positions, mut weights) = (Vec::new(), Vec::new());
        for _ in 0..7 {
            let point: Vec<_> = (0..dim).map(|_| unit(&mut stream)).collect();
            let way: Vec<_> = (0..dim).map(|_| unit(&mut stream) - 0.5).collect();
            let options = SpatialOptions { metric, ..SpatialOptions::default() };
            let probe = Case::new(dim, [vec![0.0; dim], way.clone()].concat(), options);
            let pair =
                [(); 2].map(|()| if is_weighted { 0.8 + 0.2 * unit(&mut stream) } else { 1.0 });
            let limit = reach * (pair[0] * pair[1]).powf(1.0 / exponent);
            let miss = (unit(&mut stream) - 0.5)
                * pick(&mut stream, &[1e-11, 1e-9, 1e-7 * limit, 4e-6 * limit]);
            let factor = (limit + miss) / probe.squared_distance([0, 1]).to_f64().value().sqrt();
            positions.extend(
                point
                    .iter()
                    .copied()
                    .chain(point.iter().zip(way).map(|(x, step)| x + factor * step)),
            );
            weights.extend(pair);
        }
        let period =
            pick(&mut stream, &[&[][..], &[1.0], &[0.9, INFINITY, 1.1, 1.0][..dim]]).to_vec();
        let mut case = Case::new(
            dim,
            positions,
            SpatialOptions { metric, period, ..SpatialOptions::default() },
        );
        if is_weighted {
            case.weights[0] = Some(weights);
            (case.options.decay, case.options.power) = (Some(Decay::Power { exponent }), INFINITY);
            case.options.scale = Rational(ratio(reach.powf(exponent)));
        } else {
            case.options.radius = Some(reach);
        }
        check(&case);
        grids += usize::from(
            matches!(&case.blocks(4.0).filter, Filter::Threshold(x) if x.grid.is_some()),
        );
    }
    assert!((40..80).contains(&grids));
}

/// Each square is 0.6 or 1.4 of the least double, and rounds to it.
#[test]
fn squares_that_underflow_settle_nothing() {
    let root = |share: f64| share.sqrt() * pow2(-537);
    for (share, limit, edges) in [(0.6, 1.3, 1), (1.4, 2.7, 0)] {
        let options = SpatialOptions { radius: Some(root(limit)), ..SpatialOptions::default() };
        let positions = vec![0.0, 0.0, root(share), root(share), root(share), 0.0];
        assert_eq!(check(&Case::new(2, positions, options)), 2 + edges);
    }
}

#[test]
fn a_tie_is_an_edge() {
    let options =
        SpatialOptions { radius: Some(1.0), period: vec![6.0], ..SpatialOptions::default() };
    assert_eq!(check(&Case::new(2, lattice(6, 1.0, 0.0), options)), 72);

    let options = SpatialOptions { radius: Some(0.0), ..SpatialOptions::default() };
    assert_eq!(check(&Case::new(2, vec![0.0, 1.0, -0.0, 1.0, 5e-324, 1.0], options)), 1);

    // 16^0.75 = 8, and e^0 = 1.
    for (decay, far) in
        [(Decay::Power { exponent: 0.75 }, 16.0), (Decay::Gaussian { sigma: 1.0 }, 0.0)]
    {
        let options =
            SpatialOptions { decay: Some(decay), power: INFINITY, ..SpatialOptions::default() };
        let mut case = Case::new(1, vec![0.0, far], options);
        let weight = if far > 0.0 { 4.0 } else { 0.5 };
        for (other, edges) in [(2.0, 1), (2f64.next_down(), 0)] {
            case.weights[0] = Some(vec![weight, other]);
            assert_eq!(check(&case), edges);
        }
    }
}

#[test]
fn an_exponential_threshold_falls_between_two_neighbouring_doubles() {
    let decay = Some(Decay::Exponential { length: 1.0 });
    let options = SpatialOptions {
        decay,
        scale: Rational(2u8.into()),
        power: INFINITY,
        ..SpatialOptions::default()
    };
    // The double nearest to ln 2 is below it.
    let ln_2 = std::f64::consts::LN_2;
    for (distance, edges) in [(ln_2, 1), (ln_2.next_up(), 0)] {
        assert_eq!(check(&Case::new(1, vec![0.0, distance], options.clone())), edges);
    }
}
