//! The one registry of generators that have a name.
//!
//! It is made of `data/presets.csv`, the claims files, and the generators of `mwckit-rng`. Where several of those have a
//! name, the first gives the parameters, and `mwckit-rng` says what a step returns. The combined generators are
//! those of `data/claims-combined.csv`.

mod engine;

use std::sync::LazyLock;

use mwckit_model::Generator;
use mwckit_model::combined::Combined;
pub use mwckit_model::prng::Block;
use mwckit_model::prng::{Prng, Seeding};
use mwckit_model::stream::{LibrarySeeding, Returns};
use rug::Integer;

use crate::claims::CLAIM_COLUMNS;
use crate::number::excerpt;
use crate::read::{Row, Table, fold_name};
pub use engine::Engine;
use engine::{ENGINES, running_combined};

/// A copy of `results/records.csv`: the generators of `mwckit-rng` that mwckit found.
const RECORDS: &str = include_str!("../../records.csv");

static WELL_KNOWN: LazyLock<Vec<Row>> = LazyLock::new(|| rows(&[mwckit_data::PRESETS]));
static CLAIMED: LazyLock<Vec<Row>> = LazyLock::new(|| rows(&[mwckit_data::CLAIMS_CORE, mwckit_data::CLAIMS_PUBLISHED]));
static IMPLEMENTED: LazyLock<Vec<Row>> = LazyLock::new(|| rows(&[mwckit_data::GENERATORS, RECORDS]));
static COMBINED: LazyLock<Vec<Row>> = LazyLock::new(|| rows(&[mwckit_data::CLAIMS_COMBINED]));

/// A generator with a name. That it is listed does not say that what was claimed for it is true.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Preset {
    /// Its main name.
    pub name: String,
    /// Its other names.
    pub aliases: Vec<String>,
    /// Who published it.
    pub source: String,
    /// Its parameters.
    pub generator: Generator,
}

/// A combined generator with a name, or a single part without a carry.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CombinedPreset {
    /// Its name.
    pub name: String,
    /// Who published it.
    pub source: String,
    /// Its parts.
    pub generator: Combined,
}

/// A name that no preset with a carry has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", complaint(.name, .similar))]
pub struct UnknownPreset {
    name: String,
    similar: Vec<String>,
}

fn complaint(name: &str, similar: &[String]) -> String {
    if let Some(CombinedPreset { generator, .. }) = combined(name) {
        return format!(
            "`{name}` is no single generator with a carry, so it is for verify, stream, state and test: it is {generator}"
        );
    }
    let suggestion =
        if similar.is_empty() { String::new() } else { format!("did you mean {}? ", similar.join(" or ")) };
    format!("unknown preset `{name}`: {suggestion}`mwckit presets` lists them")
}

/// The well-known generators, and those of `mwckit-rng`.
pub fn well_known() -> Vec<Preset> {
    distinct(WELL_KNOWN.iter().chain(&*IMPLEMENTED))
}

/// The well-known generators, then those of the claims files under the names that are still free.
pub fn all() -> Vec<Preset> {
    distinct(WELL_KNOWN.iter().chain(&*IMPLEMENTED).chain(&*CLAIMED))
}

/// Those that others have published, without the ones that mwckit found, and without those that only discard digits of RANLUX.
#[cfg(feature = "report")]
pub(crate) fn published() -> Vec<Preset> {
    distinct(WELL_KNOWN.iter().filter(|row| !discards(row)).chain(&*CLAIMED))
}

/// The preset of this name. Letter case and punctuation do not matter.
pub fn find(name: &str) -> Result<Preset, UnknownPreset> {
    let wanted = key(name);
    if let Some(row) = every_row().find(|row| has_name(row, &wanted)) {
        return Ok(preset(row));
    }
    let mut similar: Vec<(f64, &str)> = Vec::new();
    for name in every_row().chain(&*COMBINED).flat_map(names) {
        let likeness = strsim::jaro_winkler(&key(name), &wanted);
        if likeness > 0.8 && similar.iter().all(|(_, listed)| *listed != name) {
            similar.push((likeness, name));
        }
    }
    similar.sort_by(|left, right| right.0.total_cmp(&left.0));
    let similar = similar.into_iter().take(3).map(|(_, name)| name.to_owned()).collect();
    Err(UnknownPreset { name: excerpt(name), similar })
}

/// Any preset as it runs: with its output function, its seeding, and the digits that it discards.
#[doc(hidden)]
pub fn prng(name: &str) -> Result<Prng, UnknownPreset> {
    let engine = engine(name);
    if let Some(CombinedPreset { name, generator: parts, .. }) = combined(name) {
        let (mixer, words) = running_combined(&name);
        let words = Vec::from_iter(words.into_iter().map(Integer::from));
        let start = (!words.is_empty()).then(|| parts.states_from_words(&words).expect("a published start fits"));
        return Ok(Prng::Combined { parts, mixer, start });
    }
    let Preset { name: main_name, generator, .. } = find(name)?;
    let implemented = implementation(name).or_else(|| implementation(&main_name));
    let returns =
        implemented.and_then(|row| row.get("returns")?.parse().ok()).unwrap_or(Returns::of(generator.family()));
    let seeding = match engine {
        Some(Engine::Ranluxpp) => Seeding::Ranluxpp,
        _ => engine.and_then(Engine::seeding).map_or(Seeding::SplitMix, Seeding::Library),
    };
    Ok(Prng::Carry { generator, returns, seeding, block: engine.and_then(Engine::block) })
}

/// The combined generator of this name.
pub fn combined(name: &str) -> Option<CombinedPreset> {
    let wanted = key(name);
    COMBINED.iter().find(|row| has_name(row, &wanted)).map(combined_preset)
}

/// Every combined generator that has a name.
pub fn all_combined() -> Vec<CombinedPreset> {
    COMBINED.iter().map(combined_preset).collect()
}

/// How to get the numbers of the library that a preset names, if `--seed` does not give them.
pub fn seeding_advice(name: &str) -> Option<String> {
    let wanted = key(name);
    let find = |rows: &'static [Row]| rows.iter().find(|row| has_name(row, &wanted));
    let advice = match (engine(name), find(&WELL_KNOWN)) {
        (Some(engine), _) => {
            (engine.seeding() == Some(LibrarySeeding::Cpp)).then_some("C++ seeds as --cpp-seed does")?
        }
        (None, Some(row)) => row.get("seeding")?,
        (None, None) if find(&IMPLEMENTED).is_some() => return None,
        (None, None) => find(&CLAIMED).map(|_| "for its source's numbers give that state, as --word or --state")?,
    };
    Some(format!("--seed is mwckit's own seeding: {advice}"))
}

/// How this generator's own library counts the state of its LCG, if that is not our residue.
#[doc(hidden)]
pub fn residue_advice(generator: &Generator) -> Option<String> {
    let is_same = |known: Generator| known.modulus() == generator.modulus() && known.base() == generator.base();
    let row = WELL_KNOWN.iter().find(|row| row.get("residue").is_some() && row.generator().is_ok_and(is_same))?;
    Some(format!("--residue is the state of the LCG as mwckit counts it; {}", row.text("residue")))
}

/// The engine of this name, if its stream is more than a preset's recurrence.
pub fn engine(name: &str) -> Option<Engine> {
    let wanted = key(name);
    ENGINES.into_iter().find(|(name, _)| key(name) == wanted).map(|(_, engine)| engine)
}

/// The row that the generator of this name in `mwckit-rng` is emitted from.
pub(crate) fn implementation(name: &str) -> Option<&'static Row> {
    let wanted = key(name);
    IMPLEMENTED.iter().find(|row| has_name(row, &wanted))
}

fn rows(files: &[&str]) -> Vec<Row> {
    let table = |file: &&str| Table::parse("presets", file.as_bytes(), &CLAIM_COLUMNS);
    files.iter().flat_map(|file| table(file).expect("a built-in table has a header").into_rows()).collect()
}

/// Each file is parsed only if the search gets that far.
fn every_row() -> impl Iterator<Item = &'static Row> {
    [&WELL_KNOWN, &CLAIMED, &IMPLEMENTED].into_iter().flat_map(|rows| rows.iter())
}

fn distinct<'r>(rows: impl Iterator<Item = &'r Row>) -> Vec<Preset> {
    let mut taken = std::collections::HashSet::new();
    let is_new = |row: &&Row| {
        // One that discards digits is an alias of its recurrence too, but has a stream of its own.
        let is_free = !taken.contains(&key(row.text("name"))) || discards(row);
        taken.extend(names(row).map(key));
        is_free
    };
    rows.filter(is_new).map(preset).collect()
}

fn discards(row: &Row) -> bool {
    engine(row.text("name")).and_then(Engine::block).is_some()
}

fn key(name: &str) -> String {
    fold_name(&name.replace("++", "pp"))
}

fn has_name(row: &Row, wanted: &str) -> bool {
    names(row).any(|name| key(name) == wanted)
}

fn names(row: &Row) -> impl Iterator<Item = &str> {
    [row.text("name")].into_iter().chain(row.text("aliases").split_whitespace())
}

fn combined_preset(row: &Row) -> CombinedPreset {
    let (generator, _) = row.combined().expect("a built-in row describes a generator");
    CombinedPreset { name: row.text("name").to_owned(), source: row.text("source").to_owned(), generator }
}

fn preset(row: &Row) -> Preset {
    Preset {
        name: row.text("name").to_owned(),
        aliases: names(row).skip(1).map(str::to_owned).collect(),
        source: row.text("source").to_owned(),
        generator: row.generator().expect("a built-in row describes a generator"),
    }
}
