//! Newton's method, with conjugate gradients for its linear systems.
//!
//! Where the targets force a pair to be an edge, or not to be one, the minimum lies at infinity.
//! Each step then still divides the error by about e, and the parameters grow by a constant factor.

use super::dual::{Dual, Hessian, Point};
use crate::error::{Error, Result};
use crate::model::analysis::sums::{SUMMING, filled};
use crate::system::{interrupt, memory};

/// The error that a fit aims for.
const AIM: f64 = 2e-7;

/// The largest error accepted. The rest of the promised 1e-6 covers the error of the sums.
const TOLERANCE: f64 = 9.5e-7;

const MOST_STEPS: usize = 500;
const MOST_ROUNDS: usize = 400;

/// The most that one step changes the logarithm of a parameter.
const LONGEST_STEP: f64 = 32.0;

/// The parameters that meet the targets, starting from `start` if there is one. `argument` is the
/// name to use in an error.
pub(super) fn minimise(dual: &Dual, start: Option<Point>, argument: &str) -> Result<Vec<f64>> {
    let point = match start.map(|start| descend(dual, start)).transpose()? {
        Some(point) if worst(dual, &point.gradient) <= TOLERANCE => point,
        _ => descend(dual, dual.first_guess()?)?,
    };
    let error = worst(dual, &point.gradient);
    if error <= TOLERANCE {
        return Ok(point.parameters);
    }
    let requirement = "be within 1e-6 of what some weights expect; they are out of reach, or force \
                       so long a chain of certain edges that the weights would leave the doubles";
    Err(Error::invalid(argument, requirement, format!("a relative error of {error:.1e} at best")))
}

/// Takes damped Newton steps from `point` until it reaches [`AIM`] or stops improving.
pub(super) fn descend(dual: &Dual, mut point: Point) -> Result<Point> {
    let mut caution = 0.25;
    for _ in 0..MOST_STEPS {
        if worst(dual, &point.gradient) <= AIM {
            break;
        }
        // The damping keeps a parameter's step below about 1/caution, however flat the function is.
        let sizes = point.gradient.iter().zip(scales(dual));
        let damping = sizes.map(|(excess, scale)| caution * excess.abs() + 1e-10 * scale);
        let step = solve(dual, &Hessian::new(dual, &point, damping)?, &point.gradient)?;
        let Some((next, length)) = advance(dual, &point, &step)? else { break };
        caution = if length == 1.0 { caution / 4.0 } else { (caution * 4.0).clamp(1e-3, 1.0) };
        point = next;
    }
    Ok(point)
}

/// The scale of each component of the gradient, for measuring relative errors.
fn scales(dual: &Dual) -> impl Iterator<Item = f64> {
    dual.targets().map(|(target, count)| count * target.max(1.0))
}

/// The largest relative error. It is infinite if any is not a number.
fn worst(dual: &Dual, gradient: &[f64]) -> f64 {
    let errors = gradient.iter().zip(scales(dual)).map(|(excess, scale)| excess.abs() / scale);
    errors.fold(0.0, |worst, error| if error.is_nan() { f64::INFINITY } else { error.max(worst) })
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The Newton step, solved approximately by preconditioned conjugate gradients.
fn solve(dual: &Dual, hessian: &Hessian, gradient: &[f64]) -> Result<Vec<f64>> {
    let zeros = || filled(0.0, gradient.len());
    let (mut step, mut direction, mut change, mut left) = (zeros()?, zeros()?, zeros()?, zeros()?);
    left.copy_from_slice(gradient);
    let size = |left: &[f64]| left.iter().zip(&hessian.diagonal).map(|(x, d)| x * x / d).sum();
    let (mut now, mut kept): (f64, _) = (size(&left), 0.0);
    let enough = 1e-3 * now;
    for _ in 0..MOST_ROUNDS {
        interrupt::check()?;
        for ((direction, left), diagonal) in direction.iter_mut().zip(&left).zip(&hessian.diagonal)
        {
            *direction = kept * *direction - left / diagonal;
        }
        hessian.times(&direction, &mut change)?;
        let length = now / dot(&direction, &change);
        if !(0.0..f64::INFINITY).contains(&length) {
            break;
        }
        step.iter_mut().zip(&direction).for_each(|(step, x)| *step += length * x);
        left.iter_mut().zip(&change).for_each(|(left, x)| *left += length * x);
        let before = std::mem::replace(&mut now, size(&left));
        if now <= enough || worst(dual, &left) <= AIM / 8.0 {
            break;
        }
        kept = now / before;
    }
    Ok(step)
}

/// A backtracking line search: a better point along `step`, and the fraction of the step taken.
///
/// The function is convex, so it has decreased wherever it still slopes down. Slightly past the
/// minimum, a point is accepted if its gradient is smaller.
fn advance(dual: &Dual, from: &Point, step: &[f64]) -> Result<Option<(Point, f64)>> {
    let size = |point: &Point| -> f64 {
        point.gradient.iter().zip(scales(dual)).map(|(excess, scale)| excess * excess / scale).sum()
    };
    let descent = -dot(&from.gradient, step);
    let mut length = LONGEST_STEP / step.iter().fold(LONGEST_STEP, |most, x| x.abs().max(most));
    while descent > 0.0 && length > 1e-9 {
        let mut parameters = memory::with_capacity(step.len(), SUMMING)?;
        parameters.extend(from.parameters.iter().zip(step).map(|(x, step)| x * exp(length * step)));
        if !parameters.iter().all(|x| (1e-300..=1e300).contains(x)) {
            break;
        }
        let point = dual.near(from, parameters)?;
        let slope = dot(&point.gradient, step);
        if slope <= 0.0 || (slope <= descent / 2.0 && size(&point) < size(from)) {
            return Ok(Some((point, length)));
        }
        length /= 2.0;
    }
    Ok(None)
}

/// e^x to five digits or more, for |x| ≤ [`LONGEST_STEP`]. Unlike libm's, it is the same everywhere.
#[inline]
fn exp(x: f64) -> f64 {
    let y = x / 256.0;
    let series = [5.0, 4.0, 3.0, 2.0, 1.0].iter().fold(1.0, |rest, k| 1.0 + y * (1.0 / k) * rest);
    (0..8).fold(series, |power, _| power * power)
}
