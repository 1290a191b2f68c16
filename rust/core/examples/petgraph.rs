//! Counts components around the threshold of connectivity:
//! `cargo run --release --features petgraph --example petgraph`.

use exactgraph::{Gnp, Pairs, Sampler};
use petgraph::algo::connected_components;
use petgraph::graph::UnGraph;

fn main() -> exactgraph::Result<()> {
    let n = 20_000;
    for factor in [0.6, 0.8, 1.0, 1.2] {
        let model = Gnp::new(n, factor * (n as f64).ln() / n as f64, Pairs::UNDIRECTED)?;
        let graph: UnGraph<(), ()> = Sampler::new(&model, 1).to_petgraph()?;
        println!("p = {factor:.1} ln(n)/n: {} components", connected_components(&graph));
    }
    Ok(())
}
