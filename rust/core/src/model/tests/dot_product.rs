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
