//! From the flags to a place in a generator's stream: the state just before the next output.

use std::time::Duration;

use mwckit_model::State;
use mwckit_model::combined::{Combined, Part};
use mwckit_model::prng::{Position, Prng};
use mwckit_model::stream::{LibrarySeeding, Returns};
use mwckit_tables::cpp_state::CppState;
use mwckit_tables::number::Variables;
use mwckit_tables::{parts, presets};

use super::choice::{self, Form, StateChoice};
use super::digits;
use crate::memory::ensure_room;
use crate::table_job::BYTES_PER_DIGIT;
use crate::watch::Worker;
use crate::{Monitor, Result, limits};

impl StateChoice {
    /// The place that the flags name, before the skip. With none named, that of the default seed.
    pub(in crate::jobs) fn position(&self, prng: &Prng, preset: Option<&str>, monitor: &Monitor) -> Result<Position> {
        let part_lags = prng.parts().iter().map(|part| if let Part::Carry(part) = part { part.lag() } else { 1 });
        let lag = prng.generator().map_or_else(|| part_lags.sum(), |generator| generator.lag());
        ensure_room(lag as u128 * BYTES_PER_DIGIT as u128, &format!("a state of {lag} digits"), "give a smaller lag")?;
        let form = match self.form()? {
            None => return Ok(prng.seeded(None)?),
            Some(Form::Seed(seed)) => {
                if let Some(advice) = preset.and_then(presets::seeding_advice) {
                    monitor.note(advice);
                }
                return Ok(prng.seeded(Some(seed))?);
            }
            Some(form) => form,
        };
        let variables = parts::variables(prng);
        let (generator, returns, block) = match prng {
            Prng::Carry { generator, returns, block, .. } => (generator, returns, block),
            Prng::Combined { parts, .. } => return self.position_of_parts(parts, form, &variables),
        };
        let state = match form {
            Form::Seed(_) => unreachable!("a seed is settled above"),
            Form::Digits(text) => {
                let digits = digits::digits("--state", text, generator.base(), &variables)?;
                let state = State { digits, carry: self.parsed_carry(&variables)?.ok_or("--state needs --carry")? };
                generator.check_state(&state)?;
                state
            }
            Form::Word(text) => choice::state_of_word("--word", text, generator)?,
            Form::Words(text) => match &digits::numbers("--words", text, &variables)?[..] {
                [word] => generator.state_from_word(word).map_err(|error| format!("--words: {error}"))?,
                _ => {
                    return Err(
                        "this generator has one part, so --words takes one word: for digits give --state".into()
                    );
                }
            },
            Form::Residue(text) => {
                if let Some(advice) = presets::residue_advice(generator) {
                    monitor.note(advice);
                }
                generator.state_from_residue(&choice::integer("--residue", text, &variables)?)
            }
            Form::Outputs(_) if block.is_some() => {
                let advice = "for digits of its recurrence give the preset ranlux24_base or ranlux48_base";
                return Err(
                    format!("--outputs must be successive digits, but this preset discards some: {advice}").into()
                );
            }
            Form::Outputs(text) => {
                let reading = format!("--outputs are read as new digits, but this generator's output is `{returns}`");
                match returns {
                    Returns::NewDigit => {}
                    Returns::PreviousDigit => monitor.note(format!("{reading}: if they are its outputs, add --skip 1")),
                    _ => monitor.note(format!("{reading}: its own outputs do not give its state")),
                }
                let (digits, carry) =
                    (digits::digits("--outputs", text, generator.base(), &variables)?, self.parsed_carry(&variables)?);
                generator.state_before(&digits, carry.as_ref()).map_err(|error| format!("--outputs: {error}"))?
            }
            Form::CppSeed(seed) => {
                LibrarySeeding::Cpp.state(generator, seed).map_err(|error| format!("--cpp-seed: {error}"))?
            }
            Form::CppState(text) => {
                let saved = CppState::parse(text, generator, block.map(|block| block.kept));
                let saved = saved.map_err(|error| format!("--cpp-state: {error}"))?;
                return Ok(Position { states: vec![saved.state], used: saved.used });
            }
        };
        Ok(vec![state].into())
    }

    fn position_of_parts(&self, parts: &Combined, form: Form, variables: &Variables) -> Result<Position> {
        let has_carry = parts.parts().iter().any(|part| matches!(part, Part::Carry(_)));
        let (flag, text) = match form {
            Form::Words(text) => ("--words", text),
            Form::Word(text) if parts.parts().len() == 1 => ("--word", text),
            Form::Digits(text) if !has_carry && self.carry.is_none() => ("--state", text),
            _ => return Err("this is no single generator with a carry, so give its state by --seed or --words".into()),
        };
        let words = digits::numbers(flag, text, variables)?;
        let states = parts.states_from_words(&words).map_err(|error| format!("{flag}: {error}"))?;
        let count = states.iter().map(|state| state.digits.len()).sum::<usize>();
        if matches!(form, Form::Digits(_)) && words.len() != count {
            return Err(format!("--state must be {count} numbers, oldest first").into());
        }
        Ok(states.into())
    }

    /// The place after the skip.
    pub(in crate::jobs) fn skipped(
        &self,
        prng: &Prng,
        position: Position,
        time: Option<Duration>,
        monitor: &Monitor,
    ) -> Result<Position> {
        let outputs = self.parsed_skip(&parts::variables(prng))?;
        if outputs.is_negative()
            && prng.generator().is_some_and(|generator| !generator.is_on_cycle(&position.states[0]))
        {
            monitor.note("this state lies on no cycle, so the skip goes back along the one that it runs into");
        }
        let worker = Worker { monitor, stop: &monitor.stop_flag(), is_alone: true, threads: 1 };
        let position = prng.skipped(position, &outputs, &worker.follow(limits::within(time), ""));
        monitor.check_stop()?;
        Ok(position?)
    }
}

pub(in crate::jobs) fn warn_of_doubtful_state(prng: &Prng, position: &Position, monitor: &Monitor) {
    let (generator, state) = match prng {
        Prng::Carry { generator, .. } => (generator, &position.states[0]),
        Prng::Combined { parts, .. } => {
            return parts.seed_faults(&position.states).into_iter().for_each(|fault| monitor.warning(fault));
        }
    };
    let carry = generator.check_carry(&state.carry);
    if !carry.is_sound {
        monitor.warning(format!("{}; it shrinks into it", carry.remark));
    }
    if generator.gets_stuck(state) {
        monitor.warning("this state gets stuck, and repeats one output for ever");
    }
}
