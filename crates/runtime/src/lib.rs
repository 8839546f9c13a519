//! What mwckit's crates share of threads and files: the ordered parallel runner, the atomic write, and the lock.
//!
//! This crate is internal. Its interface follows the needs of the others, and is not kept between releases.

mod atomic_file;
mod backup;
mod journal;
mod paths;
mod pipeline;
mod temporary_name;
mod text;

pub use atomic_file::{AtomicFile, remove_unfinished_files};
pub use journal::{Journal, JournalError};
pub use paths::{follow_links, is_same_file};
pub use pipeline::{Pipeline, thread_count, with_pipeline, worker_index};
pub use text::printable;
