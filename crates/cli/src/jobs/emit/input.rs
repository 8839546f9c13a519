//! The generators to emit, and what is claimed of them.

use std::path::Path;

use mwckit_model::Claim;
use mwckit_tables::code::{self, Entry, Language, Outline};
use mwckit_tables::number::{self, Variables};
use mwckit_tables::presets::{self, Engine};
use mwckit_tables::read::{Input, Row};

use super::EmitRequest;
use crate::input::{ClaimText, Faults, for_each_row, note_assumptions, using};
use crate::{Monitor, Result};

/// How many bits a jump may have beyond those of the modulus.
const JUMP_SPARE_BITS: u32 = 4096;

/// The columns that describe a generator, claim something of it, or go into its comments.
#[rustfmt::skip]
const USED_COLUMNS: [&str; 16] = [
    "name", "family", "base", "lag", "short_lag", "multiplier", "coefficients", "returns",
    "period", "primality", "modulus", "source", "note", "min", "harmonic", "geometric",
];

pub(super) struct Candidate {
    pub(super) entry: Entry,
    pub(super) claim: Claim,
    /// How messages name it.
    pub(super) place: String,
    /// Whether it is a preset that discards most of its digits.
    pub(super) discards: bool,
}

/// What a request names. A row's numbers are built only in its turn, as each may take megabytes.
pub(super) struct Candidates<'r> {
    request: &'r EmitRequest,
    language: Language,
    table: Option<Input>,
}

impl<'r> Candidates<'r> {
    pub(super) fn open(request: &'r EmitRequest, language: Language, monitor: &Monitor) -> Result<Self> {
        let table = match &request.table {
            Some(path) => Some(open_table(request, path, monitor)?),
            None if request.generator.is_given() => None,
            None => return Err("give a table, --preset NAME, or --multiplier A with --base and --lag".into()),
        };
        Ok(Self { request, language, table })
    }

    pub(super) fn count(&self) -> u64 {
        self.table.as_ref().filter(|_| self.request.row.is_none()).map_or(1, Input::row_count)
    }

    /// Reads all of them, so that one that cannot be written is refused before any is checked.
    pub(super) fn outline(&self, monitor: &Monitor) -> Result<Outline> {
        let mut outline = Outline::default();
        let mut faults = Faults::new(monitor);
        self.for_each(monitor, |candidate| {
            match candidate.and_then(|candidate| self.writable(candidate)) {
                Ok(entry) => outline.add(&entry),
                Err(fault) if self.table.is_some() => faults.add(fault),
                Err(fault) => return Err(fault),
            }
            Ok(())
        })?;
        match (&self.table, faults.finish()) {
            (Some(table), 1..) => Err(format!("nothing was written, as {} has bad rows", table.name()).into()),
            _ => Ok(outline),
        }
    }

    fn writable(&self, Candidate { entry, place, .. }: Candidate) -> Result<Entry> {
        if self.request.complete {
            code::check_generator(&entry.generator, self.language).map_err(|error| format!("{place}: {error}"))?;
        }
        Ok(entry)
    }

    /// Visits each one, or the fault of its row.
    pub(super) fn for_each(
        &self,
        monitor: &Monitor,
        mut visit: impl FnMut(Result<Candidate>) -> Result<()>,
    ) -> Result<()> {
        // A bad flag is no fault of a row, and ends the walk.
        let mut visit = |candidate: Result<Candidate>| match candidate {
            Ok(candidate) => visit(Ok(self.as_requested(candidate)?)),
            fault => visit(fault),
        };
        let Some(table) = &self.table else { return visit(of_flags(self.request)) };
        let mut number = 0;
        for_each_row(table, monitor, |row| {
            number += 1;
            if self.request.row.is_none_or(|only| only == number) { visit(of_row(&row, table.name())) } else { Ok(()) }
        })
    }

    fn as_requested(&self, mut candidate: Candidate) -> Result<Candidate> {
        let entry = &mut candidate.entry;
        entry.returns = self.request.returns.unwrap_or(entry.returns);
        entry.narrow = self.request.narrow;
        if let Some(text) = &self.request.jump {
            let steps = number::parse_with(text, &Variables::of(&entry.generator));
            let steps = steps.map_err(|error| format!("--jump: {error}"))?;
            // The power takes a squaring for each bit, and cannot be stopped if the modulus is short.
            if steps.significant_bits() > entry.generator.modulus().significant_bits() + JUMP_SPARE_BITS {
                return Err("--jump is far longer than the period: reduce it modulo the period".into());
            }
            entry.jump = Some(steps);
            entry.notes.push(("Jump", text.clone()));
        }
        // One generator that was asked for by itself gets constants of its own, and not an array.
        if self.count() == 1 && (self.table.is_none() || self.request.row.is_some() || entry.name.is_some()) {
            entry.name = Some(self.request.name.clone().or(entry.name.take()).unwrap_or_else(|| entry.default_name()));
        }
        Ok(candidate)
    }
}

fn claim_text(request: &EmitRequest) -> ClaimText<'_> {
    ClaimText { period: request.period.as_deref(), primality: request.primality }
}

fn of_flags(request: &EmitRequest) -> Result<Candidate> {
    let discards = request.generator.preset.as_deref().and_then(presets::engine).and_then(Engine::block).is_some();
    let entry = match &request.generator.preset {
        Some(name) if request.complete && discards => {
            let base = format!("ranlux{}_base", presets::find(name)?.generator.output_width());
            return Err(format!("emitted code does not discard digits as {name} does: give --preset {base}").into());
        }
        Some(name) => Entry::of_preset(name)?,
        None => Entry::new(request.generator.generator()?),
    };
    let place = entry.name.clone().unwrap_or_else(|| "this generator".to_owned());
    Ok(Candidate { claim: claim_text(request).about(&entry.generator)?, entry, place, discards })
}

fn open_table(request: &EmitRequest, path: &Path, monitor: &Monitor) -> Result<Input> {
    let input = request.generator.open_with(path, using(&USED_COLUMNS), &claim_text(request))?;
    let rows = input.row_count();
    if rows == 0 {
        return Err(format!("{} has no rows", input.name()).into());
    } else if request.row.is_some_and(|number| !(1..=rows).contains(&(number as u64))) {
        return Err(format!("--row must be from 1 to {rows}, the rows of {}", input.name()).into());
    }
    note_assumptions(&input, monitor);
    Ok(input)
}

fn of_row(row: &Row, file: &str) -> Result<Candidate> {
    let entry = Entry::of_row(row)?;
    if let Some(contradiction) = row.contradiction(&entry.generator) {
        return Err(row.error(contradiction).into());
    }
    let place = format!("{file}, {}", row.place());
    Ok(Candidate { claim: row.claim(&entry.generator)?, entry, place, discards: false })
}
