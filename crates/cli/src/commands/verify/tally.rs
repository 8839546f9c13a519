//! The counts of an audit, its closing line and its exit status.

use mwckit_tables::parameters::DEFAULT_BASE;

use crate::commands::front::{Status, say};
use crate::factors::FACTORABLE_BITS;
use crate::{Certainty, Finding, ModulusKind, Verdict};

#[derive(Default)]
pub(super) struct Tally {
    held: u64,
    refuted: u64,
    unknown: u64,
    unread: u64,
    /// Rows of which nothing was claimed, and of those the ones with a composite modulus, and of unknown period.
    unclaimed: u64,
    unclaimed_composite: u64,
    unclaimed_unknown: u64,
    has_unsplit: bool,
    has_probable: bool,
}

impl Tally {
    pub(super) fn add(&mut self, finding: &Finding) {
        let is_unclaimed = finding.is_unclaimed();
        self.unclaimed_unknown += u64::from(is_unclaimed && finding.verdict == Verdict::Unknown);
        self.unclaimed_composite += u64::from(is_unclaimed && finding.modulus_kind == ModulusKind::Composite);
        self.has_probable |= finding.certainty == Some(Certainty::Probable);
        self.has_unsplit |= finding.unsplit.iter().any(|cofactor| cofactor.significant_bits() <= FACTORABLE_BITS);
        *match finding.verdict {
            _ if finding.fault.is_some() => &mut self.unread,
            _ if is_unclaimed => &mut self.unclaimed,
            Verdict::True => &mut self.held,
            Verdict::False => &mut self.refuted,
            Verdict::Unknown => &mut self.unknown,
        } += 1;
    }

    pub(super) fn rows(&self) -> u64 {
        self.held + self.refuted + self.unknown + self.unread + self.unclaimed
    }

    pub(super) fn status(&self) -> Status {
        let counts = [
            (self.unread, Status::BadInput),
            (self.refuted, Status::ClaimFalse),
            (self.unknown + self.unclaimed_unknown, Status::Undecided),
        ];
        counts.into_iter().find(|(count, _)| *count > 0).map_or(Status::Done, |(_, status)| status)
    }

    /// The closing line of a file. "3 true" must not pass for approval of generators that nobody described or vouched for.
    pub(super) fn say_counts(&self, is_base_assumed: bool) {
        let Self { held, refuted, unknown, unread, unclaimed, unclaimed_composite, unclaimed_unknown, .. } = *self;
        let mut line = format!("{} {}: ", self.rows(), if self.rows() == 1 { "row" } else { "rows" });
        let claims = format!("{held} true, {refuted} false, {unknown} unknown");
        let moduli = format!("{unclaimed_composite} composite, {unclaimed_unknown} of unknown period");
        line += &match (unclaimed, held + refuted + unknown) {
            (0, _) => claims,
            (_, 0) => format!("no claim; {moduli}"),
            _ => format!("{claims}; {unclaimed} with no claim, of which {moduli}"),
        };
        if unread > 0 {
            line += &format!(", {unread} not read");
        }
        if is_base_assumed && self.rows() > 0 {
            line += &format!("; the base was assumed to be {DEFAULT_BASE}");
        }
        if self.rows() != 1 || unclaimed > 0 || is_base_assumed {
            say!("{line}");
        }
    }

    pub(super) fn say_advice(&self) {
        if self.has_unsplit {
            say!(
                "what is unknown may yield to a longer --time-limit; or give YAFU or CADO-NFS the column `unsplit`, \
                 and pass their factors with --factors"
            );
        } else if self.unknown + self.unclaimed_unknown > 0 {
            say!("what is unknown may yield to a longer --time-limit, or to --factors");
        } else if self.has_probable {
            say!("what is probable may be proved with a longer --time-limit");
        }
    }
}
