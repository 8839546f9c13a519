//! A screen of statistical tests, on the outputs that `stream` would print.

use mwckit_model::screen::{Screen, TestResult, TestRow};
use mwckit_tables::write::Cell;

use super::stream::Streams;
use crate::ColumnType::{Count, Real, Text};
use crate::{Columns, Monitor, Result, StreamRequest};

/// Which outputs are tested.
#[derive(clap::Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct TestRequest {
    /// The generator or the table, and the states.
    #[command(flatten)]
    pub stream: StreamRequest,
}

builders!(TestRequest; parts: stream: StreamRequest);

/// What [`test()`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TestReport {
    /// A row for each test.
    pub rows: Vec<TestRow>,
    /// The worst of their results.
    pub result: TestResult,
    /// A sentence that can be quoted: what was tested, and how that came out.
    pub summary: String,
}

/// Runs a few seconds of tests, aimed at the places where a carry generator is weak. It is no battery.
///
/// ```no_run
/// use mwckit::{GeneratorChoice, StreamRequest, TestRequest, TestResult};
///
/// let stream = StreamRequest::default().generator(GeneratorChoice::preset("swb832"));
/// assert_eq!(mwckit::test(&TestRequest::default().stream(stream))?.result, TestResult::Fail);
/// # Ok::<(), mwckit::Error>(())
/// ```
pub fn test(request: &TestRequest) -> Result<TestReport> {
    request.run(&Monitor::default())
}

impl TestRequest {
    /// The columns of `mwckit test`.
    pub fn columns(&self) -> Columns<TestRow> {
        Columns::<TestRow>::new()
            .with("test", Text, |row| Cell::plain(row.test.clone()))
            .with("bytes", Count, |row| Cell::Number(row.bytes.to_string()))
            .with("p_value", Real, |row| Cell::float(row.p_value))
            .with("result", Text, |row| Cell::plain(row.result.to_string()))
    }

    /// Runs the tests in turn, each on fresh outputs.
    pub fn run(&self, monitor: &Monitor) -> Result<TestReport> {
        let Streams { mut source, count: streams, first, subject } = self.stream.open_streams(true, monitor)?;
        let screen = Screen::new(&first, source.width(), streams);
        let count = |done: usize| monitor.count(done as u64, screen.test_count() as u64, "tests");
        let mut rows = Vec::new();
        count(0);
        for row in screen.run(&mut *source, &|| monitor.check_stop().is_ok()) {
            rows.push(row);
            count(rows.len());
        }
        monitor.check_stop()?;
        let result = rows.iter().map(|row| row.result).max().unwrap_or(TestResult::Pass);
        Ok(TestReport { summary: summary(&subject, &rows, result), rows, result })
    }
}

fn summary(subject: &str, rows: &[TestRow], worst: TestResult) -> String {
    let names: Vec<&str> = rows.iter().filter(|row| row.result == worst).map(|row| &*row.test).collect();
    let megabytes = rows.iter().map(|row| row.bytes).sum::<u64>() / 1_000_000;
    let tests = format!("{} tests of mwckit's screen on {megabytes} MB", rows.len());
    match worst {
        TestResult::Pass => format!("{subject}: passed all {tests}. A screen is no battery, so this shows little."),
        TestResult::Fail => format!("{subject}: failed {} of the {tests} ({}).", names.len(), names.join(", ")),
        _ => format!("{subject}: failed none of the {tests}, but try another seed for {}.", names.join(", ")),
    }
}
