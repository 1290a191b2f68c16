//! Collects a Chung-Lu graph into a vector: `cargo run --release --example collect`.

use exactgraph::{ChungLu, Model, Sampler, Sides, Variant};

fn main() -> exactgraph::Result<()> {
    let degrees = (0..100_000).map(|vertex| f64::from(5 + vertex % 20)).collect();
    let model = ChungLu::from_degrees(Sides::Undirected(degrees), Variant::Capped, false)?;
    let edges: Vec<[u32; 2]> = Sampler::new(&model, 1).collect()?;
    println!(
        "{} edges, {:.0} expected; the first is {:?}",
        edges.len(),
        model.expected_edges()?,
        edges[0]
    );
    Ok(())
}
