//! Flags that people expect and mwckit does not have, with what to type instead.

use std::ffi::OsString;

use clap::error::{ContextKind, ErrorKind};

/// The size for which advice is given if the user's own cannot be read.
const USUAL_BITS: u32 = 128;

/// A better message than clap's `error` about the command line `words`, if there is one.
pub(super) fn advice(error: &clap::Error, words: &[OsString]) -> Option<String> {
    if error.kind() != ErrorKind::UnknownArgument || error.get(ContextKind::InvalidArg)?.to_string() != "--bits" {
        return None;
    }
    let mut parts = words.iter().filter_map(|word| word.to_str()).flat_map(|word| word.split('='));
    let bits = parts.find(|part| *part == "--bits").and_then(|_| parts.next()?.parse().ok()).unwrap_or(USUAL_BITS);
    let command = words.get(1)?.to_str()?;
    let instead = match command {
        "new" => for_new(bits),
        "search" => for_search(bits),
        _ => return None,
    };
    Some(format!("{command} has no --bits: {instead}"))
}

fn for_new(bits: u32) -> String {
    match bits {
        65.. => format!("for a state of {bits} bits, give `--state-bits {bits}`"),
        16.. => format!(
            "for outputs of {bits} bits, give `--word-bits {bits}`; for such a state, `--word-bits {} --state-bits {bits}`",
            bits.div_ceil(2)
        ),
        _ => format!("for outputs of {bits} bits, give `--word-bits {bits}`"),
    }
}

/// A modulus a b^r - 1 with a multiplier near b has r + 1 words.
fn for_search(bits: u32) -> String {
    match [64, 32, 16, 8, bits / 2].into_iter().find(|&word| word > 0 && bits.is_multiple_of(word) && bits > word) {
        Some(word) => format!("for a modulus of {bits} bits, give `--base 2^{word} --lag {}`", bits / word - 1),
        None => "`--base 2^W --lag R` gives a modulus of W*(R+1) bits, and a lower `--from` a shorter one".to_owned(),
    }
}
