//! A NumPy array of integers, as rows. The first column is the multiplier; the next two may be m and (m-1)/2.

mod header;

use std::io::{BufReader, Read};

use super::error::Cause;
use super::header::HALF_MODULUS;
use super::source::{CHUNK_BYTES, Source};
use super::survey::{Record, Survey};
use crate::number::looks_cut;
use header::Array;
pub(crate) use header::MAGIC;

/// The columns that are read.
const READ_COLUMNS: usize = 3;

/// The rows from which the meaning of the columns is inferred.
const SAMPLE_ROWS: u64 = 1024;

/// The first values of a row, and zeros where it has fewer.
type Values = [i128; READ_COLUMNS];

pub(super) fn survey(source: &Source) -> Result<Survey, Cause> {
    let array = Array::read(source)?;
    let Array { rows, columns, .. } = array;
    if columns > rows.max(READ_COLUMNS as u64) {
        return Err(Cause::Refused(format!(
            "is an array of shape ({rows}, {columns}), and only its first column would be read as multipliers: \
             transpose or flatten it"
        )));
    }
    let mut sample = Vec::new();
    walk(source, array, rows.min(SAMPLE_ROWS), |_, values| {
        sample.push(values);
        Ok(())
    })?;
    let listed = modulus_columns(&sample);
    let mut notes = Vec::new();
    if columns > 1 + listed.len() as u64 {
        let read = if listed.is_empty() { "the first is" } else { "the first and those that list m are" };
        notes.push(format!("has {columns} columns, and only {read} read"));
    }
    let names = &["multiplier", "modulus", HALF_MODULUS][..=listed.len()];
    let survey = Survey::new(names.iter().copied(), "row", move |source, visit| {
        walk(source, array, rows, |line, values| {
            // No spreadsheet has rounded these digits, and in hexadecimal they are not suspected of it.
            let multiplier = Some(values[0].to_string()).filter(|digits| !looks_cut(digits));
            let multiplier = multiplier.unwrap_or_else(|| format!("{:#x}", values[0]));
            let cells = [multiplier].into_iter().chain(listed.iter().map(|&at| values[at].to_string())).collect();
            visit(Record::new(line, cells))
        })
    });
    Ok(Survey { is_binary: true, notes, ..survey })
}

/// The column that lists m, if any, and then that of (m-1)/2.
///
/// For m = a b^r +- 1 and an even base, both are within 1 of a multiple of a, and m is the larger. A column counts if
/// a quarter of its rows are like that, so that damaged rows are found and do not hide it.
fn modulus_columns(sample: &[Values]) -> Vec<usize> {
    let is_listed = |a: i128, value: i128| a > 3 && value > 2 * a && (value + 1) % a <= 2;
    let count = |column: usize| sample.iter().filter(|values| is_listed(values[0], values[column])).count();
    let mut columns: Vec<usize> = (1..READ_COLUMNS).filter(|&column| 4 * count(column) >= sample.len()).collect();
    if 2 * sample.iter().filter(|values| values[2] > values[1]).count() > sample.len() {
        columns.reverse();
    }
    columns
}

/// Visits the first `rows` rows with their numbers, from 1.
fn walk(
    source: &Source,
    array: Array,
    rows: u64,
    mut visit: impl FnMut(usize, Values) -> Result<(), Cause>,
) -> Result<(), Cause> {
    let size = array.dtype.bytes as u64;
    let (column_stride, gap) =
        if array.is_fortran_order { (array.rows * size, 0) } else { (size, (array.columns - 1) * size) };
    let reader = |column| BufReader::with_capacity(CHUNK_BYTES, source.reader(array.start + column * column_stride));
    let mut readers: Vec<_> = (0..array.columns).take(READ_COLUMNS).map(reader).collect();
    for row in 1..=rows {
        let mut values = Values::default();
        for (value, reader) in values.iter_mut().zip(&mut readers) {
            let bytes = &mut [0; 8][..array.dtype.bytes];
            reader.read_exact(bytes)?;
            reader.seek_relative(gap as i64)?;
            *value = array.dtype.value(bytes);
        }
        visit(row as usize, values)?;
    }
    Ok(())
}
