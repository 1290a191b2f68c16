//! Every small sequence of degrees is fitted if a graph has it, and else refused with the reason.

use std::collections::HashSet;

use super::*;
use crate::block::Pairs;
use crate::model::Model;
use crate::testing::KINDS;

/// The degrees at both ends of some `edges`, each with its probability.
fn degrees(n: usize, directed: bool, edges: impl Iterator<Item = ([usize; 2], f64)>) -> Vec<f64> {
    let mut degrees = vec![0.0; if directed { 2 * n } else { n }];
    for ([u, v], p) in edges {
        degrees[u] += p;
        degrees[if directed { n + v } else { v }] += p;
    }
    degrees
}

#[test]
fn exactly_the_degrees_of_graphs_are_fitted() {
    for Pairs { directed, loops } in KINDS {
        let (n, own) = if directed { (3, usize::from(loops)) } else { (4, 2 * usize::from(loops)) };
        let pairs = (0..n * n).map(|i| [i / n, i % n]);
        let pairs: Vec<_> =
            pairs.filter(|[u, v]| (directed || u <= v) && (loops || u != v)).collect();
        let of_graph = |graph: usize| {
            let edges = pairs.iter().enumerate().map(|(i, &pair)| (pair, (graph >> i & 1) as f64));
            degrees(n, directed, edges).into_iter().map(f64::to_bits).collect()
        };
        let possible: HashSet<Vec<u64>> = (0..1 << pairs.len()).map(of_graph).collect();

        let (length, values) = (if directed { 6 } else { 4 }, n + own + 1);
        for code in 0..values.pow(length) {
            let given: Vec<_> =
                (0..length).map(|i| (code / values.pow(i) % values) as f64).collect();
            if !directed && given.iter().sum::<f64>() % 2.0 == 1.0 {
                continue;
            }
            let exists = possible.contains(&given.iter().map(|x| x.to_bits()).collect::<Vec<_>>());
            match ChungLu::fit(Sides::new(&given[..n], directed.then(|| &given[n..])), loops) {
                Err(error) => {
                    assert!(!exists && !error.to_string().contains("1e-6"), "{given:?}: {error}")
                }
                Ok(model) => {
                    let p =
                        |[u, v]: [usize; 2]| model.edge_probability(u as u64, v as u64).unwrap();
                    let fitted = degrees(n, directed, pairs.iter().map(|&pair| (pair, p(pair))));
                    let close = |(x, y): (&f64, &f64)| (x - y).abs() <= 1e-6 * y.max(1.0);
                    assert!(
                        exists && fitted.iter().zip(&given).all(close),
                        "{given:?}: {fitted:?}"
                    );
                }
            }
        }
    }
}
