//! `mwckit new`.

use std::io::Write;
use std::path::{Path, PathBuf};

use mwckit_tables::certificate::Writer;
use mwckit_tables::code::{self, Entry, Language};
use mwckit_tables::write::Destination;

use super::front::{Files, Outcome, OutputArgs, Status, Subcommand, say, terminal};
use crate::{Monitor, NewRequest};

const EXAMPLES: &str = "Examples:
  mwckit new mine.rs --name mine
  mwckit new --word-bits 32 --state-bits 64 --name small --certificate small.json -o small.h
  mwckit new --word-bits 32 --state-bits 59 --format csv -o boxed.py

Exit status: 0 the generator is written; 2 bad usage, or a size that has no generator.";

const OUTPUT_HELP: &str = "The source file, ending in .rs, .h, .hpp, .py, .js or .mjs; with - the code goes to standard output in place of the row";

/// Make a new generator for a word size and a state size, as a complete source file
///
/// It ranks a fixed sample of folded multiply-with-carry generators, proves the period of the best, and writes it with
/// seeding, jumps and a self-test. Its row, as `mwckit search` would print it, goes to standard output.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("output", |output| output.help("The source file, if it is not the first argument")))]
#[command(mut_arg("format", |format| format.help("Of the row: table, csv, json, markdown or latex [default: table]")))]
pub(super) struct Args {
    #[arg(value_name = "FILE", help = OUTPUT_HELP, required_unless_present = "output", conflicts_with = "output")]
    file: Option<PathBuf>,

    #[command(flatten)]
    request: NewRequest,

    /// Also write a certificate of the period, for `mwckit check`
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    certificate: Option<PathBuf>,

    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    fn source_path(&self) -> Option<&Path> {
        self.file.as_deref().or(self.output.output.as_deref())
    }
}

impl Subcommand for Args {
    fn files(&self) -> Files<'_> {
        let mut files = Files::writing(&self.certificate);
        files.outputs.extend(self.source_path());
        files
    }

    fn run(&self, monitor: &Monitor) -> Outcome {
        let on_standard_output = self.files().outputs.iter().filter(|path| **path == Path::new("-")).count();
        if on_standard_output > 1 {
            return Err("the code and the certificate cannot both go to standard output: name a file for one".into());
        }
        let mut request = self.request.clone();
        request.certify = self.certificate.is_some();
        request.file_name =
            self.source_path().and_then(Path::file_name).map(|name| name.to_string_lossy().into_owned());
        let mut source = Destination::open(self.source_path())?;
        let proof = self.certificate.as_deref().map(Destination::create).transpose()?;
        let made = request.run(monitor)?;
        terminal::clear_progress();

        // A bad choice of columns is refused before any file is replaced.
        let mut row = self.output.clone();
        row.output = None;
        let table = (on_standard_output == 0).then(|| row.table("search", made.columns)).transpose()?;
        source.write_all(made.code.as_bytes())?;
        if let Some((destination, certificate)) = proof.zip(made.certificate) {
            let mut writer = Writer::new(destination);
            writer.write(&certificate)?;
            writer.finish()?.map_or(Ok(()), Destination::commit)?;
        }
        source.commit()?;
        if let Some(mut table) = table {
            table.row(&made.hit)?;
            table.commit()?;
        }
        if let Some(path) = self.source_path().filter(|path| *path != Path::new("-"))
            && let Some(language) = request.lang.or_else(|| Language::of_path(path))
        {
            let mut entry = Entry::new(made.hit.generator);
            entry.name = request.name;
            say!("Wrote {}. {}", path.display(), code::usage(&entry, language, path));
        }
        Ok(Status::Done)
    }
}
