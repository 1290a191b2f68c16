//! Blocks and candidates stay in proportion to the edges, on the inputs that strain each reduction.

use super::*;

#[track_caller]
fn assert_lean(model: Result<impl Model>, most_per_edge: f64) {
    let model = model.unwrap();
    let edges = model.expected_edges().unwrap();
    let candidates: f64 = (0..model.block_count()).map(|i| model.block(i).candidates()).sum();
    assert!(edges > 1000.0 && model.block_count() < 12_000);
    assert!((edges..most_per_edge * edges).contains(&candidates), "{candidates} for {edges}");
}

#[test]
fn chung_lu_is_lean_however_widely_the_weights_range() {
    let mut stream = stream(7);
    for (least, scale, most_per_edge) in [(-1000, 100, 1.5), (-9, 1, 1.1)] {
        let weights = Sides::Undirected(values(&mut stream, 20_000, least, 0));
        assert_lean(ChungLu::new(weights, scale, Variant::Capped, false), most_per_edge);
    }
}

#[test]
fn dot_product_is_lean_on_nearly_orthogonal_vectors() {
    let one_hot = (0..5000 * 64).map(|i| f64::from(i % 64 == i / 64 % 64)).collect();
    let one_hot = Sides::Undirected(matrix(5000, 64, one_hot));
    assert_lean(DotProduct::new(one_hot, 0.1, false), 1.01);

    let alike = |row: [f64; 2]| matrix(5000, 2, row.repeat(5000));
    let lopsided = Sides::new(alike([1.0, 1e-4]), Some(alike([1e-4, 1.0])));
    assert_lean(DotProduct::new(lopsided, 1, false), 2.1);

    // Orthogonal but for a few capped pairs.
    let after = |first: [f64; 4], usual: [f64; 2]| {
        matrix(5000, 2, [&first[..], &usual.repeat(4998)].concat())
    };
    let sources = after([0.0, 5e3, 1.0, 0.9], [1.0, 0.0]);
    let targets = after([5e3, 0.0, 0.0, 1.0], [0.0, 1.0]);
    assert_lean(DotProduct::new(Sides::new(sources, Some(targets)), 1, false), 2.0);
}

#[test]
fn kronecker_is_lean_on_deep_powers_and_wide_initiators() {
    let (diagonal, skewed) = ([[1.0, 1e-6], [1e-6, 1.0]], [[0.9, 0.6], [0.5, 0.1]]);
    assert_lean(Kronecker::new(diagonal.into(), 30, 1, Pairs::UNDIRECTED), 1.1);
    assert_lean(Kronecker::new(skewed.into(), 50, 1e-10, Pairs::DIRECTED), 2.0);
    let wide = square(&mut stream(7), 8, Pairs::DIRECTED, -5, -2);
    assert_lean(Kronecker::new(wide, 7, 1, Pairs::DIRECTED), 1.5);
}
