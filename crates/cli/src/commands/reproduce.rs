//! `mwckit reproduce`.

use std::io::Write;

use mwckit_tables::write::{Destination, Format, TableWriter};

use super::front::{Files, Outcome, OutputArgs, OutputTable, Status, Subcommand, despite_closed_pipe, say, terminal};
use crate::{Comparison, Mark, Monitor, PublishedTable, ReproduceRequest, Result, Sink};

const EXAMPLES: &str = "Examples:
  mwckit reproduce --list
  mwckit reproduce decimal-cycle ranlux
  mwckit reproduce ranlux --format csv

Exit status: 0 every figure agrees or is a known error of its source; 1 another differs; 3 one is undecided.";

const FOR_PEOPLE: [&str; 5] = ["item", "printed", "computed", "result", "note"];

/// In aligned text, a longer number that agrees keeps only its ends.
const SHOWN_LENGTH: usize = 44;

/// Recompute published tables, and mark the differences
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    request: ReproduceRequest,

    /// List the tables, and compute nothing
    #[arg(long, conflicts_with = "tables")]
    list: bool,

    #[command(flatten)]
    output: OutputArgs,
}

impl Subcommand for Args {
    fn files(&self) -> Files<'_> {
        Files::writing(&self.output.output)
    }

    fn run(&self, monitor: &Monitor) -> Outcome {
        if self.list {
            let mut list = self.output.table("tables", PublishedTable::columns())?;
            PublishedTable::all().iter().try_for_each(|table| list.row(table))?;
            list.commit()?;
            return Ok(Status::Done);
        }
        let chosen = self.request.chosen()?;
        let mut output = match self.output.is_for_people() {
            true => Output::Sections(self.output.destination()?),
            false => Output::Rows(self.output.table("reproduce", Comparison::columns())?),
        };
        let mut marks = Vec::new();
        for table in &chosen {
            let comparisons = table.compute(monitor)?;
            terminal::clear_progress();
            despite_closed_pipe(output.add(table, &comparisons, marks.is_empty()))?;
            marks.extend(comparisons.iter().map(|comparison| comparison.mark));
        }
        despite_closed_pipe(match output {
            Output::Sections(out) => out.commit(),
            Output::Rows(rows) => rows.commit(),
        })?;

        let count = |wanted| marks.iter().filter(|&&mark| mark == wanted).count();
        let (agree, known, differ) = (count(Mark::Agrees), count(Mark::KnownError), count(Mark::Differs));
        say!("figures that agree: {agree}; known errors of their sources: {known}; other differences: {differ}");
        if self.request.tables.is_empty() {
            let slow = PublishedTable::all().into_iter().filter(|table| table.is_slow);
            say!("slow tables run by name: {}", slow.map(|table| table.name).collect::<Vec<_>>().join(", "));
        }
        let statuses = [(differ, Status::ClaimFalse), (count(Mark::Undecided), Status::Undecided)];
        Ok(statuses.into_iter().find(|(count, _)| *count > 0).map_or(Status::Done, |(_, status)| status))
    }
}

/// For people a titled table each, and for programs one table of all.
enum Output {
    Sections(Destination),
    Rows(OutputTable<Comparison>),
}

impl Output {
    fn add(&mut self, table: &PublishedTable, comparisons: &[Comparison], is_first: bool) -> Result<()> {
        match self {
            Self::Rows(rows) => {
                comparisons.iter().try_for_each(|comparison| rows.row(comparison))?;
                rows.flush()
            }
            Self::Sections(out) => {
                writeln!(
                    out,
                    "{}{}: {} ({})",
                    if is_first { "" } else { "\n" },
                    table.name,
                    table.title,
                    table.source
                )?;
                write_section(out, comparisons)
            }
        }
    }
}

fn write_section(out: &mut Destination, comparisons: &[Comparison]) -> Result<()> {
    let has_notes = comparisons.iter().any(|comparison| !comparison.note.is_empty());
    let columns = Comparison::columns().select(&FOR_PEOPLE)?.without(if has_notes { &[] } else { &["note"] });
    let mut rows = TableWriter::new(out, Format::Table, "reproduce", &columns.names())?;
    for mut comparison in comparisons.iter().cloned() {
        if comparison.mark != Mark::Differs {
            [&mut comparison.printed, &mut comparison.computed].into_iter().for_each(shorten);
        }
        rows.row(&columns.cells(&comparison))?;
    }
    Ok(rows.finish().map(drop)?)
}

fn shorten(text: &mut String) {
    if text.len() > SHOWN_LENGTH && text.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        text.replace_range(18..text.len() - 16, "...");
    }
}
