//! Formatting doubles for messages.

use super::rational::Double;

/// `x` to so many significant `digits`, without trailing zeros.
pub(crate) fn rounded(x: f64, digits: usize) -> String {
    let x = format!("{x:.*e}", digits - 1).parse().unwrap_or(x);
    Double(x).to_string()
}

/// `x` with one decimal, and commas between the thousands.
pub(crate) fn grouped(x: f64) -> String {
    if !(0.0..1e18).contains(&x) {
        return rounded(x, 3);
    }
    let mut text = format!("{x:.1}");
    (1..text.len() - 2).rev().skip(2).step_by(3).for_each(|place| text.insert(place, ','));
    text
}
