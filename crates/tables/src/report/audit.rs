//! The page for the output of `verify`.

use mwckit_model::Verdict;

use super::listing::{Listing, VERDICTS, cells, unguarded, verdict};
use super::page::Page;
use super::{Options, Report, ReportError};
use crate::read::{Row, RowError, Table, fold_name};

/// The headings and the columns of the lists of false and undecided claims.
const SUMMARY: [(&str, &str); 6] = [
    ("name", "name"),
    ("claimed period", "period"),
    ("claimed primality", "primality"),
    ("true period", "true_period"),
    ("proof", "proof"),
    ("reason", "reason"),
];

/// What stands in place of the verdict of a row of which nothing was claimed.
const NO_CLAIM: &str = "no claim";

pub(super) fn render(table: &Table, options: &Options) -> Result<Report, ReportError> {
    let judged = table.rows().iter().map(|row| Ok((row, verdict_of(row)?))).collect::<Result<Vec<_>, RowError>>()?;
    let with =
        |wanted: Verdict| judged.iter().filter(move |(_, verdict)| *verdict == Some(wanted)).map(|(row, _)| *row);
    let unclaimed = judged.iter().filter(|(_, verdict)| verdict.is_none()).count();
    let composite = table.rows().iter().filter(|row| has_composite_modulus(row)).count();

    let title = match judged.len() - unclaimed {
        claims if unclaimed == 0 => format!("Audit of {}", counted(claims, "claim")),
        0 => format!("Audit of {}, with no claim", counted(unclaimed, "generator")),
        claims => format!("Audit of {}, with {}", counted(judged.len(), "generator"), counted(claims, "claim")),
    };
    let mut page = Page::new(title, table, options);
    let tile = |verdict: Verdict| {
        let probable = with(verdict).filter(|row| row.text("proof").eq_ignore_ascii_case("probable")).count();
        let caveat = if probable > 0 && verdict != Verdict::Unknown {
            format!(" ({probable} only probable)")
        } else {
            String::new()
        };
        (verdict.name(), with(verdict).count().to_string(), format!("{}{caveat}", verdict.name()))
    };
    let mut tiles = Vec::new();
    if unclaimed == 0 || unclaimed < judged.len() {
        tiles.extend(VERDICTS.map(tile));
    }
    if unclaimed > 0 {
        tiles.push(("muted", unclaimed.to_string(), format!("with {NO_CLAIM}")));
    }
    if composite > 0 {
        tiles.push(("unknown", composite.to_string(), "with a composite modulus".to_owned()));
    }
    page.tiles(&tiles);

    for (verdict, heading) in [(Verdict::False, "False claims"), (Verdict::Unknown, "Undecided claims")] {
        let summary = |row: &Row| SUMMARY.map(|(_, column)| unguarded(row.text(column))).to_vec();
        let rows: Vec<_> = with(verdict).take(options.rows).map(summary).collect();
        if !rows.is_empty() {
            page.heading(heading);
            let columns = SUMMARY.map(|(heading, _)| heading.to_owned()).to_vec();
            Listing { id: verdict.name(), columns, rows }.add_to(&mut page);
        }
    }

    page.heading(if unclaimed == 0 { "All claims" } else { "All rows" });
    if judged.len() > options.rows {
        page.note(format!("the first {} of {} rows are listed; --rows lists more", options.rows, judged.len()));
    }
    let listed = |(row, verdict): &(&Row, Option<Verdict>)| {
        let mut cells = cells(row, table.columns().len());
        for (cell, column) in cells.iter_mut().zip(table.columns()) {
            match &*fold_name(column) {
                "verdict" if verdict.is_none() => *cell = NO_CLAIM.to_owned(),
                // The verdict, as it is shown, says the same.
                "holds" => cell.clear(),
                _ => {}
            }
        }
        cells
    };
    let rows = judged.iter().take(options.rows).map(listed).collect();
    Listing { id: "rows", columns: table.columns().to_vec(), rows }.add_to(&mut page);
    Ok(page.finish())
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// None if nothing was claimed. `verify` calls such a row true once it has found the period.
fn verdict_of(row: &Row) -> Result<Option<Verdict>, RowError> {
    row.check()?;
    let text = row.text("verdict");
    if text.eq_ignore_ascii_case(NO_CLAIM) {
        return Ok(None);
    }
    let unreadable = || row.error(format!("the verdict `{}` is not true, false or unknown", text.escape_debug()));
    let verdict = verdict(text).ok_or_else(unreadable)?;
    Ok(has_claim(row, verdict).then_some(verdict))
}

/// The column `holds` settles it for a true row. Without that column, or for an undecided row, the reason tells, or the
/// columns that repeat the claim. A table that has none of these is taken at its word.
fn has_claim(row: &Row, verdict: Verdict) -> bool {
    let reason = row.text("reason");
    match verdict {
        Verdict::False => true,
        Verdict::True if row.has_column("holds") => row.get("holds").is_some(),
        _ if reason.starts_with("nothing is claimed") => false,
        _ if reason.starts_with("not read") || !row.has_column("period") || !row.has_column("primality") => true,
        _ => ["period", "primality", "seed_period"].iter().any(|column| row.get(column).is_some()),
    }
}

/// A table for people has this only in its reason.
fn has_composite_modulus(row: &Row) -> bool {
    let reason_says_so = || row.text("reason").split("; ").any(|clause| clause.starts_with("m is composite"));
    row.get("true_primality").map_or_else(reason_says_so, |primality| primality.eq_ignore_ascii_case("composite"))
}
