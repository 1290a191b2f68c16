//! A user's own model, from outside the crate: its graphs, and each way that it can be wrong.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::thread;

use exactgraph::{
    Batch, Csr, Custom, Direction, EdgeWeightLaw, Epsilon, Format, Kernel, Method, Model,
    PairModel, Pairs, Result, Sampler, Writer, check_model,
};

/// A model made of two closures.
struct Closures<P, B>(u64, Pairs, P, B);

impl<P, B> PairModel for Closures<P, B>
where
    P: Fn(u64, u64) -> f64 + Send + Sync,
    B: Fn(Range<u64>, Range<u64>) -> f64 + Send + Sync,
{
    fn n(&self) -> u64 {
        self.0
    }

    fn pairs(&self) -> Pairs {
        self.1
    }

    fn probability(&self, u: u64, v: u64) -> f64 {
        self.2(u, v)
    }

    fn upper_bound(&self, rows: Range<u64>, columns: Range<u64>) -> f64 {
        self.3(rows, columns)
    }
}

fn model(
    n: u64,
    pairs: Pairs,
    p: impl Fn(u64, u64) -> f64 + Send + Sync,
    bound: impl Fn(Range<u64>, Range<u64>) -> f64 + Send + Sync,
) -> impl PairModel {
    Closures(n, pairs, p, bound)
}

/// The probability falls with both vertices.
fn falling(n: u64, pairs: Pairs, scale: f64) -> impl PairModel {
    let p = move |u: u64, v: u64| (scale / ((u + 1) as f64 * (v + 1) as f64).sqrt()).min(1.0);
    model(n, pairs, p, move |u, v| p(u.start, v.start))
}

/// The probability falls with the distance from the diagonal, and is 0 from 20 on.
fn band(n: u64, pairs: Pairs) -> impl PairModel {
    let p = |gap: u64| if gap < 20 { 1.0 / (gap + 1) as f64 } else { 0.0 };
    let gap = |a: &Range<u64>, b: &Range<u64>| a.start.saturating_sub(b.end - 1);
    model(n, pairs, move |u, v| p(u.abs_diff(v)), move |u, v| p(gap(&u, &v).max(gap(&v, &u))))
}

fn methods() -> [Method; 2] {
    [Method::Exact, Method::Chain(Epsilon::default())]
}

/// A correct sampler fails this about once in 10^5 choices of the seeds: there are 3,200 counts,
/// and by Bernstein's inequality each is outside its limit with probability below 3e-9.
#[test]
fn each_pair_has_its_probability() -> Result<()> {
    let pairs = Pairs::DIRECTED;
    let model = Custom::new(falling(40, pairs, 2.0))?;
    for method in methods() {
        let draws = (0..4000).map(|seed| Sampler::new(&model, seed).method(method));
        let mut counts = [[0.0; 40]; 40];
        for [u, v] in Sampler::batch::<u32, ()>(draws)?.edges {
            counts[u as usize][v as usize] += 1.0;
        }
        for (u, row) in (0..).zip(counts) {
            for (v, count) in (0..).zip(row) {
                let p = if u == v { 0.0 } else { model.pair_model().probability(u, v) };
                let variance = 4000.0 * p * (1.0 - p);
                let limit = if variance > 0.0 { 6.5 * variance.sqrt() + 14.0 } else { 0.0 };
                assert!((count - 4000.0 * p).abs() <= limit, "({u}, {v}): {count}");
            }
        }
    }
    Ok(())
}

#[test]
fn a_seed_names_one_graph_by_every_route() -> Result<()> {
    let model = Custom::new(falling(30_000, Pairs::UNDIRECTED, 5.0))?;
    let sampler = Sampler::new(&model, 1);
    let edges = sampler.clone().threads(1).collect::<u32>()?;
    assert_eq!(sampler.clone().threads(3).collect::<u32>()?, edges);
    assert_eq!(sampler.chunks::<u32>(9999)?.collect::<Result<Vec<_>>>()?.concat(), edges);
    let shards = (0..5).map(|shard| sampler.clone().shard(shard, 5).collect::<u32>());
    assert_eq!(shards.collect::<Result<Vec<_>>>()?.concat(), edges);
    let small = Custom::new(band(300, Pairs::DIRECTED))?;
    for kernel in Kernel::supported() {
        let sampler = Sampler::new(&small, 2);
        assert_eq!(sampler.clone().kernel(kernel).collect::<u32>()?, sampler.collect::<u32>()?);
    }
    Ok(())
}

/// A change that alters one of these needs a new stream version.
#[test]
fn the_streams_are_pinned() -> Result<()> {
    let models: [&dyn Model; 4] = [
        &Custom::new(falling(30_000, Pairs::UNDIRECTED, 2.0))?,
        &Custom::new(falling(1 << 62, Pairs::DIRECTED.with_loops(), 1e-15))?,
        &Custom::new(band(5000, Pairs::DIRECTED))?,
        &Custom::new(band(300_000, Pairs::UNDIRECTED.with_loops()))?,
    ];
    let mut checksums = Vec::new();
    for (model, method) in models.into_iter().flat_map(|model| methods().map(|x| (model, x))) {
        let edges = Sampler::new(model, 1).method(method).collect::<u64>()?;
        let mix = |sum: u64, &end: &u64| (sum.rotate_left(5) ^ end).wrapping_mul(0x100_0000_01b3);
        checksums.push((edges.len(), edges.as_flattened().iter().fold(0, mix)));
    }
    let pinned = [
        (119151, 8211500891319554158),
        (118332, 7866255517657328227),
        (18443, 11706498534500444746),
        (18365, 16354108761603554387),
        (26136, 16428738806336033728),
        (26030, 1309151380026726653),
        (1079353, 6005435114650833969),
        (1079312, 17231456888001767889),
    ];
    assert_eq!(checksums, pinned);
    Ok(())
}

type Route = fn(&dyn Model, usize) -> Result<()>;

/// The routes that use threads come first.
const THREADED: usize = 8;
const ROUTES: [Route; 12] = [
    |model, threads| Sampler::new(model, 1).threads(threads).collect::<u32>().map(drop),
    |model, threads| {
        Sampler::new(model, 1).method(methods()[1]).threads(threads).collect::<u32>().map(drop)
    },
    |model, threads| Sampler::new(model, 1).threads(threads).for_each(|_: &[[u32; 2]]| Ok(())),
    |model, threads| Sampler::new(model, 1).threads(threads).csr().map(|_: Csr<u32>| ()),
    |model, threads| {
        let samplers = (0..4).map(|seed| Sampler::new(model, seed).threads(threads));
        Sampler::batch(samplers).map(|_: Batch<u32>| ())
    },
    |model, threads| write(model, threads, Format::Tsv),
    |model, threads| write(model, threads, Format::Metis),
    |model, threads| Sampler::new(model, 1).threads(threads).csr_rows(5..9).map(|_: Csr<u32>| ()),
    |model, _| {
        let kernel = Kernel::supported().last().unwrap();
        Sampler::new(model, 1).kernel(kernel).shard(250, 500).collect::<u32>().map(drop)
    },
    |model, _| model.expected_edges().map(drop),
    |model, _| model.expected_degrees(Direction::All).map(drop),
    |model, _| model.expected_density(4).map(drop),
];

fn routes() -> impl Iterator<Item = (Route, usize)> {
    ROUTES.map(|route| (route, 1)).into_iter().chain(ROUTES[..THREADED].iter().map(|&x| (x, 3)))
}

fn write(model: &dyn Model, threads: usize, format: Format) -> Result<()> {
    Writer::new(Sampler::new(model, 1).threads(threads), format).write(std::io::sink()).map(drop)
}

/// A model with about 400,000 edges. After its construction, `wrong` supplies a seventh of its
/// probabilities.
fn faulty(wrong: impl Fn() -> f64 + Send + Sync) -> Custom<impl PairModel> {
    let made = Arc::new(AtomicBool::new(false));
    let is_made = Arc::clone(&made);
    let p =
        move |u, v| if (u + v) % 7 == 5 && is_made.load(Ordering::Relaxed) { wrong() } else { 0.1 };
    let model = Custom::new(model(2800, Pairs::UNDIRECTED, p, |_, _| 0.1)).unwrap();
    made.store(true, Ordering::Relaxed);
    model
}

#[test]
fn a_bad_probability_is_an_error_by_every_route() {
    let law = EdgeWeightLaw::integers(1, 9).unwrap();
    for (p, cause) in [(0.2, "upper_bound"), (f64::NAN, "from 0 to 1")] {
        for (route, threads) in routes() {
            let derived = faulty(move || p).shuffled(1).with_edge_weights(law);
            for model in [&faulty(move || p) as &dyn Model, &derived] {
                let message = route(model, threads).unwrap_err().to_string();
                assert!(
                    message.starts_with("probability(") && message.contains(cause),
                    "{message}"
                );
            }
        }
    }
    assert!(ROUTES[0](&faulty(|| -0.1), 1).is_err());
    assert!(faulty(|| 1.5).edge_probability(0, 5).is_err());
    assert!(faulty(|| f64::NAN).edge_probabilities(&[[0, 1], [0, 5]]).is_err());
}

#[test]
fn a_fault_on_another_thread_alone_reaches_the_caller() {
    let (caller, mut reached) = (thread::current().id(), 0);
    let wrongs: [fn() -> f64; 2] = [|| 0.5, || panic!("the user's panic")];
    for route in &ROUTES[..THREADED] {
        for wrong in wrongs {
            let (seen, calls) = (AtomicBool::new(false), AtomicU64::new(0));
            // The caller's pauses let the other threads take tiles.
            let model = faulty(|| {
                if thread::current().id() != caller {
                    seen.store(true, Ordering::Relaxed);
                    return wrong();
                }
                if calls.fetch_add(1, Ordering::Relaxed).is_multiple_of(2048) {
                    thread::sleep(std::time::Duration::from_millis(1));
                }
                0.1
            });
            let outcome = catch_unwind(AssertUnwindSafe(|| route(&model, 3)));
            let failed = !matches!(outcome, Ok(Ok(())));
            assert_eq!(failed, seen.load(Ordering::Relaxed));
            reached += usize::from(failed);
        }
    }
    assert!(reached > 0);
}

fn assert_unwinds(work: impl FnOnce() -> Result<()>) {
    assert!(catch_unwind(AssertUnwindSafe(work)).is_err());
}

#[test]
fn a_panic_unwinds_by_every_route() {
    for (route, threads) in routes() {
        let model = faulty(|| panic!("the user's panic")).shuffled(1);
        assert_unwinds(|| route(&model, threads));
    }
    let panicking = model(9, Pairs::DIRECTED, |_, _| 0.5, |_, _| panic!("the user's panic"));
    assert_unwinds(|| Custom::new(panicking).map(drop));
}

/// The chunks before the first panic. Asserts that there is a panic, and that an error follows it.
fn chunks_before_a_panic<T>(mut chunks: impl Iterator<Item = Result<T>>) -> Vec<T> {
    let mut before = Vec::new();
    while let Ok(chunk) = catch_unwind(AssertUnwindSafe(|| chunks.next())) {
        before.push(chunk.expect("a panic comes before the end").unwrap());
    }
    assert!(matches!(chunks.next(), Some(Err(_))), "the call after a panic must fail");
    before
}

#[test]
fn chunks_give_no_wrong_edge_after_a_caught_panic() -> Result<()> {
    let law = EdgeWeightLaw::integers(1, 9)?;
    let panicking = || {
        let calls = AtomicU64::new(0);
        faulty(move || match calls.fetch_add(1, Ordering::Relaxed) {
            30_000 => panic!("the user's panic"),
            _ => 0.1,
        })
    };
    let sound = faulty(|| 0.1).with_edge_weights(law);
    let (edges, weights) = Sampler::new(&sound, 1).collect_weighted::<u32, i64>()?;
    // A half-drawn tile fills the shortest chunks by itself.
    for (threads, length) in [(1, 10), (1, 1000), (1, 300_000), (3, 150_000)] {
        let model = panicking();
        let chunks = Sampler::new(&model, 1).threads(threads).chunks::<u32>(length)?;
        assert!(edges.starts_with(&chunks_before_a_panic(chunks).concat()));

        let model = panicking().with_edge_weights(law);
        let sampler = Sampler::new(&model, 1).threads(threads);
        let chunks = chunks_before_a_panic(sampler.weighted_chunks::<u32, i64>(length)?);
        let (first_edges, first_weights): (Vec<_>, Vec<_>) = chunks.into_iter().unzip();
        assert!(edges.starts_with(&first_edges.concat()));
        assert!(weights.starts_with(&first_weights.concat()));
    }
    Ok(())
}

#[test]
fn bad_bounds_are_refused_at_once() {
    let refusal = |n, p: f64, bound: f64| {
        let model = model(n, Pairs::UNDIRECTED, |_, _| p, |_, _| bound);
        Custom::new(model).err().expect("a refusal").to_string()
    };
    assert_eq!(refusal(9, 0.5, f64::NAN), "upper_bound(0..8, 1..9) must be at least 0, got NaN");
    assert_eq!(refusal(9, 0.5, -1.0), "upper_bound(0..8, 1..9) must be at least 0, got -1");
    let low = "probability(0, 1) must be at most upper_bound(0..8, 1..9) = 0.49, got 0.5";
    assert_eq!(refusal(9, 0.5, 0.49), low);
    assert!(refusal(9, 0.5, 0.0).starts_with("probability(0, 1) must be at most"));
    assert!(refusal(9, 2.0, 2.0).starts_with("probability(0, 1) must be from 0 to 1"));
    assert!(refusal(u64::MAX, 0.5, 0.5).starts_with("n must be at most"));
    assert!(refusal(1 << 40, 1e-20, f64::INFINITY).starts_with("upper_bound must be tight"));
}

#[test]
fn check_model_finds_what_sampling_cannot() {
    check_model(&band(500, Pairs::UNDIRECTED)).unwrap();
    let one_pair = model(500, Pairs::DIRECTED, |u, v| f64::from((u, v) == (77, 3)), |_, _| 1e-9);
    assert!(Custom::new(&one_pair).is_ok());
    assert!(check_model(&one_pair).unwrap_err().to_string().starts_with("probability(77, 3)"));

    let stripes = |u, v| f64::from((u + v) % 1000 == 123);
    let large = model(1 << 40, Pairs::DIRECTED, stripes, |_, _| 0.0);
    assert!(Custom::new(&large).is_ok() && check_model(&large).is_err());

    let calls = AtomicU64::new(0);
    let changing = |_, _| (calls.fetch_add(1, Ordering::Relaxed) % 2) as f64;
    let message = check_model(&model(9, Pairs::DIRECTED, changing, |_, _| 1.0)).unwrap_err();
    assert!(message.to_string().contains("be the same each time"));
}
