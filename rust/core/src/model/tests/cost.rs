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

fn weighted(weights: Vec<f64>) -> BlockOptions {
    BlockOptions { weights: Some(weights), ..BlockOptions::default() }
}

#[test]
fn block_models_are_lean_on_many_communities() {
    let (k, sizes, weights) = (1000, [20; 1000], values(&mut stream(7), 20_000, -1, 0));
    assert_lean(BlockModel::planted(&sizes, 0.2, 1e-4, BlockOptions::default()), 1.001);
    assert_lean(BlockModel::planted(&sizes, 0.2, 1e-4, weighted(weights.clone())), 2.5);

    // A dense p of small entries that all differ.
    let small = |i: usize| 1e-4 * (1.0 + (i / k * (i % k)) as f64 / 1e6);
    let entries = (0..k * k).map(|i| if i / k == i % k { 0.2 } else { small(i) });
    let labels = (0..20_000).map(|u| u % 1000).collect();
    let p = matrix(k, k, entries.collect());
    assert_lean(BlockModel::from_labels(labels, p, weighted(weights)), 2.5);
}

/// One community has nearly all the pairs, or nearly all the mass, and no edges of its own.
#[test]
fn block_models_are_lean_where_the_background_has_holes() {
    let sizes = [&[100_000], &[1; 500][..]].concat();
    assert_lean(BlockModel::planted(&sizes, 0.0, 1e-3, BlockOptions::default()), 1.001);
    assert_lean(BlockModel::planted(&sizes, 0.0, 1e-3, weighted(vec![1.0; 100_500])), 1.1);

    let sizes = [&[2000], &[1; 2000][..]].concat();
    let weights = [[100.0; 2000], [0.01; 2000]].concat();
    assert_lean(BlockModel::planted(&sizes, 0.0, 0.01, weighted(weights)), 1.1);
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
