//! Runs the binary as a user does. Every test of the binary includes this module.

#![allow(dead_code, reason = "each test program uses a part")]

use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_mwckit");

/// A row of a CSV, by the names of its columns.
pub(crate) type Record = HashMap<String, String>;

/// A program that has ended.
pub(crate) struct Run {
    /// The exit status, or -1 if a signal ended it.
    pub(crate) status: i32,
    pub(crate) bytes: Vec<u8>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Run {
    pub(crate) fn of(child: Child) -> Self {
        let Output { status, stdout, stderr } = child.wait_with_output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self { status: status.code().unwrap_or(-1), stdout: text(&stdout), stderr: text(&stderr), bytes: stdout }
    }

    /// The output, read as CSV.
    pub(crate) fn rows(&self) -> Vec<Record> {
        records(&self.stdout)
    }

    pub(crate) fn column(&self, name: &str) -> Vec<String> {
        self.rows().into_iter().map(|mut row| row.remove(name).unwrap_or_else(|| panic!("no column {name}"))).collect()
    }

    /// Asserts the exit status, and that standard error names the cause.
    #[track_caller]
    pub(crate) fn expect(self, status: i32, cause: &str) -> Self {
        let said = &self.stderr;
        assert!(self.status == status && said.contains(cause), "not {status} `{cause}` but {}: {said}", self.status);
        self
    }

    #[track_caller]
    pub(crate) fn success(self) -> Self {
        self.expect(0, "")
    }

    /// Asserts exit status 2, this cause, and no output.
    #[track_caller]
    pub(crate) fn refused(self, cause: &str) {
        assert_eq!(self.expect(2, cause).stdout, "", "{cause}");
    }
}

/// Ways to run a command, with its output captured.
pub(crate) trait Runs {
    /// Its standard input is a pipe that stays open.
    fn start(&mut self) -> Child;

    fn run_with(&mut self, input: impl AsRef<[u8]>) -> Run {
        let (mut child, input) = (self.start(), input.as_ref());
        let mut stdin = child.stdin.take().unwrap();
        std::thread::scope(|scope| {
            // A program may end without reading its input.
            scope.spawn(move || stdin.write_all(input));
            Run::of(child)
        })
    }

    fn run(&mut self) -> Run {
        self.run_with("")
    }

    /// The standard output of a run that must succeed.
    #[track_caller]
    fn text(&mut self) -> String {
        self.run().success().stdout
    }
}

impl Runs for Command {
    fn start(&mut self) -> Child {
        let child = self.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        child.unwrap_or_else(|error| panic!("{self:?}: {error}; `scripts/setup test` installs what the tests need"))
    }
}

/// `mwckit` with the words of `line`, which are split and unquoted as a shell would. It runs in the temporary folder.
pub(crate) fn mwckit(line: &str) -> Command {
    let mut command = Command::new(BINARY);
    command.args(shlex::split(line).expect("the quotes match")).current_dir(std::env::temp_dir());
    command
}

/// A bash script in a folder, with the binary on its PATH.
pub(crate) fn bash(folder: &Path, script: &str) -> Command {
    let path = format!("{}:{}", Path::new(BINARY).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut command = Command::new("bash");
    command.args(["-c", script]).env("PATH", path).current_dir(folder);
    command
}

pub(crate) fn run(line: &str) -> Run {
    mwckit(line).run()
}

pub(crate) fn run_with(line: &str, input: impl AsRef<[u8]>) -> Run {
    mwckit(line).run_with(input)
}

pub(crate) fn run_in(folder: &Path, line: &str) -> Run {
    mwckit(line).current_dir(folder).run()
}

/// Sends a signal, such as `INT` or `TERM`.
pub(crate) fn signal(child: &Child, name: &str) {
    Command::new("kill").args([format!("-{name}"), child.id().to_string()]).run().success();
}

/// The rows of a CSV, without the space that keeps a signed list from becoming a formula.
pub(crate) fn records(csv: &str) -> Vec<Record> {
    let unguarded = |(name, cell): (String, String)| match cell.strip_prefix(' ') {
        Some(list) if list.starts_with('-') && list.contains(' ') => (name, list.to_owned()),
        _ => (name, cell),
    };
    let rows = csv::Reader::from_reader(csv.as_bytes()).into_deserialize::<Record>();
    rows.map(|row| row.unwrap().into_iter().map(unguarded).collect()).collect()
}

pub(crate) fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

pub(crate) fn data(name: &str) -> PathBuf {
    repository().join("data").join(name)
}

#[track_caller]
pub(crate) fn assert_contains(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in: {text}");
}
