//! Integer literals, out of whatever a language wraps them in.

use crate::number;

/// Parts of the names of integer types. A call of any other name may compute something.
const TYPE_WORDS: [&str; 11] = ["int", "long", "unsigned", "word", "cast", "u16", "u32", "u64", "u128", "i32", "i64"];

/// An item without its quotes, casts and Fortran's kind: `"5"`, `(uint32_t)5`, `np.int64(5)`, `5 as u64` and `5_8`.
pub(super) fn bare(item: &str) -> &str {
    let mut item = item.trim();
    if item.bytes().all(|byte| byte.is_ascii_digit()) {
        return item;
    }
    // No cast is nested deeply.
    for _ in 0..4 {
        let quoted = || ['"', '\''].into_iter().find_map(|quote| item.strip_prefix(quote)?.strip_suffix(quote));
        let cast = || item.strip_prefix('(')?.split_once(')').filter(|(name, _)| is_type(name)).map(|(_, rest)| rest);
        let call = || {
            let (_, argument) = item.strip_suffix(')')?.split_once('(').filter(|(name, _)| is_type(name))?;
            Some(argument).filter(|argument| argument.find(')').is_none_or(|close| argument[..close].contains('(')))
        };
        let converted = || item.rsplit_once(" as ").filter(|(_, name)| is_type(name)).map(|(value, _)| value);
        let Some(inner) = quoted().or_else(cast).or_else(call).or_else(converted) else { break };
        item = inner.trim();
    }
    without_kind(item)
}

fn is_type(name: &str) -> bool {
    let name = name.trim().to_ascii_lowercase();
    name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_.:<> ".contains(&byte))
        && name.starts_with(|first: char| !first.is_ascii_digit())
        && !name.contains("rand")
        && !name.contains("print")
        && TYPE_WORDS.iter().any(|word| name.contains(word))
}

/// `18000_8` and `18000_int64`, but not `18_000`.
fn without_kind(item: &str) -> &str {
    let is_kind = |kind: &str| {
        number::FORTRAN_KINDS.contains(&kind)
            || (kind.starts_with(char::is_alphabetic)
                && kind.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_'))
    };
    match item.split_once('_') {
        Some((digits, kind)) if is_digits(digits) && is_kind(kind) => digits,
        _ => item,
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub(super) fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_digit())
}

pub(super) fn is_number(item: &str) -> bool {
    is_digits(item) || (item.contains(char::is_numeric) && number::parse(bare(item)).is_ok())
}

/// The numbers that are all there is in a piece of code: one expression, or words that start with digits.
pub(super) fn whole_numbers(piece: &str) -> Option<Vec<&str>> {
    if piece.split_whitespace().all(|word| starts_with_digit(bare(word)) && !word.contains(['*', '-', '+', '<'])) {
        Some(piece.split_whitespace().map(bare).collect())
    } else {
        is_number(piece).then(|| vec![bare(piece)])
    }
}

/// The integers among other words, as in `#define A 2^32 - 178`, `* 18000 18030` and `t = 18000UL*x`. Strings have none.
pub(super) fn embedded(piece: &str) -> Vec<&str> {
    let mut found = Vec::new();
    for text in piece.split('"').step_by(2) {
        let mut rest = text.trim().trim_end_matches('.');
        while let Some((word, after)) = rest.split_once(char::is_whitespace)
            && !starts_with_digit(word.trim_start_matches(['(', '-']))
        {
            rest = after.trim_start();
        }
        if rest.contains(['+', '-', '*', '^', '<']) && is_number(rest) {
            found.push(bare(rest));
            continue;
        }
        for word in rest.split_whitespace().map(|word| word.trim_end_matches('.')) {
            if is_number(word) && !word.starts_with('$') {
                found.push(bare(word));
            } else {
                let parts = word.split(|letter: char| !letter.is_alphanumeric() && !"_.'$,".contains(letter));
                found.extend(parts.filter(|part| starts_with_digit(part) && is_number(part)).map(bare));
            }
        }
    }
    found
}

/// Why a language and our number parser may read a literal differently.
pub(super) fn doubt(literal: &str) -> Option<String> {
    let shown = || number::excerpt(literal);
    if literal.strip_prefix('0').is_some_and(starts_with_digit) {
        Some(format!("`{}` is ambiguous, as C and Java read a leading 0 as octal: leave it out", shown()))
    } else if literal.starts_with('$') && !literal.ends_with('$') {
        Some(format!("`{}` is ambiguous, as Pascal reads it as hexadecimal: write `0x` or nothing for `$`", shown()))
    } else {
        None
    }
}

/// The integers of a comment.
pub(super) fn in_comment(comment: &str) -> Vec<&str> {
    comment.split([',', ';', ':', '=', '[', ']', '{', '}', '"']).flat_map(embedded).collect()
}
