use super::*;

/// Products that underflow, or nearly overflow, under a scale that a double can still hold.
#[test]
fn dot_product_estimates_survive_the_ends_of_the_doubles() {
    let mut stream = stream(8);
    for (least, most, scale) in [(-545, -530, "1e300"), (-545, -530, "1e20"), (505, 515, "1e-307")]
    {
        let vectors = Sides::Undirected(matrix(6, 3, values(&mut stream, 18, least, most)));
        check_every_block(&DotProduct::new(vectors, scale, true).unwrap());
    }
}

#[test]
fn dot_product_keeps_the_contract() {
    let mut stream = stream(2);
    for ((pairs, (least, most, scale)), (d, signed)) in settings().zip(
        [(1, false), (3, true), (2, false), (19, true), (4, false), (9, false)].into_iter().cycle(),
    ) {
        let mut side = || -> Matrix {
            let entries = values(&mut stream, 10 * d, least, most).into_iter();
            matrix(
                10,
                d,
                entries.map(|x| if signed && x.to_bits() % 2 == 1 { -x } else { x }).collect(),
            )
        };
        let vectors = Sides::new(side(), pairs.directed.then(side));
        for model in DotProduct::under_each_envelope(vectors.clone(), scale, pairs.loops) {
            check_sketch(&model);
            check(&model, 10, pairs, |u, v| {
                let terms = vectors.both()[0].row(u).iter().zip(vectors.both()[1].row(v));
                terms.fold(RBig::ZERO, |sum, (&a, &b)| sum + ratio(a) * ratio(b))
                    * testing::exact(scale)
            });
        }
    }
}

/// Equal vectors attain Cauchy-Schwarz, and opposed terms cancel to far below their rounding.
#[test]
fn dot_product_bounds_hold_where_they_are_tight() {
    let mut stream = stream(3);
    for (d, size, scale) in [
        (2, 0.7, "1e-3"),
        (7, 0.7, "1e7"),
        (7, 700.0, "1e-9"),
        (300, 0.7, "1e-3"),
        (7, 0.7, "1e-3"),
    ] {
        let row = values(&mut stream, d, -3, 0);
        let opposed = (0..d).map(|k| match k % 2 {
            0 => row.get(k + 1).map_or(0.0, |x| x * 1e6),
            _ => -row[k - 1].next_down() * 1e6,
        });
        let vectors = matrix(3, d, row.iter().chain(&row).copied().chain(opposed).collect());
        for vectors in [vectors, matrix(2, d, vec![size; 2 * d])] {
            for model in DotProduct::under_each_envelope(Sides::Undirected(vectors), scale, false) {
                check_every_block(&model);
            }
        }
    }
}

/// Sums that rounding gives the wrong sign, and leaves short by more than the tolerance.
#[test]
fn dot_product_bounds_hold_where_rounding_is_at_its_worst() {
    let flipped = [1e20, -1e20, 8200.0, -8100.0, -1000.0];
    let absorbed = [vec![pow2(-40); 4], vec![pow2(-67); 8000]].concat();
    for (vectors, scale) in
        [([flipped, [1.0; 5]].into(), 1e7), (matrix(2, 8004, absorbed.repeat(2)), pow2(70))]
    {
        let model = DotProduct::new(Sides::Undirected(vectors), scale, false).unwrap();
        assert_eq!(check_every_block(&model).len(), 1);
    }
}

/// The sketch of every cell, on every kernel, against the probability of its pair.
fn check_sketch(model: &DotProduct) {
    for block in 0..model.block_count() {
        let all: Vec<_> = (0..model.block(block).cells).collect();
        for cells in all.chunks(100).map(Cells::Wide) {
            let mut pairs = vec![[0; 2]; cells.len()];
            if model.place(fastest(), block, 0, cells, &mut pairs) < cells.len() {
                continue;
            }
            let truths: Vec<_> = pairs.iter().map(|&pair| probability(model, pair)).collect();
            for sketch in Kernel::supported().flat_map(|x| model.sketched(x, block, cells)) {
                for (rough, truth) in sketch.into_iter().zip(&truths) {
                    assert_within(Estimate { value: rough.value.max(0.0), ..rough }, truth);
                }
            }
        }
    }
}

fn sketches(model: &DotProduct) -> Vec<Option<Vec<Estimate>>> {
    let first_cell = |block| model.sketched(fastest(), block, Cells::Narrow(&[0]));
    (0..model.block_count()).filter(|&i| model.block(i).cells > 0).map(first_cell).collect()
}

/// Every coordinate rounds the same way by nearly half a step, in equal vectors, for each kind of
/// row. Then the error is within a tenth of its bound.
#[test]
fn the_sketch_keeps_its_bound_where_rounding_is_at_its_worst() {
    for d in [1, 8, 9, 16, 20, 32, 33, 100, 4096] {
        for x in [-1e-6, 1e-6].map(|nudge| 1.0 + pow2(-8) + nudge) {
            let vectors =
                Sides::new(matrix(2, d, vec![x; 2 * d]), Some(matrix(2, d, vec![x * 64.0; 2 * d])));
            let [model, _] = DotProduct::under_each_envelope(vectors, "1e-7", true);
            check_sketch(&model);
            check_every_block(&model);
            let truth = model.edge_probability(0, 0).unwrap();
            let Estimate { value, error } = sketches(&model)[0].as_ref().unwrap()[0];
            assert!((value - truth).abs() > 0.9 * error, "{d}");
        }
    }
}

/// Rows of many batches, with both signs, and norms so far apart that some are left out whole.
#[test]
fn the_sketch_follows_each_row_to_its_place() {
    let mut stream = stream(4);
    for (n, d, least, scale) in [(24, 5, -2, "0.01"), (14, 70, -2, "1e-3"), (12, 2, -90, "0.1")] {
        let entries = values(&mut stream, n * d, least, 0).into_iter();
        let signed = entries.map(|x| if x.to_bits() % 4 == 1 { -x } else { x }).collect();
        let [model, _] =
            DotProduct::under_each_envelope(Sides::Undirected(matrix(n, d, signed)), scale, true);
        assert!(sketches(&model).iter().all(Option::is_some));
        check_sketch(&model);
        check_every_block(&model);
    }
}

/// The sieve answers for a draw that the doubles settle, and leaves a closer one to thinning.
#[test]
fn the_sieve_gives_up_only_beside_a_threshold() {
    let vectors = Sides::Undirected([[0.3, 0.4], [0.4, 0.1]].into());
    let [model, _] = DotProduct::under_each_envelope(vectors, "1", false);
    let Rule::Each { envelope, .. } = model.block(0).rule else { unreachable!() };
    let threshold = probability(&model, [0, 1]) / envelope.exact();
    for (bits, kernel) in [(3, fastest()), (20, Kernel::PORTABLE), (60, fastest())] {
        for (script, below) in testing::around(&threshold, bits) {
            let (cells, words, envelope) = (Cells::Narrow(&[0]), &script[..1], envelope.p);
            let sieve = Sieve { kernel, start: 0, cells, words, envelope };
            let due = (bits < 60).then_some(Sifted { spent: 1, kept: below.into() });
            assert_eq!(model.sift(0, sieve, &mut [[0; 2]]), due);
        }
    }
}

#[test]
fn capped_blocks_and_extreme_numbers_have_no_sketch() {
    for (x, d, scale) in
        [(1.0, 2, "9"), (1e305, 2, "1e-612"), (1.0, 2, "1e-170"), (1.0, 4097, "1e-9")]
    {
        let vectors = Sides::Undirected(matrix(2, d, vec![x; 2 * d]));
        for model in DotProduct::under_each_envelope(vectors, scale, true) {
            assert!(sketches(&model).iter().all(Option::is_none));
        }
    }
}

/// Two jobs' worth of rows, on two threads.
#[test]
fn only_a_large_draw_makes_a_sketch_and_it_changes_no_edge() {
    let (n, d) = (17_000, 64);
    let vectors = Sides::Undirected(matrix(n, d, values(&mut stream(5), n * d, -1, 0)));
    let model = std::sync::Arc::new(DotProduct::new(vectors, "4e-6", false).unwrap());
    let derived = Shuffled::new(model.clone(), 0);
    let sampler = crate::Sampler::new(&derived, 1).threads(2);
    let shards = (0..20).flat_map(|i| sampler.clone().shard(i, 20).collect::<u32>().unwrap());
    let unsketched: Vec<_> = shards.collect();
    assert!(sketches(&model).iter().all(Option::is_none));
    assert!(sampler.collect::<u32>().unwrap() == unsketched);
    assert!(sketches(&model).iter().all(Option::is_some));
}
