//! The three output formats.

use mwckit_tables::read::Table;
use mwckit_tables::write::{Cell, Format, TableWriter};
use proptest::prelude::*;
use rug::Integer;

const COLUMNS: [&str; 4] = ["name", "lag", "multiplier", "score"];

fn written(format: Format, rows: &[[Cell; 4]]) -> String {
    let mut table = TableWriter::new(Vec::new(), format, "test", &COLUMNS).unwrap();
    rows.iter().for_each(|row| table.row(row).unwrap());
    String::from_utf8(table.finish().unwrap()).unwrap()
}

fn named(name: &str) -> [Cell; 4] {
    [Cell::text(name), 3usize.into(), Integer::from(u64::MAX).into(), Cell::float(0.44029)]
}

#[test]
fn version_1_of_each_format() {
    let rows = [named("a, \"b\""), [Cell::plain("x"), 24usize.into(), Cell::Empty, Cell::float(2.578281e-5)]];
    let csv = "name,lag,multiplier,score\n\"a, \"\"b\"\"\",3,18446744073709551615,0.440290\nx,24,,2.57828e-5\n";
    let json = r#"{"format": "mwckit-test", "version": 1, "rows": [
  {"name": "a, \"b\"", "lag": 3, "multiplier": "18446744073709551615", "score": 0.440290},
  {"name": "x", "lag": 24, "multiplier": null, "score": 2.57828e-5}
]}
"#;
    let table = "\
name    lag            multiplier       score
a, \"b\"    3  18446744073709551615    0.440290
x        24                     -  2.57828e-5
";
    assert_eq!(written(Format::Csv, &rows), csv);
    assert_eq!(written(Format::Json, &rows), json);
    assert_eq!(written(Format::Table, &rows), table);
}

#[test]
fn a_name_cannot_become_a_formula() {
    for name in ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "\r=1", "＝1"] {
        let csv = written(Format::Csv, &[named(name)]);
        let mut reader = csv::Reader::from_reader(csv.as_bytes());
        assert_eq!(&reader.records().next().unwrap().unwrap()[0], format!("'{name}"));
    }
}

#[test]
fn a_signed_list_cannot_become_a_formula() {
    let mut row = named("x");
    row[0] = Cell::plain("-1 0 489");
    assert!(written(Format::Csv, &[row]).contains("\n -1 0 489,"));
}

#[test]
fn a_row_of_the_wrong_width_is_an_error() {
    assert!(TableWriter::new(Vec::new(), Format::Csv, "test", &COLUMNS).unwrap().row(&[Cell::Empty]).is_err());
}

proptest! {
    #![proptest_config(crate::config(1000))]

    #[test]
    fn a_name_cannot_disturb_the_other_cells(name in "[a-c ,;\"'#=|\t\n\r\u{1b}é]{0,8}") {
        for format in [Format::Table, Format::Csv, Format::Json] {
            let text = written(format, &[named(&name), named("z")]);
            let table = Table::parse("f", text.as_bytes(), &COLUMNS).unwrap();
            let multipliers: Vec<_> = table.rows().iter().map(|row| row.integer("multiplier")).collect();
            prop_assert_eq!(multipliers, vec![Ok(Integer::from(u64::MAX)); 2], "{}", text);
        }
    }
}
