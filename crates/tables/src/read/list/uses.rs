//! What code does with its arrays. That tells a state from multipliers where the names do not.

use super::block::LARGE;
use crate::number::plain_u128;

/// How many facts of each kind are kept.
const MAX_KEPT: usize = 64;

/// No subscript is longer.
const MAX_SUBSCRIPT_BYTES: usize = 40;

#[derive(Default)]
pub(super) struct Uses {
    /// The arrays to whose elements something is assigned.
    pub(super) written: Vec<String>,
    /// The arrays whose elements are multiplied, on a line where no large literal is.
    pub(super) multiplied: Vec<String>,
    /// The lines on which a large literal is multiplied.
    pub(super) lines_with_factor: Vec<usize>,
}

impl Uses {
    pub(super) fn add(&mut self, line: usize, code: &str) {
        let has_factor = code.contains('*') && has_large_factor(code);
        if has_factor {
            keep(&mut self.lines_with_factor, line);
        }
        for (at, _) in code.match_indices('[') {
            let before = code[..at].trim_end_matches(is_in_word);
            let name = &code[before.len()..at];
            let end = code[at..].bytes().take(MAX_SUBSCRIPT_BYTES).position(|byte| byte == b']');
            let Some(end @ 2..) = end.filter(|_| !name.is_empty()) else { continue };
            let after = code[at + end + 1..].trim_start();
            // A declaration with a size has a list after its `=`, or on the next line.
            let is_value = |value: &str| value.trim_start().starts_with(|first| !"={[".contains(first));
            if after.strip_prefix('=').is_some_and(is_value) {
                keep(&mut self.written, name.to_owned());
            } else if !has_factor && (after.starts_with('*') || before.trim_end().ends_with('*')) {
                keep(&mut self.multiplied, name.to_owned());
            }
        }
    }
}

fn keep<T: PartialEq>(facts: &mut Vec<T>, fact: T) {
    if facts.len() < MAX_KEPT && !facts.contains(&fact) {
        facts.push(fact);
    }
}

fn is_in_word(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

/// Whether a literal beside a `*` could be a multiplier. A power of 2 only scales.
fn has_large_factor(code: &str) -> bool {
    let is_large = |word: &str| {
        let value = plain_u128(word.trim_end_matches('n'));
        value.is_some_and(|value| value > LARGE && !value.is_power_of_two())
    };
    let is_in_literal = |letter| is_in_word(letter) || letter == '.';
    code.split('*').zip(code.split('*').skip(1)).any(|(left, right)| {
        let left = left.trim_end().rsplit(|letter| !is_in_literal(letter)).next();
        let right = right.trim_start().split(|letter| !is_in_literal(letter)).next();
        left.into_iter().chain(right).any(is_large)
    })
}
