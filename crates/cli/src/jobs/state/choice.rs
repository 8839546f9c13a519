//! The flags that name a state, which `state`, `stream` and `verify` share.

use std::path::Path;

use mwckit_model::{Generator, State};
use mwckit_tables::number::{self, Variables};
use rug::Integer;

use crate::{Result, values};

const HEADING: &str = "State";

/// A state in one of its forms, and a number of outputs to skip from it. Each number may be an expression in the
/// generator's letters, such as `m-1`.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(about = None, long_about = None)]
#[non_exhaustive]
pub struct StateChoice {
    /// Fill the state from this seed; the gsl presets do so as GSL does
    #[arg(long, value_name = "N", value_parser = values::integer_u64, help_heading = HEADING)]
    pub seed: Option<u64>,

    /// The digits of the state, oldest first, or @FILE
    #[arg(long, value_name = "\"X ...\"", allow_hyphen_values = true, help_heading = HEADING)]
    pub state: Option<String>,

    /// The carry that goes with --state or --outputs
    #[arg(long, value_name = "C", allow_negative_numbers = true, help_heading = HEADING)]
    pub carry: Option<String>,

    /// Digits and carry in one number, the oldest digit lowest and the carry on top: c b + x for lag 1
    #[arg(long, value_name = "N", allow_hyphen_values = true, help_heading = HEADING)]
    pub word: Option<String>,

    /// The state of a combined generator: a word for each part in turn, as for --word; or @FILE
    #[arg(long, value_name = "\"W ...\"", allow_hyphen_values = true, help_heading = HEADING)]
    pub words: Option<String>,

    /// The state of the equivalent LCG
    #[arg(long, value_name = "N", allow_hyphen_values = true, help_heading = HEADING)]
    pub residue: Option<String>,

    /// The state just before these successive new digits: r+1 of them, or r and its --carry; or @FILE
    #[arg(long, value_name = "\"X ...\"", allow_hyphen_values = true, help_heading = HEADING)]
    pub outputs: Option<String>,

    /// Seed as C++ does, for swb-i with a base 2^w
    #[arg(long, value_name = "N", value_parser = values::integer_u64, help_heading = HEADING)]
    pub cpp_seed: Option<u64>,

    /// What << wrote of a C++ engine, in the standard's form or in libstdc++'s
    #[arg(long, value_name = "TEXT", help_heading = HEADING)]
    pub cpp_state: Option<String>,

    /// Then jump over this many outputs; a negative number goes back
    #[arg(long, value_name = "N", allow_hyphen_values = true, help_heading = HEADING)]
    pub skip: Option<String>,
}

builders!(StateChoice; values: seed: u64, cpp_seed: u64; texts: state, carry, word, words, residue, outputs, cpp_state, skip);

/// The one form that was given.
#[derive(Clone, Copy)]
pub(in crate::jobs) enum Form<'c> {
    Seed(u64),
    Digits(&'c str),
    Word(&'c str),
    Words(&'c str),
    Residue(&'c str),
    Outputs(&'c str),
    CppSeed(u64),
    CppState(&'c str),
}

impl StateChoice {
    /// Whether any of the flags is given.
    pub(in crate::jobs) fn is_given(&self) -> bool {
        self.forms().next().is_some() || self.carry.is_some() || self.skip.is_some()
    }

    /// The files that hold lists of digits.
    pub(crate) fn files(&self) -> impl Iterator<Item = &Path> {
        [&self.state, &self.words, &self.outputs]
            .into_iter()
            .filter_map(|text| super::digits::file_of(text.as_deref()?))
    }

    /// Whether there is a carry, and nothing else.
    pub(in crate::jobs) fn is_carry_alone(&self) -> bool {
        self.carry.is_some() && self.forms().next().is_none() && self.skip.is_none()
    }

    pub(in crate::jobs) fn form(&self) -> Result<Option<Form<'_>>> {
        let mut forms = self.forms();
        match (forms.next(), forms.next()) {
            (Some((first, _)), Some((second, _))) => {
                Err(format!("{first} and {second} each give the state: choose one").into())
            }
            (Some((_, form @ (Form::Digits(_) | Form::Outputs(_)))), _) => Ok(Some(form)),
            _ if self.carry.is_some() => Err("--carry goes with --state or --outputs".into()),
            (first, _) => Ok(first.map(|(_, form)| form)),
        }
    }

    fn forms(&self) -> impl Iterator<Item = (&'static str, Form<'_>)> {
        let forms = [
            ("--seed", self.seed.map(Form::Seed)),
            ("--state", self.state.as_deref().map(Form::Digits)),
            ("--word", self.word.as_deref().map(Form::Word)),
            ("--words", self.words.as_deref().map(Form::Words)),
            ("--residue", self.residue.as_deref().map(Form::Residue)),
            ("--outputs", self.outputs.as_deref().map(Form::Outputs)),
            ("--cpp-seed", self.cpp_seed.map(Form::CppSeed)),
            ("--cpp-state", self.cpp_state.as_deref().map(Form::CppState)),
        ];
        forms.into_iter().filter_map(|(flag, form)| Some((flag, form?)))
    }

    pub(in crate::jobs) fn parsed_carry(&self, variables: &Variables) -> Result<Option<Integer>> {
        self.carry.as_deref().map(|text| integer("--carry", text, variables)).transpose()
    }

    pub(in crate::jobs) fn parsed_skip(&self, variables: &Variables) -> Result<Integer> {
        self.skip.as_deref().map_or(Ok(Integer::new()), |text| integer("--skip", text, variables))
    }
}

pub(super) fn integer(flag: &str, text: &str, variables: &Variables) -> Result<Integer> {
    Ok(number::parse_with(text, variables).map_err(|error| format!("{flag} {error}"))?)
}

pub(super) fn state_of_word(flag: &str, text: &str, generator: &Generator) -> Result<State> {
    let word = integer(flag, text, &Variables::of(generator))?;
    Ok(generator.state_from_word(&word).map_err(|error| format!("{flag}: {error}"))?)
}
