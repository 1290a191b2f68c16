//! The length of a vector, at any magnitude.

use crate::number::lanes::dot;
use crate::number::pow2;
use crate::number::scaled::Scaled;

/// ‖vector‖. Squares that underflow are under u of a sum that is over 2^-900.
#[inline]
pub(super) fn norm(vector: &[f64]) -> Scaled {
    let squares = dot(vector, vector);
    if (pow2(-900)..f64::INFINITY).contains(&squares) {
        return Scaled::new(squares.sqrt());
    }
    let squares = vector.iter().fold(Scaled::ZERO, |sum, &x| sum + Scaled::new(x) * Scaled::new(x));
    let half = squares.exponent() >> 1;
    Scaled::new(squares.shifted(-2 * half).to_f64().sqrt()).shifted(half)
}
