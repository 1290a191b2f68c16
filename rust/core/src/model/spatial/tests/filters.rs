//! Each filter's error bound, against the oracle.

use super::super::blocks::Filter;
use super::super::envelope::{self, bound};
use super::super::law::Law;
use super::super::order::Order;
use super::super::scratch::with_scratch;
use super::super::tree::Tree;
use super::*;
use crate::testing::{around, assert_relative};

#[test]
fn a_distance_keeps_its_bound_even_across_the_seam() {
    let mut stream = stream(1);
    for number in 0..600 {
        let mut case = Case::random(&mut stream, 4, SIZES[number % SIZES.len()], &[1.0]);
        if let [period] = case.options.period[..] {
            let beside = |i: usize| {
                [0.5, -0.5][i / case.dim % 2] * period * (1.0 - 1e-12 * unit(&mut stream))
            };
            case.positions = (0..case.positions.len()).map(beside).collect();
        }
        let (space, dim) =
            (Law::new(case.options.clone(), case.dim, false).unwrap().space, case.dim);
        let points = [&case.positions[..dim], &case.positions[dim..2 * dim]];
        let (truth, measure) = (case.squared_distance([0, 1]), space.exact_measure(points));
        assert_eq!(measure.pow(2 / space.degree()).to_ratio(), truth);
        assert_relative(
            &testing::scaled(space.distance(points)).sqr(),
            &truth,
            2.0 * dim as f64 + 8.0,
        );
    }
}

/// The bound for the first two points of a case, before the pool rounds it up.
fn envelope_of_two(case: &Case) -> f64 {
    let points = case.points();
    let law = Law::new(case.options.clone(), case.dim, points.is_weighted()).unwrap();
    let (order, slots) = Order::new(fastest(), &law, &[points.side(0), points.side(1)], 0).unwrap();
    let (tree, mut most) = (Tree::new(&law, order, &slots).unwrap(), [0.0]);
    bound(&law, &tree, envelope::Case::Best, &[[0, 1]], &mut most);
    most[0]
}

/// The scale puts the bracket at 1, or a steep power's q at 1/2, where the bound has no slack but
/// its allowance for rounding.
#[test]
fn the_envelope_of_two_points_is_above_their_probability_and_close_to_it() {
    let mut stream = stream(2);
    for number in 0..400 {
        let mut case = Case::random(&mut stream, 4, SIZES[number % SIZES.len()], &[1.0]);
        case.positions.truncate(2 * case.dim);
        case.weights = [(); 2].map(|()| Some(vec![double(&mut stream, -1, 0); 2]));
        if number % 3 == 0 {
            // Their logarithms are large and cancel, so the scale's allowance cannot cover them.
            let octave = pick(&mut stream, &[30, 500, 1000]);
            case.weights = [octave, -octave].map(|e| Some(vec![double(&mut stream, e, e); 2]));
        } else if number % 3 == 1 {
            case.weights = [None, None];
        }
        (case.first_side, case.pairs) = (Some(1), Pairs::UNDIRECTED);
        (case.options.variant, case.options.radius) = (Variant::Capped, None);
        // The bracket under a scale so small that nothing is capped.
        let mut bracket = RBig::ONE;
        while bracket.is_one() || bracket < two_to(-1000) {
            case.options.scale.0 *= two_to(if bracket.is_one() { -500 } else { 500 });
            bracket = case.probability([0, 1]);
        }
        let (power, goal) = match number % 4 {
            0 => (INFINITY, RBig::ONE + two_to(-90)),
            1 => (pow2(30), RBig::ONE - ratio(0.693_147_180_3) * two_to(-30)),
            _ => (pick(&mut stream, &[1.0, 0.3]), ratio(unit(&mut stream))),
        };
        (case.options.power, case.options.scale) =
            (power, Rational(&case.options.scale.0 * goal / bracket));
        let (truth, most) = (case.probability([0, 1]), ratio(envelope_of_two(&case)));
        assert!(truth > RBig::ZERO && truth <= most, "{case:?}");
        assert!(number % SIZES.len() > 4 || most <= truth * ratio(1.5), "{case:?}");
    }
}

#[test]
fn two_points_at_the_radius_are_not_dropped() {
    let mut stream = stream(4);
    for _ in 0..300 {
        let options =
            SpatialOptions { metric: pick(&mut stream, &METRICS), ..SpatialOptions::default() };
        let mut case =
            Case::new(20, (0..40).map(|_| double(&mut stream, -3, 0)).collect(), options);
        let square = case.squared_distance([0, 1]);
        let mut radius = square.to_f64().value().sqrt().next_down();
        while ratio(radius).sqr() < square {
            radius = radius.next_up();
        }
        (case.first_side, case.options.radius) = (Some(1), Some(radius));
        assert_eq!(envelope_of_two(&case), 1.0);
    }
}

/// A steep power decay whose other terms are all near 0, so that only the logarithm's error counts.
fn steep_case(stream: &mut Stream) -> Case {
    let decay = Some(Decay::Power { exponent: 2.0 });
    let positions = (0..6).map(|u| f64::from(u % 2) + 5e-4 * unit(stream)).collect();
    Case::new(1, positions, SpatialOptions { decay, power: 2000.0, ..SpatialOptions::default() })
}

#[test]
fn the_sieve_keeps_its_tolerance_and_never_misjudges_a_draw_beside_the_threshold() {
    let (mut stream, mut sifted) = (stream(3), 0);
    for number in 0..160 {
        let powers = [1.0, 2.0, 0.37, 25.0, 1000.0];
        let case = if number < 150 {
            Case::random(&mut stream, 6, SIZES[number % SIZES.len()], &powers)
        } else {
            steep_case(&mut stream)
        };
        let model = case.blocks(pick(&mut stream, &[1.0, 100.0]));
        let Filter::Sieve(filter) = &model.filter else { continue };
        for block in 0..model.block_count() {
            let (envelope, (start, offsets)) =
                (envelope_of(&model, block), batches(&model, block, BATCH).remove(0));
            let (cells, pairs) =
                (Cells::Narrow(&offsets), placed(&model, fastest(), block, start, &offsets));
            let truths: Vec<_> =
                pairs.iter().map(|&pair| case.probability(pair) / ratio(envelope)).collect();
            with_scratch(|scratch| {
                model.load(scratch, block, start, cells);
                filter.ratios(scratch, envelope);
                for (&value, truth) in scratch
                    .singles
                    .iter()
                    .zip(&truths)
                    .filter(|(x, truth)| !x.is_nan() && !truth.is_zero())
                {
                    let value = f64::from(value).min(1.0);
                    let error = value * f64::from(filter.tolerance) + pow2(-62);
                    testing::assert_within(Estimate { value, error }, truth);
                }
            });
            for bits in [8, 14, 18, 22, 26, 30, 45, 60] {
                let (mut words, mut due) = (vec![0; offsets.len()], Vec::new());
                for ((word, truth), &pair) in words.iter_mut().zip(&truths).zip(&pairs) {
                    let draws = around(truth, bits);
                    let (script, below) = &draws[index(stream.word()) % draws.len()];
                    *word = script[0];
                    due.extend(below.then_some(pair));
                }
                for kernel in Kernel::supported().filter(|kernel| kernel.filters()) {
                    let (sieve, mut edges) = (
                        Sieve { kernel, start, cells, words: &words, envelope },
                        vec![[0; 2]; offsets.len()],
                    );
                    match model.sift(block, sieve, &mut edges) {
                        Some(Sifted { spent, kept }) => {
                            assert_eq!((spent, &edges[..kept]), (pairs.len(), &due[..]), "{case:?}")
                        }
                        None => assert!(bits > 22),
                    }
                    sifted += pairs.len();
                }
            }
        }
    }
    assert!(sifted > 10_000);
}
