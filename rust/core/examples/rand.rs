//! Draws graphs and binomials with one generator:
//! `cargo run --release --features rand --example rand`.

use exactgraph::{Binomial, Gnp, Pairs, Sampler};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

fn main() -> exactgraph::Result<()> {
    let mut rng = StdRng::seed_from_u64(1);

    let model = Gnp::new(1000, "1/100", Pairs::UNDIRECTED)?;
    let sampler = Sampler::from_rng(&model, &mut rng);
    println!("seed {} names a graph of {} edges", sampler.seed(), sampler.collect::<u32>()?.len());

    let edges = Binomial::new(1000 * 999 / 2, "1/100")?;
    let counts: Vec<u64> = rng.sample_iter(edges).take(5).collect();
    println!("five more such graphs could have {counts:?}");
    Ok(())
}
