//! The terminal: messages and the progress bar on standard error, and the width of standard output.

use std::io::{IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use console::Term;
use mwckit_runtime::printable;

use super::progress::{Bar, QUIET_START};
use super::wrap;
use crate::{Monitor, Progress};

/// For a terminal that does not tell its size.
const USUAL_WIDTH: usize = 100;

const REDRAW_INTERVAL: Duration = Duration::from_millis(200);

/// The bar leaves this many columns free. The terminal echoes `^C` after it, and if that went on to the next line, the
/// bar could no longer be erased.
const ECHO_WIDTH: usize = 5;

const ERASE_TO_END_OF_LINE: &str = "\u{1b}[K";

/// The last line of the terminal.
struct ProgressLine {
    bar: Option<Bar>,
    activity: String,
    /// When the bar was drawn, if it is on the screen.
    drawn: Option<Instant>,
    /// How many callers need the bar to stay off the screen.
    suspensions: usize,
}

static PROGRESS_LINE: Mutex<ProgressLine> =
    Mutex::new(ProgressLine { bar: None, activity: String::new(), drawn: None, suspensions: 0 });

fn progress_line() -> MutexGuard<'static, ProgressLine> {
    PROGRESS_LINE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl ProgressLine {
    fn count(&mut self, done: u64, total: u64, unit: &'static str) {
        self.bar.get_or_insert_with(|| Bar::new(done, total, unit)).advance(done, total, unit);
        if self.drawn.is_none_or(|drawn| drawn.elapsed() >= REDRAW_INTERVAL) {
            self.draw();
        }
    }

    fn draw(&mut self) {
        let Some(bar) = self.bar.as_ref().filter(|_| self.suspensions == 0) else { return };
        let width = message_width().unwrap_or(USUAL_WIDTH).saturating_sub(ECHO_WIDTH);
        replace_last_line(&bar.line(&self.activity, width));
        self.drawn = Some(Instant::now());
    }

    fn erase(&mut self) {
        if self.drawn.take().is_some() {
            replace_last_line("");
        }
    }

    fn suspend(&mut self) {
        self.suspensions += 1;
        self.erase();
    }
}

fn replace_last_line(text: &str) {
    let _ = std::io::stderr().write_all(format!("\r{text}{ERASE_TO_END_OF_LINE}").as_bytes());
}

/// Writes a message to standard error, without its control characters. It does not panic when that is closed.
macro_rules! say {
    ($($text:tt)*) => { $crate::commands::front::terminal::say_line(&format!($($text)*)) };
}
pub(in crate::commands) use say;

/// A terminal gets the message wrapped. A log or a program gets it on one line.
pub(in crate::commands) fn say_line(line: &str) {
    let line = printable(line);
    let text = message_width().map_or_else(|| line.to_string(), |width| wrap::message(&line, width));
    let _ = suspend(|| writeln!(std::io::stderr(), "{text}"));
}

/// A monitor that shows a job's messages, and its progress with the rate and the time left.
pub(in crate::commands) fn monitor() -> Monitor {
    let monitor = Monitor::default().on_message(say_line);
    let started = Instant::now();
    if !std::io::stderr().is_terminal() || std::env::var_os("TERM").is_some_and(|kind| kind == "dumb") {
        return monitor;
    }
    monitor.on_progress(move |progress| match progress {
        Progress::Count { done, total, unit } if started.elapsed() >= QUIET_START => {
            progress_line().count(done, total, unit);
        }
        Progress::Activity(text) => progress_line().activity = text.replace(char::is_control, " "),
        Progress::Count { .. } => {}
    })
}

/// Takes the bar off the screen while `print` writes to the terminal.
pub(in crate::commands) fn suspend<T>(print: impl FnOnce() -> T) -> T {
    progress_line().suspend();
    let printed = print();
    let mut line = progress_line();
    line.suspensions -= 1;
    line.draw();
    printed
}

/// Takes the bar off the screen, until a job counts again.
pub(in crate::commands) fn clear_progress() {
    let mut line = progress_line();
    line.bar = None;
    line.erase();
}

/// Takes the bar off the screen for good. It does not wait long for a thread that is stuck in a write.
pub(super) fn end_progress() {
    let (erased, wait) = std::sync::mpsc::channel();
    let _ = std::thread::Builder::new().spawn(move || {
        progress_line().suspend();
        let _ = erased.send(());
    });
    let _ = wait.recv_timeout(REDRAW_INTERVAL);
}

/// The width of standard output, if that is a terminal.
pub(in crate::commands) fn width() -> Option<usize> {
    std::io::stdout().is_terminal().then(|| width_of(&Term::stdout()))
}

/// The width of standard error, if that is a terminal.
pub(super) fn message_width() -> Option<usize> {
    std::io::stderr().is_terminal().then(|| width_of(&Term::stderr()))
}

fn width_of(terminal: &Term) -> usize {
    terminal.size_checked().map_or(USUAL_WIDTH, |(_, columns)| columns.into())
}
