//! Each formula, and the survey, against sums over every pair.

use super::*;
use crate::model::Variant::{self, Capped, Maxent, Poisson};
use crate::model::{BlockModel, BlockOptions, ChungLu, DotProduct, Gnp, Kronecker, Matrix, Mixing};
use crate::number::Estimate;
use crate::testing::{KINDS, double, fastest, stream};

fn weights(seed: u64, n: usize, least: i64, most: i64) -> Vec<f64> {
    let mut stream = stream(seed.into());
    (0..n).map(|u| if u % 7 == 3 { 0.0 } else { double(&mut stream, least, most) }).collect()
}

/// The probability of each entry of the adjacency matrix, row by row.
fn adjacency(model: &dyn Model) -> Vec<Vec<f64>> {
    let (n, Pairs { directed, loops }) = (model.n(), model.pairs());
    let row = |u: u64| {
        let pairs: Vec<_> =
            (0..n).map(|v| if directed { [u, v] } else { [u.min(v), u.max(v)] }).collect();
        let mut estimates = vec![Estimate::default(); pairs.len()];
        for (pairs, estimates) in pairs.chunks(256).zip(estimates.chunks_mut(256)) {
            model.estimate(fastest(), pairs, estimates);
        }
        let allowed = |v| f64::from(loops || u != v);
        (0..n).zip(estimates).map(|(v, p)| allowed(v) * p.value.clamp(0.0, 1.0)).collect()
    };
    (0..n).map(row).collect()
}

fn true_degrees(model: &dyn Model, p: &[Vec<f64>], end: usize) -> Vec<f64> {
    let at = |u: usize, v: usize| if end == 0 { p[u][v] } else { p[v][u] };
    let again = f64::from(!model.pairs().directed);
    (0..p.len()).map(|u| (0..p.len()).map(|v| at(u, v)).sum::<f64>() + again * p[u][u]).collect()
}

/// Every degree is within `tolerance` of max(1, itself), and the density within 1e-3 in all.
fn check(model: &dyn Model, tolerance: f64) {
    let p = adjacency(model);
    for (end, direction) in [Direction::Out, Direction::In].into_iter().enumerate() {
        let degrees = model.expected_degrees(direction).unwrap();
        assert_eq!(degrees.len(), p.len());
        for (degree, truth) in degrees.into_iter().zip(true_degrees(model, &p, end)) {
            assert!((degree - truth).abs() <= tolerance * truth.max(1.0), "{degree} for {truth}");
        }
    }
    let Density { width, bins, shares } = model.expected_density(8).unwrap();
    let (mut errors, width) = (vec![0.0; bins * bins], index(width));
    for (u, row) in p.iter().enumerate() {
        for (v, p) in row.iter().enumerate() {
            let square = u / width * bins + v / width;
            errors[square] += shares[square] - p;
        }
    }
    let (error, ones): (f64, f64) = (errors.iter().map(|x| x.abs()).sum(), p.concat().iter().sum());
    assert!(error <= 1e-3 * ones + 1e-9, "{error} of {ones}");
}

fn settings() -> impl Iterator<Item = (Pairs, Variant)> {
    KINDS.into_iter().flat_map(|pairs| [Capped, Maxent, Poisson].map(|variant| (pairs, variant)))
}

#[test]
fn chung_lu_degrees_have_nine_digits_at_any_magnitude() {
    let magnitudes = [
        (-1, 1, "1/3"),
        (-8, 3, "1"),
        (-1074, -1020, "1e620"),
        (1015, 1023, "1e-614"),
        (-1074, 1023, "1"),
    ];
    for (pairs, variant) in settings() {
        for (least, most, scale) in magnitudes {
            let side = |seed| weights(seed, 300, least, most);
            let sides = Sides::new(side(1), pairs.directed.then(|| side(2)));
            check(&ChungLu::new(sides, scale, variant, pairs.loops).unwrap(), 1e-9);
        }
    }
}

#[test]
fn stored_entries_take_the_place_of_the_background() {
    let stored = [(0, 0, 0.0), (1, 1, 0.9), (0, 2, 0.01), (2, 0, 0.01), (1, 3, 0.0), (3, 1, 0.0)];
    for (pairs, variant) in settings() {
        for weights in [None, Some(weights(3, 400, -2, 1))] {
            let (p, labels) =
                (Mixing::sparse(5, stored, 0.3).unwrap(), (0..400).map(|u| u * u % 7 % 4));
            let options = BlockOptions { weights, in_weights: None, variant, pairs };
            check(&BlockModel::from_labels(labels.collect(), p, options).unwrap(), 1e-9);
        }
    }
}

#[test]
fn kronecker_degrees_are_close_even_if_products_are_merged() {
    for (pairs, variant) in settings() {
        let small = Kronecker::new([[1.2, 0.5], [0.5, 0.0]].into(), 7, 9, pairs).unwrap();
        check(&small.with_variant(variant), 1e-9);
    }
    for variant in [Capped, Poisson] {
        let initiator = Matrix::new(11, 11, &weights(4, 121, -2, 0)).unwrap();
        let wide = Kronecker::new(initiator, 3, 4, Pairs::DIRECTED).unwrap();
        check(&wide.with_variant(variant), 1e-4);
    }
}

#[test]
fn few_pairs_are_all_surveyed() {
    for pairs in KINDS {
        for (least, most, shift) in [(-4, 0, 0.0), (-2, 1, 0.0), (-2, 1, 0.5), (-600, 600, 0.0)] {
            let side = |seed| {
                let entries: Vec<_> =
                    weights(seed, 300, least, most).iter().map(|x| x - shift).collect();
                Matrix::new(100, 3, &entries).unwrap()
            };
            let sides = Sides::new(side(5), pairs.directed.then(|| side(6)));
            check(&DotProduct::new(sides, "1/4", pairs.loops).unwrap(), 1e-9);
        }
    }
}

/// The errors have the size that `expected_degrees` states, whatever the shape of the blocks.
#[test]
fn a_survey_is_close_on_models_that_have_a_formula() {
    let pairs = Pairs::DIRECTED;
    let options =
        BlockOptions { weights: Some(weights(7, 8000, -2, 1)), pairs, ..Default::default() };
    let models: [Box<dyn Model>; 2] = [
        Box::new(BlockModel::planted(&[40; 200], 0.5, 1e-3, options).unwrap()),
        Box::new(Kronecker::new([[0.9, 0.7], [0.6, 0.4]].into(), 13, 2, pairs).unwrap()),
    ];
    for model in models {
        let (survey, truth) = (Survey(&*model), model.expected_degrees(Direction::In).unwrap());
        let per_look = survey.candidates() / survey.looks_for_degrees();
        let errors = survey.degrees(1).unwrap().into_iter().zip(&truth).map(|(x, truth)| x - truth);
        let (bias, squares) =
            errors.fold((0.0, 0.0), |(sum, squares), x| (sum + x, squares + x * x));
        let total: f64 = truth.iter().sum();
        assert!(f64::abs(bias) < 1e-3 * total && squares < per_look * total, "{bias}, {squares}");
    }
}

#[test]
fn a_wide_histogram_is_normal_and_bad_arguments_are_refused() {
    let model = Gnp::new(1_000_001, 0.5, Pairs::UNDIRECTED).unwrap();
    let (law, _) = model.degree_laws().unwrap().into_parts();
    let histogram = law.histogram(&[0, 499_500, 500_501, 1 << 40]).unwrap();
    for (vertices, share) in histogram.into_iter().zip([0.158_413_4, 0.683_173_2, 0.158_413_4]) {
        assert!((vertices / 1_000_001.0 - share).abs() < 1e-6, "{vertices}");
    }
    assert!(law.histogram(&[2, 1]).is_err() && model.expected_density(0).is_err());
    let huge = Gnp::new(1 << 62, 0.5, Pairs::UNDIRECTED).unwrap();
    assert!(matches!(huge.expected_degrees(Direction::All), Err(Error::TooLarge { .. })));
}
