//! Makes rows of literals: one multiplier each, or the columns that `--fields` names.

use std::ops::RangeInclusive;

use super::comments::Uncommented;
use super::runs::{Consumer, Item, Role, Run, Scanner};
use super::{literals, record};
use crate::number::excerpt;
use crate::read::cells::Cells;
use crate::read::decode::Decoding;
use crate::read::error::Cause;
use crate::read::header::Header;
use crate::read::options::Job;
use crate::read::places::{Places, counted, span};
use crate::read::source::Source;
use crate::read::survey::{Record, Survey, Visit};

/// The columns that hold one number.
const NUMERIC: [&str; 6] = ["multiplier", "lag", "base", "short_lag", "period", "modulus"];

/// The column of each number of a row in turn, or none for a number that is skipped. Empty for a bare list.
#[derive(Clone)]
pub(super) struct Fields(Vec<Option<String>>);

impl Fields {
    /// The fields of these names. Beside the usual columns, they may be any that the job uses.
    pub(super) fn new(names: &[String], job: Job) -> Result<Self, Cause> {
        let mut choices = NUMERIC.to_vec();
        choices.extend(job.used.iter().filter(|column| !NUMERIC.contains(column) && **column != "f#"));
        let mut columns: Vec<Option<String>> = Vec::new();
        for name in names.iter().map(|name| name.trim()) {
            let header = Header::new("", "", vec![name.to_owned()]);
            let column = choices.iter().find(|column| header.position(column).is_some());
            let column = column.map(|column| (*column).to_owned()).or(job.uses_score(name).then(|| name.to_owned()));
            let fault = match &column {
                None if name != "_" => format!("is no column: choose from {} and `_`", choices.join(", ")),
                Some(_) if columns.contains(&column) => "stands twice".to_owned(),
                _ => {
                    columns.push(column);
                    continue;
                }
            };
            return Err(Cause::Refused(format!("--fields: `{}` {fault}", excerpt(name))));
        }
        if !names.is_empty() && !columns.iter().flatten().any(|column| column == "multiplier" || column == "short_lag")
        {
            return Err(Cause::Refused("--fields must name the multiplier, as in --fields lag,multiplier".to_owned()));
        }
        Ok(Self(columns))
    }

    pub(super) fn are_named(&self) -> bool {
        !self.0.is_empty()
    }

    pub(super) fn width(&self) -> Option<u64> {
        self.are_named().then_some(self.0.len() as u64)
    }

    /// The rows of one run. In a bare list, a stray word is a bad row.
    pub(super) fn survey_run(self, decoding: Decoding, run: &Run) -> Survey {
        let items = run.items.clone();
        Survey::new(self.columns(), "line", move |source, visit| {
            let is_wanted = |item: &Item| {
                items.contains(&item.index)
                    && (item.role == Role::Number || (item.role == Role::Stray && !self.are_named()))
            };
            let mut rows = Rows::new(&self, is_wanted, visit);
            let mut scanner = Scanner::new(!self.are_named());
            let mut parts = Uncommented::new(source, decoding);
            while let Some(part) = parts.next()? {
                scanner.scan(part.line, part.code, &mut rows)?;
            }
            scanner.finish(&mut rows)?;
            rows.finish()
        })
    }

    /// The rows of all the literals on some lines.
    pub(super) fn survey_lines(
        self,
        source: &Source,
        decoding: Decoding,
        lines: RangeInclusive<usize>,
    ) -> Result<Survey, Cause> {
        let mut has_row = false;
        let commented = self.walk_lines(source, decoding, &lines, &mut |_| {
            has_row = true;
            Ok(())
        })?;
        if !has_row {
            return Err(Cause::Refused(format!("has no number on {}", span("line", *lines.start(), *lines.end()))));
        }
        let note = |places| format!("has numbers in comments on {places}, which were read too");
        let notes = commented.text("line").map(note).into_iter().collect();
        let columns = self.columns();
        let walk = move |source: &Source, visit: Visit| self.walk_lines(source, decoding, &lines, visit).map(drop);
        Ok(Survey { notes, ..Survey::new(columns, "line", walk) })
    }

    /// Returns the lines whose comments have numbers.
    fn walk_lines(
        &self,
        source: &Source,
        decoding: Decoding,
        lines: &RangeInclusive<usize>,
        visit: Visit,
    ) -> Result<Places, Cause> {
        let is_wanted =
            |item: &Item| lines.contains(&item.line) && (item.role != Role::Stray || is_ellipsis(item.text));
        let mut rows = Rows::new(self, is_wanted, visit);
        let mut scanner = Scanner::new(!self.are_named());
        let mut parts = Uncommented::new(source, decoding);
        let mut commented = Places::default();
        while let Some(part) = parts.next()?.filter(|part| part.line <= *lines.end()) {
            let line = part.line;
            scanner.scan(line, part.code, &mut rows)?;
            let numbers = if lines.contains(&line) { literals::in_comment(part.comment) } else { Vec::new() };
            if !numbers.is_empty() {
                commented.add(line);
                scanner.take_held(&mut rows)?;
            }
            for text in numbers {
                rows.item(Item {
                    line,
                    text,
                    role: Role::Number,
                    index: 0,
                    group: !(line as u64),
                    lacks_comma: false,
                })?;
            }
        }
        scanner.finish(&mut rows)?;
        rows.finish().map(|()| commented)
    }

    fn columns(&self) -> Vec<String> {
        if self.are_named() { self.0.iter().flatten().cloned().collect() } else { vec!["multiplier".to_owned()] }
    }
}

/// A value for `--fields`, for rows of `width` numbers that start with these. A number of up to four digits is more
/// likely a lag or an index than the multiplier.
pub(super) fn likely_fields(first_numbers: &[String], width: u64) -> String {
    let row = &first_numbers[..first_numbers.len().min(width as usize)];
    let digits = |at: &usize| row[*at].bytes().filter(u8::is_ascii_digit).count().min(5);
    let multiplier = (0..row.len()).rev().max_by_key(digits).unwrap_or(0);
    Vec::from_iter((0..width as usize).map(|at| if at == multiplier { "multiplier" } else { "_" })).join(",")
}

/// Gathers the wanted items into rows.
struct Rows<'r, F> {
    fields: &'r Fields,
    is_wanted: F,
    visit: Visit<'r>,
    /// The row so far, and how many numbers it has taken.
    row: Option<Record>,
    taken: usize,
    /// The group of the last number, and how many it has had.
    group: u64,
    group_size: usize,
}

impl<'r, F: Fn(&Item) -> bool> Rows<'r, F> {
    fn new(fields: &'r Fields, is_wanted: F, visit: Visit<'r>) -> Self {
        Self { fields, is_wanted, visit, row: None, taken: 0, group: 0, group_size: 0 }
    }

    /// Fails if a row is not complete. One number too many or too few would shift all the rows after it.
    fn finish(&self) -> Result<(), Cause> {
        let Some(row) = &self.row else { return Ok(()) };
        Err(Cause::Refused(format!(
            "line {}: {} left over, as --fields names {} for each row: give `_` for each one to skip",
            row.line,
            counted(self.taken as u64, "number"),
            self.fields.0.len()
        )))
    }
}

impl<F: Fn(&Item) -> bool> Consumer for Rows<'_, F> {
    fn item(&mut self, item: Item) -> Result<(), Cause> {
        if !(self.is_wanted)(&item) {
            return Ok(());
        }
        let Item { line, text, .. } = item;
        if is_ellipsis(text) {
            return Err(Cause::Refused(format!("line {line}: `...` stands for missing items: save the whole array")));
        }
        let doubt = match text {
            "" => Some("an item is missing between two commas".to_owned()),
            _ if item.lacks_comma => Some(format!("a comma is missing before `{}`", excerpt(text))),
            _ => literals::doubt(text),
        };
        if !self.fields.are_named() {
            let row = record(line, text);
            return (self.visit)(Record { defect: doubt.map(Into::into).or(row.defect), ..row });
        }
        if item.group != self.group {
            if self.group_size > 1 {
                self.finish()?;
            }
            self.group = item.group;
            self.group_size = 0;
        }
        self.group_size += 1;
        let row = self.row.get_or_insert_with(|| Record::new(line, Cells::default()));
        if self.fields.0[self.taken].is_some() {
            row.cells.push(text);
            row.defect = row.defect.take().or(doubt.map(Into::into));
        }
        self.taken = (self.taken + 1) % self.fields.0.len();
        self.row.take_if(|_| self.taken == 0).map_or(Ok(()), &mut *self.visit)
    }
}

fn is_ellipsis(text: &str) -> bool {
    text.split_whitespace().any(|word| matches!(word, "..." | "…"))
}
