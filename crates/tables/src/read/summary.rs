//! The one note that says what was taken from a file.

use super::contents::Contents;
use super::error::printable;
use super::header::{DEFINING_COLUMNS, HALF_MODULUS};
use super::heading::fold_name;
use super::options::Job;
use super::places::{counted, span};
use super::repeats::MAX_REMEMBERED;
use crate::number::excerpt;
use crate::parameters::DEFAULT_BASE;

/// The ignored columns that are named. The others are counted.
const MAX_NAMED: usize = 12;

/// Sentences on the rows, the columns, the defaults, and whatever might surprise.
pub(super) fn of(contents: &Contents, job: Job, is_encoding_guessed: bool) -> String {
    let Contents { header, census, survey, .. } = contents;
    let rows = counted(census.row_count, "row");
    let mut sentences = vec![match census.row_count {
        0 => format!("{} has no row", header.file),
        _ if header.unit != "line" && census.first_line == 1 => format!("{}: read {rows}", header.file),
        _ => format!("{}: read {rows} from {}", header.file, span(header.unit, census.first_line, census.last_line)),
    }];
    if census.row_count > 0 {
        sentences.extend(columns(contents, job));
        sentences.extend(defaults(contents, job));
    }
    sentences.extend(oddities(contents));
    if is_encoding_guessed {
        sentences.push("It is not in Unicode and was read as Windows-1252, which may garble accented names".to_owned());
    }
    sentences.extend(survey.notes.iter().map(|note| format!("It {note}")));
    printable(sentences.join(". ") + ".")
}

fn columns(Contents { header, survey, .. }: &Contents, job: Job) -> Vec<String> {
    let mut read = job.used.to_vec();
    read.retain(|column| *column != "f#");
    if read.contains(&"multiplier") && header.position("multiplier").is_none() {
        read.push("multiplier_hex");
    }
    if read.contains(&"modulus") {
        read.push(HALF_MODULUS);
    }
    let positions: Vec<_> = read.iter().map(|column| header.position(column)).collect();
    let mut used = Vec::new();
    let mut ignored = Vec::new();
    for (position, name) in header.names().iter().enumerate() {
        match positions.iter().position(|&at| at == Some(position)).map(|at| read[at]) {
            Some(column) if fold_name(column) == fold_name(name) => used.push(column.to_owned()),
            Some(column) => used.push(format!("`{}` as {column}", excerpt(name))),
            None if job.uses_score(name) => used.push(fold_name(name)),
            None if name.is_empty() || name.starts_with("# mwckit-") => {}
            None => ignored.push(excerpt(name)),
        }
    }
    if ignored.len() > MAX_NAMED {
        let more = ignored.split_off(MAX_NAMED - 1).len();
        ignored.push(format!("and {more} more"));
    }
    let label = if survey.has_headings { "Columns used" } else { "Taken as" };
    let sentence =
        |label: &str, names: Vec<String>| (!names.is_empty()).then(|| format!("{label}: {}", names.join(", ")));
    [sentence(label, used), sentence("Ignored", ignored)].into_iter().flatten().collect()
}

/// A misspelt heading or a merged cell would otherwise change the answers without a word.
fn defaults(Contents { header, census, .. }: &Contents, job: Job) -> Vec<String> {
    let has = |column: &str| header.position(column).is_some();
    let lacks = |column: &str| job.used.contains(&column) && !has(column);
    let mut sentences = Vec::new();
    if DEFINING_COLUMNS.into_iter().any(|column| column != "parts" && has(column)) {
        let has_multiplier = has("multiplier") || has("multiplier_hex");
        let base = format!("the base is {DEFAULT_BASE} (--base gives another)");
        let lag = if has("family") { "the lag is 1, or 3 for fmc" } else { "the lag is 1" };
        let defaults = [
            (lacks("family") && has_multiplier, "the family is mwc"),
            (lacks("base"), &base),
            (lacks("lag") && has_multiplier, lag),
        ];
        let taken: Vec<_> = defaults.into_iter().filter_map(|(applies, text)| applies.then_some(text)).collect();
        sentences.extend((!taken.is_empty()).then(|| format!("Defaults: {}", taken.join("; "))));
    }
    let gaps = [("family", "mwc", &census.without_family), ("lag", "1, or 3 for fmc", &census.without_lag)];
    for (column, default, places) in gaps.into_iter().filter(|(column, ..)| job.used.contains(column)) {
        let sentence = |places| format!("The {column} is empty on {places}, and was taken as {default}");
        sentences.extend(places.text(header.unit).map(sentence));
    }
    sentences
}

fn oddities(Contents { header, census, .. }: &Contents) -> impl Iterator<Item = String> {
    let unit = header.unit;
    let repeats = &census.repeats;
    let repeated =
        |places| format!("An earlier generator is repeated on {places} (first that of {unit} {})", repeats.original);
    let partial = || format!("Only the first {MAX_REMEMBERED} generators were checked for repeats further down");
    let sum = |line| format!("The multiplier of {unit} {line} is the sum of those above: remove it if it is a total");
    let double =
        |line| format!("Its long periods, from {unit} {line} on, fit in a double, so they may have been rounded");
    [
        census.totals.places.text(unit).map(|places| format!("Skipped as a total: {places}")),
        census.skipped.text(unit).map(|places| format!("Skipped as a comment or as no part of the table: {places}")),
        census.totals.suspect.map(sum),
        census.doubles.suspect_period().map(double),
        repeats.places.text(unit).map(repeated),
        repeats.is_partial.then(partial),
    ]
    .into_iter()
    .flatten()
}
