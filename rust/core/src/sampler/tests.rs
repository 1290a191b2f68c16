use super::*;
use crate::block::Pairs;
use crate::cast::index;
use crate::model::{BlockModel, Gnm, Gnp, Kronecker, Matrix};
use crate::testing::fits;

/// Section 5 of the paper allows each draw ε/k^(d²). At k = 1 that gives all of ε to each of many
/// draws, which is too much.
#[test]
fn all_the_counts_of_all_shards_together_stay_within_epsilon() {
    let entries: Vec<_> = (1..=900).map(|i| f64::from(i) / 1000.0).collect();
    let square = || Matrix::new(30, 30, &entries).unwrap();
    let sizes: Vec<_> = (0..30).map(|i| if i % 10 == 0 { 9000 } else { 1 }).collect();
    let models: [&dyn Model; 4] = [
        &Kronecker::new(square(), 1, 1, Pairs::DIRECTED).unwrap(),
        &Gnp::new(10_000, 0.5, Pairs::DIRECTED).unwrap(),
        &BlockModel::new(&sizes, square(), Pairs::DIRECTED).unwrap(),
        &BlockModel::new(&[1; 30], square(), Pairs::DIRECTED).unwrap(),
    ];
    for model in models {
        let epsilon = Epsilon::new("1e-9").unwrap();
        let sampler = Sampler::new(model, 1).method(Method::Chain(epsilon)).shard(1, 5);
        assert_eq!(sampler.distance(), Some(epsilon));
        let Plan { layout, draw_epsilon, .. } = Plan::new::<u64, ()>(sampler.0).unwrap();
        let counts: usize = layout.tiles().map(|tile| layout.tile(tile).blocks.len()).sum();
        let shares = 1 << (draw_epsilon.unwrap().bits() - epsilon.bits());
        assert!(counts > 30 && (counts..4 * counts).contains(&shares), "{counts} {shares}");
    }
}

#[test]
fn a_fixed_count_is_exact_under_either_method() {
    let model = Gnm::new(60, 900, Pairs::UNDIRECTED).unwrap();
    let chain = Sampler::new(&model, 1).method(Method::Chain(Epsilon::default()));
    let edges = Sampler::new(&model, 1).collect::<u32>().unwrap();
    assert_eq!((chain.distance(), edges.len()), (None, 900));
    assert_eq!(chain.collect(), Ok(edges));
}

#[test]
fn a_model_with_no_blocks_has_no_edges() {
    let model = BlockModel::new(&[5], [[0.0]].into(), Pairs::DIRECTED).unwrap();
    let chain = Sampler::new(&model, 1).method(Method::Chain(Epsilon::default()));
    assert_eq!(chain.collect::<u32>(), Ok(vec![]));
}

/// Small blocks that share a tile, large ones cut into several, and thinning, under each method.
#[test]
fn rows_get_their_share_of_the_edges_across_the_tiles() {
    // Vertex 0 shares its blocks with a far heavier one, so most of its candidates are dropped.
    let weights =
        (0..60).map(|u| if u == 0 { 0.1 } else { 0.6 + f64::from(u % 7) / 200.0 }).collect();
    let p = [[0.1, 0.5, 0.9], [0.3, 1.5, 0.2], [0.7, 0.9, 1.0]];
    let models: [&dyn Model; 2] = [
        &BlockModel::degree_corrected(&[2, 3, 55], p.into(), weights, Pairs::DIRECTED).unwrap(),
        &Gnm::new(60, 900, Pairs::DIRECTED).unwrap(),
    ];
    for model in models {
        for method in [Method::Exact, Method::Chain(Epsilon::new("1e-15").unwrap())] {
            let (graphs, mut degrees) = (40, [0; 60]);
            for seed in 0..graphs {
                let edges =
                    Sampler::new(model, seed.into()).method(method).collect::<u64>().unwrap();
                edges.iter().for_each(|&[u, _]| degrees[index(u)] += 1);
            }
            // Unequal probabilities, or a fixed count, only narrow a binomial.
            for (u, degree) in (0..).zip(degrees) {
                let p = (0..60).map(|v| model.edge_probability(u, v).unwrap()).sum::<f64>() / 59.0;
                assert!(fits(&[degree, 59 * graphs - degree], &[p, 1.0 - p]), "{u} {method:?}");
            }
        }
    }
}

#[test]
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
fn the_threads_floating_point_mode_changes_no_model_and_no_draw() {
    use crate::system::floats::tests::{FOREIGN, in_mode};
    use crate::{BipartiteChungLu, ChungLu, DotProduct, Sides, Variant};

    let huge: Vec<_> = (1..=300).map(|i| 1e154 / f64::from(i).sqrt()).collect();
    let all = || -> Result<Vec<_>> {
        let (weights, pairs) = (|| huge.clone(), Pairs::UNDIRECTED);
        let vectors = Sides::new(Matrix::new(100, 3, &huge)?, None);
        let models: [&dyn Model; 6] = [
            &Gnp::new(300, "1/3", pairs)?,
            &ChungLu::new(Sides::new(weights(), None), 9e-309, Variant::Capped, false)?,
            &BipartiteChungLu::new(weights(), weights(), 9e-309, Variant::Poisson)?,
            &DotProduct::new(vectors, 9e-309, false)?,
            &Kronecker::new([[9e153, 5e153], [5e153, 1e153]].into(), 2, 2e-308, pairs)?,
            &BlockModel::degree_corrected(&[300], [[9e-309]].into(), weights(), pairs)?,
        ];
        let mut results = models.map(|model| Sampler::new(model, 1).collect::<u64>()).to_vec();
        results.push(Ok(vec![[models[1].expected_edges()?.to_bits(); 2]]));
        results.push(Ok(crate::combination(1 << 40, 999, 1)?.iter().map(|&x| [x; 2]).collect()));
        results.into_iter().collect()
    };
    let expected = all().unwrap();
    assert!(expected.iter().all(|edges| !edges.is_empty()));
    for mode in FOREIGN {
        assert!(in_mode(mode, &all).unwrap() == expected, "{mode:#x}");
    }
}
