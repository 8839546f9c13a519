//! What a heading is taken to mean, which lines are rows, and the summary that says so.

use mwckit_tables::read::{Input, InputOptions};

use crate::input::{open, rows};

fn summary(text: &str) -> String {
    open(text, &[]).unwrap().summary().to_owned()
}

#[test]
fn a_heading_that_plainly_means_a_column_is_that_column() {
    let headings: [(&str, &str, &[&str]); 7] = [
        ("period", "22", &["Claimed period", "Period [3]", "period¹", "Cycle length", "expectedPeriod", "Période"]),
        ("base", "10", &["Base b", "b (base)", "Radix", "Base = 2^w"]),
        ("lag", "2", &["Lag (r)", "long lag"]),
        ("family", "cmwc", &["Type", "Kind", "Generator", "RNG type"]),
        ("modulus", "69", &["Modulus m", "m", "m = ab-1", "Prime modulus"]),
        ("primality", "prime", &["Claimed primality"]),
        ("multiplier_hex", "0x7", &["a (hex)", "Hex multiplier"]),
    ];
    for (column, cell, headings) in headings {
        for heading in headings {
            let input = open(format!("multiplier,{heading}\n7,{cell}\n"), &[]).unwrap();
            assert_eq!(rows(&input)[0].get(column), Some(cell), "{heading}");
        }
    }
}

#[test]
fn a_heading_that_may_mean_a_missing_column_is_refused_by_name() {
    for (heading, cell, column) in [
        ("Max period", "22", "period"),
        ("perod", "22", "period"),
        ("Word size", "32", "base"),
        ("log2 base", "32", "base"),
        ("Order", "2", "lag"),
        ("Safe prime?", "yes", "primality"),
        ("Status", "safe prime", "primality"),
        ("Sorte", "cmwc", "family"),
        ("Type", "complementary", "family"),
    ] {
        let error = open(format!("multiplier,{heading}\n7,{cell}\n"), &[]).unwrap_err();
        assert!(error.contains(&format!("`{heading}`, which may be the {column}")), "{error}");
    }
    let rivals = open("a,Claimed period,Stated period\n7,22,23\n", &[]).unwrap_err();
    assert!(rivals.contains("each may be the period"), "{rivals}");
}

#[test]
fn other_headings_are_ignored_and_named() {
    let names = "true_period, period_log2, true_primality, Period (log2), Type, M, M_12, case, Source of period";
    let said = summary(&format!("multiplier, {names}\n7,22,4.5,prime,4.5,uint32_t,0.71,0.5,x,y\n"));
    assert!(said.contains(&format!("Columns used: multiplier. Ignored: {names}.")), "{said}");
}

#[test]
fn a_flag_settles_a_doubt_and_may_agree_with_a_heading_in_other_words() {
    assert!(open("multiplier,bits\n7,32\n", &[("base", "2^32")]).is_ok());
    assert!(open("multiplier,Type\n7,CMWC\n", &[("family", "cmwc")]).is_ok());
    assert!(open("multiplier,Type\n7,mwc\n", &[("family", "cmwc")]).unwrap_err().contains("a column `Type`"));
}

#[test]
fn a_job_says_which_columns_it_uses() {
    let mut options = InputOptions::default();
    options.used_columns = Some(&["multiplier", "f#", "min"]);
    let input = Input::from_bytes("f", b"a,f_3,Min,Max period,fold\n7,0.5,0.4,22,1\n".to_vec(), &options).unwrap();
    let said = "f: read 1 row from line 2. Columns used: `a` as multiplier, f3, min. Ignored: Max period, fold.";
    assert_eq!((input.summary(), rows(&input)[0].get("f3")), (said, Some("0.5")));
}

#[test]
fn a_modulus_is_a_claim() {
    let judge = |modulus: &str| {
        let row = &rows(&open(format!("base,multiplier,modulus\n2^16,18000,{modulus}\n"), &[]).unwrap())[0];
        let generator = row.generator().unwrap();
        row.claim(&generator).map(|_| row.contradiction(&generator).is_none()).ok()
    };
    for modulus in ["1179647999", "a*b-1", "18000*2^16-1", "~2^30", ""] {
        assert_eq!(judge(modulus), Some(true), "{modulus}");
    }
    assert_eq!([judge("1179648001"), judge("a*b+1"), judge("see text")], [Some(false), Some(false), None]);
}

#[test]
fn a_comment_is_the_header_only_if_it_fits_the_rows() {
    for text in [
        "# multiplier,lag\n18000,2\n",
        "# by me\n# a r\n18000 2\n",
        "# multiplier,lag\n1.8e4 2\n",
        "#,a,r\n1,18000,2\n",
    ] {
        let row = &rows(&open(text, &[]).unwrap())[0];
        assert_eq!((row.multiplier().unwrap(), row.get("lag")), (18000.into(), Some("2")), "{text}");
    }
    for text in ["# multipliers, sorted\n18000, 30903\n", "# base, lag\n18000\n30903\n", "Multipliers:\n18000, 30903\n"]
    {
        assert_eq!(open(text, &[]).unwrap().row_count(), 2, "{text}");
    }
}

#[test]
fn what_is_no_generator_is_skipped_and_named() {
    for (text, count, said) in [
        ("name,a\n#1,7\n#2,8\n# a remark\n", 2, "lines 2..3"),
        ("a,base\n7,10\n#8,10\n", 1, "Skipped as a comment or as no part of the table: line 3"),
        ("id,a\n1,7\n#2,8\n", 1, "line 3"),
        ("name,b,a\nx,10,7\ny,10,4\nSum:,,11\n", 2, "Skipped as a total: line 4"),
        ("name,b,a\nx,10,7\ny,10,4\n,20,11\n", 2, "Skipped as a total: line 4"),
        ("name,b,a\nx,10,2\ny,10,3\nz,10,5\n", 3, "lines 2..4"),
        ("name,b,a\nx,2^16,2\ntotal,2^16,3\n", 2, "lines 2..3"),
        ("18000\n36969\n54969\n", 3, "line 3 is the sum of those above"),
    ] {
        let input = open(text, &[]).unwrap();
        assert_eq!(rows(&input).len(), count, "{text}");
        assert!(input.summary().contains(said), "{}", input.summary());
    }
    let second = open("base,multiplier\n10,7\n\nmultiplier,base\n4,10\n", &[]).unwrap_err();
    assert!(second.contains("line 4 starts a second table") && second.contains("--lines 1..3"), "{second}");
}

#[test]
fn repeats_are_named_within_a_stated_bound() {
    assert!(summary("7\n8\n0x7\n8\n").contains("repeated on lines 3 and 4 (first that of line 1)"));
    assert!(!summary("a,lag\n7,1\n7,2\n").contains("repeated"));
    let sorted: String = (2..60_000).map(|a| format!("{a}\n")).collect();
    assert!(!summary(&sorted).contains("repeat"));
    let said = summary(&(sorted + "5\n"));
    assert!(said.contains("repeated on line 59999") && said.contains("Only the first 50000"), "{said}");
}

#[test]
fn json_may_have_a_row_to_a_line_and_comments_above() {
    for text in ["{\"a\": 7}\n\n{\"a\": 8}\n", "// mine\n# too\n[{\"a\": 7}, {\"a\": 8}]", "{\"multipliers\": [7, 8]}"]
    {
        let read: Vec<_> = rows(&open(text, &[]).unwrap()).iter().map(|row| row.multiplier().unwrap()).collect();
        assert_eq!(read, [7, 8], "{text}");
    }
    assert!(open("# mine\n{\"a\": 7}\n{\"a\": }\n", &[]).unwrap_err().contains("line 3"));
}

#[test]
fn a_workbook_is_refused_by_name() {
    for (bytes, name) in [
        (&include_bytes!("fixtures/workbook.xlsx")[..], "an Excel workbook: save the sheet as CSV"),
        (b"<?xml version=\"1.0\"?>\n<Workbook>7</Workbook>", "workbook: save the sheet as CSV"),
        (b"%PDF-1.7\n7 0 obj", "a PDF document"),
    ] {
        assert!(open(bytes, &[]).unwrap_err().contains(name), "{name}");
    }
}

#[test]
fn a_header_in_a_comment_is_found_under_a_title_and_before_padding() {
    for text in ["Results\n\n# multiplier,lag\n18000,2\n", "# multiplier,lag,\n18000,2,\n"] {
        let lags = Vec::from_iter(rows(&open(text, &[]).unwrap()).iter().map(|row| row.text("lag").to_owned()));
        assert_eq!(lags, ["2"], "{text}");
    }
}

#[test]
fn the_error_of_a_spreadsheet_is_no_comment() {
    for error in ["#N/A", "#DIV/0!", "#WERT!", "#NAME?", "#####"] {
        assert_eq!(open(format!("a,lag\n{error},2\n"), &[]).unwrap().row_count(), 1, "{error}");
    }
}
