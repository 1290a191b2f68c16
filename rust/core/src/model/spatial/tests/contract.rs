//! The contract of a reduction: the blocks hold each possible edge once, under its envelope.

use super::*;
use crate::testing::{assert_within, fits};
use crate::{Method, Sampler};

/// Checks that each pair with a `probability` above 0 is one cell, under its envelope.
fn check_cover(case: &Case, model: &SpatialBlocks, mut probability: impl FnMut(Pair) -> f64) {
    let mut cells = cover(model, fastest()).into_iter().peekable();
    for pair in case.all_pairs() {
        let envelope =
            cells.next_if(|&(next, _)| next == pair).map_or(0.0, |(_, envelope)| envelope);
        assert!(probability(pair) <= envelope, "{pair:?} in {case:?}");
    }
    assert_eq!(cells.next(), None, "{case:?}");
}

#[test]
fn every_pair_of_a_small_model_has_the_oracles_probability() {
    let mut stream = stream(1);
    for number in 0..150 {
        let powers = [1.0, 1.0, 2.0, 0.37, 25.0, 1e-18, 1e13, INFINITY];
        let case = Case::random(&mut stream, 6, SIZES[number % SIZES.len()], &powers);
        let (model, mut edges) = (case.blocks(1.0), 0.0);
        check_cover(&case, &model, |pair| {
            let truth = case.probability(pair);
            let Estimate { value, error } = model.estimate_one(pair);
            assert_within(Estimate { value, error: error + pow2(-1000) }, &truth);
            let shown = Estimate::relative(model.chance(pair).to_f64(), pow2(-50));
            assert_within(Estimate { error: shown.error + pow2(-1000), ..shown }, &truth);
            edges += shown.value;
            let rounded = truth.to_f64().value();
            if ratio(rounded) < truth { rounded.next_up() } else { rounded }
        });
        assert!((model.expected_edges().unwrap() - edges).abs() <= 1e-9 * edges + 1e-290);
    }
}

/// The oracle would be too slow here. The estimates, which it has checked, stand in for it.
#[test]
fn the_rectangles_of_a_larger_model_hold_each_pair_once_under_its_envelope() {
    let mut stream = stream(2);
    for number in 0..120 {
        let powers = [1.0, 2.0, 25.0, INFINITY];
        let case = Case::random(&mut stream, 130, SIZES[number % SIZES.len()], &powers);
        let model = case.blocks(pick(&mut stream, &[1.0, 8.0, 128.0]));
        check_cover(&case, &model, |pair| {
            let Estimate { value, error } = model.estimate_one(pair);
            (value + error).min(1.0)
        });
    }
}

#[test]
fn scattered_cells_stand_for_the_same_pairs_as_consecutive_ones() {
    let mut stream = stream(3);
    for _ in 0..60 {
        let model = Case::random(&mut stream, 60, 1.0, &[1.0, INFINITY]).blocks(200.0);
        for block in 0..model.block_count() {
            for (start, offsets) in batches(&model, block, pick(&mut stream, &[1, 7, 100, BATCH])) {
                let place = |offsets: &[u64]| placed(&model, fastest(), block, start, offsets);
                let singly: Vec<_> = offsets.iter().map(|&offset| place(&[offset])).collect();
                assert_eq!(place(&offsets), singly.concat());
                let thirds: Vec<_> = offsets.iter().copied().step_by(3).collect();
                assert_eq!(
                    place(&thirds),
                    singly.into_iter().step_by(3).flatten().collect::<Vec<_>>()
                );
            }
        }
    }
}

#[test]
fn a_seed_names_one_graph_on_every_kernel() {
    let mut stream = stream(4);
    for number in 0..30 {
        let powers = [1.0, 2.5, INFINITY];
        let model = Case::random(&mut stream, 40, SIZES[number % SIZES.len()], &powers).model();
        let draw = |kernel| Sampler::new(&model, 1).kernel(kernel).collect::<u32>().unwrap();
        let edges = draw(fastest());
        assert!(Kernel::supported().all(|kernel| draw(kernel) == edges));
    }
}

/// Each of the 4 · 2 · 3 tests raises a false alarm about once in 10^9 times.
#[test]
fn edges_come_as_often_as_the_formula_says_under_both_methods() {
    for (decay, variant) in [
        (None, Variant::Capped),
        (Some(Decay::Exponential { length: 2.0 }), Variant::Poisson),
        (Some(Decay::Gaussian { sigma: 1.5 }), Variant::Capped),
        (Some(Decay::Power { exponent: 1.5 }), Variant::Maxent),
    ] {
        let options = SpatialOptions { decay, variant, power: 1.5, ..SpatialOptions::default() };
        let mut case = Case::new(2, vec![0.0, 0.0, 1.0, 0.5, -1.0, 1.0], options);
        case.weights[0] = Some(vec![1.0, 0.9, 0.6]);
        let (model, draws) = (Spatial(case.blocks(1.0)), 4000);
        for method in [Method::Exact, Method::Chain(crate::Epsilon::default())] {
            let draw = |seed| Sampler::new(&model, seed).method(method).collect::<u64>().unwrap();
            let edges: Vec<_> = (0..draws).flat_map(|seed| draw(u128::from(seed))).collect();
            for pair in case.all_pairs() {
                let count = edges.iter().filter(|&&edge| edge == pair).count() as u64;
                let p = case.probability(pair).to_f64().value();
                assert!(fits(&[count, draws - count], &[p, 1.0 - p]), "{pair:?} in {case:?}");
            }
        }
    }
}
