//! The runs of integer literals in source code. No language is parsed: a run is what stands between two brackets, or
//! outside any, with only commas, semicolons or spaces between its numbers.

use std::ops::Range;

use super::block::LARGE;
use super::literals;
use super::tokens::{self, Token};
use crate::number::{self, excerpt, plain_u128};
use crate::read::error::Cause;
use crate::read::lines::MAX_LINE_BYTES;

/// How many numbers of a run are kept for a message, and so the most that it offers `--fields` for.
pub(super) const KEPT_NUMBERS: usize = 8;

/// A number, or a stray text among numbers.
pub(super) struct Item<'t> {
    pub(super) line: usize,
    pub(super) text: &'t str,
    pub(super) role: Role,
    /// The item's place among all the items of the text.
    pub(super) index: u64,
    /// Items in one bracket share this, and so do those on one line outside brackets.
    pub(super) group: u64,
    pub(super) lacks_comma: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Number,
    /// A text in brackets that is no number. It is empty between two commas.
    Stray,
    /// A number inside such a text.
    InStray,
}

/// What leads up to a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Lead {
    /// The start of a line, or the end of a bracket.
    #[default]
    Nothing,
    /// `=`, `:`, a comma or an opening bracket: a value is due.
    Value,
    Word,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Run {
    pub(super) first_line: usize,
    pub(super) last_line: usize,
    pub(super) items: Range<u64>,
    pub(super) opener: Option<u8>,
    pub(super) lead: Lead,
    /// Whether only an `=`, or nothing on its line, stands before it.
    pub(super) stands_first: bool,
    /// The word just before it, and the name that it is assigned to.
    pub(super) word: String,
    pub(super) name: String,
    /// Whether nothing but brackets and commas stands between it and the run before.
    pub(super) follows_closely: bool,
    pub(super) is_closed: bool,
    /// What parts its numbers.
    pub(super) has_spaces: bool,
    pub(super) has_commas: bool,
    pub(super) has_semicolons: bool,
    pub(super) count: u64,
    pub(super) first_numbers: Vec<String>,
    /// Its largest number, up to the first that is [`LARGE`].
    pub(super) largest: u128,
}

pub(super) trait Consumer {
    fn item(&mut self, _: Item) -> Result<(), Cause> {
        Ok(())
    }

    fn run(&mut self, _: Run) {}
}

#[derive(Default)]
pub(super) struct Scanner {
    /// Whether commas outside brackets may group digits.
    has_groups: bool,
    run: Run,
    index: u64,
    group: u64,
    line: usize,
    /// Whether an item has come since the run began, or since its last comma or semicolon.
    has_item: bool,
    /// A piece that the next line may continue, and its line.
    held: String,
    held_line: usize,
    lead: Lead,
    stands_first: bool,
    word: String,
    name: String,
    follows_closely: bool,
}

impl Scanner {
    pub(super) fn new(has_groups: bool) -> Self {
        Self { has_groups, ..Self::default() }
    }

    /// Takes a line without its comments, or a part of a long one.
    pub(super) fn scan(&mut self, line: usize, code: &str, consumer: &mut impl Consumer) -> Result<(), Cause> {
        let code = tokens::without_sizes(code.trim().trim_matches(['&', '\\']).trim());
        let code = match code.strip_suffix("...") {
            // MATLAB continues a line so.
            Some(before) if !before.is_empty() && (self.run.opener == Some(b'[') || before.contains('[')) => before,
            _ => &code,
        };
        if line != self.line && !code.is_empty() {
            self.start_line(line, code, consumer)?;
        }
        let mut at = 0;
        while at < code.len() {
            let (token, length) = tokens::next(&code[at..], self.has_groups && self.run.opener.is_none());
            match token {
                Token::Piece(piece) => self.hold(piece)?,
                _ => self.punctuate(token, &code[..at], consumer)?,
            }
            at += length;
        }
        Ok(())
    }

    /// Ends the text. Returns the run of a bracket that is still open.
    pub(super) fn finish(mut self, consumer: &mut impl Consumer) -> Result<Option<Run>, Cause> {
        self.take_held(consumer)?;
        let open = Some(self.run.clone()).filter(|run| run.opener.is_some());
        self.end_run(open.is_none(), consumer);
        Ok(open)
    }

    fn start_line(&mut self, line: usize, code: &str, consumer: &mut impl Consumer) -> Result<(), Cause> {
        let is_continued = self.held.trim_end().ends_with(['+', '-', '*', '<'])
            || (["+ ", "- ", "* ", "<< "].iter().any(|sign| code.starts_with(sign)) && !self.held.trim().is_empty());
        if is_continued && self.run.opener.is_some() {
            self.held.push(' ');
        } else {
            self.take_held(consumer)?;
        }
        if self.lead == Lead::Word {
            self.lead = Lead::Nothing;
        }
        self.group += u64::from(self.run.opener.is_none());
        self.line = line;
        self.stands_first = true;
        Ok(())
    }

    fn hold(&mut self, piece: &str) -> Result<(), Cause> {
        if self.held.is_empty() {
            self.held_line = self.line;
        }
        self.held.push_str(piece);
        if self.held.len() > MAX_LINE_BYTES { Err(Cause::LongValue) } else { Ok(()) }
    }

    fn punctuate(&mut self, token: Token, before: &str, consumer: &mut impl Consumer) -> Result<(), Cause> {
        self.take_held(consumer)?;
        let is_bare = self.run.opener.is_none() && self.run.lead == Lead::Nothing && self.run.count > 0;
        match token {
            Token::Comma => {
                if !self.has_item && self.run.opener.is_some() {
                    self.emit("", Role::Stray, self.line, consumer)?;
                }
                self.run.has_commas = true;
            }
            Token::Semicolon if self.run.opener == Some(b'[') || is_bare => self.run.has_semicolons = true,
            Token::Open(bracket) => {
                self.end_run(false, consumer);
                // `vec![`, `return [` and Lisp's `'(` give values, while `k[` is a subscript.
                let is_attached = before.ends_with(|last: char| last.is_alphanumeric() || "_])".contains(last));
                self.lead = match self.lead {
                    Lead::Word if (bracket == b'[' && !is_attached) || before.ends_with('\'') => Lead::Value,
                    Lead::Nothing if bracket == b'{' || !is_attached => Lead::Value,
                    Lead::Nothing => Lead::Word,
                    lead => lead,
                };
                self.start_run(Some(bracket), self.line);
            }
            Token::Close => self.end_run(self.run.opener.is_some(), consumer),
            _ => {
                // A number before `=>` or `:` is a label.
                self.run.stands_first &= token == Token::Semicolon;
                self.end_run(token == Token::Semicolon && self.run.opener.is_none(), consumer);
                self.follows_closely = false;
                self.name = match token {
                    Token::Equals => tokens::declared_name(before),
                    Token::Colon => std::mem::take(&mut self.word),
                    _ => String::new(),
                };
            }
        }
        self.lead = if matches!(token, Token::Close | Token::Semicolon) { Lead::Nothing } else { Lead::Value };
        self.stands_first = token == Token::Equals;
        self.word.clear();
        self.has_item = false;
        Ok(())
    }

    /// Ends the piece that the next line might have continued.
    pub(super) fn take_held(&mut self, consumer: &mut impl Consumer) -> Result<(), Cause> {
        let mut held = std::mem::take(&mut self.held);
        // Fortran puts a list between slashes.
        let piece = held.trim_matches(|letter: char| letter.is_whitespace() || letter == '/' || letter == '&');
        if !piece.is_empty() {
            self.take_piece(piece, self.held_line, consumer)?;
        }
        held.clear();
        self.held = held;
        Ok(())
    }

    fn take_piece(&mut self, piece: &str, line: usize, consumer: &mut impl Consumer) -> Result<(), Cause> {
        // Nearly all of a long array are such.
        if literals::starts_with_digit(piece) && piece.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            return self.take_number(piece, line, consumer);
        }
        // Outside brackets, a dash and a space start an item of a list.
        let unmarked = piece.strip_prefix("- ").filter(|_| self.run.opener.is_none()).unwrap_or(piece);
        if let Some(numbers) = literals::whole_numbers(unmarked) {
            return numbers.into_iter().try_for_each(|number| self.take_number(number, line, consumer));
        }
        let numbers = literals::embedded(piece);
        self.stands_first = false;
        self.lead = Lead::Word;
        tokens::last_word(piece).clone_into(&mut self.word);
        if self.run.opener.is_some() {
            self.emit(piece, Role::Stray, line, consumer)?;
            self.has_item = true;
            return numbers.into_iter().try_for_each(|number| self.emit(number, Role::InStray, line, consumer));
        }
        let word = self.word.clone();
        self.end_run(true, consumer);
        self.follows_closely = false;
        numbers.into_iter().try_for_each(|number| self.take_number(number, line, consumer))?;
        self.lead = Lead::Word;
        self.word = word;
        Ok(())
    }

    fn take_number(&mut self, text: &str, line: usize, consumer: &mut impl Consumer) -> Result<(), Cause> {
        if self.run.opener.is_none() && self.run.count == 0 {
            self.start_run(None, line);
        }
        let run = &mut self.run;
        if run.count == 0 {
            run.first_line = line;
        }
        run.has_spaces |= self.has_item;
        run.last_line = line;
        run.count += 1;
        if run.first_numbers.len() < KEPT_NUMBERS {
            run.first_numbers.push(excerpt(text));
        }
        if run.largest < LARGE {
            run.largest = run.largest.max(magnitude(text));
        }
        self.emit(text, Role::Number, line, consumer)?;
        self.has_item = true;
        self.lead = Lead::Nothing;
        Ok(())
    }

    fn emit(&mut self, text: &str, role: Role, line: usize, consumer: &mut impl Consumer) -> Result<(), Cause> {
        let lacks_comma = self.has_item && self.run.has_commas && self.run.opener.is_some();
        self.index += 1;
        consumer.item(Item { line, text, role, index: self.index - 1, group: self.group, lacks_comma })
    }

    fn start_run(&mut self, opener: Option<u8>, line: usize) {
        self.group += u64::from(opener.is_some());
        self.run = Run {
            first_line: line,
            items: self.index..self.index,
            opener,
            lead: self.lead,
            stands_first: self.stands_first,
            word: self.word.clone(),
            name: self.name.clone(),
            follows_closely: self.follows_closely,
            ..Run::default()
        };
    }

    fn end_run(&mut self, is_closed: bool, consumer: &mut impl Consumer) {
        let run = std::mem::take(&mut self.run);
        self.group += u64::from(run.opener.is_some());
        if run.count > 0 {
            self.name.clear();
            self.follows_closely = true;
            consumer.run(Run { items: run.items.start..self.index, is_closed, ..run });
        }
    }
}

/// A number that cannot be read may be a multiplier all the same, and counts as large.
fn magnitude(text: &str) -> u128 {
    let real = || text.trim_end_matches(['f', 'F']).parse::<f64>().ok();
    let value = || number::parse(text).ok().map(|value| value.to_f64()).or_else(real);
    plain_u128(text).unwrap_or_else(|| value().map_or(LARGE, |value| value as u128))
}
