//! A cell is a number, and not a number and a remark. Nor is it one that has lost digits.

use mwckit_model::{Generator, PeriodClaim};
use mwckit_tables::number::{Variables, parse, parse_period};
use mwckit_tables::parameters::Parameters;

use crate::input::{open, rows};

/// The first row of a table with semicolons.
fn read(text: &str) -> Result<(Generator, Option<PeriodClaim>), String> {
    let row = rows(&open(text, &[])?).remove(0);
    let generator = row.generator().map_err(|error| error.to_string())?;
    let period = row.claim(&generator).map_err(|error| error.to_string())?.period;
    Ok((generator, period))
}

#[test]
fn a_footnote_or_a_year_never_becomes_arithmetic() {
    let marks = ["[3]", " [12]", " (1999)", "(3)", "{3}", "²", "$^{3}$", " (2^29)", " (0x4650)", " [3-5]", " -- 1999"];
    for mark in marks.into_iter().chain([" - 1999", " – 2003"]) {
        assert!(parse(&format!("18000{mark}")).unwrap_err().to_string().contains("footnote"), "{mark}");
    }
    for period in ["589823999a", "589823999 (b)", "589823999^{3}", "(m-1)/2 [4]", "2^29²", "589823999 ((m-1)/2)"] {
        assert!(read(&format!("b;a;period\n2^16;18000;{period}")).unwrap_err().contains("footnote"), "{period}");
    }
    assert!(parse("18000_8").unwrap_err().to_string().contains("Fortran"));
    assert!(parse("1949-04-12").unwrap_err().to_string().contains("a date"));
}

#[test]
fn products_and_powers_are_still_read() {
    for (text, value) in [
        ("2(2^31)", "2^32"),
        ("2^31 (2^32-178)", "2^63-178*2^31"),
        ("(2^31-1) (2^5-1)", "31*2^31-31"),
        ("18000 (2^15) - 1", "589823999"),
        ("3 x (5)", "15"),
        ("65536²", "2^32"),
        ("2$^{32}$", "2^32"),
        ("2^(5)", "32"),
        ("0x7bULL", "123"),
        ("123uL", "123"),
        ("65536 - 1999", "63537"),
        ("\\frac{2^{5}-2}{3}", "10"),
        ("2¹⁵ − 50 = 32,718", "32718"),
    ] {
        assert_eq!(parse(text), Ok(parse(value).unwrap()), "{text}");
    }
    assert!(parse("2^15 - 50 = 32,719").unwrap_err().to_string().contains("two sides that differ"));
    let (_, period) = read("family;b;a;period\ncmwc;2^16;18000;18000b").unwrap();
    assert_eq!(period, Some(PeriodClaim::Exactly(1_179_648_000.into())));
}

#[test]
fn the_signs_of_latex_are_read() {
    let claim = |text| parse_period(text, &Variables::default()).unwrap();
    for (text, plain) in [
        ("$\\approx 2^{63}$", "~2^63"),
        ("\\(\\sim 10^{9}\\)", "~10^9"),
        ("$\\geq$ 5", ">=5"),
        ("\\left(5\\right)", "5"),
    ] {
        assert_eq!(claim(text), claim(plain), "{text}");
    }
}

#[test]
fn a_point_marks_thousands_in_a_base_and_then_in_its_multiplier() {
    assert_eq!(read("b;a\n65.536;18.000"), Ok(read("b;a\n2^16;18000").unwrap()));
    assert!(read("b;a\n2^16;18.030").unwrap_err().contains("marks thousands"));
    assert!(read("b;a\n10.000;7").unwrap_err().contains("ambiguous"));
}

#[test]
fn a_number_that_has_lost_digits_is_refused() {
    for base in
        ["18446744073709500000", "18446744073709552000", "18446700000000000000", "4294970000", "72057594037927900"]
    {
        assert!(read(&format!("b;a\n{base};7")).unwrap_err().contains("looks rounded"), "{base}");
    }
    for base in ["1000000000000000000000", "18446744073709551616", "4294967290", "3000000000", "1024000000"] {
        assert!(read(&format!("b;a\n{base};7")).is_ok(), "{base}");
    }
    // 0xff3a275c007b8ee6 as a double: NumPy's `%.18e` and `%d`, and JavaScript's.
    for multiplier in ["1.839105530441941402e+19", "18391055304419414016", "18391055304419414000"] {
        assert!(read(&format!("b;a\n2^64;{multiplier}")).unwrap_err().contains("rounded"), "{multiplier}");
    }
    assert!(read("b;a\n2^64;18391055304419414016\n2^64;18391055304419413734").is_ok());
    assert!(read("a (hex)\n4650").unwrap_err().contains("write `0x`"));
}

#[test]
fn coefficients_may_be_a_polynomial() {
    let generator =
        |text| Parameters { base: Some("10"), coefficients: Some(text), ..Parameters::default() }.generator();
    for text in ["3b^4-b^2+1", "m = 3*b^4 - b^2 + 1", "1 − b² + 3b⁴", "(1+2)b^{4}-b*b+2-1"] {
        assert_eq!(generator(text), Ok(generator("1 0 -1 0 3").unwrap()), "{text}");
    }
    assert_eq!(generator("-1 b-3"), Ok(generator("-1 7").unwrap()));
    for (text, cause) in [("(b-3)*b^2-1", "no term of a polynomial"), ("b^(2^30)-1", "too large")] {
        assert!(generator(text).unwrap_err().to_string().contains(cause), "{text}");
    }
}
