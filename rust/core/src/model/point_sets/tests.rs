use super::closest::Cloud;
use super::elementary::sin_cos;
use super::*;
use crate::model::Model;
use crate::system::interrupt::interruptible;

#[test]
fn the_elementary_functions_agree_with_libm() {
    for i in -7000..=7000 {
        let x = f64::from(i) / 10.0;
        assert!((exp(x) / x.exp() - 1.0).abs() < 2e-13, "{x}");
        let ((sin, cos), (true_sin, true_cos)) = (sin_cos(x), x.to_radians().sin_cos());
        assert!((sin - true_sin).abs().max((cos - true_cos).abs()) < 4e-15, "{x}");
    }
}

#[test]
fn the_least_keys_are_those_of_brute_force() -> Result<()> {
    let (n, groups) = (300, [0..170, 170..300]);
    let weights = power_law(n, 2.2, 1)?;
    for dim in [1, 2, 5] {
        let points = uniform_points(n, dim, 5, 1)?;
        for (torus, weights) in [(false, None), (true, None), (true, Some(&weights[..]))] {
            let key = |u: usize, v: usize| {
                let gaps = (0..dim).map(|i| (points[u * dim + i] - points[v * dim + i]).abs());
                let gaps = gaps.map(|gap| if torus { gap.min(1.0 - gap) } else { gap });
                let Some(w) = weights else { return gaps.map(|gap| gap * gap).sum() };
                elementary::whole_power(2.0 * gaps.fold(0.0, f64::max), dim) / (w[u] * w[v])
            };
            let mut all: Vec<f64> = vec![];
            for group in &groups {
                group.clone().for_each(|u| all.extend((group.start..u).map(|v| key(u, v))));
            }
            all.sort_by(f64::total_cmp);
            for count in [1, 7, 900, 10 * all.len()] {
                let keys =
                    Cloud { points: &points, dim, torus, weights }.least_keys(count, &groups);
                assert_eq!(keys?, all[..count.min(all.len())], "{dim} {torus} {count}");
            }
        }
    }
    Ok(())
}

#[test]
fn the_points_are_not_the_words_that_a_sampler_reads() -> Result<()> {
    let address = Address { kernel: Kernel::fastest(), seed: 5, tile: 0 };
    let model = geometric(10, 2.0, 1, true, 5)?;
    for purpose in [Purpose::Gaps, Purpose::Thinning, Purpose::EdgeWeights] {
        let first = leading_fraction(Stream::new(address, purpose).word());
        assert!(!model.positions().contains(&first));
    }
    Ok(())
}

#[test]
fn a_search_can_be_interrupted() {
    let mut checks = 0;
    let stop = move || {
        checks += 1;
        checks > 5000
    };
    let model = interruptible(stop, || girg(10_000, 5.0, 2.5, 2.0, 2, 1));
    assert_eq!(model.map(|model| model.n()), Err(Error::Interrupted));
}
