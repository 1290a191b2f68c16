//! The contract of a reduction, checked exactly: the blocks hold each possible edge once, between
//! their floor and envelope, and every estimate keeps its error bound.

mod any_probabilities;
mod block_model;
mod chung_lu;
mod cost;
mod dot_product;
mod kronecker;
mod uniform;

use std::collections::HashSet;

use dashu_ratio::RBig;

use super::*;
use crate::block::{Chance, Pair, Rule, Sieve, Sifted};
use crate::distribution::Cells;
use crate::error::Error;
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
        Chance::Logarithmic(..) => unreachable!("the spatial models have their own contract test"),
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
    let checked: Vec<_> = checked.collect();
    if floor.is_some() {
        check_sifting(model, index, cells, envelope.p, &checked);
    }
    checked
}

/// Draws 2^-17 below and above the thresholds, in turn, must keep every second one of the `pairs`,
/// if the model sifts them. Returns whether it does.
fn check_sifting(
    model: &dyn Model,
    index: usize,
    cells: &[u128],
    envelope: f64,
    pairs: &[(Pair, RBig)],
) -> bool {
    let (mut words, mut due) = (vec![0; cells.len()], Vec::new());
    for (place, (pair, truth)) in pairs.iter().enumerate() {
        let draws = testing::around(&(truth / ratio(envelope)), 17);
        let (script, below) = &draws[place % draws.len()];
        words[place] = script[0];
        due.extend(below.then_some(*pair));
    }
    let (kernel, start, mut edges) = (fastest(), 0, vec![[0; 2]; cells.len()]);
    let sieve = Sieve { kernel, start, cells: Cells::Wide(cells), words: &words, envelope };
    let Some(Sifted { spent, kept }) = model.sift(index, sieve, &mut edges) else { return false };
    assert_eq!((spent, &edges[..kept]), (pairs.len(), &due[..]));
    true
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
            let (Chance::Clamped(x) | Chance::Poisson(x)) = model.chance([u, v]) else {
                unreachable!()
            };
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
