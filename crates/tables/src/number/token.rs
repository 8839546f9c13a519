//! From typeset or pasted text to tokens.

use super::Cause;
use super::literal;
use super::value::Value;

pub(super) enum Token {
    Number(Value),
    Letter(char),
    /// One of `+ - * / ^ ( ) [ ] { }`, or `<`, `>` and `|` for `<<`, `>>` and `//`.
    Symbol(char),
}

/// Spellings from LaTeX, C and Python, in lower case, and what they stand for.
const SPELLINGS: [(&str, &str); 14] = [
    ("**", "^"),
    ("\\cdot", "*"),
    ("\\times", "*"),
    ("\\left", ""),
    ("\\right", ""),
    ("\\,", " "),
    ("\\;", " "),
    ("\\!", ""),
    ("\\(", ""),
    ("\\)", ""),
    ("{,}", ","),
    ("$", ""),
    ("uint64_c", ""),
    ("uint32_c", ""),
];

/// Lower-case ASCII for every character that has a plain twin. A run of superscripts becomes `^(...)`.
pub(super) fn normalise(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut raised = false;
    for letter in text.chars().filter(|letter| !matches!(letter, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')) {
        let lowered = lower_superscript(letter);
        match (raised, lowered.is_some()) {
            (false, true) => plain.push_str("^("),
            (true, false) => plain.push(')'),
            _ => {}
        }
        raised = lowered.is_some();
        plain.push(lowered.unwrap_or_else(|| plain_twin(letter)));
    }
    if raised {
        plain.push(')');
    }
    for (spelling, meaning) in SPELLINGS {
        if plain.contains(spelling) {
            plain = plain.replace(spelling, meaning);
        }
    }
    if plain.contains("\\frac{") { without_fractions(&plain) } else { plain }
}

/// `\frac{m-1}{2}` becomes `({m-1}/{2})`.
fn without_fractions(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    // What is to follow each brace that is open, once it closes.
    let mut endings = Vec::new();
    let mut is_denominator_due = false;
    let mut rest = text;
    while let Some(letter) = rest.chars().next() {
        if let Some(after) = rest.strip_prefix("\\frac{") {
            plain.push_str("({");
            endings.push("/");
            rest = after;
            continue;
        }
        plain.push(letter);
        rest = &rest[letter.len_utf8()..];
        if letter == '{' {
            endings.push(if std::mem::take(&mut is_denominator_due) { ")" } else { "" });
        } else if letter == '}' {
            let ending = endings.pop().unwrap_or_default();
            is_denominator_due = ending == "/";
            plain.push_str(ending);
        }
    }
    plain
}

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ʳˢ";
const LOWERED: &str = "0123456789+-rs";

/// A text in superscripts, if there are such for all of it.
pub(crate) fn raised(text: &str) -> Option<String> {
    text.chars().map(|letter| SUPERSCRIPTS.chars().nth(LOWERED.find(letter)?)).collect()
}

pub(super) fn lower_superscript(letter: char) -> Option<char> {
    if letter.is_ascii() {
        return None;
    }
    SUPERSCRIPTS.chars().zip(LOWERED.chars()).find(|pair| pair.0 == letter).map(|pair| pair.1)
}

pub(crate) fn plain_twin(letter: char) -> char {
    match letter {
        '\u{2010}'..='\u{2015}' | '−' => '-',
        '×' | '·' | '⋅' | '∙' | '∗' => '*',
        '÷' | '∕' | '⁄' => '/',
        '’' => '\'',
        'ˆ' | '↑' => '^',
        // The full-width forms of East Asian keyboards.
        '！'..='～' => char::from((u32::from(letter) - 0xfee0) as u8).to_ascii_lowercase(),
        _ if letter.is_whitespace() => ' ',
        _ => letter.to_ascii_lowercase(),
    }
}

/// Takes the next token off normalised text.
pub(super) fn next(rest: &mut &str) -> Result<Option<Token>, Cause> {
    *rest = rest.trim_start();
    let Some(first) = rest.chars().next() else { return Ok(None) };
    let (token, length) = match first {
        '0'..='9' => return literal::take(rest).map(|value| Some(Token::Number(value))),
        '<' if rest.starts_with("<<") => (Token::Symbol('<'), 2),
        '>' if rest.starts_with(">>") => (Token::Symbol('>'), 2),
        '/' if rest.starts_with("//") => (Token::Symbol('|'), 2),
        'x' => (Token::Symbol('*'), 1),
        'a'..='z' => (Token::Letter(first), 1),
        '+' | '-' | '*' | '/' | '^' | '(' | ')' | '[' | ']' | '{' | '}' => (Token::Symbol(first), 1),
        _ => return Err(Cause::Unexpected(first)),
    };
    *rest = &rest[length..];
    Ok(Some(token))
}
