//! A model of your own: the graphon W(x, y) = 1 − max(x, y) on a grid of points, made sparse.

use std::ops::Range;

use exactgraph::{Custom, Model, PairModel, Pairs, Sampler, check_model};

struct Graphon {
    n: u64,
    density: f64,
}

impl PairModel for Graphon {
    fn n(&self) -> u64 {
        self.n
    }

    fn pairs(&self) -> Pairs {
        Pairs::UNDIRECTED
    }

    fn probability(&self, u: u64, v: u64) -> f64 {
        self.density * (1.0 - u.max(v) as f64 / self.n as f64)
    }

    // The probability falls with u and with v, so a rectangle's first corner bounds it.
    fn upper_bound(&self, rows: Range<u64>, columns: Range<u64>) -> f64 {
        self.probability(rows.start, columns.start)
    }
}

fn main() -> exactgraph::Result<()> {
    check_model(&Graphon { n: 1000, density: 0.5 })?;

    let model = Custom::new(Graphon { n: 100_000, density: 1e-3 })?;
    let edges: Vec<[u32; 2]> = Sampler::new(&model, 1).collect()?;
    println!("{} edges, where {:.0} are expected", edges.len(), model.expected_edges()?);
    Ok(())
}
