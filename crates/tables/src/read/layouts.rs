//! The tables of GPU codes, as rows.

use std::io::{BufReader, Read};

use rug::Integer;

use super::cells::Cells;
use super::decode::Decoding;
use super::error::Cause;
use super::header::HALF_MODULUS;
use super::lines::Lines;
use super::source::{CHUNK_BYTES, Source};
use super::survey::{Record, Survey, Visit};
use crate::gpu::{self, Layout};

const OUT_OF_RANGE: &str = "the multiplier must be from 1 to 2^32-1";

pub(super) fn survey(source: &Source, layout: Layout) -> Result<Survey, Cause> {
    if layout == Layout::Cudamcml { survey_lines(source) } else { survey_words(source, layout) }
}

/// Whether a text starts with a line `a m (m-1)/2`, and not just with any three numbers. If it `may_be_damaged`, the
/// last two need only be far longer than the first.
pub(super) fn starts_with_modulus(head: &[u8], may_be_damaged: bool) -> bool {
    let text = encoding_rs::UTF_8.decode(head).0;
    let numbers = text.lines().find(|line| gpu::is_row(line)).and_then(gpu::three_numbers);
    numbers.is_some_and(|[a, m, half]| {
        (may_be_damaged && m.len().min(half.len()) > a.len() + 5)
            || a.parse::<Integer>().map(|a| (a << 32) - 1) == m.parse::<Integer>()
    })
}

fn survey_lines(source: &Source) -> Result<Survey, Cause> {
    let decoding = Decoding::detect(source)?;
    let walk = move |source: &Source, visit: Visit| walk_lines(source, decoding, visit);
    Ok(Survey::new(["multiplier", "modulus", HALF_MODULUS], "line", walk))
}

fn walk_lines(source: &Source, decoding: Decoding, visit: Visit) -> Result<(), Cause> {
    let mut lines = Lines::new(source, decoding);
    loop {
        let line = lines.number();
        let Some(text) = lines.line()? else { return Ok(()) };
        if let Some(numbers) = gpu::three_numbers(text) {
            let defect = (!numbers[0].parse().is_ok_and(|a: u32| a > 0)).then_some(OUT_OF_RANGE.into());
            visit(Record { defect, ..Record::new(line, Cells::from_iter(numbers)) })?;
        } else if gpu::is_row(text) {
            let text = gpu::bad_line(text);
            let defect = format!("a cudamcml line is three decimal numbers, `a m (m-1)/2`, but this is `{text}`");
            visit(Record { defect: Some(defect.into()), ..Record::new(line, Cells::default()) })?;
        }
        let length = text.len();
        lines.advance(length);
    }
}

fn survey_words(source: &Source, layout: Layout) -> Result<Survey, Cause> {
    let words = layout.words(&source.head(64)?, source.length())?;
    Ok(Survey::new(["multiplier"], "entry", move |source, visit| {
        let mut reader = BufReader::with_capacity(CHUNK_BYTES, source.reader(words.start as u64));
        (1..=words.count as usize).try_for_each(|line| {
            let mut word = [0; 8];
            reader.read_exact(&mut word[..words.size])?;
            let multiplier = u64::from_le_bytes(word);
            let defect = (!(1..1 << 32).contains(&multiplier)).then_some(OUT_OF_RANGE.into());
            visit(Record { defect, ..Record::new(line, Cells::from_iter([multiplier.to_string()])) })
        })
    }))
}
