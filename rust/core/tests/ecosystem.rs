//! The optional features: graphs for petgraph, and randomness from rand.

use exactgraph::{
    Binomial, EdgeWeightLaw, Error, Gnm, Gnp, Method, Model, Pairs, Sampler, binomial,
};
use petgraph::graph::{DiGraph, Graph, IndexType, UnGraph};
use petgraph::{EdgeType, visit::EdgeRef};
use rand::rngs::StdRng;
use rand::{Rng, RngExt, SeedableRng};

fn ends<W, Ty: EdgeType, Ix: IndexType>(graph: &Graph<(), W, Ty, Ix>) -> Vec<[u64; 2]> {
    graph.edge_references().map(|e| [e.source(), e.target()].map(|v| v.index() as u64)).collect()
}

fn refusal<T>(result: exactgraph::Result<T>) -> String {
    result.err().expect("a refusal").to_string()
}

#[test]
fn a_petgraph_holds_every_vertex_and_the_edges_in_order() -> exactgraph::Result<()> {
    let sparse = Gnm::new(200_000, 70_000, Pairs::UNDIRECTED)?;
    let graph: UnGraph<(), ()> = Sampler::new(&sparse, 1).to_petgraph()?;
    assert_eq!((graph.node_count(), ends(&graph)), (200_000, Sampler::new(&sparse, 1).collect()?));

    let weighted = Gnp::new(400, 0.5, Pairs::DIRECTED.with_loops())?
        .with_edge_weights(EdgeWeightLaw::integers(1, 255)?);
    let sampler = Sampler::new(&weighted, 2);
    let graph: DiGraph<(), i32, usize> = sampler.to_petgraph()?;
    let weights = graph.edge_weights().copied().collect();
    assert_eq!((ends(&graph), weights), sampler.collect_weighted()?);

    let empty = Gnp::new(0, 1, Pairs::DIRECTED)?;
    assert_eq!(
        Sampler::new(&empty, 1).to_petgraph::<(), petgraph::Directed, u32>()?.node_count(),
        0
    );
    Ok(())
}

#[test]
fn a_petgraph_that_cannot_hold_the_graph_is_refused() -> exactgraph::Result<()> {
    let small = |n, m| -> exactgraph::Result<UnGraph<(), (), u8>> {
        Sampler::new(&Gnm::new(n, m, Pairs::UNDIRECTED)?, 1).to_petgraph()
    };
    assert_eq!(small(255, 255)?.edge_count(), 255);
    assert_eq!(refusal(small(256, 1)), "Ix must count 256 vertices, got u8");
    assert_eq!(refusal(small(255, 256)), "Ix must count 256 edges, got u8");

    let huge = Gnm::new(1 << 60, 1, Pairs::DIRECTED)?;
    let undirected: exactgraph::Result<UnGraph<(), ()>> = Sampler::new(&huge, 1).to_petgraph();
    assert_eq!(refusal(undirected), "Ty must be Directed, like the model, got Undirected");
    let wide: exactgraph::Result<DiGraph<(), (), usize>> = Sampler::new(&huge, 1).to_petgraph();
    assert!(matches!(wide, Err(Error::TooLarge { .. })));
    Ok(())
}

#[test]
fn a_sampler_takes_its_seed_from_any_generator() -> exactgraph::Result<()> {
    let model = Gnp::new(100, 0.1, Pairs::UNDIRECTED)?;
    let (rng, mut twin): (&mut dyn Rng, _) =
        (&mut StdRng::seed_from_u64(1), StdRng::seed_from_u64(1));
    for _ in 0..2 {
        let (sampler, seed) = (Sampler::from_rng(&model, rng), twin.random());
        assert_eq!(sampler.seed(), seed);
        assert_eq!(sampler.collect::<u32>()?, Sampler::new(&model, seed).collect()?);
    }
    Ok(())
}

/// The law of `binomial` is tested where it is defined.
#[test]
fn the_distribution_draws_what_binomial_draws() -> exactgraph::Result<()> {
    let [mut rng, mut twin] = [1, 1].map(StdRng::seed_from_u64);
    for n in [0, 1, 30, 1 << 40, u64::MAX] {
        for p in ["0", "1e-400", "1/3", "0.999999999999999999999", "1"] {
            let law = Binomial::new(n, p)?;
            for _ in 0..20 {
                let mut expected = Vec::new();
                binomial(&n.into(), p, 1, twin.random(), Method::Exact, |x| expected.push(x))?;
                assert_eq!(expected, [rng.sample(&law).into()], "B({n}, {p})");
            }
        }
    }
    assert_eq!(refusal(Binomial::new(5, 1.5)), "p must be from 0 to 1, got 1.5");
    Ok(())
}
