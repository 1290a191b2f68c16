//! Graphs without chance equal brute force in exact arithmetic.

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
            let wraps = (1e-300..1e300).contains(&step) && stream.word() % 2 == 0;
            let period = if wraps { vec![5.0 * step] } else { Vec::new() };
            let options = SpatialOptions { metric, period, ..SpatialOptions::default() };
            let mut case = Case::new(2, lattice(5, step, origin), options);
            case.options.radius = Some(steps * step);
            let edges = check(&case);

            // The same graph, from weights and a power decay.
            let weights = Some(vec![steps * step; 25]).filter(|_| stream.word() % 2 == 0);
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
