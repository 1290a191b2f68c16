//! Streams G(n, p) through a callback in bounded memory: `cargo run --release --example stream`.

use exactgraph::{Gnp, Pairs, Sampler};

fn main() -> exactgraph::Result<()> {
    let model = Gnp::new(1_000_000, "1e-4", Pairs::UNDIRECTED)?;
    let mut degrees = vec![0u32; 1_000_000];
    Sampler::new(&model, 1).for_each(|edges: &[[u32; 2]]| {
        edges.as_flattened().iter().for_each(|&vertex| degrees[vertex as usize] += 1);
        Ok::<(), exactgraph::Error>(())
    })?;
    println!("the largest degree is {}", degrees.iter().max().unwrap_or(&0));
    Ok(())
}
