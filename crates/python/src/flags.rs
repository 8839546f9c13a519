//! The flags of a job as clap knows them: described for Python, and parsed from words.

use std::any::TypeId;
use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Arg, ArgAction, Args, Command};
use mwckit::{Integer, Shard};
use pyo3::prelude::*;

use crate::Result;

/// A flag or a positional argument.
#[pyclass(frozen, get_all, module = "mwckit._native")]
pub(crate) struct Flag {
    /// The long name without its dashes, then any aliases.
    names: Vec<String>,
    /// The name of its value in the help. A switch has none.
    value_name: Option<String>,
    /// The type of its value, where Python must know it: `path`, `residue-class` or `shard`.
    kind: Option<&'static str>,
    is_positional: bool,
    is_repeatable: bool,
    /// The heading under which the help lists it.
    section: Option<String>,
    help: String,
}

impl Flag {
    fn of(arg: &Arg) -> Self {
        let name = arg.get_long().unwrap_or(arg.get_id().as_str());
        let value_name = arg.get_value_names().and_then(<[_]>::first).map_or(name, |name| name.as_str());
        let kinds = [
            (TypeId::of::<PathBuf>(), "path"),
            (TypeId::of::<(Integer, Integer)>(), "residue-class"),
            (TypeId::of::<Shard>(), "shard"),
        ];
        Self {
            kind: kinds.into_iter().find(|(id, _)| arg.get_value_parser().type_id() == *id).map(|(_, kind)| kind),
            names: [name].into_iter().chain(arg.get_all_aliases().unwrap_or_default()).map(str::to_owned).collect(),
            value_name: arg.get_action().takes_values().then(|| value_name.to_owned()),
            is_positional: arg.is_positional(),
            is_repeatable: matches!(arg.get_action(), ArgAction::Append),
            section: arg.get_help_heading().map(str::to_owned),
            help: arg.get_help().map(ToString::to_string).unwrap_or_default(),
        }
    }
}

fn command<A: Args>() -> Command {
    A::augment_args(Command::new("mwckit").no_binary_name(true).disable_help_flag(true))
}

pub(crate) fn describe<A: Args>() -> Vec<Flag> {
    command::<A>().get_arguments().map(Flag::of).collect()
}

/// An error is clap's complaint without the advice on usage, which is about the shell.
pub(crate) fn parse<A: Args>(words: &[OsString]) -> Result<A> {
    // Python may give a positional argument in another form, as it does the text of a certificate.
    let command = command::<A>().mut_args(|arg| if arg.is_positional() { arg.required(false) } else { arg });
    command.try_get_matches_from(words).and_then(|matches| A::from_arg_matches(&matches)).map_err(|error| {
        let text = error.to_string();
        let complaint = text.split("\n\nUsage:").next().unwrap_or_default();
        complaint.trim_start_matches("error: ").trim_end().into()
    })
}
