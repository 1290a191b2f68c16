use super::*;

fn kronecker_entry(initiator: &Matrix, k: u64, [u, v]: [usize; 2]) -> RBig {
    let d = initiator.rows();
    if k == 0 {
        RBig::ONE
    } else {
        kronecker_entry(initiator, k - 1, [u / d, v / d]) * ratio(initiator.at(u % d, v % d))
    }
}

#[test]
fn kronecker_keeps_the_contract() {
    let mut stream = stream(5);
    for ((pairs, (least, most, scale)), (d, k)) in
        settings().zip([(2, 4), (3, 2), (1, 5), (2, 0), (5, 1), (4, 2), (2, 2)].into_iter().cycle())
    {
        let initiator = square(&mut stream, d, pairs, least, most);
        let model = Kronecker::new(initiator.clone(), k, scale, pairs).unwrap();
        for variant in [Variant::Capped, Variant::Maxent, Variant::Poisson] {
            let model = model.clone().with_variant(variant);
            check(&model, d.pow(k.try_into().unwrap()), pairs, |u, v| {
                let q = kronecker_entry(&initiator, k, [u, v]) * testing::exact(scale);
                if variant == Variant::Maxent { &q / (RBig::ONE + &q) } else { q }
            });
            let is_poisson = matches!(model.chance([0, 0]), Chance::Poisson(_));
            assert_eq!(is_poisson, variant == Variant::Poisson);
        }
    }
}

/// Models of several stages are too large to check in rationals: check which pairs their cells are,
/// and the bounds of a few cells of each block.
#[test]
fn kronecker_stages_combine_rightly() {
    let mut stream = stream(6);
    for (pairs, (d, k)) in KINDS
        .into_iter()
        .zip([(2, 8), (3, 5), (12, 2), (2, 9)])
        .chain(KINDS.into_iter().zip([(2, 62), (8, 7), (3, 39), (2, 33)]))
    {
        let initiator = square(&mut stream, d, pairs, -2, -1);
        let model = Kronecker::new(initiator.clone(), k, 1, pairs).unwrap();
        let positive = |on_diagonal: bool| {
            (0..d * d)
                .filter(|i| initiator.entries()[*i] > 0.0 && (!on_diagonal || i % (d + 1) == 0))
                .count()
        };
        let [all, diagonal] =
            [false, true].map(|on| (positive(on) as u128).pow(k.try_into().unwrap()));
        let expected = (all - diagonal) / if pairs.directed { 1 } else { 2 }
            + if pairs.loops { diagonal } else { 0 };
        assert_eq!(
            (0..model.block_count()).map(|index| model.block(index).cells).sum::<u128>(),
            expected
        );

        let mut seen = HashSet::new();
        for index in (0..model.block_count()).step_by(if model.n() < 1000 { 1 } else { 20 }) {
            let cells = model.block(index).cells;
            for (pair, _) in check_cells(&model, index, &[0, cells / 3, cells - 1]) {
                let Chance::Clamped(p) = model.chance(pair) else { unreachable!() };
                assert_eq!(p, kronecker_entry(&initiator, k, pair.map(|x| x.try_into().unwrap())));
            }
            let some: Vec<_> =
                (cells.saturating_sub(if model.n() < 1000 { cells } else { 300 })..cells).collect();
            for cells in some.chunks(512) {
                let mut placed = vec![[0; 2]; cells.len()];
                model.place(fastest(), index, 0, Cells::Wide(cells), &mut placed);
                let allowed = |&[u, v]: &Pair| {
                    u.max(v) < model.n() && (pairs.directed || u <= v) && (pairs.loops || u != v)
                };
                assert!(placed.iter().all(|pair| allowed(pair) && seen.insert(*pair)));
            }
        }
    }
}

/// Repeated entries are summed as one kind; with too many kinds, the pairs are gone through.
#[test]
fn kronecker_expects_its_edges_however_many_entries_differ() {
    let repeated = Matrix::from([[0.5, 0.5, 0.25], [0.5, 0.5, 0.0], [0.25, 0.0, 2.0]]);
    let distinct = square(&mut stream(9), 12, Pairs::UNDIRECTED, -2, 0);
    for (pairs, (initiator, k)) in
        KINDS.into_iter().flat_map(|pairs| [(pairs, (&repeated, 3)), (pairs, (&distinct, 1))])
    {
        let model = Kronecker::new(initiator.clone(), k, 3, pairs).unwrap();
        check(
            &model.with_variant(Variant::Poisson),
            initiator.rows().pow(k.try_into().unwrap()),
            pairs,
            |u, v| kronecker_entry(initiator, k, [u, v]) * RBig::from(3u8),
        );
    }
}

#[test]
fn graph500_keeps_the_contract() {
    let initiator = Matrix::from([[0.57, 0.19], [0.19, 0.05]]);
    let model = graph500(4, "5/2").unwrap();
    check(&model, 16, Pairs::UNDIRECTED, |u, v| {
        kronecker_entry(&initiator, 4, [u, v]) * RBig::from(2 * 40u8)
    });
    assert!(matches!(model.chance([0, 1]), Chance::Poisson(_)));
    assert!(graph500(62, 16).is_ok() && graph500(63, 16).is_err() && graph500(4, -1.0).is_err());
}
