//! The one guard against a job that would write over a file that it also needs.

use std::path::{Path, PathBuf};

use mwckit_runtime::{Journal, is_same_file};

use crate::{Result, StateChoice};

/// The files that a job names.
#[derive(Default)]
pub struct Files<'f> {
    pub(crate) inputs: Vec<&'f Path>,
    pub(crate) outputs: Vec<&'f Path>,
    pub(crate) checkpoint: Option<&'f Path>,
}

impl<'f> Files<'f> {
    /// The files of a job that writes these.
    pub fn writing(outputs: impl IntoIterator<Item = &'f PathBuf>) -> Self {
        Self { outputs: outputs.into_iter().map(PathBuf::as_path).collect(), ..Self::default() }
    }

    /// Adds files that the job reads.
    #[must_use]
    pub fn reading<P: AsRef<Path> + 'f>(mut self, inputs: impl IntoIterator<Item = &'f P>) -> Self {
        self.inputs.extend(inputs.into_iter().map(AsRef::as_ref));
        self
    }

    /// Adds the files that hold the digits of a state.
    pub(crate) fn reading_state(mut self, start: &'f StateChoice) -> Self {
        self.inputs.extend(start.files());
        self
    }

    /// Adds the job's checkpoint, and so its journal.
    #[must_use]
    pub fn saving(self, checkpoint: &'f Option<PathBuf>) -> Self {
        Self { checkpoint: checkpoint.as_deref(), ..self }
    }

    /// Fails if any file that is written is also another of these files, by any spelling or through a link.
    pub fn refuse_overwriting(&self) -> Result<()> {
        let dash = Path::new("-");
        let journal = self.checkpoint.map(Journal::path_of);
        let saved = self.checkpoint.into_iter().chain(journal.as_deref()).map(|path| (path, "the checkpoint"));
        let outputs = self.outputs.iter().filter(|path| **path != dash).map(|path| (*path, "the output"));
        // Standard input may be redirected from a file.
        let mut needed: Vec<&Path> =
            self.inputs.iter().map(|path| if *path == dash { Path::new("/dev/stdin") } else { path }).collect();
        for (path, role) in saved.chain(outputs) {
            if let Some(lost) = needed.iter().find(|needed| is_same_file(needed, path)) {
                return Err(format!("{role} would replace {}: give it another name", lost.display()).into());
            }
            needed.push(path);
        }
        Ok(())
    }
}
