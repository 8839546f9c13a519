//! The scores of each generator of a table, held against those that the table prints.

use std::path::Path;

use mwckit_lattice::{Aggregate, Dimensions, MAX_DIMENSION, Projections, Scores, SpectrumRequest};
use mwckit_model::Generator;
use mwckit_model::spectral::LatticeKind;
use mwckit_runtime::thread_count;
use mwckit_tables::number::{Variables, excerpt};
use mwckit_tables::read::{Input, Row, RowError};
use mwckit_tables::write::Cell;
use rug::Integer;

use super::printed::PrintedScore;
use super::{SpectralRequest, request};
use crate::ColumnType::{self, Real, Text};
use crate::input::{ClaimText, note_reading, row_name, using};
use crate::table_job::{TableEntry, TableJob, generator_columns};
use crate::watch::Worker;
use crate::{Columns, Monitor, Result};

#[rustfmt::skip]
const USED_COLUMNS: [&str; 15] = [
    "name", "family", "base", "lag", "short_lag", "multiplier", "coefficients", "modulus",
    "min", "harmonic", "geometric", "f#", "lattice", "stride", "projections",
];

/// A generator of a table, with its scores.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ScoredRow {
    /// The row's name, or else its place in the file.
    pub name: String,
    /// The generator.
    pub generator: Generator,
    /// The true scores.
    pub scores: Scores,
    /// The row's columns of scores that are wrong to the digits printed.
    pub differs: Vec<String>,
    method: Method,
    /// A clause for each of those, with the true score.
    pub(crate) corrections: Vec<String>,
}

/// Which scores are meant.
#[derive(Clone, Debug, PartialEq)]
struct Method {
    lattice: LatticeKind,
    stride: Integer,
    projections: Projections,
    dimensions: Dimensions,
}

/// A column that claims a score.
#[derive(Clone, Copy)]
enum Figure {
    Dimension(usize),
    Aggregate(Aggregate),
}

/// What is the same for every row.
struct Scoring {
    request: SpectralRequest,
    /// The dimensions of the output.
    dimensions: Dimensions,
    /// From the first to the last of the table's own, if it has any.
    claimed_dimensions: Option<Dimensions>,
    claims: Vec<(String, Figure)>,
}

pub(super) fn job(request: &SpectralRequest, path: &Path, monitor: &Monitor) -> Result<TableJob<ScoredRow>> {
    if request.beyer || request.vector || request.generator.modulus.is_some() {
        return Err("--beyer, --vector and --modulus are for one generator, and not for a table".into());
    }
    let input = request.generator.generator.open_with(path, using(&USED_COLUMNS), &ClaimText::default())?;
    input.check_score_headings()?;
    let scoring = Scoring::new(request, &input)?;
    note_reading(&input, Some(&scoring.summary(&input)), monitor);
    let columns = scoring.columns(&input);
    let work = Box::new(move |entry: TableEntry, worker: &Worker| scoring.score(entry, worker));
    Ok(TableJob {
        input,
        columns,
        work,
        is_quick: false,
        threads: thread_count(request.threads),
        monitor: monitor.clone(),
    })
}

impl Scoring {
    fn new(request: &SpectralRequest, input: &Input) -> Result<Self> {
        let claimed: Vec<usize> = input.score_dimensions();
        let claimed_dimensions = claimed.iter().min().zip(claimed.iter().max()).map(|(&first, &last)| {
            let fault = format!("{} has a score in {} dimensions", input.name(), if first < 2 { first } else { last });
            Dimensions::new(first, last).map_err(|_| format!("{fault}, but scores go from f2 to f{MAX_DIMENSION}"))
        });
        let claimed_dimensions = claimed_dimensions.transpose()?;
        let dimensions = match &request.dims {
            None => claimed_dimensions.unwrap_or_default(),
            Some(text) => crate::values::dimensions(text).map_err(|error| format!("--dims, for a table: {error}"))?,
        };
        let aggregates = Aggregate::ALL.iter().filter(|aggregate| input.has_column(aggregate.name()));
        let claims = (aggregates.map(|&aggregate| (aggregate.name().to_owned(), Figure::Aggregate(aggregate))))
            .chain(claimed.into_iter().map(|t| (format!("f{t}"), Figure::Dimension(t))))
            .collect();
        Ok(Self { request: request.clone(), dimensions, claimed_dimensions, claims })
    }

    /// What the table's scores are taken to be.
    fn summary(&self, input: &Input) -> String {
        let SpectralRequest { lattice, stride, projections, .. } = &self.request;
        let flags = [
            ("lattice", self.request.names_lattice()),
            ("stride", stride.is_some()),
            ("projections", projections.is_some()),
        ];
        let rival = flags.into_iter().find(|(column, is_given)| *is_given && input.has_column(column));
        let about = match rival {
            Some((column, _)) => format!("its own column `{column}`, and the output's follow --{column}"),
            None if input.has_column("lattice") => "its column `lattice`".to_owned(),
            None if self.request.names_lattice() => format!("--lattice {lattice}"),
            None => format!("the lattice `{lattice}` (--lattice names another)"),
        };
        let has_aggregate = self.claims.iter().any(|(_, figure)| matches!(figure, Figure::Aggregate(_)));
        let span = match self.claimed_dimensions.filter(|claimed| *claimed != self.dimensions) {
            _ if !has_aggregate => String::new(),
            Some(claimed) => format!(" An aggregate may be over the dimensions {claimed} or {}.", self.dimensions),
            None => format!(" Aggregates are over the dimensions {} (--dims gives others).", self.dimensions),
        };
        match self.claims.is_empty() {
            true => "It has no column of scores, such as `f3` or `min`, so nothing is claimed.".to_owned(),
            false => format!("Its scores are checked by {about}.{span}"),
        }
    }

    fn columns(&self, input: &Input) -> Columns<ScoredRow> {
        let mut names = generator_columns(input);
        names.extend(names.contains(&"multiplier").then_some("multiplier_hex"));
        let mut columns = Columns::<ScoredRow>::new()
            .with("name", Text, |row| Cell::text(&row.name))
            .with_generator(&names, |row| Some(&row.generator));
        let aggregates =
            Aggregate::ALL.iter().map(|&aggregate| (aggregate.name().to_owned(), Figure::Aggregate(aggregate)));
        for (name, figure) in aggregates.chain(self.dimensions.iter().map(|t| (format!("f{t}"), Figure::Dimension(t))))
        {
            columns =
                columns.with(name, Real, move |row| figure.of(&row.scores).map(|(value, ln)| Cell::score(value, ln)));
        }
        let optional = [
            ("name", false),
            ("stride", self.request.stride.is_some()),
            ("projections", self.request.projections.is_some()),
        ];
        let absent = optional.into_iter().filter(|(column, is_asked)| !is_asked && !input.has_column(column));
        columns
            .with("lattice", Text, |row| Cell::plain(row.method.lattice.name()))
            .with("stride", ColumnType::Integer, |row| row.method.stride.clone())
            .with("projections", Text, |row| Cell::plain(row.method.projections.to_string().replace(',', " ")))
            .with("differs", Text, |row| Cell::text(row.differs.join(" ")))
            .without(&Vec::from_iter(absent.map(|(column, _)| column)))
    }

    fn score(
        &self,
        TableEntry { row, generator, .. }: TableEntry,
        worker: &Worker,
    ) -> std::result::Result<ScoredRow, RowError> {
        let (method, claimed_method) = self.methods(&row, &generator).map_err(|error| row.error(error))?;
        let scores_of = |method: &Method| self.scores(&generator, method, worker).map_err(|error| row.error(error));
        let scores = scores_of(&method)?;
        let mut printed = Vec::new();
        for (column, figure) in &self.claims {
            let Some(text) = row.get(column) else { continue };
            let fault =
                || row.error(format!("the score {column} is `{}`: write a number such as 0.750", excerpt(text)));
            printed.push((column, *figure, text, PrintedScore::parse(text).ok_or_else(fault)?));
        }
        // An aggregate may be over the table's own dimensions, or over those that were asked for.
        let mut truths = Vec::new();
        for dimensions in [claimed_method.dimensions, self.dimensions].into_iter().filter(|_| !printed.is_empty()) {
            let wanted = Method { dimensions, ..claimed_method.clone() };
            truths.push(if wanted == method { scores.clone() } else { scores_of(&wanted)? });
        }
        let mut differs = Vec::new();
        let mut corrections = Vec::new();
        for &(column, figure, text, ref claim) in &printed {
            let values = Vec::from_iter(truths.iter().filter_map(|truth| figure.of(truth)));
            if let Some(&(value, ln)) = values.last().filter(|_| !values.iter().any(|&(_, ln)| claim.admits(ln))) {
                differs.push(column.clone());
                corrections.push(format!("{column} is {}, not {}", Cell::score(value, ln), excerpt(text)));
            }
        }
        if !differs.is_empty() && row.get("lattice").is_none() && !self.request.names_lattice() {
            // A search for `fmc` scores this lattice, and a printed table seldom says so.
            let other = scores_of(&Method { lattice: LatticeKind::Multiplier, ..claimed_method });
            let holds_in = |scores: &Scores| {
                printed.iter().all(|(_, figure, _, claim)| figure.of(scores).is_some_and(|(_, ln)| claim.admits(ln)))
            };
            if other.is_ok_and(|scores| holds_in(&scores)) {
                corrections.push("all hold with --lattice multiplier".to_owned());
            }
        }
        let name = row_name(&row);
        Ok(ScoredRow { name, generator, scores, differs, method, corrections })
    }

    /// How the output is scored, where flags come before the row's cells, and how its claims are, where the cells do.
    fn methods(&self, row: &Row, generator: &Generator) -> Result<(Method, Method)> {
        let SpectralRequest { lattice, stride, projections, .. } = &self.request;
        let variables = Variables::of(generator);
        let method = |lattice, stride: Option<&str>, projections: Option<&str>, dimensions| -> Result<Method> {
            let stride = request::stride(stride, &variables)?;
            Ok(Method { lattice, stride, projections: request::projections(projections, &variables)?, dimensions })
        };
        let own_lattice: LatticeKind = row.get("lattice").map_or(Ok(*lattice), str::parse)?;
        let [own_stride, own_projections] = ["stride", "projections"].map(|column| row.get(column));
        let shown = method(
            if self.request.names_lattice() { *lattice } else { own_lattice },
            stride.as_deref().or(own_stride),
            projections.as_deref().or(own_projections),
            self.dimensions,
        )?;
        let claimed = method(
            own_lattice,
            own_stride.or(stride.as_deref()),
            own_projections.or(projections.as_deref()),
            self.claimed_dimensions.unwrap_or(self.dimensions),
        )?;
        Ok((shown, claimed))
    }

    fn scores(&self, generator: &Generator, method: &Method, worker: &Worker) -> Result<Scores> {
        let lattice = method.lattice.of(generator, 1)?.with_large_stride(&method.stride)?;
        let mut wanted = SpectrumRequest::new(method.dimensions.into());
        let is_mirrored = self.request.time_order && method.lattice == LatticeKind::Generator;
        wanted.projections = if is_mirrored { method.projections.mirrored() } else { method.projections.clone() };
        wanted.stop = worker.stop.clone();
        Ok(wanted.run(&lattice, || {})?.scores.ok_or("a projection has too many coordinates to have a score")?)
    }
}

impl Figure {
    /// The score and its natural logarithm, if it is among these.
    fn of(self, scores: &Scores) -> Option<(f64, f64)> {
        match self {
            Self::Aggregate(aggregate) => Some((scores.aggregate(aggregate), scores.ln_aggregate(aggregate))),
            Self::Dimension(t) => {
                scores.dimensions.iter().find(|score| score.t == t).map(|score| (score.f, score.ln_f))
            }
        }
    }
}
