//! Text that a job returns, and may also write to a file.

use std::io::Write;
use std::path::{Path, PathBuf};

use mwckit_tables::write::Destination;

use crate::Result;
use crate::worker::{Caller, Message};

#[derive(clap::Args)]
pub(crate) struct OutputChoice {
    /// Also write the text to this file, which appears only when it is complete
    #[arg(long = "output", value_name = "FILE")]
    pub(crate) path: Option<PathBuf>,
}

/// A file that was opened before the work, if one was asked for.
pub(crate) struct Output(Option<Destination>);

impl Output {
    pub(crate) fn open(path: Option<&Path>) -> Result<Self> {
        Ok(Self(path.map(Destination::create_for_user).transpose()?))
    }

    /// The file is replaced only once Python has the text, so a job that was left behind changes nothing.
    pub(crate) fn finish(self, text: &str, caller: &Caller) -> Result<()> {
        caller.send(Message::Text(text.to_owned()))?;
        let Some(mut destination) = self.0 else { return Ok(()) };
        destination.write_all(text.as_bytes())?;
        if let Some(note) = destination.commit_with_note()? {
            caller.remark("note", note);
        }
        Ok(())
    }
}
