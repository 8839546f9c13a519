//! Settles one row: the model's judgement of its claim, overruled by an unsound seed or a contradiction.

use mwckit_model::combined::CombinedJudgement;
use mwckit_model::prng::Prng;
use mwckit_model::{Certainty, Claim, Judgement, Verdict};
use mwckit_numtheory::Effort;

use super::Finding;
use super::cycles::Cycles;
use super::early::EarlyFinding;
use super::seed::Seed;
use super::task::Subject;

/// About a third of a second.
const SEED_WORK: u64 = 300_000_000;
const NO_CLAIM: &str = "nothing is claimed; ";

impl Finding {
    /// A generator that is described has its `early` findings shown, and its cycles counted.
    pub(super) fn judged(name: String, subject: Subject, early: Option<&EarlyFinding>, effort: &Effort) -> Self {
        let is_described = early.is_some();
        let claims_nothing = subject.claim == Claim::default();
        let generator = match &subject.prng {
            Prng::Carry { generator, .. } => generator,
            Prng::Combined { parts, .. } => {
                let CombinedJudgement { verdict, certainty, period, part_periods, reason, .. } =
                    parts.judge(subject.claim.period.as_ref(), effort);
                let reason = if claims_nothing && !is_described { format!("{NO_CLAIM}{reason}") } else { reason };
                return Self { verdict, certainty, period, part_periods, reason, ..Self::about(name, subject) };
            }
        };
        let only_seed = claims_nothing && subject.seed.is_some();
        // Whether a seed is sound does not depend on the period, so that gets no long search for factors.
        let brief = only_seed.then(|| effort.clone().with_work(SEED_WORK).with_proof_work(SEED_WORK));
        let effort = brief.as_ref().unwrap_or(effort);

        let judgement = match early {
            _ if subject.is_proved_safe => generator.judge_safe_prime(&subject.claim),
            None => generator.judge(&subject.claim, effort),
            Some(early) => {
                let effort = early.listen(effort.clone(), generator.modulus().clone());
                let update = |judgement: Judgement| {
                    early.set(judgement.factor.clone(), Self::of_judgement(name.clone(), subject.clone(), judgement))
                };
                generator.judge_with_updates(&subject.claim, &effort, update)
            }
        };
        let seed = subject.seed.as_ref().map(|seed| match seed {
            Seed::Carry(carry) => generator.check_carry(carry),
            Seed::State(state) => generator.check_seed(state, judgement.period.as_ref(), effort),
        });
        let cycles = is_described.then(|| Cycles::count(generator, &judgement, effort)).flatten();
        let contradiction = subject.contradiction.clone();
        let mut finding = Self { cycles, ..Self::of_judgement(name, subject, judgement) };

        if only_seed {
            finding.overrule(Verdict::True);
        } else if claims_nothing && !is_described {
            finding.reason.insert_str(0, NO_CLAIM);
        }
        let remarks = seed.iter().map(|seed| (&seed.remark, seed.is_sound));
        for (remark, holds) in remarks.chain(contradiction.iter().map(|remark| (remark, false))) {
            finding.add_clause(remark);
            if !holds {
                finding.overrule(Verdict::False);
            }
        }
        Self { seed_period: seed.and_then(|seed| seed.cycle_length), ..finding }
    }

    fn overrule(&mut self, verdict: Verdict) {
        self.verdict = verdict;
        self.certainty.get_or_insert(Certainty::Proved);
    }
}
