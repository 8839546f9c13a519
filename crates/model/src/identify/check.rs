//! Checks any number of outputs against a recurrence, in flat memory.

use rug::Integer;

use super::carries::{Carries, Fit};
use crate::Generator;
use crate::combined::Lcg;

/// A rule that makes each output from those before it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Recurrence {
    /// The outputs are the digits of a carry generator.
    Carry(Generator),
    /// The outputs are the whole states of a linear congruential generator.
    Lcg(Lcg),
}

/// How outputs leave a recurrence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Departure {
    /// The place of the first output that does not follow from those before it, counted from 1.
    pub first: u64,
    /// What should have stood there, if the outputs before it fix that.
    pub expected: Option<Integer>,
    /// The place of the last such output.
    pub last: u64,
    /// How many there are. One slip may spoil several, up to a lag later.
    pub count: u64,
}

/// The comparison of successive outputs with a recurrence. Its state is learnt from the outputs themselves.
pub struct Check {
    recurrence: Recurrence,
    follower: Follower,
    outputs: u64,
    following: u64,
    departure: Option<Departure>,
}

#[derive(Clone)]
enum Follower {
    Carry(Box<Carries>),
    Lcg { lcg: Lcg, next: Option<Integer> },
}

impl Check {
    /// A check that has seen no outputs.
    pub fn new(recurrence: Recurrence) -> Self {
        let follower = match &recurrence {
            Recurrence::Carry(generator) => Follower::Carry(Box::new(Carries::new(generator))),
            Recurrence::Lcg(lcg) => Follower::Lcg { lcg: lcg.clone(), next: None },
        };
        Self { recurrence, follower, outputs: 0, following: 0, departure: None }
    }

    /// Takes the next outputs, none of which is negative. Batches of many times the lag are the fastest.
    pub fn take(&mut self, outputs: &[Integer]) {
        let unlearnt = (self.outputs_to_learn() as u64).saturating_sub(self.outputs) as usize;
        let (learning, rest) = outputs.split_at(unlearnt.min(outputs.len()));
        self.take_each(learning);
        if let Follower::Carry(carries) = &mut self.follower
            && carries.leap(rest)
        {
            self.outputs += rest.len() as u64;
            self.following += rest.len() as u64;
        } else {
            self.take_each(rest);
        }
    }

    fn take_each(&mut self, outputs: &[Integer]) {
        // A prediction costs a whole state, so it is made for the first departure alone, by going there again.
        let mut start = self.departure.is_none().then(|| self.follower.clone());
        for (index, output) in outputs.iter().enumerate() {
            self.outputs += 1;
            match self.follower.step(output) {
                Fit::Learnt => {}
                Fit::Follows => self.following += 1,
                Fit::Departs => {
                    let place = self.outputs;
                    let departure = self.departure.get_or_insert_with(|| {
                        let expected = start.take().and_then(|follower| follower.output_after(&outputs[..index]));
                        Departure { first: place, expected, last: place, count: 0 }
                    });
                    departure.last = place;
                    departure.count += 1;
                }
            }
        }
    }

    /// What the outputs are compared with.
    pub fn recurrence(&self) -> &Recurrence {
        &self.recurrence
    }

    /// So many outputs always fix the state. Only later ones are sure to be put to the test.
    pub fn outputs_to_learn(&self) -> usize {
        match &self.follower {
            Follower::Carry(carries) => carries.outputs_to_learn(),
            Follower::Lcg { .. } => 1,
        }
    }

    /// How many outputs it has taken.
    pub fn outputs(&self) -> u64 {
        self.outputs
    }

    /// How many outputs were predicted from those before them.
    pub fn following(&self) -> u64 {
        self.following
    }

    /// How the outputs leave the recurrence, if they do.
    pub fn departure(&self) -> Option<&Departure> {
        self.departure.as_ref()
    }

    /// The factor, above 1, that the seed of a carry generator shares with m. A slip hides it.
    pub fn shared_factor(&self) -> Option<Integer> {
        match &self.follower {
            Follower::Carry(carries) if self.departure.is_none() => {
                carries.shared_factor().filter(|factor| *factor > 1)
            }
            _ => None,
        }
    }
}

impl Follower {
    fn step(&mut self, output: &Integer) -> Fit {
        match self {
            Self::Carry(carries) => carries.step(output),
            Self::Lcg { lcg, next } => match next.replace(lcg.step(output)) {
                None if output < lcg.modulus() => Fit::Learnt,
                Some(expected) if expected == *output => Fit::Follows,
                _ => Fit::Departs,
            },
        }
    }

    /// The output that must come after these.
    fn output_after(mut self, outputs: &[Integer]) -> Option<Integer> {
        for output in outputs {
            self.step(output);
        }
        match self {
            Self::Carry(carries) => carries.next_digit(),
            Self::Lcg { next, .. } => next,
        }
    }
}
