use dashu_ratio::RBig;

use super::*;
use crate::testing::{self, CLOSENESS, SLOW_DRAWS, address, around, exact, fastest, fits};
use crate::{
    BlockModel, ChungLu, Decay, DotProduct, Kronecker, Pairs, Sides, Spatial, SpatialOptions,
    Variant,
};

fn chung_lu(weights: [f64; 2], scale: &str, variant: Variant) -> Box<dyn Reduction> {
    Box::new(ChungLu::new(Sides::Undirected(weights.into()), scale, variant, false).unwrap())
}

fn dot_product<const D: usize>(vectors: [[f64; D]; 2], scale: &str) -> Box<dyn Reduction> {
    Box::new(DotProduct::new(Sides::Undirected(vectors.into()), scale, false).unwrap())
}

/// Two points that are √2 apart.
fn spatial(decay: Decay, power: f64, variant: Variant) -> Box<dyn Reduction> {
    let options = SpatialOptions { decay: Some(decay), power, variant, ..Default::default() };
    Box::new(Spatial::new([[0.0, 0.0], [1.0, 1.0]].into(), options, Pairs::UNDIRECTED).unwrap())
}

/// Models, the probability of their pair (0, 1) from its formula, and an envelope above that.
fn cases() -> Vec<(Box<dyn Reduction>, RBig, f64)> {
    let poisson = |q: RBig| RBig::ONE - testing::exp(&-q, 800);
    let (tenth, extremes) = (ratio(0.1), ratio(1e308) * ratio(5e-324));
    let blocks = BlockModel::degree_corrected(
        &[1, 1],
        [[0.0, 0.1], [0.1, 0.0]].into(),
        vec![3.0, 0.1],
        Pairs::UNDIRECTED,
    );
    let kronecker = |variant| {
        let model = Kronecker::new([[0.9, 0.1], [0.3, 0.2]].into(), 20, "7/3", Pairs::DIRECTED);
        Box::new(model.unwrap().with_variant(variant))
    };
    let (exp, ln_2) = (|x: RBig| testing::exp(&x, 800), testing::ln(&exact("2"), 800));
    let root = exp(&ln_2 / exact("2"));
    let (exponential, gaussian) =
        (Decay::Exponential { length: 1.0 }, Decay::Gaussian { sigma: 2.0 });
    let power = Decay::Power { exponent: 1.5 };
    let product = ratio(0.9).pow(19) * &tenth * exact("7/3");
    vec![
        (chung_lu([0.1, 3.0], "1/3", Variant::Capped), tenth.clone(), 0.125),
        (chung_lu([1e308, 5e-324], "1", Variant::Capped), extremes, 1e-15),
        (chung_lu([2.0, 3.0], "1/7", Variant::Maxent), exact("6/13"), 1.0),
        (chung_lu([2.0, 3.0], "1/7", Variant::Poisson), poisson(exact("6/7")), 0.7),
        (chung_lu([2.0, 3.0], "8", Variant::Poisson), poisson(exact("48")), 1.0),
        (chung_lu([2.0, 3.0], "1e-51", Variant::Poisson), poisson(exact("6e-51")), 7e-51),
        (dot_product([[1e9, 0.1, -1e9], [1.0, 1.0, 1.0]], "1"), tenth.clone(), 1.0),
        (
            dot_product([[1e300, 0.0], [1e300, 1.0]], "1e-601"),
            ratio(1e300).sqr() * exact("1e-601"),
            0.3,
        ),
        (Box::new(blocks.unwrap()), &tenth * &tenth * exact("3"), 0.04),
        (kronecker(Variant::Maxent), &product / (RBig::ONE + &product), 0.04),
        (kronecker(Variant::Poisson), poisson(product.clone()), 0.04),
        (kronecker(Variant::Capped), product, 0.04),
        (spatial(exponential, 1.0, Variant::Capped), exp(-root.clone()), 0.25),
        (spatial(exponential, 70.0, Variant::Poisson), poisson(exp(-&root * exact("70"))), 2e-43),
        (spatial(gaussian, 0.5, Variant::Poisson), poisson(exp(exact("-1/8"))), 1.0),
        (
            spatial(power, 1.0, Variant::Maxent),
            RBig::ONE / (RBig::ONE + exp(ln_2 * exact("3/4"))),
            0.5,
        ),
        (spatial(Decay::Power { exponent: 2.0 }, 2.0, Variant::Capped), exact("1/4"), 0.3),
    ]
}

#[test]
fn uniforms_beside_a_threshold_get_the_oracles_answer_on_every_kernel() {
    for (model, probability, envelope) in cases() {
        let tightest_floor = probability.to_f64().value().next_down();
        let floors = [0.0, tightest_floor];
        for (script, below) in
            CLOSENESS.into_iter().flat_map(|bits| around(&(&probability / ratio(envelope)), bits))
        {
            for (kernel, floor) in
                Kernel::supported().flat_map(|kernel| floors.map(|x| (kernel, x)))
            {
                let mut scratch = Scratch::default();
                let mut thinning = Thinning::new(&*model, address(kernel, 0), &mut scratch);
                // The draw under test is neither the first of its stream nor of its batch.
                thinning.stream = Stream::scripted(kernel, &[&[0], &[1], &script]);
                assert_eq!(thinning.thin(&mut [[0, 1]], envelope, floor), 1);
                assert_eq!(
                    thinning.thin(&mut [[0, 1]; 2], envelope, floor),
                    1 + usize::from(below)
                );
            }
        }
    }
}

#[test]
fn the_filter_settles_ordinary_candidates_and_the_floor_spares_most_a_look() {
    let (model, mut doubts) = (chung_lu([0.5, 0.6], "1", Variant::Capped), Doubts::default());
    let words: Vec<_> = (0..100).map(|percent| u64::MAX / 100 * percent + (1 << 40)).collect();
    let mut verdicts = [Verdict::Open; 100];
    doubts.filter(&*model, fastest(), &[[0, 1]; 100], &words, [0.28, 0.4], &mut verdicts);
    assert!(verdicts[..75] == [Verdict::Keep; 75] && verdicts[75..] == [Verdict::Drop; 25]);
    assert_eq!(doubts.places.len(), 30);
}

#[test]
fn a_chance_is_shown_as_its_probability() {
    for (model, probability, _) in cases() {
        testing::assert_relative(&ratio(model.chance([0, 1]).to_f64()), &probability, 4.0);
    }
}

fn check_frequencies(draws: u64) {
    let model =
        ChungLu::new(Sides::Undirected(vec![1.0, 0.2, 0.3, 0.0, 0.45]), 1, Variant::Capped, false)
            .unwrap();
    let (mut scratch, mut kept) = (Scratch::default(), [0; 5]);
    let mut thinning = Thinning::new(&model, address(fastest(), 1), &mut scratch);
    let rounds = draws.div_ceil(300);
    for _ in 0..rounds {
        let mut candidates: Vec<_> =
            [[0, 1], [0, 2], [0, 4]].into_iter().cycle().take(300).collect();
        let count = thinning.thin(&mut candidates, 0.5, 0.19);
        candidates[..count].iter().for_each(|pair| kept[crate::cast::index(pair[1])] += 1);
    }
    for (vertex, p) in [(1, 0.4), (2, 0.6), (4, 0.9)] {
        assert!(fits(&[kept[vertex], 100 * rounds - kept[vertex]], &[p, 1.0 - p]));
    }
}

#[test]
fn candidates_are_kept_in_proportion_to_their_probability() {
    check_frequencies(60_000);
}

#[test]
#[ignore = "slow"]
fn slow_thinning() {
    check_frequencies(SLOW_DRAWS);
}
