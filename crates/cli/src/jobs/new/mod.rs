//! From a word size and a state size to a complete folded multiply-with-carry generator with a proved period.

mod choice;
mod request;
mod size;

use mwckit_lattice::Aggregate;
use mwckit_model::{Certainty, Generator, ModulusKind};
use mwckit_search::Hit;
use mwckit_tables::certificate::Certificate;
use mwckit_tables::code::{Entry, Writer};
use mwckit_tables::write::Cell;

use choice::{Choice, Chooser, GOOD_SCORE, WEAK_SCORE, least_score};
pub use request::NewRequest;
use size::Size;

use super::emit::findings;
use crate::{Certification, CertifyRequest, ColumnType, Columns, Monitor, Result};

/// What [`new_generator`] made.
#[non_exhaustive]
pub struct NewGenerator {
    /// The text of the source file. Its header repeats any warning.
    pub code: String,
    /// The generator, as the row of a search.
    pub hit: Hit,
    /// The columns of that row, and then `caution`.
    pub columns: Columns<Hit>,
    /// The proof of the period, if it was asked for. It has passed [`Certificate::check`].
    pub certificate: Option<Certificate>,
    /// Why the multiplier is weak or what statistical tests will find, and which sizes do better.
    pub warning: Option<String>,
}

/// The best generator of a fixed sample, as source code. The same request gives the same code on every machine.
///
/// ```
/// let request = mwckit::NewRequest::default().word_bits(32).state_bits(59).lang(mwckit::Language::Python);
/// let made = mwckit::new_generator(&request)?;
/// assert_eq!(made.hit.generator.modulus().significant_bits(), 59);
/// assert!(made.warning.is_none() && made.code.contains("class FmcB32R1Rng"));
/// # Ok::<(), mwckit::Error>(())
/// ```
pub fn new_generator(request: &NewRequest) -> Result<NewGenerator> {
    request.run(&Monitor::default())
}

impl NewRequest {
    /// Searches, proves and writes the code. If the size has no generator, the error names nearby sizes that have.
    pub fn run(&self, monitor: &Monitor) -> Result<NewGenerator> {
        let size = Size::new(self.word_bits, self.state_bits)?;
        let language = (self.language())
            .ok_or("say which language to write: end the file's name in .rs, .h, .hpp, .py or .js, or give --lang")?;
        let chooser = Chooser { wanted: self, monitor };
        let Some(Choice { hit, columns, judgement }) = chooser.best(size)? else {
            let (carry, lag) = (size.carry_bits(), size.lag());
            return Err(format!(
                "{size} means lag {lag} and a multiplier below 2^{carry}, and none was found with a proved period of \
                 (m-1)/2. {}",
                advice(&chooser.nearby(size)?)
            )
            .into());
        };

        let mut entry = Entry::new(hit.generator.clone());
        let name = self.plain_name().unwrap_or_else(|| entry.default_name());
        let command = self.command(size, &name, language);
        entry.name = Some(name);
        entry.narrow = true;
        entry.notes = findings(&hit.generator, &judgement);
        entry.notes.push(("Scores", scores(size, &hit)));

        let weakness = (least_score(&hit) < WEAK_SCORE).then(|| weakness(size, &hit));
        let caution = size::caution(&hit.generator).map(|caution| caution.to_string());
        let mut sentences = Vec::from_iter(weakness.map(|weakness| ("WARNING", weakness)));
        sentences.extend(caution.clone().map(|caution| ("CAUTION", caution)));
        let mut warning = None;
        if !sentences.is_empty() {
            sentences.push(("Advice", advice(&chooser.nearby(size)?)));
            monitor.warning(warning.insert(paragraph(sentences.iter().map(|(_, text)| text.as_str()))));
            entry.notes.extend(sentences);
        }
        let columns = columns.with("caution", ColumnType::Text, move |_| caution.clone().map(Cell::plain));
        for remark in remarks(size, &hit, judgement.modulus_kind == ModulusKind::SafePrime(Certainty::Proved)) {
            monitor.note(&remark);
            entry.notes.push(("Note", remark));
        }
        if self.seed.is_some_and(|seed| seed != 0) && choice::is_exhaustive(size) {
            monitor.note("this size has so few multipliers that all are tried for a safe prime, whatever the seed");
        }

        let mut writer = Writer::generators(language, None).written_by(&command);
        writer.write(&entry)?;
        let certificate = self.certify.then(|| certificate(&hit.generator, monitor)).transpose()?;
        Ok(NewGenerator { code: writer.finish()?.into_string()?, hit, columns, certificate, warning })
    }
}

/// The sentences in a line, each but the first with a capital.
fn paragraph<'s>(mut sentences: impl Iterator<Item = &'s str>) -> String {
    let first = sentences.next().unwrap_or_default().to_owned();
    sentences.fold(first, |text, next| format!("{text}. {}{}", next[..1].to_uppercase(), &next[1..]))
}

fn advice(sizes: &[Size]) -> String {
    match sizes.iter().map(Size::to_string).collect::<Vec<_>>() {
        sizes if sizes.is_empty() => "Try a state of whole words of 32 or 64 bits".to_owned(),
        sizes => format!("Nearby sizes that work: {}", sizes.join(", or ")),
    }
}

fn score(hit: &Hit, aggregate: Aggregate) -> String {
    let cell =
        hit.figures.as_ref().map(|figures| Cell::score(figures.aggregate(aggregate), figures.ln_aggregate(aggregate)));
    Cell::from(cell).to_string()
}

fn scores(size: Size, hit: &Hit) -> String {
    let figures = Aggregate::ALL.iter().map(|&aggregate| format!("{aggregate} {}", score(hit, aggregate)));
    format!("{} (multiplier lattice, dimensions {})", figures.collect::<Vec<_>>().join(", "), choice::dimensions(size))
}

fn weakness(size: Size, hit: &Hit) -> String {
    let Size { word_bits, state_bits } = size;
    let cause = match size.has_short_multiplier() {
        true => format!(
            "{state_bits} bits on words of {word_bits} leave it {} bits, too few to mix a word",
            size.carry_bits()
        ),
        false => "this size offered no better one".to_owned(),
    };
    let least = score(hit, Aggregate::Min);
    format!(
        "the multiplier is weak, with a least score of {least}, as {cause}. Expect it to fail statistical tests early"
    )
}

/// Where the generator falls short of the usual, apart from being weak.
fn remarks(size: Size, hit: &Hit, is_safe: bool) -> Vec<String> {
    let (folded, word) = (size.carry_bits(), size.word_bits);
    let unfolded = format!(
        "the carry folds only the low {folded} of an output's {word} bits, and the rest are those of a plain MWC; \
         a state of whole words folds them all"
    );
    let mediocre = format!("no multiplier that was found has every score above {GOOD_SCORE}; this one comes closest");
    let not_safe =
        "this size has no safe prime with good scores, so m is another prime with the same period".to_owned();
    let remarks = [
        (!is_safe, not_safe),
        (folded < word, unfolded),
        ((WEAK_SCORE..GOOD_SCORE).contains(&least_score(hit)), mediocre),
    ];
    remarks.into_iter().filter_map(|(applies, remark)| applies.then_some(remark)).collect()
}

fn certificate(generator: &Generator, monitor: &Monitor) -> Result<Certificate> {
    let request = CertifyRequest::default().generator(generator.clone());
    match crate::batch::collect(|sink| request.prepare(monitor)?.run(sink))?.pop() {
        Some(Certification { certificate: Some(certificate), gaps, .. }) if gaps.is_empty() => Ok(certificate),
        other => {
            let gaps = other.map(|certification| certification.gaps.join("; ")).unwrap_or_default();
            Err(format!("{generator} got no whole certificate: {gaps}").into())
        }
    }
}
