//! Standard output, or a file that appears under its name only when it is complete.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;
use std::sync::OnceLock;

use flate2::Compression;
use flate2::write::GzEncoder;
use mwckit_runtime::{AtomicFile, follow_links, printable};

const BUFFER_BYTES: usize = 1 << 16;

/// Set if this process is the command line.
static PRINT_NOTE: OnceLock<fn(&str)> = OnceLock::new();

/// A buffered output. A file is written aside, and leaves no trace unless it is committed.
///
/// Devices and pipes are written directly, and a terminal gets no control characters. Errors name the path, and keep
/// their kind and source.
pub struct Destination {
    name: String,
    out: BufWriter<Sink>,
    is_terminal: bool,
}

enum Sink {
    Stdout(io::Stdout),
    Direct(File),
    Atomic(AtomicFile),
    /// A file that keeps a backup of what it replaces.
    Guarded(AtomicFile),
    /// The same, compressed.
    Gzip(GzEncoder<AtomicFile>),
}

/// Whether a file's name ends in `.gz`.
pub(super) fn is_gzip_name(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

#[derive(Debug, thiserror::Error)]
#[error("cannot write {name}: {source}")]
struct WriteError {
    name: String,
    source: io::Error,
}

fn named(name: &str, source: io::Error) -> io::Error {
    io::Error::new(source.kind(), WriteError { name: name.to_owned(), source })
}

impl Destination {
    /// Standard output.
    pub fn stdout() -> Self {
        Self::new("to standard output".to_owned(), Sink::Stdout(io::stdout()))
    }

    /// A file, or standard output for `-`. It fails now, not after the work, if the file cannot be written.
    pub fn create(path: &Path) -> io::Result<Self> {
        Self::create_as(path, PRINT_NOTE.get().is_some())
    }

    /// As [`Destination::create`], for a name that a user typed. A name that ends in `.gz` gets gzip, and a file that
    /// mwckit did not write is kept under a backup name.
    #[doc(hidden)]
    pub fn create_for_user(path: &Path) -> io::Result<Self> {
        Self::create_as(path, true)
    }

    /// Makes every later destination of this process [one for a user](Destination::create_for_user), so that no command
    /// can forget it.
    #[doc(hidden)]
    pub fn serve_command_line(print_note: fn(&str)) {
        PRINT_NOTE.get_or_init(|| print_note);
    }

    pub(crate) fn create_as(path: &Path, is_for_user: bool) -> io::Result<Self> {
        if path == Path::new("-") {
            return Ok(Self::stdout());
        }
        let name = path.display().to_string();
        let sink = Sink::open(path, is_for_user).map_err(|error| named(&name, error))?;
        Ok(Self::new(name, sink))
    }

    /// A file, or standard output if there is no path.
    pub fn open(path: Option<&Path>) -> io::Result<Self> {
        path.map_or_else(|| Ok(Self::stdout()), Self::create)
    }

    fn new(name: String, sink: Sink) -> Self {
        let is_terminal = match &sink {
            Sink::Stdout(out) => out.is_terminal(),
            Sink::Direct(file) => file.is_terminal(),
            Sink::Atomic(_) | Sink::Guarded(_) | Sink::Gzip(_) => false,
        };
        Self { name, out: BufWriter::with_capacity(BUFFER_BYTES, sink), is_terminal }
    }

    /// Flushes; syncs a file to the disk and gives it its name.
    pub fn commit(self) -> io::Result<()> {
        if let Some((note, print_note)) = self.commit_with_note()?.zip(PRINT_NOTE.get()) {
            print_note(&note);
        }
        Ok(())
    }

    /// As [`Destination::commit`]. If a backup was made, it returns a note that says so.
    #[doc(hidden)]
    pub fn commit_with_note(mut self) -> io::Result<Option<String>> {
        self.flush()?;
        let backup = match self.out.into_parts().0 {
            Sink::Stdout(_) | Sink::Direct(_) => Ok(None),
            Sink::Atomic(file) => file.commit().map(|()| None),
            Sink::Guarded(file) => file.commit_with_backup(),
            Sink::Gzip(encoder) => encoder.finish().and_then(AtomicFile::commit_with_backup),
        };
        let name = self.name;
        Ok(backup.map_err(|error| named(&name, error))?.map(|backup| {
            format!("the earlier {name} is kept as {}, since it may hold work of yours", backup.display())
        }))
    }
}

impl Sink {
    fn open(path: &Path, is_for_user: bool) -> io::Result<Self> {
        if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) || follow_links(path).is_none() {
            return File::options().append(true).open(path).map(Self::Direct);
        }
        let file = AtomicFile::create(path)?;
        Ok(match (is_for_user, is_gzip_name(path)) {
            (false, _) => Self::Atomic(file),
            (true, false) => Self::Guarded(file),
            (true, true) => Self::Gzip(GzEncoder::new(file, Compression::default())),
        })
    }

    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::Stdout(out) => out,
            Self::Direct(file) => file,
            Self::Atomic(file) | Self::Guarded(file) => file,
            Self::Gzip(encoder) => encoder,
        }
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            // Nobody sees the file yet, and a flush would make its bytes depend on the timing.
            Self::Gzip(_) => Ok(()),
            _ => self.writer().flush(),
        }
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        let written = match self.is_terminal {
            true => self.out.write_all(printable(&String::from_utf8_lossy(bytes)).as_bytes()),
            false => self.out.write_all(bytes),
        };
        written.map_err(|error| named(&self.name, error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush().map_err(|error| named(&self.name, error))
    }
}
