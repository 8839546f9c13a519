//! However a clean table is respelt, it gives the same rows or a refusal, and never other rows.

use mwckit_model::{Claim, Generator};
use mwckit_tables::read::{Input, InputOptions};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::TestRunner;

use crate::input::{options, rows};

/// For each column, its own name and then others that people give it.
const HEADINGS: [&[&str]; 6] = [
    &["name", "Name", "Generator name"],
    &["family", "Type", "FAMILY", "Kind", "Sort"],
    &["base", "Base b", "b", "Radix", "bsae"],
    &["lag", "r", "Lag (r)", "Long lag", "Lags"],
    &["multiplier", "a", "Multiplier a", "MULT", "Multiplyer"],
    &["period", "Claimed period", "Period [2]", "Cycle length", "Period P"],
];

/// The start of a line, the separator, and the end of a line.
const LAYOUTS: [[&str; 3]; 7] = [
    ["", ",", "\n"],
    ["", ";", "\r\n"],
    ["", "\t", "\n"],
    ["\"", "\",\"", "\"\r\n"],
    ["", "   ", "\n"],
    ["| ", " | ", " |\n"],
    ["", " & ", " \\\\\n"],
];

const REMARKS: [&str; 12] =
    ["[3]", " (1999)", "²", "*", " [a]", "(b)", " // 2003", " # best", " (see 4)", "_8", " -- 7", " 1999"];
const TITLES: [&str; 4] = ["", "Table 3: multipliers\n\n", "# base, lag\n", "\u{feff}"];

/// What stands before a list, around each number, between two, and after the list.
const WRAPPINGS: [[&str; 5]; 10] = [
    ["", "", "", "\n", ""],
    ["", "", "", " ", "\n"],
    ["uint32_t k[9] = {", "(uint32_t)", "u", ", ", "};"],
    ["k := [9]uint32{\n", "", "", ", // 1999\n", "}"],
    ["integer(8) :: k(9) = (/ ", "", "_8", ", &\n", " /)"],
    ["k = [", "", "", " ", "];"],
    ["const K: [u64; 9] = [", "", "_u64", ", /* 7 */ ", "];"],
    ["k = np.array([", "np.uint32(", ")", ",\r\n", "], dtype=np.uint32)"],
    ["k <- c(", "", "L", ", ", ")"],
    ["", "{\"a\": ", "}", "\n", ""],
];
const OTHER_CODE: [&str; 6] = [
    "",
    "int a,b;\n",
    "uint32_t state[2] = {123456789, 362436069};\n",
    "#define N 9\nint zeros[N] = {0};\n",
    "/* 1999, 2003 */\n",
    "x = f(3, 4) >> 32;\n",
];

type Rows = Vec<(Generator, Claim)>;

/// None if the file or any row is refused.
fn read(text: &str, options: &InputOptions) -> Option<Rows> {
    let input = Input::from_bytes("f", text.into(), options).ok()?;
    let read = rows(&input).into_iter().map(|row| {
        let generator = row.generator().ok()?;
        let claim = row.claim(&generator).ok()?;
        Some((generator, claim))
    });
    read.collect()
}

/// Holds each respelling against its clean text, and makes sure that refusing everything would not pass.
fn check(texts: impl Strategy<Value = [String; 2]>, options: &InputOptions) {
    const CASES: u32 = 1500;
    let accepted = std::cell::Cell::new(0);
    let outcome = TestRunner::new(crate::config(CASES)).run(&texts, |[clean, respelt]| {
        let expected = read(&clean, options).unwrap();
        if let Some(found) = read(&respelt, options) {
            prop_assert!(found == expected, "other rows from\n{respelt}");
            accepted.update(|count| count + 1);
        }
        Ok(())
    });
    outcome.unwrap();
    assert!(accepted.get() > CASES / 5, "only {} were read", accepted.get());
}

fn line([start, separator, end]: [&str; 3], cells: &[impl AsRef<str>]) -> String {
    format!("{start}{}{end}", cells.iter().map(AsRef::as_ref).collect::<Vec<_>>().join(separator))
}

#[test]
fn a_respelt_table_gives_the_same_rows_or_a_refusal() {
    let row = (select(&["cmwc", "fmc"][..]), 2..5_u32, 1000..65_000_u32, 100_000..1_u64 << 32);
    let remark = prop::option::weighted(0.3, (any::<Index>(), select(&[4, 5][..]), select(&REMARKS[..])));
    let order = Just([0, 1, 2, 3, 4, 5]).prop_shuffle();
    let style = (HEADINGS.map(select), select(&LAYOUTS[..]), select(&TITLES[..]), order, remark);
    let texts =
        (prop::collection::vec(row, 1..5), style).prop_map(|(rows, (headings, layout, title, order, remark))| {
            let cells = |(number, (family, lag, a, period)): (usize, (&str, u32, u32, u64))| {
                [
                    format!("#{number}"),
                    family.into(),
                    "65536".into(),
                    lag.to_string(),
                    a.to_string(),
                    period.to_string(),
                ]
            };
            let mut rows: Vec<[String; 6]> = rows.into_iter().enumerate().map(cells).collect();
            let mut clean = line(LAYOUTS[3], &HEADINGS.map(|names| names[0]));
            clean.extend(rows.iter().map(|row| line(LAYOUTS[3], row)));
            if let Some((index, column, remark)) = remark {
                index.get_mut(&mut rows)[column] += remark;
            }
            let mut respelt = title.to_owned() + &line(layout, &order.map(|at| headings[at]));
            respelt.extend(rows.iter().map(|row| line(layout, &order.map(|at| &row[at]))));
            [clean, respelt]
        });
    check(texts, &options(&[]));
}

#[test]
fn a_list_in_source_code_gives_the_same_rows_or_a_refusal() {
    let code = || select(&OTHER_CODE[..]);
    let parts = (prop::collection::vec(1000..u32::MAX, 2..7), select(&WRAPPINGS[..]), code(), code());
    let texts = parts.prop_map(|(list, [start, before, after, separator, end], above, below)| {
        let clean = list.iter().map(|a| format!("{a}\n")).collect();
        let items: Vec<_> = list.iter().map(|a| format!("{before}{a}{after}")).collect();
        [clean, format!("{above}{}\n{below}", line([start, separator, end], &items))]
    });
    check(texts, &options(&[("base", "2^32")]));
}
