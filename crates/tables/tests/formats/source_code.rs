//! Source code of any language, read by its runs of integer literals.

use std::ops::RangeInclusive;

use mwckit_tables::read::Input;

use crate::input::{options, rows};
use crate::lists::{THREE, multipliers};

/// The cells of each row, or the first error.
fn chosen(text: &str, lines: Option<RangeInclusive<usize>>, fields: &[&str]) -> Result<Vec<String>, String> {
    let mut options = options(&[]);
    options.lines = lines;
    options.fields = fields.iter().map(|&name| name.to_owned()).collect();
    let input = Input::from_bytes("f", text.into(), &options).map_err(|error| error.to_string())?;
    rows(&input)
        .iter()
        .map(|row| row.check().map(|()| row.cells().join(" ")).map_err(|error| error.to_string()))
        .collect()
}

#[test]
fn the_one_list_is_found_in_any_language() {
    for text in [
        "package rng\nvar k = [...]uint32{18000, 30903, 36969}",
        "k := []uint32{\n\t18000,\n\t30903,\n\t36969,\n}",
        "! 1999, 2003\ninteger(kind=8), dimension(3) :: k = [18000_int64, & ! first\n  & 30903_int64, 36969_8]",
        "      INTEGER*4 K(3)\n      DATA K /18000, 30903,\n     &  36969/",
        "% 1999 2003\nk = [18000 30903 ... \n 36969]; % KISS",
        "k = [18000; 30903; 36969];",
        "k <- c(18000, 30903, 36969)",
        "k = UInt32[18000, 30903, 36969]",
        "local k = {18000, -- 1999\n 30903, 36969}",
        "val k = longArrayOf(18000L, 30903L, 36969L)",
        "(def k '(18000 30903 36969))",
        "const k = new Uint32Array([18000, 30903, 36969]);\nexport const next = (x) => k[0] * (x & 65535) + (x >>> 16);",
        "auto k = {static_cast<uint32_t>(18000), (unsigned long) 30903, uint32_t(36969)};",
        "let k = [18000 as u64, (1 << 15)\n  - 1865, 36969];",
        "#define K { 18000, \\\n 30903, 36969 }",
        "int zeros[9] = {0};\nint seeds[] = {123, 456};\nint mults[] = {18000, 30903, 36969};",
        "int k[] = {\n // multiplier\n 18000,\n 30903,\n 36969\n};",
        "- 18000\n- 30903\n- 36969\n",
        " * 18000 30903 36969\n",
        "const K: [u32; 3] = [18000, 30903, 36969];\nfn mask() -> u32 { 65535 }",
        "void f(int *p) __nonnull ((1, 2));\nint k[] = {18000, 30903, 36969};\nif (len(p) > 100) g(n) + 1;",
        "let k = [18000, 30903, 36969];\nmatch n {\n 2 => f(),\n}",
        "val k = Array(18000, 30903, 36969)",
        "int k[3] = {18000, 30903, 36969};\nx = 69069 * x;\nz = k[i] * (z & 65535) + (z >> 16);",
        "multipliers:\n  - 18000\n  - 30903\n  - 36969\n",
    ] {
        assert_eq!(multipliers(text), Ok(THREE.into()), "{text}");
    }
}

#[test]
fn what_is_not_plainly_the_list_is_shown_and_not_read() {
    for (text, shown) in [
        ("uint32_t seed[] = {12345, 67890};", "`--lines 1` for 2 numbers in `seed` (12345, 67890)"),
        (
            "#define MWC_A1 0xff3a275c007b8ee6\nuint64_t q[] = {0x28c3ff11313847eb, 0xfe88c291203b2254};",
            "`--lines 1` for",
        ),
        ("k = {1: 18000, 2: 30903}", "plainly"),
        ("k = [18000 1; 30903 2];", "plainly"),
        ("int k[] = {18000, 30903, other[2], 36969};", "plainly"),
        ("k = [(1, 18000), (2, 30903)]", "`--lines 1 --fields _,multiplier` for 2 rows of 2 in `k`"),
        ("#define K 36969\nunsigned Q[2] = {12345, 65435};\nQ[i] = t;", "`--lines 1` for 1 number in `K`"),
        ("const int v[] = {12345, 65435};\nt = 36969UL*v[0] + v[1];", "`--lines 2` for"),
        ("int pi[] = {31415, 92653};\n// 8, 30903\n// 4, 18000", "`--lines 2..3 --fields _,multiplier` for 2 rows"),
        ("rng = Mwc(12345, 65435, 34221)", "`--lines 1` for 3 numbers"),
        ("enum {\n fac0 = 18000,\n fac1 = 30903,\n mask = 65535 };", "`--lines 2..3` for 2 numbers in `fac0`"),
        ("x=12345, y=65435;", "Give `--lines 1` for 2 numbers"),
        ("0 18000\n1 30903\n", "--fields _,multiplier"),
        ("const k: array[0..1] of LongWord = ($4650, $9069);", "Pascal"),
    ] {
        let error = multipliers(text).expect_err(text);
        assert!(error.contains(shown), "{text}: {error}");
    }
}

#[test]
fn lines_give_their_literals_but_no_sizes() {
    for text in [
        "x = 5\nuint32_t k[3] = {18000, 30903, 36969};\ny = 7",
        "x = 5\ninteger(8) :: k(3) = (/ 18000_8, 30903_8, 36969_8 /)",
        "x = 5\nconst K: [u32; 3] = [18000, 30903, 36969];",
        "x = 5\nstd::array<uint32_t, 3> k{18000, 30903, 36969};",
        "/* 5\n * Take 18000 or 30903, or else 36969.\n */",
        "x = 5\nk1 = 18000; k2 = 30903; // and 36969",
        "5\n18000 30903 36969\n7",
    ] {
        assert_eq!(chosen(text, Some(2..=2), &[]), Ok(THREE.map(|a| a.to_string()).into()), "{text}");
    }
    assert_eq!(
        chosen("5\n4,294,967,118\n#define A 2^32 - 178", Some(2..=3), &[]).unwrap(),
        ["4,294,967,118", "2^32 - 178"]
    );
    assert!(chosen("5\nnone", Some(2..=9), &[]).unwrap_err().contains("has no number on lines 2..9"));
}

#[test]
fn lines_of_a_table_give_its_rows() {
    let text = "base,a\n10,7\n10,4\n\na,base\n3,16\n";
    assert_eq!(chosen(text, Some(3..=3), &[]).unwrap(), ["10 4"]);
    assert_eq!(chosen(text, Some(5..=6), &[]).unwrap(), ["3 16"]);
}

#[test]
fn fields_name_the_numbers_of_each_row() {
    for text in [
        "2,18000,0.71\n4,30903,0.5\n",
        "r;x;y\n2;18000;0.71\n4;30903;0.5\n",
        "struct g t[2] = {\n {\"one, 1\", 2, 18000, 0.71f}, // 1999\n {\"two\", 4, 30903, 0.5f}\n};\nint n = f(1, 2);",
        "add(2, 18000, 0.71);\nadd(4, 30903, 0.5);",
        "k = [2, 18000, 0.71, 4,\n 30903, 0.5]",
    ] {
        assert_eq!(chosen(text, None, &["lag", "a", "_"]), Ok(vec!["2 18000".into(), "4 30903".into()]), "{text}");
    }
    for text in ["{{2, 18000},\n{4, 30903, 5},\n{36969}}", "2 18000\n4 30903 5\n36969", "2 18000 4"] {
        for lines in [None, Some(1..=3)] {
            assert!(chosen(text, lines, &["lag", "multiplier"]).is_err(), "{text}");
        }
    }
}
