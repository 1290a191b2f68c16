use super::*;
use crate::block::Block;

#[test]
fn block_models_keep_the_contract() {
    let (mut stream, sizes) = (stream(4), [0, 9, 1, 0, 0, 14, 0]);
    let community = |u: usize| [1, 2, 5][usize::from(u >= 9) + usize::from(u >= 10)];
    for (pairs, (least, most, _)) in settings().step_by(2) {
        let (p, weights) =
            (square(&mut stream, 7, pairs, -4, -1), values(&mut stream, 24, least, most));
        let between = |u, v| ratio(p.at(community(u), community(v)));
        check(&BlockModel::new(&sizes, p.clone(), pairs).unwrap(), 24, pairs, between);
        let corrected =
            BlockModel::degree_corrected(&sizes, p.clone(), weights.clone(), pairs).unwrap();
        check(&corrected, 24, pairs, |u, v| between(u, v) * ratio(weights[u]) * ratio(weights[v]));
    }
}

/// Where a block model takes its communities and p from.
#[derive(Clone, Copy)]
struct Form {
    shuffled: bool,
    sparse: bool,
    /// How many arrays of weights there are.
    weights: usize,
    variant: Variant,
}

fn forms() -> impl Iterator<Item = Form> {
    (0..36).map(|i| Form {
        shuffled: i % 2 == 0,
        sparse: i / 2 % 2 == 0,
        weights: i / 4 % 3,
        variant: [Variant::Capped, Variant::Maxent, Variant::Poisson][i / 12],
    })
}

/// Checks the model of `form` whose p is `dense`. If sparse, it stores what is not `background`.
fn check_form(
    form: Form,
    mut labels: Vec<u32>,
    (dense, background): (Matrix, f64),
    weights: [Vec<f64>; 2],
    pairs: Pairs,
) -> BlockModel {
    let (n, k) = (labels.len(), dense.rows());
    let entries = (0..k * k).map(|i| (i % k, i / k, dense.at(i % k, i / k)));
    let p = match form.sparse {
        true => Mixing::sparse(k, entries.filter(|at| at.2 != background), background).unwrap(),
        false => dense.clone().into(),
    };
    let given = |side: usize| (side < form.weights).then(|| weights[side].clone());
    let options =
        BlockOptions { weights: given(0), in_weights: given(1), variant: form.variant, pairs };
    let model = if form.shuffled {
        BlockModel::from_labels(labels.clone(), p, options)
    } else {
        labels.sort_unstable();
        let size = |g| labels.iter().filter(|&&label| label as usize == g).count() as u64;
        BlockModel::from_sizes(&(0..k).map(size).collect::<Vec<_>>(), p, options)
    };
    let (model, directed) = (model.unwrap(), pairs.directed || form.weights == 2);
    check(&model, n, Pairs { directed, ..pairs }, |u, v| {
        let mut q = ratio(dense.at(labels[u] as usize, labels[v] as usize));
        if form.weights > 0 {
            q *= ratio(weights[0][u]) * ratio(weights[form.weights - 1][v]);
        }
        if form.variant == Variant::Maxent { &q / (RBig::ONE + &q) } else { q }
    });
    assert_eq!(model.labels().unwrap(), Some(labels));
    model
}

/// Labels below `k`, of which 1 is left out.
fn random_labels(stream: &mut Stream, n: usize, k: u64) -> Vec<u32> {
    let label = |_| u32::try_from(stream.word() % (k - 1)).unwrap();
    (0..n).map(label).map(|label| label + u32::from(label > 0)).collect()
}

/// `matrix` with its entries from 1/8 up to 1/2 replaced by `background`.
fn with_background(matrix: Matrix, background: f64) -> (Matrix, f64) {
    let entry = |&x: &f64| if (0.125..0.5).contains(&x) { background } else { x };
    (
        super::matrix(matrix.rows(), matrix.rows(), matrix.entries().iter().map(entry).collect()),
        background,
    )
}

#[test]
fn every_form_keeps_the_contract() {
    let mut stream = stream(5);
    let settings = settings().collect::<Vec<_>>().into_iter().cycle().step_by(3);
    for (form, (pairs, (least, most, _))) in forms().chain(forms()).zip(settings) {
        let n = if form.variant == Variant::Poisson { 9 } else { 16 };
        let background = [0.0, 0.01, 0.3][usize::try_from(stream.word() % 3).unwrap()];
        let p = with_background(square(&mut stream, 6, pairs, -4, -1), background);
        let weights = [0, 1].map(|_| values(&mut stream, n, least, most));
        check_form(form, random_labels(&mut stream, n, 6), p, weights, pairs);
    }
}

/// Heavy communities beside light ones, in which entries below the background are costly.
#[test]
fn holes_in_the_background_keep_the_contract() {
    let mut stream = stream(6);
    for (pairs, weights) in KINDS.into_iter().flat_map(|pairs| [(pairs, 1), (pairs, 2)]) {
        let form = Form { shuffled: true, sparse: true, weights, variant: Variant::Capped };
        for most in [8, 14] {
            let p = with_background(square(&mut stream, 9, pairs, -4, -1), 0.3);
            let weights = [0, 1].map(|_| values(&mut stream, 20, -10, most));
            check_form(form, random_labels(&mut stream, 20, 9), p, weights, pairs);
        }
    }
}

#[test]
fn a_background_that_no_pair_has_adds_no_expected_edges() {
    let form = Form { shuffled: false, sparse: true, weights: 1, variant: Variant::Capped };
    let (p, weights) = ([[1e-30, 0.0], [0.0, 3e-30]].into(), vec![0.1, 0.7, 0.3, 0.9]);
    check_form(form, vec![0, 0, 1, 1], (p, 0.3), [weights, vec![]], Pairs::UNDIRECTED);
}

#[test]
fn planted_is_a_diagonal_on_a_background() {
    let model = BlockModel::planted(&[2, 0, 3], 0.75, 0.125, BlockOptions::default()).unwrap();
    check(&model, 5, Pairs::UNDIRECTED, |u, v| {
        ratio(if (u < 2) == (v < 2) { 0.75 } else { 0.125 })
    });
}

#[test]
fn a_sparse_p_that_is_symmetric_to_rounding_uses_its_upper_triangle() {
    let (x, y) = (0.3f64, 0.3f64.next_up());
    for (entries, upper) in
        [(vec![(1, 0, x), (0, 1, y)], y), (vec![(1, 0, y)], x), (vec![(0, 1, y)], y)]
    {
        let p = Mixing::sparse(2, entries, x).unwrap();
        let model = BlockModel::from_labels(vec![1, 0, 1], p, BlockOptions::default()).unwrap();
        check(&model, 3, Pairs::UNDIRECTED, |u, v| ratio(if u % 2 == v % 2 { x } else { upper }));
    }
}

#[test]
fn bad_labels_and_entries_are_named() {
    let (plain, message) =
        (BlockOptions::default, |model: Result<BlockModel>| model.unwrap_err().to_string());
    let sparse = |entries: &[(usize, usize, f64)], background| {
        let p = Mixing::sparse(2, entries.iter().copied(), background);
        message(p.and_then(|p| BlockModel::from_sizes(&[1, 1], p, plain())))
    };
    let in_weights = BlockOptions { in_weights: Some(vec![1.0]), ..plain() };
    for (said, start) in [
        (sparse(&[(0, 2, 0.5)], 0.0), "p must have its entries in rows and columns below 2"),
        (sparse(&[(1, 1, 0.5), (1, 0, 0.0), (1, 1, 0.5)], 0.0), "p[1, 1] must be given once"),
        (sparse(&[(0, 1, 0.5)], 0.0), "p[0, 1] must equal p[1, 0] = 0"),
        (sparse(&[(1, 1, 1.5)], 0.0), "p[1, 1] must be from 0 to 1"),
        (sparse(&[], f64::NAN), "background must be from 0 to 1"),
        (message(BlockModel::from_labels(vec![0, 1], [[0.5]], plain())), "labels[1] must be a row"),
        (message(BlockModel::planted(&[1], 2.0, 0.0, plain())), "p_in must be from 0 to 1"),
        (message(BlockModel::planted(&[1], 0.0, -1.0, plain())), "p_out must be from 0 to 1"),
        (message(BlockModel::from_sizes(&[1], [[0.5]], in_weights)), "weights must be given with"),
    ] {
        assert!(said.starts_with(start), "{said}");
    }
}

/// Many strips of one band in a batch, and many between two of its cells.
#[test]
fn a_band_places_its_cells_alike_in_any_batch() {
    let sizes: Vec<_> = (0..40).map(|g| g * g % 7).collect();
    for pairs in KINDS {
        let options = BlockOptions { pairs, ..BlockOptions::default() };
        let model = BlockModel::planted(&sizes, 0.5, 0.25, options).unwrap();
        assert_eq!(model.block_count(), 2);
        for block in 0..2 {
            let cells: Vec<_> = (0..model.block(block).cells).collect();
            let singly: Vec<_> =
                cells.iter().flat_map(|&cell| check_cells(&model, block, &[cell])).collect();
            for step in [1, 7, 61] {
                let some: Vec<_> = cells.iter().copied().skip(3).step_by(step).take(500).collect();
                let due = singly.iter().skip(3).step_by(step).take(500);
                assert!(check_cells(&model, block, &some).iter().eq(due));
            }
        }
    }
}

#[test]
fn models_of_ordinary_weights_sift_their_candidates() {
    let (weights, variant) = (|| vec![0.3, 0.5, 0.7], Variant::Poisson);
    let chung_lu = || ChungLu::new(Sides::new(weights(), Some(weights())), 1, variant, false);
    let models: [&dyn Model; 4] = [
        &chung_lu().unwrap(),
        &chung_lu().unwrap().shuffled(1),
        &BipartiteChungLu::new(weights(), weights(), 1, variant).unwrap(),
        &BlockModel::degree_corrected(&[3], [[0.9]].into(), weights(), Pairs::UNDIRECTED).unwrap(),
    ];
    for model in models {
        let Block { cells, rule: Rule::Each { envelope, .. } } = model.block(0) else { panic!() };
        let cells: Vec<_> = (0..cells).collect();
        assert!(check_sifting(model, 0, &cells, envelope.p, &check_cells(model, 0, &cells)));
    }
}

/// Communities 64 apart share a bit in the pool's marks.
#[test]
fn pooled_entries_are_told_from_those_that_share_their_mark() {
    let sizes: Vec<_> = (0..66).map(|g| if g % 64 < 2 { 2 } else { 0 }).collect();
    let options = BlockOptions { weights: Some(vec![90.0; 8]), ..BlockOptions::default() };
    let model = BlockModel::planted(&sizes, 0.5, 1e-5, options).unwrap();
    check(&model, 8, Pairs::UNDIRECTED, |u, v| {
        ratio(8100.0) * ratio(if u / 2 == v / 2 { 0.5 } else { 1e-5 })
    });
}
