//! The outputs of other programs, however they were printed and saved.

use std::io::Write;

use mwckit_tables::outputs::{Outputs, OutputsOptions};
use proptest::prelude::*;
use rug::Integer;

const WORDS: [u32; 8] =
    [693_968_569, 3_776_248_345, 1_429_218_845, 44_760_066, 4_136_716_891, 3_735_987_736, 1_779_860_790, 3_111_189_205];

/// The outputs and the notes, or the error.
fn read_with(bytes: &[u8], options: OutputsOptions) -> Result<(Vec<Integer>, String), String> {
    let mut outputs = Outputs::new("port", bytes, options).map_err(|error| error.to_string())?;
    let mut all = Vec::new();
    let mut batch = Vec::new();
    loop {
        outputs.read(&mut batch, 5).map_err(|error| error.to_string())?;
        if batch.is_empty() {
            return Ok((all, outputs.notes().join("\n")));
        }
        all.extend(batch.iter().cloned());
    }
}

fn read(bytes: impl AsRef<[u8]>) -> Result<(Vec<Integer>, String), String> {
    read_with(bytes.as_ref(), OutputsOptions::default())
}

fn printed(print: impl Fn(usize, u32) -> String) -> String {
    WORDS.into_iter().enumerate().map(|(index, word)| print(index, word)).collect()
}

fn real(word: u32) -> f64 {
    f64::from(word) / 2_f64.powi(32)
}

fn grouped(word: u32, separator: &str) -> String {
    let digits = word.to_string().into_bytes();
    Vec::from_iter(digits.rchunks(3).rev().map(String::from_utf8_lossy)).join(separator)
}

#[test]
fn every_notation_and_layout_gives_the_same_words() {
    let plain = printed(|_, x| format!("{x}\n"));
    for (text, note) in [
        (plain.clone(), ""),
        (format!("[{}]", printed(|_, x| format!("{x}u, "))), ""),
        (printed(|_, x| format!("{x:#010x} ")), ""),
        (printed(|_, x| format!("{x:08X}\r")), "hexadecimal"),
        (printed(|_, x| format!("{x:032b}\n")), "binary"),
        (printed(|_, x| format!("{x:#b}\n")), "binary"),
        (printed(|_, x| grouped(x, "_") + "\n"), ""),
        (printed(|n, x| format!("{n}: {x} ({x:#x})\n")), "columns 1, 3 only count or repeat"),
        (printed(|_, x| format!("{}\r\n", x as i32)), "signed words of 32 bits"),
        (printed(|_, x| format!("{:.18e}\n", f64::from(x))), ""),
        (printed(|_, x| format!("\"{}\"\n", grouped(x, ","))), "thousands"),
        (printed(|_, x| format!("{}\n", real(x))), "divided by 2^32"),
        (printed(|_, x| format!("{:.11}\n", real(x))), "divided by 2^32"),
        (printed(|_, x| format!("{:.15e}\n", f64::from(x) / f64::from(u32::MAX))), "divided by (2^32-1)"),
        (printed(|n, x| format!("{n};{}\n", real(x)).replace('.', ",")), "decimal point"),
        (format!("# seed 42\ntype: d\ncount: 8\n\n{plain}"), "start on line 5, after the header `type d`"),
        (format!("n,x\n{}", printed(|n, x| format!("{n},{x}\n"))), "column 1 only counts"),
        (format!("seed = 42\n{}", printed(|n, x| format!("x[{n}] = {x} // next\n"))), "column 2 only counts"),
        (printed(|n, x| if n % 2 == 0 { format!("\n[{}] {x}", n + 1) } else { format!(" {x}") }), "up to 2 numbers"),
    ] {
        let (outputs, notes) = read(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert_eq!(outputs, WORDS, "{text}");
        assert!(notes.contains(note) && notes.is_empty() == note.is_empty(), "{notes}\n{text}");
    }
}

#[test]
fn every_encoding_gives_the_same_words() {
    let text = format!("Größe\r\n{}\u{1a}", printed(|_, x| format!("{x}\r\n")));
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(bytes));
    let marked = format!("\u{feff}{text}");
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(text.as_bytes()).unwrap();
    for bytes in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&text, u16::to_be_bytes),
        text.chars().map(|letter| letter as u8).collect(),
        gzip.finish().unwrap(),
    ] {
        assert_eq!(read(bytes).unwrap().0, WORDS);
    }
}

#[test]
fn singles_and_long_words_are_exact() {
    let digits = WORDS.map(|word| word >> 8);
    let singles = digits.map(|digit| (digit as f32 / 2_f32.powi(24)).to_string()).join("\n");
    assert_eq!(read(singles).unwrap().0, digits);
    let long = [u128::MAX, 1 << 64, 5];
    assert_eq!(
        read(long.map(|word| (word as i128).to_string()).join(" ") + " -170141183460469231731687303715884105728")
            .unwrap()
            .0[..3],
        long
    );
}

#[test]
fn a_long_text_is_read_across_its_chunks() {
    let words: Vec<u32> = (0..20_000_u32).map(|n| n.wrapping_mul(n).wrapping_mul(2_654_435_761)).collect();
    for separator in [", ", "\r\n"] {
        let text = Vec::from_iter(words.iter().map(u32::to_string)).join(separator);
        assert_eq!(read(&text).unwrap().0, words);
        let line = if separator == ", " { 2 } else { 20_001 };
        assert_eq!(read(text + "\r\ndone").unwrap_err(), format!("port: line {line}: `done` is not a number"));
    }
}

#[test]
fn raw_bits_are_packed_lowest_first() {
    let raw = |bytes: &[u8], bits| read_with(bytes, OutputsOptions { raw_bits: Some(bits), base: None }).unwrap();
    let bytes = WORDS.map(u32::to_le_bytes).concat();
    assert_eq!(raw(&bytes, 32).0, WORDS);
    assert_eq!(raw(&bytes, 128).0[1], u128::from_le_bytes(bytes[16..].try_into().unwrap()));
    assert_eq!(raw(&[0x21, 0x43, 0x65, 0x87, 0x09], 12).0, [0x321, 0x654, 0x987]);
    assert_eq!(raw(&[0b1010_0011, 0b1], 3).0, [3, 4, 6]);
    assert!(raw(&bytes[..9], 32).1.contains("no whole output"));
}

#[test]
fn bad_input_gets_its_line_and_its_cause() {
    let plain = printed(|_, x| format!("{x}\n"));
    let reals = printed(|_, x| format!("{}\n", real(x)));
    let labelled = printed(|n, x| format!("x {n} {x}\n"));
    for (text, cause) in [
        (format!("{plain}face\n{plain}"), "line 9: `face` is not a number"),
        ("1 2 three 4".to_owned(), "line 1: `three` is not a number"),
        (format!("{plain}2.5"), "line 9: `2.5` is neither an integer nor"),
        (format!("{plain}6.94E+08"), "line 9: `6.94E+08` may have lost digits"),
        (format!("{plain}{}", "9".repeat(2000)), "is longer than 4096 bits"),
        (format!("{reals}1.5"), "line 9: `1.5` is not in [0, 1)"),
        (format!("{labelled}c 8 5"), "line 9: `c` stands where the other lines have `x`"),
        (format!("{labelled}x 8\n"), "line 9 has no output"),
        (printed(|_, x| grouped(x, "\u{a0}") + "\n"), "line 1 seems to be one number in groups"),
        (printed(|_, x| format!("{}\n", real(x) / 7.3)), "the reals are no multiples"),
        ("\u{1}\u{2}\u{3}\u{4}\u{5}".repeat(9), "is not text"),
    ] {
        let error = read(&text).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
    let base = Integer::from(u32::MAX - 500_000_000);
    let error = read_with(plain.as_bytes(), OutputsOptions { raw_bits: None, base: Some(&base) }).unwrap_err();
    assert_eq!(error, "port: line 5: `4136716891` is not less than the base, 3794967295");
}

proptest! {
    #![proptest_config(crate::config(1000))]

    #[test]
    fn any_text_gives_unsigned_outputs_or_an_error(text in "([-+0-9.,;#exf ]{0,9}|0\\.[0-9]{1,20}|[\r\n]|\u{feff}){0,30}") {
        if let Ok((outputs, _)) = read(text) {
            prop_assert!(outputs.iter().all(|output| !output.is_negative()));
        }
    }
}
