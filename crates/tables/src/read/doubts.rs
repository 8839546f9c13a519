//! Settles the headings that words alone leave open: by the cells under them, or by a refusal.

use mwckit_model::Family;

use super::cells::{self, Cells};
use super::error::Cause;
use super::header::{DEFINING_COLUMNS, Header};
use super::heading::{fold_name, may_mean, names_a_kind};
use super::options::Job;
use crate::claims::parse_primality;
use crate::number::excerpt;
use crate::parameters::parse_family;

/// The rows whose cells are looked at.
pub(super) const SAMPLE_ROWS: usize = 1000;

/// The columns that a flag of the same name can fill.
const FLAGS: [&str; 3] = ["family", "base", "lag"];

const AGGREGATES: [&str; 3] = ["min", "harmonic", "geometric"];

/// What papers call a score, before its dimension.
const SCORE_LETTERS: [&str; 6] = ["f", "s", "m", "h", "t", "mathitf"];

/// The signs that make a period approximate, or a bound.
const RELATIONS: [char; 6] = ['≈', '~', '>', '≥', '<', '≤'];

/// `Type` is the family if families stand under it, and `M` is no modulus if it is a figure of merit.
pub(super) fn read_cells(header: &mut Header, sample: &[Cells]) {
    let has_family = |position| values(sample, position).any(|text| parse_family(text).is_ok());
    if header.position("family").is_none()
        && let Some(position) =
            (0..header.names().len()).find(|&at| names_a_kind(&header.names()[at]) && has_family(at))
    {
        header.set_meaning(position, Some("family"));
    }
    let is_score = |text: &str| text.starts_with("0.") || text.starts_with("0,");
    for position in 0..header.names().len() {
        if fold_name(&header.names()[position]) == "m" && values(sample, position).any(is_score) {
            header.set_meaning(position, None);
        }
    }
}

/// Fails if two headings mean one column, or if the job lacks a column that an unused heading may mean.
pub(super) fn refuse(header: &Header, sample: &[Cells], job: Job) -> Result<(), Cause> {
    let shown = |position: usize| excerpt(&header.names()[position]);
    for column in job.known.iter().chain(job.used) {
        match header.rivals(column) {
            Some(_) if header.exact_position(column).is_some() => {
                return Err(Cause::DoubledColumn((*column).to_owned()));
            }
            Some(rivals) if job.used.contains(column) => {
                let [first, second] = rivals.map(shown);
                return Err(Cause::Refused(format!(
                    "has the columns `{first}` and `{second}`, and each may be the {column}: rename one to `{column}`"
                )));
            }
            _ => {}
        }
    }
    if let Some(position) = header.own_position("period").filter(|_| job.used.contains(&"period"))
        && header.names()[position].trim_end_matches([')', ']', ' ']).ends_with(RELATIONS)
    {
        return Err(Cause::Refused(format!(
            "has a column `{}`, whose sign would be lost: rename it to `period`, and put the sign into each cell",
            shown(position)
        )));
    }
    let has = |column: &str| header.position(column).is_some();
    let is_lacking = |column: &str| match column {
        _ if DEFINING_COLUMNS.contains(&column) => !DEFINING_COLUMNS.into_iter().any(has),
        // Only a job that checks scores minds their headings, and asks for that itself.
        _ if AGGREGATES.contains(&column) => false,
        "lag" => !has(column) && !has("coefficients"),
        _ => !has(column),
    };
    let others = ["name", "multiplier_hex", "modulus", "period", "primality"];
    let taken: Vec<_> = job.used.iter().chain(&others).filter_map(|column| header.position(column)).collect();
    for column in job.used.iter().copied().filter(|column| is_lacking(column)) {
        let is_doubtful = |&position: &usize| {
            let heading = &header.names()[position];
            may_mean(heading, column) || holds_values_of(column, heading, values(sample, position))
        };
        if let Some(position) = (0..header.names().len()).filter(|at| !taken.contains(at)).find(is_doubtful) {
            let heading = shown(position);
            let cells = if column == "primality" { ", with `prime` or `safe-prime` in its cells," } else { "" };
            let flag = if FLAGS.contains(&column) { format!(", or give --{column}") } else { String::new() };
            return Err(Cause::Refused(format!(
                "has a column `{heading}`, which may be the {column}: rename it to `{column}`{cells} if it is; \
                 if not, rename it to `note`{flag}"
            )));
        }
    }
    Ok(())
}

/// Fails if a heading may be that of a score which would go unchecked.
pub(super) fn refuse_unchecked_scores(header: &Header) -> Result<(), Cause> {
    let folded: Vec<String> = header.names().iter().map(|name| fold_name(name)).collect();
    for (position, (heading, name)) in header.names().iter().zip(&folded).enumerate() {
        let letters = name.trim_end_matches(|last: char| last.is_ascii_digit());
        let dimension = name[letters.len()..].parse::<usize>().ok().filter(|_| !heading.contains(['-', '/']));
        if dimension.is_some_and(|t| *name == format!("f{t}")) {
            if folded[..position].contains(name) {
                return Err(Cause::DoubledColumn(name.clone()));
            }
            continue;
        }
        let is_taken = AGGREGATES.iter().any(|column| header.position(column) == Some(position));
        let is_worded = name == "f" || name.contains("merit") || (name.contains("score") && name != "rankscore");
        if !is_taken && (is_worded || (dimension.is_some() && SCORE_LETTERS.contains(&letters))) {
            return Err(Cause::Refused(format!(
                "has a column `{}`, which may be a score: rename it to `f{}`, `min`, `harmonic` or `geometric` if it \
                 is; if not, rename it to `note`",
                excerpt(heading),
                dimension.unwrap_or(2)
            )));
        }
    }
    Ok(())
}

/// Whether the cells under any heading are those of a column: families other than the default, or claims.
fn holds_values_of<'t>(column: &str, heading: &str, mut values: impl Iterator<Item = &'t str>) -> bool {
    let is_other_family = |text: &str| parse_family(text).is_ok_and(|family| family != Family::Mwc);
    match column {
        "family" if names_a_kind(heading) && fold_name(heading) != "generator" => {
            values.any(|text| text.to_lowercase().starts_with("compl") || text.split_whitespace().any(is_other_family))
        }
        "family" => values.any(is_other_family),
        "primality" if !["trueprimality", "note", "notes"].contains(&fold_name(heading).as_str()) => {
            values.any(|text| parse_primality(text).is_ok())
        }
        _ => false,
    }
}

/// The short values in a column. A number is no name, and is left out unless it has decimals.
fn values(sample: &[Cells], position: usize) -> impl Iterator<Item = &str> {
    let is_telling = |text: &&str| text.len() < 60 && !text.bytes().all(|byte| byte.is_ascii_digit());
    sample.iter().filter_map(move |row| cells::value(row.get(position)?)).filter(is_telling)
}
