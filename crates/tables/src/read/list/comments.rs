//! Parts the code of a text from its comments, a line at a time, by the marks that the usual languages have.

use crate::number;
use crate::read::decode::Decoding;
use crate::read::error::Cause;
use crate::read::lines::Lines;
use crate::read::source::Source;

/// How each comment starts and ends. Python's documentation strings count as comments.
const COMMENTS: [(&str, &str); 5] = [("//", "\n"), ("#", "\n"), ("/*", "*/"), ("\"\"\"", "\"\"\""), ("```", "\n")];

/// These lines of the preprocessor hold numbers, or decide what an array holds, so they are no comments.
const DIRECTIVES: [&str; 6] = ["#define ", "#if ", "#ifdef ", "#ifndef ", "#elif ", "#else"];

/// The comment marks of Fortran, MATLAB and Lua, which are operators elsewhere.
const OPERATORS: [&str; 3] = ["!", "%", "--"];

pub(super) struct Uncommented<'s> {
    lines: Lines<'s>,
    /// What ends the comment that is open, and the line where it starts.
    open: Option<(&'static str, usize)>,
    code: String,
    comment: String,
    /// Whether the code so far shows a language in which `//` is always a comment.
    is_c_like: bool,
}

/// A line without its comments and its `\n`, or a part of a long one that ends at a comma.
pub(super) struct Part<'t> {
    pub(super) line: usize,
    pub(super) code: &'t str,
    /// The text of its comments.
    pub(super) comment: &'t str,
}

impl<'s> Uncommented<'s> {
    pub(super) fn new(source: &'s Source, decoding: Decoding) -> Self {
        Self {
            lines: Lines::new(source, decoding),
            open: None,
            code: String::new(),
            comment: String::new(),
            is_c_like: false,
        }
    }

    pub(super) fn next(&mut self) -> Result<Option<Part<'_>>, Cause> {
        let line = self.lines.number();
        let Some(text) = self.lines.line_or_part()? else { return Ok(None) };
        self.code.clear();
        self.comment.clear();
        let (mut rest, length) = (text, text.len());
        while !rest.is_empty() {
            if let Some((end, _)) = self.open {
                let Some((comment, after)) = rest.split_once(end) else {
                    self.comment.push_str(rest);
                    break;
                };
                self.comment.push_str(comment);
                self.comment.push(';');
                rest = after;
                self.open = None;
                self.code.push(' ');
                continue;
            }
            let plain = rest
                .bytes()
                .position(|byte| matches!(byte, b'/' | b'#' | b'"' | b'`' | b'!' | b'%' | b'-'))
                .unwrap_or(rest.len());
            self.code.push_str(&rest[..plain]);
            self.is_c_like = self.is_c_like || is_c_like(&rest[..plain]);
            rest = &rest[plain..];
            let comment = COMMENTS.iter().find(|(start, _)| rest.starts_with(start));
            let kept = match comment {
                Some(("//", _)) if !self.is_c_like && is_floor_division(&self.code, &rest[2..]) => 2,
                Some(("#", _)) if self.code.is_empty() && DIRECTIVES.iter().any(|word| rest.starts_with(word)) => 1,
                Some(&(start, end)) => {
                    rest = &rest[start.len()..];
                    self.open = Some((end, line));
                    0
                }
                None if starts_remark(&self.code, rest) => {
                    rest = rest.trim_start_matches(['!', '%', '-']);
                    self.open = Some(("\n", line));
                    0
                }
                None if rest.starts_with('"') => rest[1..].find('"').map_or(1, |at| at + 2),
                None => rest.len().min(1),
            };
            self.is_c_like |= rest.starts_with("![");
            self.code.push_str(&rest[..kept]);
            rest = &rest[kept..];
        }
        self.lines.advance(length);
        Ok(Some(Part { line, code: self.code.trim_end_matches('\n'), comment: &self.comment }))
    }

    /// Fails, at the end of the text, if a comment has swallowed the rest of it.
    pub(super) fn finish(&self) -> Result<(), Cause> {
        match self.open {
            Some((end, line)) if end != "\n" => {
                Err(Cause::Refused(format!("line {line}: a comment is opened and not closed")))
            }
            _ => Ok(()),
        }
    }
}

/// Whether one of the [`OPERATORS`] starts a comment: it has no operand before it, or words after it.
fn starts_remark(before: &str, text: &str) -> bool {
    let Some(after) = OPERATORS.iter().find_map(|mark| text.strip_prefix(mark)) else { return false };
    let is_spaced = after.starts_with(char::is_whitespace);
    let is_prose = || after.trim_start().starts_with(char::is_alphabetic) && !after.contains([';', ']', '}', ')', ',']);
    match before.trim_end().chars().next_back() {
        None => true,
        Some(',' | ';' | '&' | '[' | ']' | '{' | '}') => is_spaced,
        Some(_) => before.ends_with(char::is_whitespace) && is_spaced && is_prose(),
    }
}

/// Whether it has a brace or a declaration of C, Rust or JavaScript.
fn is_c_like(code: &str) -> bool {
    let declares = || code.split_whitespace().any(|word| matches!(word, "const" | "static" | "let" | "var"));
    code.contains('{') || (code.contains('=') && declares())
}

/// Python's `69//2` and `2**32 // 3,` as against `36969 // 2nd of KISS`: an operand stands on each side.
fn is_floor_division(before: &str, after: &str) -> bool {
    let is_in_operand = |letter: char| letter.is_ascii_digit() || " *^()+-".contains(letter);
    let (operand, rest) = after.split_at(after.find(|letter| !is_in_operand(letter)).unwrap_or(after.len()));
    let has_operands = before.trim_end().ends_with(|letter: char| letter.is_ascii_digit() || letter == ')')
        && operand.contains(|letter: char| letter.is_ascii_digit());
    let is_spaced = before.ends_with(' ') || operand.starts_with(' ');
    let is_formula = || before.rsplit(',').next().is_some_and(|item| item.contains(['*', '^', '<']));
    let is_year = operand.trim().parse().is_ok_and(|year: u32| number::YEARS.contains(&year));
    has_operands
        && !is_year
        && (rest.starts_with([',', ']']) || (rest.trim().is_empty() && (is_formula() || !is_spaced)))
}
