use dashu_ratio::RBig;

use super::*;
use crate::number::Estimate;
use crate::number::rational::ratio;
use crate::testing::{self, around, assert_within, double, stream, two_to};

const VARIANTS: [Variant; 3] = [Variant::Capped, Variant::Maxent, Variant::Poisson];

fn oracle(variant: Variant, q: RBig) -> RBig {
    match variant {
        Variant::Capped => q.min(RBig::ONE),
        Variant::Maxent => &q / (RBig::ONE + &q),
        Variant::Poisson if q > RBig::from(200u8) => RBig::ONE,
        Variant::Poisson if q < two_to(-100) => q,
        Variant::Poisson => RBig::ONE - testing::exp(&-q, 200),
    }
}

#[test]
fn a_slot_keeps_its_vertex_and_its_weights_class_at_every_exponent() {
    let mut stream = stream(1);
    for (exponent, vertex) in (-1074..=1023).zip([0, 7, u32::MAX - 1].into_iter().cycle()) {
        let weight = double(&mut stream, exponent, exponent);
        let (scaled, slot) = (Scaled::new(weight), Weighed::new(vertex, Scaled::new(weight)));
        assert_eq!((slot.vertex(), slot.scaled().exponent()), (vertex, scaled.exponent()));
        assert_eq!(slot.scaled().mantissa().to_bits() >> 32, scaled.mantissa().to_bits() >> 32);
        if weight.is_normal() {
            assert_eq!(slot.rough().to_bits() >> 32, weight.to_bits() >> 32);
        }
    }
}

#[test]
fn rough_links_keep_their_bound() {
    let ordinary = (1..200).map(|i| f64::from(i) / 8.0);
    for q in ordinary.chain((-903..=903).step_by(7).map(pow2)) {
        for variant in VARIANTS {
            let estimate = Estimate::relative(rough_link(variant, q), pow2(-22));
            assert_within(estimate, &oracle(variant, ratio(q)));
        }
    }
}

/// Weights just above a power of two err most, relatively: down with small vertices, up with large.
#[test]
fn verdicts_beside_the_threshold_are_the_oracles_or_open() {
    let worst = [(1.0 + pow2(-20) - pow2(-52), [1, 0]), (1.0, [u32::MAX - 1, u32::MAX - 2])];
    let factors = [1e-40, 1e-3, 0.3, 0.999_999, 1.0, 1.000_001, 7.0, 19.9];
    for (variant, factor) in VARIANTS.into_iter().flat_map(|v| factors.map(|f| (v, f))) {
        for (weight, vertices) in worst {
            let slots = vertices.map(|vertex| Weighed::new(vertex, Scaled::new(weight)).0);
            let truth = oracle(variant, ratio(factor) * ratio(weight).sqr());
            let envelope = truth.to_f64().value().next_up().min(1.0);
            for (envelope, bits) in [envelope, (1.01 * envelope).min(1.0)]
                .into_iter()
                .flat_map(|envelope| [17, 19, 20, 22, 50].map(|bits| (envelope, bits)))
            {
                for (script, below) in around(&(&truth / ratio(envelope)), bits) {
                    audit(variant, [factor, envelope], slots, script[0], below, bits == 17);
                }
            }
        }
    }
}

/// The pair of `slots` stands in the body of a batch or at its end, among pairs that are kept.
fn audit(variant: Variant, numbers: [f64; 2], slots: Pair, word: u64, below: bool, far: bool) {
    let [u, v] = slots.map(|slot| u64::from(Weighed(slot).vertex()));
    for kernel in Kernel::supported().filter(|kernel| kernel.filters()) {
        for (place, directed, edge) in [(3, true, [u, v]), (40, false, [v, u])] {
            let (mut pairs, mut words) = ([slots; 41], [0; 41]);
            words[place] = word;
            match judge(kernel, variant, numbers, directed, &words, &mut pairs) {
                Some(kept) => assert_eq!(pairs[..kept], [edge; 41][..40 + usize::from(below)]),
                None => assert!(!far),
            }
        }
    }
}

#[test]
fn products_that_could_leave_the_doubles_are_not_sifted() {
    let power = |exponent| Scaled::ONE.shifted(exponent);
    for sign in [-1, 1] {
        let (edge, beyond) = (power(300 * sign), power(301 * sign));
        assert_eq!(moderate(edge, [[edge; 2]; 2]), Some(pow2(300 * sign)));
        assert_eq!(moderate(beyond, [[edge; 2]; 2]), None);
        for place in 0..4 {
            let mut weights = [[edge; 2]; 2];
            weights.as_flattened_mut()[place] = beyond;
            assert_eq!(moderate(edge, weights), None);
        }
    }
}
