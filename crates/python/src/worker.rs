//! Runs a job on a thread of its own, so that Python waits without the GIL and can leave at any moment.
//!
//! The channel between the two has no buffer. A job therefore pauses at its next message while Python is not asking.

use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::sync::{Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use mwckit::Monitor;
use mwckit_runtime::printable;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::Result;
use crate::numpy::Recipe;
use crate::progress::ProgressLine;
use crate::rows::Rows;

/// How often a waiting caller looks for Ctrl-C, and may draw the progress.
const POLL: Duration = Duration::from_millis(50);
/// How long a stopped job is waited for, so that its checkpoint is saved and free. A slower one ends unattended.
const GRACE: Duration = Duration::from_secs(1);
/// That of a main thread, on which the command line runs the same code.
const STACK_BYTES: usize = 8 << 20;

pub(crate) enum Message {
    Rows(Rows),
    /// Source code, or a certificate.
    Text(String),
    /// A line for the user that starts with its kind: `note:`, `warning:`, `error:` or `undecided:`.
    Remark(String),
    /// How many outputs follow, and the words of each.
    Shape(u64, usize),
    /// The next words of those outputs, little-endian.
    Words(Vec<u8>),
    Recipe(Recipe),
    /// The job is at work, and has nothing to say yet.
    Waiting,
}

/// The job's end of the channel.
pub(crate) struct Caller {
    pub(crate) monitor: Monitor,
    sender: SyncSender<Message>,
}

impl Caller {
    /// Waits until Python takes the message. It fails if Python has left.
    pub(crate) fn send(&self, message: Message) -> Result<()> {
        self.sender.send(message).map_err(|_| "the caller has left".into())
    }

    pub(crate) fn remark(&self, kind: &str, text: impl std::fmt::Display) {
        let _ = self.send(Message::Remark(format!("{kind}: {text}")));
    }
}

/// A running job: an iterator over its messages, each a kind and a value.
#[pyclass(module = "mwckit._native")]
pub(crate) struct Job {
    running: Option<Running>,
    /// It shares the job's stop flag, but holds no sender, so the channel closes when the job ends.
    stopper: Monitor,
    progress: ProgressLine,
}

struct Running {
    /// The mutex only makes the class `Sync`.
    receiver: Mutex<Receiver<Message>>,
    thread: JoinHandle<Result<()>>,
}

impl Job {
    pub(crate) fn spawn(work: impl FnOnce(&Caller) -> Result<()> + Send + 'static) -> PyResult<Self> {
        let ((sender, receiver), stopper) = (sync_channel(0), Monitor::default());
        let remarks = sender.clone();
        let monitor = stopper.clone().on_message(move |line| drop(remarks.send(Message::Remark(line.to_owned()))));
        let progress = ProgressLine::default();
        let monitor = progress.follow(monitor);
        let builder = thread::Builder::new().name("mwckit".into()).stack_size(STACK_BYTES);
        let thread = builder.spawn(move || work(&Caller { monitor, sender }))?;
        Ok(Self { running: Some(Running { receiver: Mutex::new(receiver), thread }), stopper, progress })
    }

    fn receive(&mut self, py: Python<'_>) -> PyResult<Option<Message>> {
        if let Some(Running { receiver, thread }) = &mut self.running {
            let receiver = receiver.get_mut().unwrap_or_else(PoisonError::into_inner);
            py.check_signals()?;
            match py.detach(move || receiver.recv_timeout(POLL)) {
                Ok(message) => return Ok(Some(message)),
                Err(RecvTimeoutError::Timeout) if !thread.is_finished() => return Ok(Some(Message::Waiting)),
                Err(_) => {}
            }
        }
        let Some(Running { thread, .. }) = self.running.take() else { return Ok(None) };
        match py.detach(|| thread.join()) {
            Ok(Ok(())) => Ok(None),
            Ok(Err(failure)) => Err(PyValueError::new_err(printable(&failure.to_string()).to_string())),
            Err(_) => Err(PyRuntimeError::new_err("mwckit failed by a fault of its own: see standard error")),
        }
    }
}

#[pymethods]
impl Job {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<(&'static str, Py<PyAny>)>> {
        let Some(message) = self.receive(py)? else { return Ok(None) };
        Ok(Some(match message {
            Message::Rows(rows) => ("rows", rows.to_dicts(py)?.into_py_any(py)?),
            Message::Text(text) => ("text", text.into_py_any(py)?),
            Message::Remark(line) => ("remark", printable(&line).into_py_any(py)?),
            Message::Shape(count, words) => ("shape", (count, words).into_py_any(py)?),
            Message::Words(bytes) => ("words", PyBytes::new(py, &bytes).into_py_any(py)?),
            Message::Recipe(recipe) => ("recipe", recipe.into_py_any(py)?),
            Message::Waiting => ("waiting", py.None()),
        }))
    }

    /// The progress line, if the job has run long enough to show one.
    fn progress(&self, width: usize) -> Option<String> {
        self.progress.text(width)
    }

    /// Stops the job, and gives it a moment to end.
    fn close(&mut self, py: Python<'_>) {
        self.stopper.stop();
        let Some(Running { receiver, thread }) = self.running.take() else { return };
        drop(receiver);
        py.detach(|| {
            let started = Instant::now();
            while !thread.is_finished() && started.elapsed() < GRACE {
                thread::sleep(Duration::from_millis(1));
            }
        });
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.stopper.stop();
    }
}
