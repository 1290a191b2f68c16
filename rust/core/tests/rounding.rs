//! A matrix that is symmetric but for rounding stands for its upper triangle.

use exactgraph::{BlockModel, Kronecker, Matrix, Model, Pairs, Result};

fn models(lower: f64, pairs: Pairs) -> [Result<Box<dyn Model>>; 3] {
    let p = || Matrix::from([[0.5, 0.25], [lower, 0.5]]);
    [
        BlockModel::new(&[1, 1], p(), pairs).map(|model| Box::new(model) as _),
        BlockModel::degree_corrected(&[1, 1], p(), vec![1.0; 2], pairs).map(|m| Box::new(m) as _),
        Kronecker::new(p(), 1, 1, pairs).map(|model| Box::new(model) as _),
    ]
}

#[test]
fn rounding_is_forgiven_and_a_real_asymmetry_is_not() {
    let near = 0.25f64.next_up();
    for (pairs, expected) in [(Pairs::UNDIRECTED, 0.25), (Pairs::DIRECTED, near)] {
        for model in models(near, pairs) {
            assert_eq!(
                model.unwrap().edge_probability(1, 0).unwrap().to_bits(),
                expected.to_bits()
            );
        }
    }
    for model in models(0.25 + 1e-14, Pairs::UNDIRECTED) {
        assert!(model.err().unwrap().to_string().contains("set directed"));
    }
}
