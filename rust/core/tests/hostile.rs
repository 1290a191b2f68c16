//! Any arguments give a result or an error: never a panic, an abort or a hang.

use exactgraph::*;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

fn config() -> ProptestConfig {
    ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(0),
        failure_persistence: None,
        ..Default::default()
    }
}

fn count() -> impl Strategy<Value = u64> {
    prop_oneof![
        0..6u64,
        0..300u64,
        (0..64u32, 0..3u64).prop_map(|(bits, x)| (1 << bits) - 1 + x),
        Just(u64::MAX)
    ]
}

fn double() -> impl Strategy<Value = f64> {
    let extremes = vec![0.0, -0.0, 5e-324, f64::MIN_POSITIVE, 1f64.next_down(), 1.0, 2.0, f64::MAX];
    let powers = (-1000..1000).prop_map(|exponent| 1.5 * 2f64.powi(exponent));
    prop_oneof![30 => 0.0..1.0, 20 => select(extremes), 10 => powers, 1 => proptest::num::f64::ANY]
}

fn number() -> impl Strategy<Value = String> {
    let doubles = double().prop_map(|x| format!("{x:e}"));
    prop_oneof![6 => doubles, 2 => "[0-9]{1,3}e-[0-9]{1,3}", 1 => "[-+0-9./eE é]{0,14}"]
}

fn pairs() -> impl Strategy<Value = Pairs> {
    any::<(bool, bool)>().prop_map(|(directed, loops)| Pairs { directed, loops })
}

/// Mostly matrices that suit: square, and symmetric.
fn matrix(rows: usize, columns: usize, entries: &[f64], symmetric: bool) -> Matrix {
    let entry =
        |i: usize, j: usize| entries[if symmetric { i.min(j) * 6 + i.max(j) } else { i * 6 + j }];
    let entries: Vec<_> =
        (0..rows * columns).map(|place| entry(place / columns, place % columns)).collect();
    Matrix::new(rows, columns, &entries).unwrap()
}

fn entries() -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec(double(), 36)
}

fn method() -> impl Strategy<Value = Method> {
    let chain = select(vec!["0.9", "1e-20", "1e-400"])
        .prop_map(|x| Method::Chain(Epsilon::new(x).unwrap()));
    prop_oneof![3 => Just(Method::Exact), 1 => chain]
}

/// The seed, method, shard and chunk length.
type Walk = (u128, Method, (u64, u64), usize);

fn walk() -> impl Strategy<Value = Walk> {
    (any::<u128>(), method(), prop_oneof![3 => Just((0, 1)), 1 => (count(), count())], 0..2000usize)
}

/// Holds the process to 4 GiB of data, so that a missing check aborts here and not elsewhere.
#[cfg(target_os = "linux")]
#[expect(unsafe_code, reason = "the standard library cannot set a limit")]
fn cap_memory() {
    let limit = libc::rlimit { rlim_cur: 4 << 30, rlim_max: 4 << 30 };
    // SAFETY: the pointer is to a live value of the type that the call reads.
    assert_eq!(unsafe { libc::setrlimit(libc::RLIMIT_DATA, &limit) }, 0);
}

#[cfg(not(target_os = "linux"))]
fn cap_memory() {}

fn is_clear(error: &Error) -> bool {
    let message = error.to_string();
    (message.contains(" must ") || message.contains(" would take ")) && message.len() < 400
}

/// What `model` expects is in range, and its degrees are those of its expected `edges`.
fn check_expectation(model: &impl Model, edges: f64) -> Result<()> {
    assert!(model.expected_density(2)?.shares.iter().all(|share| (0.0..=1.0).contains(share)));
    let histogram = model.degree_laws()?.into_parts().0.histogram(&[0, 1, 9, u64::MAX])?;
    assert!(histogram.iter().all(|count| (0.0..=1.001 * model.n() as f64).contains(count)));
    if model.n() < 1000 {
        let ends: f64 = model.expected_degrees(Direction::All)?.iter().sum();
        assert!((ends - 2.0 * edges).abs() <= 1e-3 * edges.max(1.0), "{ends} ends, {edges} edges");
    }
    Ok(())
}

/// Every call on `model` ends well, and its first edges are distinct and possible.
fn exercise(model: Result<impl Model>, (seed, method, (index, count), length): Walk) {
    cap_memory();
    let outcome = model.and_then(|model| {
        let (edges, sampler) = (
            model.expected_edges()?,
            Sampler::new(&model, seed).method(method).shard(index, count),
        );
        assert!(edges >= 0.0 && edges.is_finite() && model.edge_probability(model.n(), 0).is_err());
        check_expectation(&model, edges)?;
        let mut first = sampler.chunks::<u64>(length)?.next().transpose()?.unwrap_or_default();
        if edges < 1e5 || edges / count as f64 > 1e9 {
            assert!(sampler.collect::<u64>()?.starts_with(&first));
        }
        for &[u, v] in first.iter().take(20) {
            assert!(model.edge_probability(u, v)? > 0.0 && (model.pairs().directed || u <= v));
        }
        first.sort_unstable();
        assert!(first.is_sorted_by(|a, b| a < b));
        Ok(())
    });
    assert!(outcome.as_ref().err().is_none_or(is_clear), "{outcome:?}");
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn gnp(n in count(), n2 in count(), p in number(), pairs in pairs(), walk in walk()) {
        exercise(Gnp::new(n, p.as_str(), pairs), walk);
        exercise(Gnp::bipartite(n, n2, p.as_str()), walk);
    }

    #[test]
    fn gnm(
        n in count(),
        n2 in count(),
        m in count(),
        shift in select(vec![0, 0, 64]),
        pairs in pairs(),
        walk in walk(),
    ) {
        exercise(Gnm::new(n, u128::from(m) << shift, pairs), walk);
        exercise(Gnm::bipartite(n, n2, m.into()), walk);
    }

    #[test]
    fn chung_lu(
        x in entries(),
        n in 0..9usize,
        extra in 0..9usize,
        scale in number(),
        pairs in pairs(),
        walk in walk(),
    ) {
        let targets = pairs.directed.then(|| x[9..9 + n + extra / 8].to_vec());
        let weights = Sides::new(x[..n].to_vec(), targets);
        let variant = [Variant::Capped, Variant::Maxent, Variant::Poisson][extra % 3];
        exercise(ChungLu::new(weights.clone(), scale.as_str(), variant, pairs.loops), walk);
        exercise(ChungLu::from_degrees(weights, variant, pairs.loops), walk);
        let reversed: Vec<_> = x[..n].iter().rev().copied().collect();
        let degrees = Sides::new(&x[..n], pairs.directed.then_some(&reversed[..]));
        let warning = Degrees::new(degrees.clone(), pairs.loops).and_then(|x| x.shortfall(variant));
        assert!(!warning.ok().flatten().is_some_and(|x| x.to_string().contains("NaN")));
        exercise(ChungLu::fit(degrees, pairs.loops), walk);
        exercise(BipartiteChungLu::fit(&x[..n], &reversed), walk);
        let [first, second] = [&x[..n], &x[9..9 + extra]];
        exercise(BipartiteChungLu::new(first.into(), second.into(), scale.as_str(), variant), walk);
        exercise(BipartiteChungLu::from_degrees(first.into(), second.into(), variant), walk);
    }

    #[test]
    fn dot_product(
        x in entries(),
        n in 0..6usize,
        d in 0..6usize,
        scale in number(),
        pairs in pairs(),
        walk in walk(),
    ) {
        let signed: Vec<_> = x.iter().map(|&x| if x.to_bits() % 5 == 1 { -x } else { x }).collect();
        let targets = pairs.directed.then(|| matrix(n, d, &x, true));
        let vectors = Sides::new(matrix(n, d, &signed, false), targets);
        exercise(DotProduct::new(vectors, scale.as_str(), pairs.loops), walk);
    }

    #[test]
    fn block_model(
        x in entries(),
        sizes in prop::collection::vec(count(), 0..4),
        pairs in pairs(),
        walk in walk(),
    ) {
        let p = matrix(sizes.len(), sizes.len(), &x, !pairs.directed);
        exercise(BlockModel::new(&sizes, p.clone(), pairs), walk);
        let small: Vec<_> = sizes.iter().map(|size| size % 7).collect();
        let n = usize::try_from(small.iter().sum::<u64>()).unwrap();
        let weights = x[18..18 + n].to_vec();
        exercise(BlockModel::degree_corrected(&small, p.clone(), weights, pairs), walk);
        exercise(BlockModel::degree_corrected(&sizes, p, x, pairs), walk);
    }

    #[test]
    fn block_forms(
        x in entries(),
        labels in prop::collection::vec(0..4u32, 0..9),
        sizes in prop::collection::vec(count(), 0..4),
        places in prop::collection::vec((0..4usize, 0..4usize), 0..4),
        choice in 0..18usize,
        pairs in pairs(),
        walk in walk(),
    ) {
        let options = |n: usize| BlockOptions {
            weights: (choice % 3 > 0).then(|| x[9..9 + n].to_vec()),
            in_weights: (choice % 3 > 1).then(|| x[18..18 + n].to_vec()),
            variant: [Variant::Capped, Variant::Maxent, Variant::Poisson][choice / 6],
            pairs,
        };
        let entries = places.iter().zip(&x).flat_map(|(&(g, h), &value)| {
            [(g, h, value), (h, g, value)].into_iter().take(1 + usize::from(g != h))
        });
        let p = match choice / 3 % 2 {
            0 => Ok(matrix(4, 4, &x, true).into()),
            _ => Mixing::sparse(4, entries, x[8]),
        };
        let n = labels.len();
        exercise(p.and_then(|p| BlockModel::from_labels(labels, p, options(n))), walk);
        exercise(BlockModel::planted(&sizes, x[0], x[1], options(3)), walk);
        exercise(BlockModel::planted(&[2, 1, 0, 4], x[0], x[1], options(7)), walk);
    }

    #[test]
    fn draws(
        n in count(),
        shift in select(vec![0, 0, 70, 2000, 200_000]),
        p in number(),
        k in count(),
        seed: u128,
        method in method(),
    ) {
        cap_memory();
        let big = UBig::from(n) << shift;
        // A chain's time follows its variance up to the stated limit, which is too long to test.
        let long = (1 << 20..1 << 44).contains(&n) || shift > 0;
        let method = if long { Method::Exact } else { method };
        let [rows, columns] = [n, k].map(|x| usize::try_from(x).unwrap_or(0));
        let outcomes = [
            binomial(&big, p.as_str(), 2, seed, method, |draw| assert!(draw <= big)),
            Epsilon::new(p.as_str()).map(drop),
            Matrix::new(rows, columns, &[]).map(drop),
        ];
        assert!(outcomes.iter().all(|outcome| outcome.as_ref().err().is_none_or(is_clear)));
        if !(5000..1 << 32).contains(&k) {
            match big_combination(&big, k, seed) {
                Ok(picks) => {
                    assert!(picks.len() as u64 == k && picks.is_sorted_by(|a, b| a < b));
                    assert!(picks.iter().all(|x| *x < big));
                }
                Err(error) => assert!(is_clear(&error), "{error}"),
            }
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, ..config() })]

    #[test]
    fn kronecker(
        x in entries(),
        d in 0..5usize,
        k in prop_oneof![0..70u64, count()],
        scale in number(),
        pairs in pairs(),
        walk in walk(),
    ) {
        let initiator = matrix(d, d, &x, !pairs.directed);
        exercise(Kronecker::new(initiator, k, scale.as_str(), pairs), walk);
    }
}
