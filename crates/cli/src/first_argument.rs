//! What a job's first argument names: a file, or else a preset or a multiplier.

use std::path::{Path, PathBuf};

use mwckit_tables::number::{self, Variables};
use mwckit_tables::presets;

use crate::{GeneratorChoice, Monitor};

impl GeneratorChoice {
    /// The choice once it [has taken](Self::take_argument) the argument, and the file's path if that is what it is.
    pub(crate) fn with_argument(&self, argument: &Option<PathBuf>, monitor: &Monitor) -> (Self, Option<PathBuf>) {
        let mut choice = self.clone();
        let mut file = argument.clone();
        choice.take_argument(&mut file, monitor);
        (choice, file)
    }

    /// Takes an `argument` that is no file as the preset or the multiplier, if it is one. What stays is a file's path.
    pub(crate) fn take_argument(&mut self, argument: &mut Option<PathBuf>, monitor: &Monitor) {
        let is_file = |path: &Path| path == "-" || path.symlink_metadata().is_ok_and(|found| !found.is_dir());
        let word = argument.as_deref().filter(|path| !self.is_complete() && !is_file(path)).and_then(Path::to_str);
        let Some(word) = word.map(str::to_owned) else { return };
        // A preset's name is matched without its punctuation, so `./fmc256` and `ranlux.24` would pass for one.
        if !word.contains(['.', '/']) && presets::prng(&word).is_ok() {
            self.preset = Some(word);
        } else if number::parse_with(&word, &Variables::default().with('b', (1_u128 << 64).into())).is_ok() {
            monitor.note(format!("there is no file `{word}`, so it is read as --multiplier {word}"));
            self.multiplier = Some(word);
        } else {
            let advice = presets::find(&word).err().map(|unknown| unknown.to_string());
            if let Some(advice) = advice.filter(|_| !word.contains(['.', '/'])) {
                monitor.note(advice);
            }
            return;
        }
        *argument = None;
    }
}
