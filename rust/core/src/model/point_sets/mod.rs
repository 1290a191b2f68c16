//! Spatial models on random points, tuned to a mean degree.
//!
//! A seed determines the points, the weights and the radius or scale, so all the arithmetic here is
//! part of the stream version. None of it calls libm or depends on how a [`Spatial`] cuts its
//! blocks.
//!
//! The model's expected edges depend on where its points fell. With [`PLENTY`] of edges they are
//! close to their mean over all positions, which has a formula. With fewer, the closest pairs are
//! found and measured. Either way the standard deviation that is left is about 0.15%.

mod closest;
mod elementary;
mod globe;
mod products;
mod radius;
mod scale;
mod target;

use std::f64::consts::{PI, TAU};

use elementary::exp;
pub use globe::globe;
use scale::Link;
use target::Target;

use super::{Decay, Matrix, Metric, Spatial, SpatialOptions, Variant};
use crate::block::Pairs;
use crate::cast::leading_fraction;
use crate::error::{Error, Result};
use crate::kernel::Kernel;
use crate::number::log::ln;
use crate::number::pow2;
use crate::number::rational::{Double, Exact};
use crate::random::{Address, BATCH, Purpose, Stream};
use crate::system::floats::with_default_floats;
use crate::system::{interrupt, memory};

/// A count of pairs with this mean has a standard deviation of 0.14%, a seventh of what is allowed.
const PLENTY: f64 = pow2(19);

/// The random geometric graph: `n` uniform points in the unit cube or `torus` of `dim` dimensions,
/// and an edge wherever two are within a radius.
///
/// The radius brings the mean degree within 1% of `mean_degree`. It is an error if no whole number
/// of edges does that. `seed` selects the points, on a stream that no [`Sampler`](crate::Sampler)
/// reads.
///
/// ```
/// use exactgraph::{Sampler, geometric};
///
/// let model = geometric(1000, 8.0, 2, false, 1)?;
/// assert_eq!(Sampler::new(&model, 1).collect::<u32>()?.len(), 4000);
/// # Ok::<(), exactgraph::Error>(())
/// ```
pub fn geometric(n: u64, mean_degree: f64, dim: usize, torus: bool, seed: u128) -> Result<Spatial> {
    with_default_floats(|| {
        let target = Target::new(n, mean_degree)?;
        let points = uniform_points(target.n, dim, 1024, seed)?;
        let options = SpatialOptions {
            radius: Some(radius::radius(&points, dim, torus, target)?),
            period: if torus { vec![1.0] } else { vec![] },
            ..SpatialOptions::default()
        };
        Spatial::new(into_matrix(points, dim)?, options, Pairs::UNDIRECTED)
    })
}

/// The geometric inhomogeneous random graph: `n` uniform points on the unit torus of `dim`
/// dimensions, joined with probability min(1, (scale·w_u·w_v / d^`dim`)^`alpha`) in the max metric.
///
/// The weights follow a power law from 1 up, with an `exponent` of at least 2. `alpha` is at least
/// 1, and infinity makes a threshold. The scale brings the expected mean degree within 1% of
/// `mean_degree`. `seed` selects the points and weights, as in [`geometric`].
pub fn girg(
    n: u64,
    mean_degree: f64,
    exponent: f64,
    alpha: f64,
    dim: usize,
    seed: u128,
) -> Result<Spatial> {
    with_default_floats(|| {
        let target = Target::new(n, mean_degree)?;
        check_at_least("alpha", alpha, 1.0)?;
        let points = uniform_points(target.n, dim, 64, seed)?;
        let weights = power_law(target.n, exponent, seed)?;
        let link = Link { power: alpha, maxent: false };
        let scale = scale::scale(&points, dim, &weights, link, target)? * pow2(-(dim as i64));
        let options = SpatialOptions {
            decay: Some(Decay::Power { exponent: dim as f64 }),
            scale: scale.to_rational("scale")?,
            power: alpha,
            metric: Metric::Max,
            period: vec![1.0],
            ..SpatialOptions::default()
        };
        Spatial::weighted(
            into_matrix(points, dim)?,
            Some(weights),
            None,
            options,
            Pairs::UNDIRECTED,
        )
    })
}

/// The hyperbolic random graph in its S¹ form: `n` uniform angles, joined with probability
/// q/(1 + q), where q = (scale·w_u·w_v / d)^(1/`temperature`) and d is the angle between the two.
///
/// `temperature` is from 0 to 1, and 0 makes a threshold. All else is as in [`girg`].
///
/// ```
/// use exactgraph::{Model, hyperbolic};
///
/// let model = hyperbolic(1000, 8.0, 2.5, 0.5, 1)?;
/// assert!((model.expected_edges()? - 4000.0).abs() < 40.0);
/// # Ok::<(), exactgraph::Error>(())
/// ```
pub fn hyperbolic(
    n: u64,
    mean_degree: f64,
    exponent: f64,
    temperature: f64,
    seed: u128,
) -> Result<Spatial> {
    with_default_floats(|| {
        let target = Target::new(n, mean_degree)?;
        if !(0.0..=1.0).contains(&temperature) {
            return Err(Error::invalid("temperature", "be from 0 to 1", Double(temperature)));
        }
        let mut turns = uniform_points(target.n, 1, 1, seed)?;
        let weights = power_law(target.n, exponent, seed)?;
        let link = Link { power: 1.0 / temperature.abs(), maxent: true };
        let scale = scale::scale(&turns, 1, &weights, link, target)? * PI;
        turns.iter_mut().for_each(|turn| *turn *= TAU);
        let options = SpatialOptions {
            decay: Some(Decay::Power { exponent: 1.0 }),
            scale: scale.to_rational("scale")?,
            power: link.power,
            period: vec![TAU],
            variant: Variant::Maxent,
            ..SpatialOptions::default()
        };
        Spatial::weighted(into_matrix(turns, 1)?, Some(weights), None, options, Pairs::UNDIRECTED)
    })
}

/// `n` points in [0, 1)^`dim`, row by row.
fn uniform_points(n: usize, dim: usize, most_dim: usize, seed: u128) -> Result<Vec<f64>> {
    if !(1..=most_dim).contains(&dim) {
        return Err(Error::invalid("dim", format!("be from 1 to {most_dim}"), dim));
    }
    // The model will hold two copies, so a hopeless call fails before any point is drawn.
    memory::check_memory(format_args!("{n} points"), 16.0 * n as f64 * (dim + 1) as f64)?;
    variates(n.saturating_mul(dim), seed, 0, |uniform| uniform)
}

/// `n` weights from 1 up, with a density in proportion to w^−`exponent`.
fn power_law(n: usize, exponent: f64, seed: u128) -> Result<Vec<f64>> {
    check_at_least("exponent", exponent, 2.0)?;
    let power = 1.0 / (1.0 - exponent);
    variates(n, seed, 1, |uniform| exp(power * ln(1.0 - uniform)))
}

/// `transform` of `count` uniform multiples of 2^-52 in [0, 1). Each `tile` is a separate stream.
fn variates(
    count: usize,
    seed: u128,
    tile: u128,
    transform: impl Fn(f64) -> f64,
) -> Result<Vec<f64>> {
    let mut stream =
        Stream::new(Address { kernel: Kernel::fastest(), seed, tile }, Purpose::Points);
    let mut values = memory::with_capacity(count, "the points")?;
    while values.len() < count {
        interrupt::check()?;
        let batch = BATCH.min(count - values.len());
        values.extend(stream.peek(batch).iter().map(|&word| transform(leading_fraction(word))));
        stream.skip(batch);
    }
    Ok(values)
}

fn into_matrix(points: Vec<f64>, dim: usize) -> Result<Matrix> {
    Matrix::new(points.len() / dim, dim, &points)
}

fn check_at_least(argument: &str, value: f64, least: f64) -> Result<()> {
    if value >= least {
        return Ok(());
    }
    Err(Error::invalid(argument, format!("be at least {least}"), Double(value)))
}

#[cfg(test)]
mod tests;
