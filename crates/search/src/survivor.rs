//! A candidate that the filters have left, and what they found out about it.

use crate::hit::Judgement;

/// A candidate of a block, and what is known of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Survivor {
    pub(crate) offset: u32,
    pub(crate) stage: Stage,
}

/// What holds for a candidate's modulus at every lag.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    Untested,
    /// The candidate passed the base-2 tests, and is no hit all the same.
    Rejected,
    /// The candidate passed the base-2 tests.
    Probable,
    /// It is proved prime, and nothing more is required.
    Prime,
    /// It is proved to meet the requirement, and has this index at the first lag.
    Proved {
        index: u64,
    },
}

impl Stage {
    /// The verdict, if this is a hit about which nothing is left to find out.
    pub(crate) fn verdict(self) -> Option<Judgement> {
        let Self::Proved { index } = self else { return None };
        Some(Judgement::Hit { index: Some(index.into()), proved: true })
    }

    /// What the stages at the first lag and at another one come to.
    pub(crate) fn at_both((first, other): (Self, Self)) -> Self {
        match (first, other) {
            (Self::Rejected, _) | (_, Self::Rejected) => Self::Rejected,
            (Self::Proved { .. }, Self::Proved { .. }) | (Self::Prime, Self::Prime) => first,
            _ => Self::Probable,
        }
    }
}
