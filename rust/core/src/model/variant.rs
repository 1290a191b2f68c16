//! The ways from a product of parameters to a probability.

use std::str::FromStr;

use dashu_ratio::RBig;

use crate::block::Chance;
use crate::error::{Error, Result};

/// How a pair's product q, such as scale·w_u·w_v, becomes its probability.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Variant {
    /// min(q, 1).
    #[default]
    Capped,
    /// q/(1 + q).
    Maxent,
    /// 1 − e^−q.
    Poisson,
}

impl Variant {
    /// The probability within 64u, for q from 0 to ∞. No variant magnifies a relative error in q.
    pub(super) fn link(self) -> fn(f64) -> f64 {
        match self {
            Self::Capped => |q| q.min(1.0),
            Self::Maxent => |q| 1.0 / (1.0 + 1.0 / q),
            Self::Poisson => one_minus_exp,
        }
    }

    /// The exact probability, for q ≥ 0.
    pub(super) fn chance(self, q: RBig) -> Chance {
        match self {
            Self::Capped => Chance::Clamped(q),
            Self::Maxent => Chance::Clamped(&q / (RBig::ONE + &q)),
            Self::Poisson => Chance::Poisson(q),
        }
    }
}

impl FromStr for Variant {
    type Err = Error;

    /// Reads `capped`, `maxent` or `poisson`.
    fn from_str(name: &str) -> Result<Self> {
        match name {
            "capped" => Ok(Self::Capped),
            "maxent" => Ok(Self::Maxent),
            "poisson" => Ok(Self::Poisson),
            _ => Err(Error::invalid("variant", "be capped, maxent or poisson", name)),
        }
    }
}

/// g(q) = 1 − e^−q within 32u.
///
/// From 40 up it is 1 within u. Below, q is halved at most 11 times, to y ≤ 1/32, where nine terms
/// of the series leave out less than y⁹/10! < u and round by less than 3u. Each doubling
/// g(2y) = g(y)·(2 − g(y)) rounds by 2u and does not magnify the error before it.
fn one_minus_exp(q: f64) -> f64 {
    let (mut y, mut halvings) = (q.min(40.0), 0);
    while y > 1.0 / 32.0 {
        (y, halvings) = (y / 2.0, halvings + 1);
    }
    let series = (2..=9).rev().fold(1.0, |rest, k| 1.0 - y * (1.0 / f64::from(k)) * rest);
    (0..halvings).fold(y * series, |g, _| g * (2.0 - g))
}
