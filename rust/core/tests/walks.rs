//! Threads, shards, chunks, kernels and integer types are only ways to walk one graph.

use exactgraph::*;

fn methods() -> [Method; 2] {
    [Method::Exact, Method::Chain(Epsilon::default())]
}

/// One model of each kind, with about `size` × 500 edges.
fn models(size: u32) -> Vec<Box<dyn Model>> {
    let (x, undirected) = (f64::from(size), Pairs::UNDIRECTED);
    let weights = || (1..=2000).map(|i| 1.0 / f64::from(i * 7 % 2003).sqrt()).collect::<Vec<_>>();
    let vectors = Matrix::new(1000, 2, &weights()).unwrap();
    let mixing = || Matrix::from([[x * 1e-3, x * 1e-4], [x * 1e-4, 0.0]]);
    vec![
        Box::new(Gnp::new(10_000, x * 1e-5, undirected).unwrap()),
        Box::new(Gnp::new(1 << 62, x * 5e-35, undirected).unwrap()),
        Box::new(Gnm::new(10_000, (size * 500).into(), Pairs::DIRECTED).unwrap()),
        Box::new(
            ChungLu::new(Sides::new(weights(), Some(weights())), x / 16.0, Variant::Poisson, false)
                .unwrap(),
        ),
        Box::new(DotProduct::new(Sides::Undirected(vectors), x / 4.0, true).unwrap()),
        Box::new(
            Kronecker::new([[0.9, 0.5], [0.5, 0.1]].into(), 16, x / 64.0, undirected).unwrap(),
        ),
        Box::new(BlockModel::new(&[900, 1100], mixing(), undirected).unwrap()),
    ]
}

#[test]
fn every_kernel_gives_the_same_edges() {
    for (model, method) in
        models(1).iter().flat_map(|model| methods().map(|method| (model, method)))
    {
        let edges = |kernel| {
            Sampler::new(&**model, 1).method(method).kernel(kernel).collect::<u64>().unwrap()
        };
        let all: Vec<_> = Kernel::supported().map(edges).collect();
        assert!(all[0].len() > 200 && all.iter().all(|edges| *edges == all[0]));
    }
}

#[test]
fn threads_shards_and_chunks_give_the_same_edges() {
    for (model, method) in
        models(500).iter().flat_map(|model| methods().map(|method| (model, method)))
    {
        let sampler = Sampler::new(&**model, 2).method(method).threads(1);
        let whole = sampler.collect::<u64>().unwrap();
        assert!(whole.len() > 100_000);
        assert!(sampler.clone().threads(5).collect::<u64>().unwrap() == whole);
        let shards =
            (0..7).flat_map(|index| sampler.clone().shard(index, 7).collect::<u64>().unwrap());
        assert!(shards.eq(whole.iter().copied()));
        for length in [777, 140_000] {
            let chunks: Vec<_> = sampler
                .clone()
                .threads(2)
                .chunks::<u64>(length)
                .unwrap()
                .map(Result::unwrap)
                .collect();
            assert!(chunks.iter().map(Vec::as_slice).eq(whole.chunks(length)));
        }
    }
}

#[test]
fn a_type_serves_exactly_when_it_holds_every_vertex() {
    let model = |n| Gnp::new(n, 1e-16, Pairs::DIRECTED).unwrap();
    let wide = Sampler::new(&model(1 << 32), 1).collect::<u64>().unwrap();
    let narrow = Sampler::new(&model(1 << 32), 1).collect::<u32>().unwrap();
    assert!(wide.len() > 1000 && narrow.into_iter().map(|pair| pair.map(u64::from)).eq(wide));
    assert!(Sampler::new(&model((1 << 32) + 1), 1).collect::<u32>().is_err());
    assert!(Sampler::new(&model((1 << 31) + 1), 1).collect::<i32>().is_err());
}

#[test]
fn an_interrupted_stream_loses_nothing() {
    let model = Gnp::new(3000, 0.1, Pairs::UNDIRECTED).unwrap();
    for threads in [1, 3] {
        let sampler = Sampler::new(&model, 3).threads(threads);
        let mut chunks = sampler.chunks::<u32>(200_000).unwrap();
        let mut edges = chunks.next().unwrap().unwrap();
        let mut calls = 0..20;
        let stop = move || calls.next().is_none();
        // Other threads may finish the chunk before this one looks at the hook.
        match interruptible(stop, || chunks.next().unwrap()) {
            Ok(chunk) if threads > 1 => edges.extend(chunk),
            outcome => assert_eq!(outcome, Err(Error::Interrupted)),
        }
        edges.extend(chunks.flat_map(Result::unwrap));
        assert!(edges == sampler.collect::<u32>().unwrap());
    }
}

#[test]
fn a_graph_too_large_to_hold_is_refused_and_still_streams() {
    let model = Gnp::new(MAX_VERTICES, 0.5, Pairs::DIRECTED).unwrap();
    let sampler = Sampler::new(&model, 1).shard(u64::MAX - 1, u64::MAX);
    let message = sampler.collect::<u64>().unwrap_err().to_string();
    assert!(message.contains("2.306e18 edges") && message.contains("stream"), "{message}");
    assert_eq!(sampler.chunks::<u64>(10).unwrap().next().unwrap().unwrap()[0][0], MAX_VERTICES - 1);
}
