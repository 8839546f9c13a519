//! A source file, written one entry at a time in constant memory.

use std::io::{self, Read, Seek, Write};

use mwckit_numtheory::Effort;
use sha2::{Digest, Sha256};
use tempfile::SpooledTempFile;

use super::constants::{ArrayShape, Declarations};
use super::names::Prefixes;
use super::{CodeError, Entry, Jumps, Language, check_generator, generator};

/// Longer code waits in an anonymous temporary file.
const MAX_BYTES_IN_MEMORY: usize = 1 << 20;

/// What must be known of all entries before the first is written: whether their constants make one array, and its length.
#[derive(Clone, Debug, Default)]
pub struct Outline {
    count: usize,
    array: Option<ArrayShape>,
    /// The bits of the largest multiplier.
    bits: u32,
}

impl Outline {
    /// Takes the next entry into account.
    pub fn add(&mut self, entry: &Entry) {
        let array = ArrayShape::of(entry);
        self.array = array.filter(|array| self.count == 0 || self.array.as_ref() == Some(array));
        self.bits = self.bits.max(multiplier_bits(entry));
        self.count += 1;
    }
}

fn multiplier_bits(entry: &Entry) -> u32 {
    entry.generator.multiplier().map_or(0, |multiplier| multiplier.significant_bits())
}

/// Takes entries one at a time, and gives the [`Code`] of [`constants`](super::constants()) or
/// [`generators`](super::generators).
///
/// ```
/// use mwckit_tables::code::{Entry, Language, Writer};
///
/// let mut writer = Writer::generators(Language::C, None);
/// writer.write(&Entry::of_preset("fmc256")?)?;
/// assert!(writer.finish()?.into_string()?.contains("fmc256_next"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Writer {
    language: Language,
    /// There is none for complete generators.
    outline: Option<Outline>,
    is_narrow: bool,
    name: Option<String>,
    command: Option<String>,
    prefixes: Prefixes,
    count: usize,
    body: io::BufWriter<SpooledTempFile>,
    digest: Sha256,
}

impl Writer {
    /// For the constants of the entries that `outline` has seen. `name` stands in for missing names.
    pub fn constants(language: Language, name: Option<&str>, outline: Outline) -> Self {
        Self { outline: Some(outline), ..Self::generators(language, name) }
    }

    /// For complete generators. `name` stands in for missing names.
    pub fn generators(language: Language, name: Option<&str>) -> Self {
        let name = name.map(str::to_owned);
        let prefixes = Prefixes::default();
        let body = io::BufWriter::new(SpooledTempFile::new(MAX_BYTES_IN_MEMORY));
        Self {
            language,
            outline: None,
            is_narrow: false,
            name,
            command: None,
            prefixes,
            count: 0,
            body,
            digest: Sha256::new(),
        }
    }

    /// Has the file start with the command that makes it again.
    #[must_use]
    pub fn written_by(self, command: &str) -> Self {
        Self { command: Some(command.to_owned()), ..self }
    }

    /// Says whether constants get their narrowest types. For a complete generator, [`Entry::narrow`] says so.
    #[doc(hidden)]
    #[must_use]
    pub fn narrow(self, is_narrow: bool) -> Self {
        Self { is_narrow, ..self }
    }

    fn declarations(&self) -> Declarations {
        Declarations { language: self.language, is_narrow: self.is_narrow }
    }

    /// The whole text at once. No file is involved, so only a generator that cannot be written is an error.
    pub(super) fn text_of(mut self, entries: &[Entry]) -> Result<String, CodeError> {
        self.body = io::BufWriter::new(SpooledTempFile::new(usize::MAX));
        entries.iter().try_for_each(|entry| self.write(entry))?;
        self.finish()?.into_string().map_err(spool_error)
    }

    /// Adds the next entry.
    pub fn write(&mut self, entry: &Entry) -> Result<(), CodeError> {
        self.write_with(entry, None)
    }

    /// As [`Self::write`], for a caller that may have computed the entry's jumps under an effort of its own.
    #[doc(hidden)]
    pub fn write_with(&mut self, entry: &Entry, jumps: Option<Jumps>) -> Result<(), CodeError> {
        let language = self.language;
        let declarations = self.declarations();
        let mut prefix = || self.prefixes.prefix(entry.name.as_deref().or(self.name.as_deref()), entry);
        let text = match self.outline.as_ref() {
            None => {
                check_generator(&entry.generator, language)?;
                let jumps = jumps.map_or_else(|| Jumps::of(entry, &Effort::new()), Ok)?;
                generator::complete(entry, &jumps, language, &prefix())
            }
            Some(Outline { array: None, .. }) => declarations.of_one(entry, &prefix()),
            Some(outline)
                if outline.array != ArrayShape::of(entry)
                    || (self.is_narrow && multiplier_bits(entry) > outline.bits) =>
            {
                return Err(CodeError::NotAsOutlined);
            }
            Some(&Outline { count, bits, .. }) if self.count == 0 => {
                declarations.multipliers_start(&entry.generator, &prefix(), count, bits)
                    + &declarations.multiplier_line(entry, bits)
            }
            Some(outline) => declarations.multiplier_line(entry, outline.bits),
        };
        self.count += 1;
        self.append(&text)
    }

    fn append(&mut self, text: &str) -> Result<(), CodeError> {
        self.digest.update(text);
        self.body.write_all(text.as_bytes()).map_err(spool_error)
    }

    /// Ends the file. The guard of a C header comes from its content, so that several can be included together.
    pub fn finish(mut self) -> Result<Code, CodeError> {
        match &self.outline {
            Some(outline) if outline.count != self.count => return Err(CodeError::NotAsOutlined),
            Some(Outline { array: Some(_), .. }) => self.append(self.declarations().array_end())?,
            _ => {}
        }
        let comment = |text| self.language.comment(text);
        let mut head = match &self.command {
            Some(command) => {
                comment("Written by this command. Run it again instead of editing the file.") + &comment(command)
            }
            None => comment("Written by `mwckit emit`. Emit it again instead of editing it."),
        };
        match self.language {
            Language::Rust | Language::JavaScript => {}
            Language::Python if self.outline.is_some() => head += "\nfrom typing import Final\n",
            Language::Python => head += include_str!("templates/python-imports.txt"),
            Language::C | Language::Cpp => {
                let hash: String = self.digest.finalize_reset()[..8].iter().map(|byte| format!("{byte:02X}")).collect();
                head += &format!("\n#ifndef MWCKIT_{hash}_H\n#define MWCKIT_{hash}_H\n\n#include <stdint.h>\n");
                self.append("\n#endif\n")?;
            }
        }
        self.body.rewind().map_err(spool_error)?;
        Ok(Code(io::Cursor::new(head).chain(self.body.into_parts().0)))
    }
}

fn spool_error(error: io::Error) -> CodeError {
    CodeError::Spool(error.to_string())
}

/// The text of a finished source file, to be read once.
#[derive(Debug)]
pub struct Code(io::Chain<io::Cursor<String>, SpooledTempFile>);

impl Code {
    /// All of it, in memory.
    pub fn into_string(self) -> io::Result<String> {
        io::read_to_string(self.0)
    }

    /// Copies it out in whole lines, so that no write ends within a character.
    pub fn write_to(self, out: &mut impl Write) -> io::Result<()> {
        let mut reader = io::BufReader::new(self.0);
        let mut line = Vec::new();
        while io::BufRead::read_until(&mut reader, b'\n', &mut line)? > 0 {
            out.write_all(&line)?;
            line.clear();
        }
        Ok(())
    }
}
