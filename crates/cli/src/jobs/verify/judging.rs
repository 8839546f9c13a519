//! Settles one row: the model's judgement of its claim, overruled by an unsound seed or a contradiction.

use mwckit_model::combined::CombinedJudgement;
use mwckit_model::prng::Prng;
use mwckit_model::{Certainty, Claim, Judgement, SeedCheck, Verdict};
use mwckit_numtheory::Effort;

use super::Finding;
use super::cycles::Cycles;
use super::early::EarlyFinding;
use super::seed::Seed;
use super::task::Subject;

/// About a third of a second.
const SEED_WORK: u64 = 300_000_000;
const NO_CLAIM: &str = "nothing is claimed; ";

/// What is added to the model's judgement of a claim.
struct Remarks {
    claims_only_seed: bool,
    says_no_claim: bool,
    seed: Option<SeedCheck>,
    contradiction: Option<String>,
}

impl Remarks {
    fn of(subject: &Subject, seed: Option<SeedCheck>, is_described: bool) -> Self {
        Self {
            claims_only_seed: subject.claims_only_seed(),
            says_no_claim: subject.claim == Claim::default() && !subject.lists_modulus && !is_described,
            seed,
            contradiction: subject.contradiction.clone(),
        }
    }
}

impl Subject {
    fn claims_only_seed(&self) -> bool {
        self.claim == Claim::default() && self.seed.is_some()
    }
}

impl Finding {
    /// A generator that is described has its `early` findings shown, and its cycles counted.
    pub(super) fn judged(name: String, subject: Subject, early: Option<&EarlyFinding>, effort: &Effort) -> Self {
        if subject.is_proved_safe {
            return Self::of_safe_prime(name, subject);
        }
        // Whether a seed is sound does not depend on the period, so that gets no long search for factors.
        let brief = subject.claims_only_seed().then(|| effort.clone().with_work(SEED_WORK).with_proof_work(SEED_WORK));
        let effort = brief.as_ref().unwrap_or(effort);
        let is_described = early.is_some();
        let generator = match &subject.prng {
            Prng::Carry { generator, .. } => generator,
            Prng::Combined { parts, .. } => {
                let CombinedJudgement { verdict, certainty, period, part_periods, reason, .. } =
                    parts.judge(subject.claim.period.as_ref(), effort);
                let seed = match &subject.seed {
                    Some(Seed::States(states)) => Some(parts.check_seed(states, period.as_ref(), effort)),
                    _ => None,
                };
                let remarks = Remarks::of(&subject, seed, is_described);
                return Self { verdict, certainty, period, part_periods, reason, ..Self::about(name, subject) }
                    .with(remarks);
            }
        };
        let judgement = match early {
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
            Seed::States(states) => generator.check_seed(&states[0], judgement.period.as_ref(), effort),
        });
        let cycles = is_described.then(|| Cycles::count(generator, &judgement, effort)).flatten();
        let remarks = Remarks::of(&subject, seed, is_described);
        Self { cycles, ..Self::of_judgement(name, subject, judgement) }.with(remarks)
    }

    /// A row of a file, whose modulus a kernel has proved to be a safe prime.
    pub(super) fn of_safe_prime(name: String, subject: Subject) -> Self {
        let judgement = subject.prng.generator().expect("it has a modulus").judge_safe_prime(&subject.claim);
        let remarks = Remarks::of(&subject, None, false);
        Self::of_judgement(name, subject, judgement).with(remarks)
    }

    fn with(mut self, Remarks { claims_only_seed, says_no_claim, seed, contradiction }: Remarks) -> Self {
        if claims_only_seed {
            self.overrule(Verdict::True);
        } else if says_no_claim {
            self.reason.insert_str(0, NO_CLAIM);
        }
        let clauses = seed.iter().map(|seed| (&seed.remark, seed.is_sound));
        for (clause, holds) in clauses.chain(contradiction.iter().map(|clause| (clause, false))) {
            self.add_clause(clause);
            if !holds {
                self.overrule(Verdict::False);
            }
        }
        self.seed_period = seed.and_then(|seed| seed.cycle_length);
        self
    }

    fn overrule(&mut self, verdict: Verdict) {
        self.verdict = verdict;
        self.certainty.get_or_insert(Certainty::Proved);
    }
}
