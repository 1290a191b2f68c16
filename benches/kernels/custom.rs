//! Races a Chung-Lu model written as a `PairModel` against the crate's own, on one thread.
//!
//! cargo bench -p exactgraph-kernels --bench custom

use std::ops::Range;
use std::time::Instant;

use exactgraph::{ChungLu, Custom, Model, PairModel, Pairs, Result, Sampler, Sides, Variant};

/// The weights decrease.
struct Sorted {
    weights: Vec<f64>,
    scale: f64,
}

impl PairModel for Sorted {
    fn n(&self) -> u64 {
        self.weights.len() as u64
    }

    fn pairs(&self) -> Pairs {
        Pairs::UNDIRECTED
    }

    #[expect(clippy::cast_possible_truncation, reason = "a vertex indexes a vector")]
    fn probability(&self, u: u64, v: u64) -> f64 {
        (self.scale * self.weights[u as usize] * self.weights[v as usize]).min(1.0)
    }

    fn upper_bound(&self, rows: Range<u64>, columns: Range<u64>) -> f64 {
        self.probability(rows.start, columns.start)
    }
}

/// The nanoseconds an edge of one graph: without making the model, and with it.
fn time<M: Model>(seed: u128, make: impl FnOnce() -> Result<M>) -> Result<[f64; 2]> {
    let started = Instant::now();
    let model = make()?;
    let made = Instant::now();
    let edges = Sampler::new(&model, seed).threads(1).collect::<u64>()?;
    Ok([made, started].map(|since| 1e9 * since.elapsed().as_secs_f64() / edges.len() as f64))
}

fn main() -> Result<()> {
    // A power law with exponent 2.5 on a million vertices, for 1e7 edges.
    let weights: Vec<f64> = (1..=1_000_000).map(|rank| f64::from(rank).powf(-2.0 / 3.0)).collect();
    let scale = 2e7 / weights.iter().sum::<f64>().powi(2);
    let mut rounds = Vec::new();
    for seed in 0..7 {
        let (sorted, sides) =
            (Sorted { weights: weights.clone(), scale }, Sides::Undirected(weights.clone()));
        rounds.push([
            time(seed, || Custom::new(sorted))?,
            time(seed, || ChungLu::new(sides, scale, Variant::Capped, false))?,
        ]);
    }
    println!("| Work | Custom, ns an edge | ChungLu | Ratio |\n| --- | --- | --- | --- |");
    for (work, name) in ["A sample", "Built and sampled"].into_iter().enumerate() {
        let [custom, own] = [0, 1].map(|model| {
            rounds.sort_by(|a, b| a[model][work].total_cmp(&b[model][work]));
            rounds[rounds.len() / 2][model][work]
        });
        println!("| {name} | {custom:.1} | {own:.1} | {:.2} |", custom / own);
    }
    Ok(())
}
