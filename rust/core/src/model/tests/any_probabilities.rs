//! The contract of `Inhomogeneous` and `Custom`, on the same matrices.

use std::ops::Range;

use super::*;
use crate::cast::index;

/// Ranges of exponents: narrow, skewed, and down to the subnormals.
const SPREADS: [(i64, i64); 3] = [(-2, -1), (-30, 0), (-1074, 0)];

/// A user's model, with bounds that are `slack` times the largest entry.
struct Table {
    p: Matrix,
    pairs: Pairs,
    first_side: Option<u64>,
    slack: f64,
}

impl PairModel for Table {
    fn n(&self) -> u64 {
        self.p.rows() as u64
    }

    fn pairs(&self) -> Pairs {
        self.pairs
    }

    fn first_side(&self) -> Option<u64> {
        self.first_side
    }

    fn probability(&self, u: u64, v: u64) -> f64 {
        assert!((self.pairs.directed || u <= v) && (self.pairs.loops || u != v));
        assert!(self.first_side.is_none_or(|n1| u < n1 && n1 <= v));
        self.p.at(index(u), index(v))
    }

    fn upper_bound(&self, rows: Range<u64>, columns: Range<u64>) -> f64 {
        assert!(!rows.is_empty() && !columns.is_empty());
        let entries =
            rows.flat_map(|u| &self.p.row(index(u))[index(columns.start)..index(columns.end)]);
        self.slack * entries.copied().fold(0.0, f64::max)
    }
}

fn capped(p: &Matrix) -> Matrix {
    matrix(p.rows(), p.columns(), p.entries().iter().map(|p| p.min(1.0)).collect())
}

/// Every entry, zeros too, and in no useful order.
fn listed(p: &Matrix) -> impl Iterator<Item = (u64, u64, f64)> {
    let places = (0..p.columns()).flat_map(|v| (0..p.rows()).rev().map(move |u| (u, v)));
    places.map(|(u, v)| (u as u64, v as u64, p.at(u, v)))
}

#[test]
fn square_matrices_keep_the_contract() {
    let mut stream = stream(21);
    for pairs in KINDS {
        for (n, (least, most)) in [0, 1, 2, 41].into_iter().flat_map(|n| SPREADS.map(|x| (n, x))) {
            let p = capped(&square(&mut stream, n, pairs, least, most));
            let formula = |u, v| ratio(p.at(u, v));
            check(&Inhomogeneous::new(p.clone(), pairs).unwrap(), n, pairs, formula);
            check(&Inhomogeneous::sparse(n as u64, listed(&p), pairs).unwrap(), n, pairs, formula);
            for slack in [1.0, 3.0] {
                let table = Table { p: p.clone(), pairs, first_side: None, slack };
                check_model(&table).unwrap();
                check(&Custom::new(table).unwrap(), n, pairs, formula);
            }
        }
    }
}

#[test]
fn bipartite_matrices_keep_the_contract() {
    let (mut stream, pairs) = (stream(22), Pairs::UNDIRECTED);
    for ((n1, n2), (least, most)) in [(0, 3), (30, 7), (9, 40)].into_iter().zip(SPREADS) {
        let (n, p) = (n1 + n2, capped(&matrix(n1, n2, values(&mut stream, n1 * n2, least, most))));
        let entry = |u, v| if u < n1 && n1 <= v { p.at(u, v - n1) } else { 0.0 };
        let formula = |u, v| ratio(entry(u, v));
        check(&Inhomogeneous::bipartite(p.clone()).unwrap(), n, pairs, formula);
        let sparse = Inhomogeneous::sparse_bipartite(n1 as u64, n2 as u64, listed(&p));
        check(&sparse.unwrap(), n, pairs, formula);
        let whole = matrix(n, n, (0..n * n).map(|i| entry(i / n, i % n)).collect());
        let table = Table { p: whole, pairs, first_side: Some(n1 as u64), slack: 1.0 };
        check(&Custom::new(table).unwrap(), n, pairs, formula);
    }
}

#[test]
fn a_few_large_entries_do_not_make_every_pair_a_candidate() {
    let entries = (0..250_000).map(|i| if i % 251 == 0 { 0.9 } else { 1e-4 });
    let model = Inhomogeneous::new(matrix(500, 500, entries.collect()), Pairs::DIRECTED).unwrap();
    let candidates: f64 = (0..model.block_count()).map(|i| model.block(i).candidates()).sum();
    assert!(candidates <= 5.5 * model.expected_edges().unwrap());
}
