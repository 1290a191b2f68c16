//! The parameters of a spatial model besides its points, and their checks.

use std::str::FromStr;

use dashu_ratio::RBig;

use crate::error::{Error, Result};
use crate::model::Variant;
use crate::number::rational::{Double, Rational};

/// How a pair's probability falls with its distance d. Each parameter is finite and above 0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Decay {
    /// e^(−d/length).
    Exponential {
        /// The distance over which it falls by a factor of e.
        length: f64,
    },
    /// e^(−d²/2σ²).
    Gaussian {
        /// The σ.
        sigma: f64,
    },
    /// d^−exponent. At d = 0 it is infinite, unless a weight or the scale is 0.
    Power {
        /// From 1e-18 to 1e18. If the model's power is infinite, a multiple of 1/4 up to 64.
        exponent: f64,
    },
}

/// How the differences along the axes make a distance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Metric {
    /// The root of the sum of their squares.
    #[default]
    Euclidean,
    /// The largest of them.
    Max,
    /// Their sum.
    Manhattan,
}

impl FromStr for Metric {
    type Err = Error;

    /// Reads `euclidean`, `max` or `manhattan`.
    fn from_str(name: &str) -> Result<Self> {
        match name {
            "euclidean" => Ok(Self::Euclidean),
            "max" => Ok(Self::Max),
            "manhattan" => Ok(Self::Manhattan),
            _ => Err(Error::invalid("metric", "be euclidean, max or manhattan", name)),
        }
    }
}

/// The law of a [`Spatial`](super::Spatial) or [`BipartiteSpatial`](super::BipartiteSpatial) model.
///
/// A pair at distance d has q = (scale · w_u · w_v · f(d))^power, and the variant makes a
/// probability of q. Each double stands for its binary value, as the positions do.
#[derive(Clone, Debug)]
pub struct SpatialOptions {
    /// The function f. With none, the default, f = 1.
    pub decay: Option<Decay>,
    /// At least 0. The default is 1.
    pub scale: Rational,
    /// From 1e-18 to 1e18. The default is 1. It may also be infinite: a pair is then an edge
    /// exactly if scale · w_u · w_v · f(d) ≥ 1, whatever the variant.
    pub power: f64,
    /// No pair with d > radius is an edge.
    pub radius: Option<f64>,
    /// The default is [`Euclidean`](Metric::Euclidean).
    pub metric: Metric,
    /// The length after which the space wraps around: none, one for all axes, or one for each.
    /// An axis with an infinite period does not wrap. Points may lie outside the period.
    pub period: Vec<f64>,
    /// The default is [`Capped`](Variant::Capped).
    pub variant: Variant,
}

impl Default for SpatialOptions {
    fn default() -> Self {
        Self {
            decay: None,
            scale: Rational(RBig::ONE),
            power: 1.0,
            radius: None,
            metric: Metric::default(),
            period: Vec::new(),
            variant: Variant::default(),
        }
    }
}

impl SpatialOptions {
    /// Checks all but the scale, for points of `dim` coordinates.
    pub(super) fn check(&self, dim: usize) -> Result<()> {
        let require = |holds: bool, name: &str, requirement: &str, value: f64| {
            if holds { Ok(()) } else { Err(Error::invalid(name, requirement, Double(value))) }
        };
        let length =
            |name, x: f64| require(x > 0.0 && x.is_finite(), name, "be finite and above 0", x);
        // Within this range no product of a power, an exponent and a logarithm overflows.
        let is_moderate = |x: f64| (1e-18..=1e18).contains(&x);

        let (power, is_infinite) = (self.power, self.power == f64::INFINITY);
        let requirement = "be above 0: from 1e-18 to 1e18, or infinite";
        require(is_moderate(power) || is_infinite, "power", requirement, power)?;
        match self.decay {
            None => {}
            Some(Decay::Exponential { length: x }) => length("length", x)?,
            Some(Decay::Gaussian { sigma }) => length("sigma", sigma)?,
            Some(Decay::Power { exponent: x }) => {
                require(is_moderate(x), "exponent", "be above 0: from 1e-18 to 1e18", x)?;
                let is_simple = x <= 64.0 && (4.0 * x).fract() == 0.0;
                let requirement = "be a multiple of 0.25 up to 64 if the power is infinite";
                require(is_simple || !is_infinite, "exponent", requirement, x)?;
            }
        }
        if let Some(radius) = self.radius {
            require(radius >= 0.0, "radius", "be at least 0", radius)?;
        }
        if ![0, 1, dim].contains(&self.period.len()) {
            let requirement = format!("be one number, or one for each of the {dim} axes");
            return Err(Error::invalid(
                "period",
                requirement,
                format!("{} numbers", self.period.len()),
            ));
        }
        // The lower limit keeps half the period exactly representable.
        let requirement = "be above 0: at least 1e-300";
        self.period.iter().try_for_each(|&x| require(x >= 1e-300, "period", requirement, x))
    }
}
