//! Numbers as text: read exactly, and shown briefly.

use std::fmt;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::{Exact, Rational};
use crate::error::{Error, Result};
use crate::number::scaled::Scaled;

impl Exact for &str {
    fn to_rational(&self, argument: &str) -> Result<Rational> {
        let (top, bottom) = self.split_once('/').unwrap_or((self, "1"));
        let fraction = decimal(top).and_then(|top| match decimal(bottom)? {
            bottom if bottom.is_zero() => Err(Flaw::Syntax),
            bottom => Ok(top / bottom),
        });
        let requirement = match fraction.map(RBig::into_parts) {
            Ok((numerator, denominator)) => return Rational::new(argument, numerator, denominator),
            Err(Flaw::Syntax) => "be a finite number such as 0.25, 1e-9 or 1/3".into(),
            Err(Flaw::Size) => format!("fit in {MAX_DIGITS} digits when written out"),
        };
        let start: String = self.chars().take(40).collect();
        let more = if start.len() < self.len() { "..." } else { "" };
        Err(Error::invalid(argument, requirement, format!("'{start}{more}'")))
    }
}

const MAX_DIGITS: usize = 39_000;

enum Flaw {
    Syntax,
    Size,
}

/// Reads `[sign] digits [. digits] [e [sign] digits]`, checking the size before building anything.
fn decimal(text: &str) -> std::result::Result<RBig, Flaw> {
    let (number, exponent) = text.trim().split_once(['e', 'E']).unwrap_or((text.trim(), "0"));
    let ((negative, number), (shrinks, exponent)) = (signed(number), signed(exponent));
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    let digits = [whole, fraction].concat();
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
    if !is_number(&digits) || !is_number(exponent) {
        return Err(Flaw::Syntax);
    }
    let exponent = exponent.parse().unwrap_or(usize::MAX);
    if exponent.saturating_add(digits.len()) > MAX_DIGITS {
        return Err(Flaw::Size);
    }
    let (up, down) = if shrinks { (0, exponent) } else { (exponent, 0) };
    let ten = UBig::from(10u8);
    let magnitude = IBig::from(digits.parse::<UBig>().map_err(|_| Flaw::Syntax)? * ten.pow(up));
    let numerator = if negative { -magnitude } else { magnitude };
    Ok(RBig::from_parts(numerator, ten.pow(down + fraction.len())))
}

fn signed(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['+', '-']).unwrap_or(text))
}

/// Shows a double briefly: `1e300`, not its 301 digits.
pub(crate) struct Double(pub(crate) f64);

impl fmt::Display for Double {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", format!("{:?}", self.0).trim_end_matches(".0"))
    }
}

/// Shows the number exactly if that is short, and otherwise an approximation.
impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let nearest = self.0.to_f64().value();
        if RBig::try_from(nearest).is_ok_and(|double| double == self.0) {
            Double(nearest).fmt(f)
        } else if self.0.numerator().bit_len() + self.0.denominator().bit_len() <= 256 {
            self.0.fmt(f)
        } else if nearest.is_normal() {
            write!(f, "about {}", Double(nearest))
        } else {
            let sign = if self.0 < RBig::ZERO { "-" } else { "" };
            write!(f, "about {sign}2^{}", Scaled::of_ratio(&self.0).exponent())
        }
    }
}
