use super::*;

#[test]
fn chung_lu_keeps_the_contract() {
    let mut stream = stream(1);
    let variants = [Variant::Capped, Variant::Maxent, Variant::Poisson].into_iter().cycle();
    for ((pairs, (least, most, scale)), variant) in settings().zip(variants) {
        let n = if variant == Variant::Capped && most < 10 && least > -20 { 45 } else { 16 };
        let weights = Sides::new(
            values(&mut stream, n, least, most),
            pairs.directed.then(|| values(&mut stream, n, least, most)),
        );
        let model = ChungLu::new(weights.clone(), scale, variant, pairs.loops).unwrap();
        check(&model, n, pairs, |u, v| {
            let q =
                testing::exact(scale) * ratio(weights.both()[0][u]) * ratio(weights.both()[1][v]);
            if variant == Variant::Maxent { &q / (RBig::ONE + &q) } else { q }
        });
    }
}

#[test]
fn degrees_are_weights_over_their_exact_sum() {
    for degrees in [[0.1, 0.2, 0.3, 7.0], [0.0; 4]] {
        let total = degrees.into_iter().fold(RBig::ZERO, |sum, x| sum + ratio(x));
        let model = ChungLu::from_degrees(Sides::Undirected(degrees.into()), Variant::Capped, true);
        check(&model.unwrap(), 4, Pairs::UNDIRECTED.with_loops(), |u, v| {
            ratio(degrees[u]) * ratio(degrees[v]) / total.clone().max(RBig::ONE)
        });
    }
}

#[test]
fn more_members_than_places_are_refused() {
    let none = std::iter::empty;
    let refused =
        |n, most| matches!(weighted::Side::new(n, most, none()), Err(Error::Invalid { .. }));
    assert!(refused(1 << 32, 0) && refused(1, 1 << 32) && !refused((1 << 32) - 1, 0));
}

#[test]
fn bipartite_chung_lu_keeps_the_contract() {
    let mut stream = stream(2);
    let variants = [Variant::Capped, Variant::Maxent, Variant::Poisson].into_iter().cycle();
    for ((_, (least, most, scale)), variant) in settings().zip(variants).take(15) {
        let [first, second] = [7, 19].map(|n| values(&mut stream, n, least, most));
        let model = BipartiteChungLu::new(first.clone(), second.clone(), scale, variant).unwrap();
        check(&model, 26, Pairs::UNDIRECTED, |u, v| {
            if u >= 7 || v < 7 {
                return RBig::ZERO;
            }
            let q = testing::exact(scale) * ratio(first[u]) * ratio(second[v - 7]);
            if variant == Variant::Maxent { &q / (RBig::ONE + &q) } else { q }
        });
    }
}
