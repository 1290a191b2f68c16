//! Each inner loop on each kernel, with the output small enough to stay in cache.

use criterion::{BenchmarkId, Criterion, Throughput};
use exactgraph::{
    ChungLu, Epsilon, Gnm, Gnp, Kernel, Method, Model, Pairs, Sampler, Sides, Variant,
};

fn main() -> exactgraph::Result<()> {
    let weights = Sides::Undirected((0..20_000).map(|vertex| f64::from(5 + vertex % 20)).collect());
    let chain = Method::Chain(Epsilon::default());
    let cases: [(&str, &dyn Model, Method); 6] = [
        ("gaps in a rectangle", &Gnp::bipartite(100_000, 100_000, 1e-5)?, Method::Exact),
        ("gaps in a triangle", &Gnp::new(100_000, 2e-5, Pairs::UNDIRECTED)?, Method::Exact),
        ("split gaps", &Gnp::new(1 << 60, 1e-31, Pairs::DIRECTED)?, Method::Exact),
        ("combination", &Gnm::new(100_000, 100_000, Pairs::DIRECTED)?, Method::Exact),
        ("thinning", &ChungLu::from_degrees(weights, Variant::Capped, false)?, Method::Exact),
        ("chain", &Gnp::new(100_000, 1e-4, Pairs::DIRECTED)?, chain),
    ];
    let mut criterion = Criterion::default().configure_from_args();
    for (name, model, method) in cases {
        let mut group = criterion.benchmark_group(name);
        for kernel in Kernel::supported().filter(|kernel| kernel.name() != "reference") {
            let sampler = Sampler::new(model, 1).method(method).kernel(kernel).threads(1);
            group.throughput(Throughput::Elements(sampler.collect::<u64>()?.len() as u64));
            group.bench_function(BenchmarkId::from_parameter(kernel), |b| {
                b.iter(|| sampler.collect::<u64>())
            });
        }
    }
    criterion.final_summary();
    Ok(())
}
