//! What `identify` says beside its row.

use mwckit_model::combined::Lcg;
use mwckit_model::identify::{Check, Departure, Recurrence, Unidentified};
use mwckit_model::{Family, Generator, base_text};
use rug::Integer;

/// A longer number is not written out in a note.
const MAX_SHOWN_BITS: u32 = 256;

pub(super) const HIDDEN_DIGITS: &str = "the outputs cannot be checked: this generator folds or discards its digits, which \
    hides its state. Print each new digit instead, or compare with `mwckit stream` from the same state";

const NONE_FOLLOWS: &str = "no output follows this generator. Each step may lose digits, as a product in doubles or in \
    one word does; or leave out the generator's flags to seek another";

pub(super) fn too_few(name: &str, outputs: usize, needed: usize) -> String {
    format!("{name} has too few outputs, {outputs}: give at least {needed}")
}

pub(super) fn constant(output: &Integer) -> String {
    format!("no generator was found: every output is {output}, as from a stuck state of any generator")
}

/// Names a generator whose period may take long. A `gmwc` may have thousands of coefficients.
pub(super) fn before_period(generator: &Generator) -> String {
    let name = match generator.family() {
        Family::Gmwc => format!("gmwc, base {}, lag {}", generator.base_text(), generator.lag()),
        _ => generator.to_string(),
    };
    format!("the generator is {name}. Its period is sought next, within --time-limit")
}

/// What a search has ruled out, and why it may have found nothing.
pub(super) fn none_found(search: &Unidentified) -> String {
    let Unidentified { bases, lag, max_lag, margin, has_pattern, .. } = search;
    if *has_pattern {
        return "no generator was found: the outputs repeat, count or grow in a way that fits every base. If they are \
                few, print more"
            .to_owned();
    }
    let bases = match bases.iter().map(base_text).collect::<Vec<_>>().as_slice() {
        [others @ .., last] if !others.is_empty() => format!("the bases {} and {last}", others.join(", ")),
        only => format!("the base {}", only.concat()),
    };
    let longer = if lag < max_lag {
        format!("A longer lag r needs 2r + {margin} outputs, so {} for lag {}", 2 * (lag + 1) + margin, lag + 1)
    } else {
        "That lag is the limit for outputs of this width".to_owned()
    };
    format!(
        "no generator was found: lags up to {lag} are ruled out in {bases}. {longer}. Folded, truncated or combined \
         outputs are the likely reasons, or else another --base. A port that slips often can still be checked against \
         a generator given by flags"
    )
}

/// What the check of all outputs shows beyond the row.
pub(super) fn notes(check: &Check, was_sought: bool) -> Vec<String> {
    let mut notes = match check.departure() {
        Some(departure) => about_departure(check, departure),
        None if was_sought => Vec::new(),
        None => vec![format!(
            "the first {} outputs give the state, and the other {} follow from it",
            check.outputs() - check.following(),
            check.following()
        )],
    };
    notes.extend(match (check.recurrence(), check.shared_factor()) {
        (Recurrence::Carry(generator), Some(factor)) => Some(about_shared_factor(generator, &factor)),
        (Recurrence::Carry(generator), None) => (was_sought && generator.family() == Family::Gmwc).then(|| {
            "the coefficients are those of the stream's own modulus, which is only a divisor of the code's if the seed \
             shares a factor with that"
                .to_owned()
        }),
        (Recurrence::Lcg(lcg), _) => about_words(lcg),
    });
    notes
}

fn about_departure(check: &Check, departure: &Departure) -> Vec<String> {
    let Departure { first, last, count, .. } = *departure;
    let tested = count + check.following();
    let how_often = match count {
        1 => format!("output {first} alone departs from the recurrence, of {tested} that were tested"),
        _ => format!(
            "{count} of {tested} tested outputs depart from the recurrence, from output {first} to output {last}"
        ),
    };
    let mut notes = vec![format!("{how_often}. The generator's period is not that of this code")];
    if check.following() == 0 {
        notes.push(NONE_FOLLOWS.to_owned());
    } else if first <= check.outputs_to_learn() as u64 + 1 {
        notes.push(
            "the fault may lie in any earlier output, as those gave the state: is the first a seed or a count?"
                .to_owned(),
        );
    }
    notes
}

fn about_shared_factor(generator: &Generator, factor: &Integer) -> String {
    let own = Integer::from(generator.modulus() / factor);
    let own = match (own.significant_bits(), factor.significant_bits()) {
        (1, _) => return "the state is stuck, so the period of this stream is 1".to_owned(),
        (..=MAX_SHOWN_BITS, ..=MAX_SHOWN_BITS) => format!("m/{factor} = {own}"),
        (..=MAX_SHOWN_BITS, _) => own.to_string(),
        (_, ..=MAX_SHOWN_BITS) => format!("m/{factor}"),
        (bits, _) => format!("a divisor of {bits} bits"),
    };
    format!(
        "the seed shares a factor with m: the stream's own modulus is {own}, and its period may be shorter than m's"
    )
}

/// The words c b + x of a lag-1 `mwc` are the LCG with the multiplier a and the modulus a b - 1.
fn about_words(lcg: &Lcg) -> Option<String> {
    let multiplier = lcg.multiplier();
    let (base, rest) = Integer::from(lcg.modulus() + 1).div_rem(multiplier.clone().max(1.into()));
    (lcg.increment().is_zero() && rest.is_zero() && base.is_power_of_two() && base > *multiplier && *multiplier > 1)
        .then(|| {
            format!(
                "these are the whole words, carry and digit, of mwc, base {}, lag 1, multiplier {multiplier}",
                base_text(&base)
            )
        })
}
