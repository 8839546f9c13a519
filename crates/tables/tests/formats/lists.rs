//! Bare lists of multipliers in text: plain ones, and array literals.

use proptest::prelude::*;

use crate::input::{open, rows};

/// Three of the multipliers that Marsaglia lists for base 2^16.
pub(crate) const THREE: [u64; 3] = [18000, 30903, 36969];

/// The multipliers, or the first error of the file or of a row.
pub(crate) fn multipliers(bytes: impl AsRef<[u8]>) -> Result<Vec<u64>, String> {
    let input = open(bytes, &[("base", "2^16")])?;
    let read = rows(&input).into_iter().map(|row| row.multiplier().map_err(|error| error.to_string()));
    read.map(|multiplier| Ok(multiplier?.to_u64().unwrap())).collect()
}

#[test]
fn plain_lists_are_read_however_they_are_separated() {
    let lists = [
        "18000\n30903\n36969",
        "\u{feff}# mine\r\n18,000\r\n\r\n30 903 // a remark\r\n0x9069;\r\n",
        "\"18,000\"\n\"30,903\"\n\"36,969\"\n",
        "18000,30903,36969",
        "18000, 30903,\n36969\n",
        "18000, 30903\n36969\n",
        "18,000, 30,903, 36,969",
        "18000;30903;36969;",
        "18000 30903\t36969",
        "(1<<14) + 1616\n61807//2\nb - 28567\n",
        "2^{14}+1616\n30903,00\n36969.0",
        "```\n18000\n30903 # KISS\n36969\n```",
    ];
    for list in lists {
        assert_eq!(multipliers(list), Ok(THREE.into()), "{list}");
    }
}

#[test]
fn array_literals_are_read_with_the_code_around_them() {
    let arrays = [
        "[18000,30903,36969]",
        "[\n  \"18000\",\n  \"30903\",\n  \"36969\"\n]",
        "{18000, 30903, 36969}",
        "#include <stdint.h>\n/* base, lag\n {1, 2} */\nstatic const uint32_t a[3] = {\n 18000u, // 1st, {5}\n \
         UINT32_C(30903), /* 7, */\n 0x9069 // 3rd\n};\nint f(int i,  a, b) { return g(1, 2) + a[0]; }",
        "// multiplier\nstd::array<std::uint32_t, 3> k{{18'000, 30903, 36969}};",
        "/// Mine.\npub const A: [u32; 3] = [18_000, 30903u32, 36969,];",
        "static A: &'static [u32] = &[18000, 30903, 36969];",
        "fn main() {\n let a = vec![18000, 30903, 36969];\n let state = [0; 4];\n}",
        "a = [\n    18000,  # it's 1, 2\n    61807 // 2,\n    36969,\n]\nprint(a[0], \"[1, 2]\")",
        "\"\"\"By\nbase, lag\n[1, 2].\"\"\"\nmultiplier = (\n18000, 30903, 36969)",
        "import numpy as np\nA = np.array([18000, 30903, 36969], dtype=np.uint32)",
        "class K {\n static final long[] A = new long[] {18000L, 30903L, 36969L};\n}",
        "List<Long> a = List.of(18000L, 30903L, 36969L);",
    ];
    for array in arrays {
        assert_eq!(multipliers(array), Ok(THREE.into()), "{array}");
    }
    assert_eq!(multipliers("int k[1] = {18000};"), Ok(vec![18000]));
    let lines = rows(&open("k = [\n18000,\n\n30903, 36969]", &[]).unwrap());
    assert_eq!(lines.iter().map(|row| row.line()).collect::<Vec<_>>(), [2, 4, 4]);
}

#[test]
fn a_table_is_not_taken_for_a_list() {
    let tables = [
        "[1] Marsaglia\nmultiplier\n7\n",
        "Lags = {1, 2}\nmultiplier\n7\n",
        "a,note\n7,\"x = [1, 2]\"\n",
        "// multiplier\n7\n",
    ];
    for table in tables {
        assert_eq!(multipliers(table), Ok(vec![7]), "{table}");
        assert!(!open(table, &[]).unwrap().is_list(), "{table}");
    }
}

#[test]
fn what_is_stray_or_ambiguous_is_refused_with_its_place() {
    let refusals = [
        ("18000\noops\n36969", "line 2: `oops` is no number"),
        ("18000, 30903,\n36969, 12x4y", "line 2: the multiplier `12x4y` is no number"),
        ("18000\n1.84467E+19", "line 2: the multiplier `1.84467E+19` was rounded"),
        ("1,18000\n2,30903\n", "line 1 has several items"),
        ("18000 1179647999\n30903 2025259007\n", "line 1 has several items"),
        ("18000\n309 03\n36969", "line 2 has several items"),
        ("99,105,\n1002,1005", "line 1: `99,105` is ambiguous"),
        ("18000\n/* 30903\n36969", "line 2: a comment is opened and not closed"),
        ("k = [oops, 18000]", "line 1: `oops` is no number"),
        ("k = [18000,\n 309\n 903]", "line 3: a comma is missing"),
        ("k = [18000,, 30903]", "line 1: an item is missing"),
        ("int k[] = {18000, 0777};", "line 1: `0777` is ambiguous"),
        ("int k[] = {18000,\n#if 0\n5,\n#endif\n7};", "line 2: "),
        ("int k[] = {18000,\n30903,", "line 1: an array is opened and not closed"),
        ("x = [1, 2]\ny = [3, 4]", "`--lines 1` for 2 numbers in `x` (1, 2); or `--lines 2` for"),
        ("[[18000, 5],\n [30903, 6]]", "`--lines 1..2 --fields multiplier,_` for 2 rows of 2"),
        ("[18000, 30903], 36969", "`--lines 1` for 1 number (36969)"),
        ("36969\n[18000, 30903]", "`--lines 1` for 1 number (36969)"),
        ("Dear reader,\nthis is prose.", "has no header"),
    ];
    for (text, cause) in refusals {
        let error = multipliers(text).expect_err(text);
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn digit_groups_that_could_be_a_list_get_a_note() {
    assert_eq!(multipliers("489,490"), Ok(vec![489_490]));
    for text in ["489,490", "99,105,\n174,210"] {
        assert!(open(text, &[]).unwrap().notes()[0].contains("read as one number"), "{text}");
    }
    assert!(open("4,294,967,118", &[]).unwrap().notes().is_empty());
}

#[test]
fn a_list_on_one_long_line_is_read_in_parts() {
    let all: Vec<u64> = (10_000..60_000).collect();
    let spaced = format!("{all:?}");
    for text in
        [&spaced, &spaced.replace(' ', ""), spaced.trim_matches(['[', ']']), &spaced.replace(['[', ' ', ']'], "")]
    {
        assert_eq!(multipliers(text).as_ref(), Ok(&all));
    }
}

proptest! {
    #![proptest_config(crate::config(300))]

    #[test]
    fn an_array_holds_its_numbers_whatever_stands_between_them(
        items in prop::collection::vec((1..=u64::MAX, 0..64u32, 0..6usize), 1..20),
    ) {
        let gaps = [",", ", ", ",\r\n\t", " /* 1, 2 */ ,", ", // 3, 4]\n", ", # }\n"];
        let numbers: Vec<u64> = items.iter().map(|(bits, shift, _)| (bits >> shift).max(1)).collect();
        let body: String = numbers.iter().zip(&items).map(|(a, item)| format!("{a}{}", gaps[item.2])).collect();
        prop_assert_eq!(multipliers(format!("k = [{body}]")), Ok(numbers));
    }
}

#[test]
fn two_slashes_are_a_comment_in_every_language_but_python() {
    for text in [
        "int a[] = {\n 18000,\n 30903 // 2, 3\n, 36969//2\n};",
        "const A: [u32; 3] = [18000, 30903,\n (1<<16)-28567 // 2\n];",
        "vec![18000, 30903,\n 36969//2\n]",
    ] {
        assert_eq!(multipliers(text).unwrap(), THREE, "{text}");
    }
}

#[test]
fn what_numpy_prints_is_read_unless_it_is_abridged() {
    for text in ["[18000 30903 36969]", "[18000 30903\n 36969]", "[np.int64(18000), np.uint16(30903), np.int64(36969)]"]
    {
        assert_eq!(multipliers(text).unwrap(), THREE, "{text}");
    }
    assert!(multipliers("array([18000, 30903, ..., 36969], shape=(5000,))").unwrap_err().contains("missing items"));
}

#[test]
fn what_may_be_a_table_or_a_comment_is_never_read_silently() {
    assert!(multipliers("1\t174\n2\t210\n").unwrap_err().contains("--fields _,multiplier"));
    for (text, note) in [
        ("1 174\n2 210\n", "read as one number"),
        ("1,18000,\n2,18030,\n", "2 numbers on each line"),
        ("18000//3\n", "read as a division"),
    ] {
        assert!(open(text, &[]).unwrap().notes()[0].contains(note), "{text}");
    }
}
