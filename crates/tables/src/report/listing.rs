//! A table on the page, which its script makes sortable.

use mwckit_model::Verdict;

use super::page::{Page, escape};
use crate::read::{Row, fold_name};

pub(super) const VERDICTS: [Verdict; 3] = [Verdict::True, Verdict::False, Verdict::Unknown];

/// A longer cell may wrap.
const LONG: usize = 44;

/// A table of at most this many columns is fitted to the page. A wider one scrolls.
const MAX_FITTED_COLUMNS: usize = 10;

/// In a fitted table a longer cell may wrap. A number of 64 bits does not.
const MEDIUM: usize = 20;

/// With more rows than this, a table gets a filter.
const FEW: usize = 12;

pub(super) struct Listing {
    /// Its `id` on the page.
    pub(super) id: &'static str,
    pub(super) columns: Vec<String>,
    pub(super) rows: Vec<Vec<String>>,
}

impl Listing {
    /// Removes the short columns that are the same in all of many rows, and returns each as `name value`.
    pub(super) fn take_constant_columns(&mut self) -> Vec<String> {
        let mut taken = Vec::new();
        for column in (0..self.columns.len()).rev() {
            let [first, rest @ ..] = &self.rows[..] else { break };
            let value = first[column].clone();
            if rest.len() >= FEW && (1..=LONG).contains(&value.len()) && rest.iter().all(|row| row[column] == value) {
                taken.insert(0, format!("{} {value}", self.columns.remove(column)));
                self.rows.iter_mut().for_each(|row| drop(row.remove(column)));
            }
        }
        taken
    }

    /// Adds it to the page, without the columns that are empty throughout.
    pub(super) fn add_to(&self, page: &mut Page) {
        let cell = |row: &'_ Vec<String>, column: usize| row.get(column).cloned().unwrap_or_default();
        let is_used = |&column: &usize| self.rows.iter().any(|row| !cell(row, column).is_empty());
        let used: Vec<usize> = (0..self.columns.len()).filter(is_used).collect();

        let fitted = if used.len() <= MAX_FITTED_COLUMNS { " fitted" } else { "" };
        page.markup(&format!("<section class=\"listing{fitted}\" id=\"{}\">", self.id));
        if self.rows.len() > FEW {
            page.markup("<p><input type=\"search\" placeholder=\"Filter rows\" aria-label=\"Filter rows\"> <output></output></p>");
        }
        let head =
            |&column: &usize| format!("<th scope=\"col\"><button>{}</button></th>", escape(&self.columns[column]));
        let heads: String = used.iter().map(head).collect();
        page.markup(&format!("<div class=\"scroll\" tabindex=\"0\"><table>\n<thead><tr>{heads}</tr></thead>\n<tbody>"));
        for row in &self.rows {
            let cells: String =
                used.iter().map(|&column| data_cell(&self.columns[column], &cell(row, column))).collect();
            page.markup(&format!("<tr>{cells}</tr>"));
        }
        page.markup("</tbody>\n</table></div>\n</section>");
    }
}

fn data_cell(column: &str, text: &str) -> String {
    let class = match verdict(text) {
        Some(verdict) if fold_name(column) == "verdict" => verdict.name(),
        _ if text.len() > LONG => "long",
        _ if text.len() > MEDIUM => "medium",
        _ => return format!("<td>{}</td>", escape(text)),
    };
    format!("<td class=\"{class}\">{}</td>", escape(text))
}

/// The verdict of this name. Spreadsheets write `TRUE`.
pub(super) fn verdict(text: &str) -> Option<Verdict> {
    VERDICTS.into_iter().find(|verdict| verdict.name().eq_ignore_ascii_case(text))
}

/// A row's cells, one for each of `width` columns.
pub(super) fn cells(row: &Row, width: usize) -> Vec<String> {
    (0..width).map(|column| row.cells().get(column).map_or_else(String::new, |text| unguarded(text))).collect()
}

/// The text without the apostrophe that keeps a spreadsheet from running it.
pub(super) fn unguarded(text: &str) -> String {
    text.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@'])).unwrap_or(text).to_owned()
}
