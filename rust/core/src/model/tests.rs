//! The contract of a reduction, checked exactly: the blocks hold each possible edge once, between
//! their floor and envelope, and every estimate keeps its error bound.

mod cost;

use std::collections::HashSet;

use dashu_ratio::RBig;

use super::*;
use crate::block::{Chance, Pair, Rule};
use crate::distribution::Cells;
use crate::kernel::Kernel;
use crate::number::rational::ratio;
use crate::number::{Estimate, pow2};
use crate::random::Stream;
use crate::testing::{self, KINDS, assert_within, double, fastest, stream};

/// Ranges of exponents and a scale for each: narrow, wide, subnormal, overflowing, and everything.
const MAGNITUDES: [(i64, i64, &str); 5] = [
    (-1, 0, "1/3"),
    (-12, 3, "1"),
    (-1074, -1010, "1e620"),
    (1000, 1023, "1e-612"),
    (-1074, 1023, "1"),
];

fn probability(model: &dyn Model, pair: Pair) -> RBig {
    match model.chance(pair) {
        Chance::Clamped(p) => p.clamp(RBig::ZERO, RBig::ONE),
        Chance::Poisson(q) if q > RBig::from(200u8) => RBig::ONE,
        Chance::Poisson(q) if q < testing::two_to(-100) => q,
        Chance::Poisson(q) => RBig::ONE - testing::exp(&-q, 200),
    }
}

/// Checks some cells of one block, and returns their pairs with their probabilities.
fn check_cells(model: &dyn Model, index: usize, cells: &[u128]) -> Vec<(Pair, RBig)> {
    let Rule::Each { envelope, floor } = model.block(index).rule else { unreachable!() };
    let mut pairs = vec![[0; 2]; cells.len()];
    let offsets: Vec<_> = cells.iter().map(|cell| cell - cells[0]).collect();
    let placed = model.place(fastest(), index, cells[0], Cells::Wide(&offsets), &mut pairs);
    let checked = pairs[..placed].iter().map(|&pair| {
        let truth = probability(model, pair);
        assert!(
            floor.map_or(envelope.exact(), ratio) <= truth && truth <= envelope.exact(),
            "{pair:?}"
        );
        for kernel in Kernel::supported().filter(|kernel| kernel.filters()) {
            let mut estimate = [Estimate::default()];
            model.estimate(kernel, &[pair], &mut estimate);
            let [Estimate { value, error }] = estimate;
            assert_within(
                Estimate { value: value.clamp(0.0, 1.0), error: error + pow2(-1000) },
                &truth,
            );
            assert!(
                !(value - error > 1.0 && truth < RBig::ONE
                    || value + error < 0.0 && truth > RBig::ZERO)
            );
        }
        (pair, truth)
    });
    checked.collect()
}

/// [`check_cells`] on all the cells.
fn check_every_block(model: &dyn Model) -> Vec<(Pair, RBig)> {
    let mut checked = Vec::new();
    for index in 0..model.block_count() {
        let cells: Vec<_> = (0..model.block(index).cells).collect();
        checked.extend(cells.chunks(100).flat_map(|cells| check_cells(model, index, cells)));
    }
    checked
}

/// Checks every cell of a model on `pairs` of `n` vertices, with the probabilities of `formula`.
fn check(model: &dyn Model, n: usize, pairs: Pairs, formula: impl Fn(usize, usize) -> RBig) {
    assert_eq!((model.n(), model.pairs()), (n as u64, pairs));
    let (Pairs { directed, loops }, mut seen, mut edges) = (pairs, HashSet::new(), 0.0);
    for (pair, truth) in check_every_block(model) {
        assert!(seen.insert(pair));
        edges += truth.to_f64().value();
    }
    for [u, v] in (0..model.n()).flat_map(|u| (0..model.n()).map(move |v| [u, v])) {
        let allowed = (directed || u <= v) && (loops || u != v);
        if allowed {
            let given = formula(u.try_into().unwrap(), v.try_into().unwrap());
            let (Chance::Clamped(x) | Chance::Poisson(x)) = model.chance([u, v]);
            assert!(x == given && (seen.contains(&[u, v]) || given <= RBig::ZERO), "({u}, {v})");
        }
        assert!(allowed || !seen.contains(&[u, v]));
    }
    assert!((model.expected_edges().unwrap() - edges).abs() <= 1e-9 * edges + 1e-290);
}

/// Random doubles, a fifth of them 0.
fn values(stream: &mut Stream, count: usize, least: i64, most: i64) -> Vec<f64> {
    (0..count)
        .map(|_| if stream.word().is_multiple_of(5) { 0.0 } else { double(stream, least, most) })
        .collect()
}

fn matrix(rows: usize, columns: usize, entries: Vec<f64>) -> Matrix {
    Matrix::new(rows, columns, &entries).unwrap()
}

fn square(stream: &mut Stream, side: usize, pairs: Pairs, least: i64, most: i64) -> Matrix {
    let entries = values(stream, side * side, least, most);
    let entry =
        |i: usize| entries[if pairs.directed { i } else { i.min(i % side * side + i / side) }];
    matrix(side, side, (0..side * side).map(entry).collect())
}

fn settings() -> impl Iterator<Item = (Pairs, (i64, i64, &'static str))> {
    KINDS.into_iter().flat_map(|pairs| MAGNITUDES.map(|magnitudes| (pairs, magnitudes)))
}

#[test]
fn gnp_keeps_the_contract() {
    for pairs in KINDS {
        check(&Gnp::new(6, "1/3", pairs).unwrap(), 6, pairs, |_, _| testing::exact("1/3"));
    }
    let across = |u, v| ratio(if u < 2 && v >= 2 { 0.1 } else { 0.0 });
    check(&Gnp::bipartite(2, 3, 0.1).unwrap(), 5, Pairs::UNDIRECTED, across);
}

#[test]
fn chung_lu_keeps_the_contract() {
    let mut stream = stream(1);
    let variants = [Variant::Capped, Variant::Maxent, Variant::Poisson].into_iter().cycle();
    for ((pairs, (least, most, scale)), variant) in settings().zip(variants) {
        let n = if variant == Variant::Capped && most < 10 && least > -20 { 45 } else { 16 };
        let weights = Sides::new(
            values(&mut stream, n, least, most),
            pairs.directed.then(|| values(&mut stream, n, least, most)),
        );
        let model = ChungLu::new(weights.clone(), scale, variant, pairs.loops).unwrap();
        check(&model, n, pairs, |u, v| {
            let q =
                testing::exact(scale) * ratio(weights.both()[0][u]) * ratio(weights.both()[1][v]);
            if variant == Variant::Maxent { &q / (RBig::ONE + &q) } else { q }
        });
    }
}

#[test]
fn degrees_are_weights_over_their_exact_sum() {
    for degrees in [[0.1, 0.2, 0.3, 7.0], [0.0; 4]] {
        let total = degrees.into_iter().fold(RBig::ZERO, |sum, x| sum + ratio(x));
        let model = ChungLu::from_degrees(Sides::Undirected(degrees.into()), Variant::Capped, true);
        check(&model.unwrap(), 4, Pairs::UNDIRECTED.with_loops(), |u, v| {
            ratio(degrees[u]) * ratio(degrees[v]) / total.clone().max(RBig::ONE)
        });
    }
}

#[test]
fn more_members_than_places_are_refused() {
    let none = std::iter::empty;
    let refused =
        |n, most| matches!(weighted::Side::new(n, most, none()), Err(Error::Invalid { .. }));
    assert!(refused(1 << 32, 0) && refused(1, 1 << 32) && !refused((1 << 32) - 1, 0));
}

/// Products that underflow, or nearly overflow, under a scale that a double can still hold.
#[test]
fn dot_product_estimates_survive_the_ends_of_the_doubles() {
    let mut stream = stream(8);
    for (least, most, scale) in [(-545, -530, "1e300"), (-545, -530, "1e20"), (505, 515, "1e-307")]
    {
        let vectors = Sides::Undirected(matrix(6, 3, values(&mut stream, 18, least, most)));
        check_every_block(&DotProduct::new(vectors, scale, true).unwrap());
    }
}

#[test]
fn dot_product_keeps_the_contract() {
    let mut stream = stream(2);
    for ((pairs, (least, most, scale)), (d, signed)) in settings().zip(
        [(1, false), (3, true), (2, false), (19, true), (4, false), (9, false)].into_iter().cycle(),
    ) {
        let mut side = || -> Matrix {
            let entries = values(&mut stream, 10 * d, least, most).into_iter();
            matrix(
                10,
                d,
                entries.map(|x| if signed && x.to_bits() % 2 == 1 { -x } else { x }).collect(),
            )
        };
        let vectors = Sides::new(side(), pairs.directed.then(side));
        for model in DotProduct::under_each_envelope(vectors.clone(), scale, pairs.loops) {
            check(&model, 10, pairs, |u, v| {
                let terms = vectors.both()[0].row(u).iter().zip(vectors.both()[1].row(v));
                terms.fold(RBig::ZERO, |sum, (&a, &b)| sum + ratio(a) * ratio(b))
                    * testing::exact(scale)
            });
        }
    }
}

/// Equal vectors attain Cauchy-Schwarz, and opposed terms cancel to far below their rounding.
#[test]
fn dot_product_bounds_hold_where_they_are_tight() {
    let mut stream = stream(3);
    for (d, size, scale) in
        [(2, 0.7, "1e-3"), (7, 0.7, "1e7"), (7, 700.0, "1e-9"), (300, 0.7, "1e-3")]
    {
        let row = values(&mut stream, d, -3, 0);
        let opposed = (0..d).map(|k| match k % 2 {
            0 => row.get(k + 1).map_or(0.0, |x| x * 1e6),
            _ => -row[k - 1].next_down() * 1e6,
        });
        let vectors = matrix(3, d, row.iter().chain(&row).copied().chain(opposed).collect());
        for vectors in [vectors, matrix(2, d, vec![size; 2 * d])] {
            for model in DotProduct::under_each_envelope(Sides::Undirected(vectors), scale, false) {
                check_every_block(&model);
            }
        }
    }
}

#[test]
fn block_models_keep_the_contract() {
    let (mut stream, sizes) = (stream(4), [0, 9, 1, 0, 0, 14, 0]);
    let community = |u: usize| [1, 2, 5][usize::from(u >= 9) + usize::from(u >= 10)];
    for (pairs, (least, most, _)) in settings().step_by(2) {
        let (p, weights) =
            (square(&mut stream, 7, pairs, -4, -1), values(&mut stream, 24, least, most));
        let between = |u, v| ratio(p.at(community(u), community(v)));
        check(&BlockModel::new(&sizes, p.clone(), pairs).unwrap(), 24, pairs, between);
        let corrected =
            BlockModel::degree_corrected(&sizes, p.clone(), weights.clone(), pairs).unwrap();
        check(&corrected, 24, pairs, |u, v| between(u, v) * ratio(weights[u]) * ratio(weights[v]));
    }
}

fn kronecker_entry(initiator: &Matrix, k: u64, [u, v]: [usize; 2]) -> RBig {
    let d = initiator.rows();
    if k == 0 {
        RBig::ONE
    } else {
        kronecker_entry(initiator, k - 1, [u / d, v / d]) * ratio(initiator.at(u % d, v % d))
    }
}

#[test]
fn kronecker_keeps_the_contract() {
    let mut stream = stream(5);
    for ((pairs, (least, most, scale)), (d, k)) in
        settings().zip([(2, 4), (3, 2), (1, 5), (2, 0), (5, 1), (4, 2), (2, 2)].into_iter().cycle())
    {
        let initiator = square(&mut stream, d, pairs, least, most);
        let model = Kronecker::new(initiator.clone(), k, scale, pairs).unwrap();
        let formula = |u, v| kronecker_entry(&initiator, k, [u, v]) * testing::exact(scale);
        check(&model, d.pow(k.try_into().unwrap()), pairs, formula);
    }
}

/// Models of several stages are too large to check in rationals: check which pairs their cells are,
/// and the bounds of a few cells of each block.
#[test]
fn kronecker_stages_combine_rightly() {
    let mut stream = stream(6);
    for (pairs, (d, k)) in KINDS
        .into_iter()
        .zip([(2, 8), (3, 5), (12, 2), (2, 9)])
        .chain(KINDS.into_iter().zip([(2, 62), (8, 7), (3, 39), (2, 33)]))
    {
        let initiator = square(&mut stream, d, pairs, -2, -1);
        let model = Kronecker::new(initiator.clone(), k, 1, pairs).unwrap();
        let positive = |on_diagonal: bool| {
            (0..d * d)
                .filter(|i| initiator.entries()[*i] > 0.0 && (!on_diagonal || i % (d + 1) == 0))
                .count()
        };
        let [all, diagonal] =
            [false, true].map(|on| (positive(on) as u128).pow(k.try_into().unwrap()));
        let expected = (all - diagonal) / if pairs.directed { 1 } else { 2 }
            + if pairs.loops { diagonal } else { 0 };
        assert_eq!(
            (0..model.block_count()).map(|index| model.block(index).cells).sum::<u128>(),
            expected
        );

        let mut seen = HashSet::new();
        for index in (0..model.block_count()).step_by(if model.n() < 1000 { 1 } else { 20 }) {
            let cells = model.block(index).cells;
            for (pair, _) in check_cells(&model, index, &[0, cells / 3, cells - 1]) {
                let Chance::Clamped(p) = model.chance(pair) else { unreachable!() };
                assert_eq!(p, kronecker_entry(&initiator, k, pair.map(|x| x.try_into().unwrap())));
            }
            let some: Vec<_> =
                (cells.saturating_sub(if model.n() < 1000 { cells } else { 300 })..cells).collect();
            for cells in some.chunks(512) {
                let mut placed = vec![[0; 2]; cells.len()];
                model.place(fastest(), index, 0, Cells::Wide(cells), &mut placed);
                let allowed = |&[u, v]: &Pair| {
                    u.max(v) < model.n() && (pairs.directed || u <= v) && (pairs.loops || u != v)
                };
                assert!(placed.iter().all(|pair| allowed(pair) && seen.insert(*pair)));
            }
        }
    }
}
