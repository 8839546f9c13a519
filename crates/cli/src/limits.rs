//! How long one generator may take in each job. Long powers always end, so they get much time. Factoring may never
//! end, so unless a time is asked for it gets a fixed amount of work, of which a unit is about a nanosecond.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use mwckit_numtheory::Effort;
use mwckit_tables::checkpoint::{Checkpoint, Fingerprint};
use rug::Integer;

use crate::input::Generators;
use crate::{Monitor, Result, factors};

/// CMWC4096 needs a small part of this.
pub(crate) const DEFAULT_TIME: Duration = Duration::from_secs(600);
/// The factoring that a period needs, and that of a certificate's proofs.
const DEFAULT_WORK: u64 = 10_000_000_000;
/// What `verify` spends on turning `probable` into `proved`, unless a tenth of the time asked for is more.
const VERIFY_PROOF_WORK: u64 = 4_000_000_000;
/// What a crash can lose.
const SAVE_INTERVAL: Duration = Duration::from_secs(20);

pub(crate) struct Limits {
    /// As the user gave it.
    pub(crate) time: Option<Duration>,
    pub(crate) factors: Vec<Integer>,
    pub(crate) checkpoint: Option<Arc<Checkpoint>>,
}

impl Limits {
    /// Checks the factors and opens the checkpoint, both of which must belong to these generators.
    pub(crate) fn new(
        time: Option<Duration>,
        factors: &[String],
        checkpoint: Option<&Path>,
        generators: &Generators,
        monitor: &Monitor,
    ) -> Result<Self> {
        let factors = factors::checked(factors, generators, monitor)?;
        let open = |path| -> Result<_> {
            let mut fingerprint = Fingerprint::default();
            generators.for_each_sound(monitor, |generator| {
                fingerprint.add(&generator);
                Ok(())
            })?;
            Ok(Arc::new(Checkpoint::open_for(path, fingerprint)?))
        };
        Ok(Self { time, factors, checkpoint: checkpoint.map(open).transpose()? })
    }

    /// The time after which a claim's unfinished power is lost, so that one too long for it is not worth going on with.
    pub(crate) fn unsaved_time(&self) -> Option<Duration> {
        self.checkpoint.is_none().then(|| self.time.unwrap_or(DEFAULT_TIME))
    }

    /// The effort for a claim that starts now.
    pub(crate) fn for_verdict(&self) -> Effort {
        let tenth = self.time.map_or(0, |time| u64::try_from(time.as_nanos() / 10).unwrap_or(u64::MAX));
        self.effort(self.time.or(self.unsaved_time())).with_proof_work(tenth.max(VERIFY_PROOF_WORK))
    }

    /// The effort for a certificate that starts now.
    pub(crate) fn for_certificate(&self) -> Effort {
        self.effort(self.time).with_proof_work(if self.time.is_some() { u64::MAX } else { DEFAULT_WORK })
    }

    fn effort(&self, time: Option<Duration>) -> Effort {
        // Without a file, a store in memory saves the later passes over one generator from repeating its powers.
        let store = self.checkpoint.clone().unwrap_or_default();
        let effort = within(time).with_known_factors(self.factors.clone()).with_chain_store(store, SAVE_INTERVAL);
        if self.time.is_some() { effort } else { effort.with_work(DEFAULT_WORK) }
    }

    /// What an answer that is not proved in full depends on.
    pub(crate) fn text(&self) -> String {
        format!("{:?} {:?}", self.time, self.factors)
    }

    /// Fails if a save to the checkpoint did since the last call.
    pub(crate) fn check_saves(&self) -> Result<()> {
        let failure = self.checkpoint.as_ref().and_then(|checkpoint| checkpoint.take_failure());
        failure.map_or(Ok(()), |failure| Err(failure.into()))
    }
}

/// An effort that is bounded by time alone, from now.
pub(crate) fn within(time: Option<Duration>) -> Effort {
    time.map_or_else(Effort::new, |time| Effort::new().with_time_limit(time))
}
