use super::*;

fn fraction(numerator: i64, denominator: u64) -> Result<Rational> {
    Rational::new("x", numerator.into(), denominator.into())
}

#[test]
fn text_is_read_exactly() {
    let cases = [
        ("0.1", 1, 10),
        (" 1/3 ", 1, 3),
        ("-2.5E+2", -250, 1),
        (".5e-1", 1, 20),
        ("+3.", 3, 1),
        ("1e2/0.5", 200, 1),
    ];
    for (text, numerator, denominator) in cases {
        assert_eq!(text.to_rational("x"), fraction(numerator, denominator), "{text}");
    }
}

#[test]
fn bad_or_absurd_text_is_refused_by_name() {
    let long = "9".repeat(50_000);
    for text in [
        "",
        ".",
        "e5",
        "1e",
        "nan",
        "inf",
        "1/0",
        "1/2/3",
        "0x10",
        "--1",
        "1,5",
        "1e-99999999999999999999999",
        &long,
    ] {
        let message = text.to_rational("p").unwrap_err().to_string();
        assert!(message.starts_with("p must") && message.len() < 150, "{message}");
    }
    assert!(f64::NAN.to_rational("p").is_err() && fraction(1, 0).is_err());
}

#[test]
fn a_sum_has_no_rounding() {
    let values = [1e308, 1e308, 0.1, 5e-324, 1e-310, f64::MIN_POSITIVE, -0.0];
    let truth = values.iter().fold(RBig::ZERO, |sum, &x| sum + ratio(x));
    assert_eq!(Rational::sum("w", &values), Ok(Rational(truth)));
    assert_eq!(
        Rational::sum("w", &[1.0, -1.0]).unwrap_err().to_string(),
        "w[1] must be finite and at least 0, got -1"
    );
}

#[test]
fn numbers_are_shown_briefly() {
    let shown =
        ["2", "1/3", "-1e-400", "1e300"].map(|text| text.to_rational("x").unwrap().to_string());
    assert_eq!(shown, ["2", "1/3", "about -2^-1329", "about 1e300"]);
}
