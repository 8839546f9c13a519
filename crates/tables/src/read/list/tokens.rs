//! Cuts a line of code at its punctuation, which all languages share.

use std::borrow::Cow;

use super::literals::starts_with_digit;

/// How far the end of a bracket is looked for that may be part of one item.
const MAX_ITEM_BYTES: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'t> {
    Open(u8),
    Close,
    Comma,
    Semicolon,
    Equals,
    Colon,
    /// What stands between those, with its spaces.
    Piece(&'t str),
}

/// The token at the start of a text that is not empty, and its length. `4,294,967,118` is one piece if `has_groups`.
pub(super) fn next(code: &str, has_groups: bool) -> (Token<'_>, usize) {
    let bytes = code.as_bytes();
    let mut at = 0;
    while at < bytes.len() {
        if bytes[at].is_ascii_alphanumeric() {
            at += 1;
            continue;
        }
        let rest = &bytes[at..];
        let previous = at.checked_sub(1).map(|previous| bytes[previous]);
        let kept = match rest {
            [b'"', tail @ ..] => Some(tail.iter().position(|&byte| byte == b'"').map_or(1, |end| end + 2)),
            [b'(', ..] => item_group(rest, b'(', b')'),
            [b'{', ..] if previous == Some(b'^') => item_group(rest, b'{', b'}'),
            [b'<', b'<', ..] | [b':', b':', ..] | [b'-', b'>', ..] => Some(2),
            [b'>', b'>', ..] if starts_with_digit(code[at + 2..].trim_start_matches([' ', '('])) => Some(2),
            [b'<', ..] if bytes[..at].ends_with(b"cast") => item_group(rest, b'<', b'>'),
            [b',', ..] if has_groups && marks_thousands(&bytes[..at], &rest[1..]) => Some(1),
            [b')' | b'[' | b']' | b'{' | b'}' | b'<' | b'>' | b',' | b';' | b'=' | b':', ..] => None,
            _ => Some(1),
        };
        match kept {
            Some(length) => at += length,
            None if at > 0 => break,
            None => return (punctuation(rest[0]), 1),
        }
    }
    (Token::Piece(&code[..at]), at)
}

fn punctuation(byte: u8) -> Token<'static> {
    match byte {
        b'(' | b'[' | b'{' | b'<' => Token::Open(byte),
        b',' => Token::Comma,
        b';' => Token::Semicolon,
        b'=' => Token::Equals,
        b':' => Token::Colon,
        _ => Token::Close,
    }
}

/// The length of the brackets at the start of a text if they hold one item, as in `(1<<32)` and `(uint32_t)`.
fn item_group(bytes: &[u8], open: u8, close: u8) -> Option<usize> {
    let mut depth = 0;
    for (at, &byte) in bytes.iter().enumerate().take(MAX_ITEM_BYTES) {
        depth += i32::from(byte == open) - i32::from(byte == close);
        if depth == 0 {
            return Some(at + 1);
        }
        let parts_numbers = matches!(bytes[at..], [b'0'..=b'9', b' ', b'0'..=b'9', ..]);
        if parts_numbers || (at == 1 && byte == b'/') || (byte != open && b",;=[]{}".contains(&byte)) {
            break;
        }
    }
    None
}

fn marks_thousands(before: &[u8], after: &[u8]) -> bool {
    let digits_before = before.iter().rev().take_while(|byte| byte.is_ascii_alphanumeric()).take(4);
    digits_before.clone().all(u8::is_ascii_digit)
        && (1..=3).contains(&digits_before.count())
        && after.iter().take_while(|byte| byte.is_ascii_digit()).take(4).count() == 3
}

/// The code with letters for the digits of sizes and subscripts: `k[5]`, `[4]uint32`, `array<T, 3>`, and all in
/// brackets left of an `=`, as in `integer(8) :: a(4) =`.
pub(super) fn without_sizes(code: &str) -> Cow<'_, str> {
    if !code.contains(['[', '(', '<']) {
        return code.into();
    }
    let mut bytes = code.as_bytes().to_vec();
    let hide = |bytes: &mut [u8]| bytes.iter_mut().filter(|byte| byte.is_ascii_digit()).for_each(|byte| *byte = b'n');
    let length_until = |text: &str, end: u8| text.bytes().take(MAX_ITEM_BYTES).position(|byte| byte == end);
    for (at, _) in code.match_indices('[') {
        let digits = code[at + 1..].bytes().take_while(u8::is_ascii_digit).count();
        let Some(after) = code[at + 1 + digits..].strip_prefix(']') else { continue };
        let is_name = |letter: char| letter.is_alphanumeric() || letter == '_' || letter == ']';
        let follows_name = code[..at]
            .rsplit(|letter| !is_name(letter))
            .take(1)
            .any(|name| !name.is_empty() && !starts_with_digit(name));
        if follows_name || after.starts_with(char::is_alphabetic) {
            hide(&mut bytes[at..][..=digits]);
        }
    }
    for (at, _) in code.match_indices("rray<") {
        hide(&mut bytes[at..][..length_until(&code[at..], b'>').unwrap_or(0)]);
    }
    let declaration = &code.as_bytes()[..length_until(code, b'=').unwrap_or(0)];
    let mut depth = 0;
    let mut enclosed = Vec::new();
    for (at, byte) in declaration.iter().enumerate() {
        depth += i32::from(b"[(<".contains(byte)) - i32::from(b"])>".contains(byte));
        match depth {
            0 if *byte == b';' => enclosed.clear(),
            1.. => enclosed.push(at),
            _ => {}
        }
    }
    if depth == 0 {
        enclosed.into_iter().for_each(|at| hide(&mut bytes[at..=at]));
    }
    String::from_utf8(bytes).map_or(code.into(), Cow::Owned)
}

/// The name that is declared in the code before an `=`: its last word outside brackets, and before a type's `:`.
pub(super) fn declared_name(before: &str) -> String {
    let mut outside = Vec::new();
    let mut depth = 0;
    for letter in before.chars().rev().take(MAX_ITEM_BYTES) {
        match letter {
            ']' | ')' | '>' => depth += 1,
            '[' | '(' | '<' if depth > 0 => depth -= 1,
            '[' | '(' | '{' | '}' | ';' | ',' | '=' if depth == 0 => break,
            _ if depth == 0 => outside.push(letter),
            _ => {}
        }
    }
    let outside = outside.into_iter().rev().collect::<String>().replace("::", " ");
    last_word(outside.split(':').next().unwrap_or_default()).to_owned()
}

/// The last identifier in a text.
pub(super) fn last_word(text: &str) -> &str {
    let mut words = text.rsplit(|letter: char| !letter.is_alphanumeric() && letter != '_');
    words.find(|word| (1..=60).contains(&word.len()) && !starts_with_digit(word)).unwrap_or_default()
}
