//! Runs of literals that belong together, and what their brackets and their name say of them.

use super::fields::likely_fields;
use super::runs::{KEPT_NUMBERS, Lead, Run};
use crate::read::places::counted;

/// A number that stands alone is a size, a shift or a count if it is below this.
pub(super) const LARGE: u128 = 1000;

/// Parts of the names of things that are no multipliers.
const OTHER_NAMES: [&str; 14] = [
    "seed", "state", "srand", "init", "carr", "jump", "lags", "shift", "mask", "expect", "output", "period", "modul",
    "digit",
];

/// The calls that make a list of their arguments, in lower case.
const LIST_MAKERS: [&str; 9] = ["of", "aslist", "c", "qw", "array", "list", "seq", "vector", "tuple"];

/// How many numbers of a block a message shows.
const SHOWN: usize = 3;

/// Runs that are written alike, one after another, as the rows of an array of structures are. Mostly it is one run.
#[derive(Clone)]
pub(super) struct Block {
    pub(super) run: Run,
    pub(super) rows: u64,
    /// The numbers in each row, if that is the same for all.
    pub(super) width: Option<u64>,
    pub(super) is_in_comment: bool,
}

impl Block {
    pub(super) fn new(run: Run) -> Self {
        Self { rows: 1, width: Some(run.count), run, is_in_comment: false }
    }

    pub(super) fn is_continued_by(&self, next: &Run) -> bool {
        let is_same_call = matches!(next.opener, Some(b'<' | b'(')) && !next.word.is_empty();
        (self.run.is_closed && next.is_closed && next.opener.is_some())
            && (self.run.opener, &self.run.word) == (next.opener, &next.word)
            && (next.follows_closely || is_same_call)
    }

    pub(super) fn extend(&mut self, next: &Run) {
        self.rows += 1;
        self.width.take_if(|width| *width != next.count);
        self.run.last_line = next.last_line;
        self.run.items.end = next.items.end;
        self.run.count += next.count;
        let room = KEPT_NUMBERS - self.run.first_numbers.len();
        self.run.first_numbers.extend(next.first_numbers.iter().take(room).cloned());
        self.run.largest = self.run.largest.max(next.largest);
    }

    /// Whether one `--lines` should offer both: they are constants of one series, as `A1` and `A2` are, or they share
    /// their only line.
    pub(super) fn is_listed_with(&self, next: &Self) -> bool {
        let stem = |block: &Self| block.name().trim_end_matches(char::is_numeric).to_owned();
        let are_single = self.width == Some(1) && next.width == Some(1);
        let is_next_line = self.run.last_line + 1 == next.run.first_line;
        are_single && (self.run.last_line == next.run.last_line || (is_next_line && stem(self) == stem(next)))
    }

    /// Whether it is a literal of an array, and no call, subscript or `[0; 4]`.
    pub(super) fn is_array(&self) -> bool {
        let run = &self.run;
        let is_several = run.count > 1 && !(run.has_semicolons && run.count == 2);
        match run.opener {
            Some(b'{') => is_several || (run.lead == Lead::Value && run.is_closed),
            // One number in brackets after a word is a footnote.
            Some(b'[') if !is_several && !["", "vec"].contains(&run.word.as_str()) => false,
            Some(b'[') => run.lead == Lead::Value && (is_several || (!run.has_semicolons && run.is_closed)),
            Some(b'(') if run.lead == Lead::Value => is_several,
            Some(b'(') => LIST_MAKERS.contains(&run.word.to_lowercase().as_str()) || run.word.ends_with("Of"),
            _ => false,
        }
    }

    /// Whether it only has the form of an array: a body or a comment in braces, or a few sizes as an argument.
    pub(super) fn is_aside(&self) -> bool {
        match self.run.opener {
            Some(b'{') => self.run.count == 1 && self.run.name.is_empty(),
            Some(b'(') => !self.run.stands_first && self.run.largest < LARGE,
            _ => false,
        }
    }

    /// Whether it is whole, and has one number after another rather than rows.
    pub(super) fn is_flat(&self) -> bool {
        let run = &self.run;
        let is_matrix = run.has_semicolons && (run.has_commas || run.has_spaces);
        run.is_closed && !is_matrix && (self.rows == 1 || self.width == Some(1))
    }

    /// Whether it can be cut into rows of `width` numbers.
    pub(super) fn has_rows_of(&self, width: u64) -> bool {
        self.run.is_closed
            && if self.rows > 1 { self.width == Some(width) } else { self.run.count.is_multiple_of(width) }
    }

    pub(super) fn name(&self) -> &str {
        let is_row = self.rows > 1 && self.run.opener.is_some() && !self.run.word.is_empty();
        if self.run.name.is_empty() || is_row { &self.run.word } else { &self.run.name }
    }

    pub(super) fn is_named_otherwise(&self) -> bool {
        let name = self.name().to_lowercase();
        OTHER_NAMES.iter().any(|other| name.contains(other))
    }

    pub(super) fn is_named_multiplier(&self) -> bool {
        let name = self.name().to_lowercase();
        !self.is_named_otherwise() && name.contains("mul")
    }

    /// Whether its name has the multiplier's word or its letter, as `MWC_A1` does.
    pub(super) fn may_be_named_multiplier(&self) -> bool {
        let is_letter = |part: &str| part.trim_end_matches(char::is_numeric).eq_ignore_ascii_case("a");
        self.is_named_multiplier() || self.name().split('_').any(is_letter)
    }

    /// What it is, and the flags that read it.
    pub(super) fn offer(&self, has_fields: bool) -> String {
        let Run { first_line, last_line, count, first_numbers, .. } = &self.run;
        let lines = if first_line == last_line { first_line.to_string() } else { format!("{first_line}..{last_line}") };
        let fields = match self.width {
            Some(width @ 2..) if self.rows > 1 && width <= KEPT_NUMBERS as u64 && !has_fields => {
                format!(" --fields {}", likely_fields(first_numbers, width))
            }
            _ => String::new(),
        };
        let amount = match (self.rows, self.width) {
            (1, _) | (_, Some(1)) => counted(*count, "number"),
            (rows, Some(width)) => format!("{rows} rows of {width}"),
            (rows, None) => format!("{rows} rows of unequal length"),
        };
        let place = match self.name() {
            _ if self.is_in_comment => " in a comment".to_owned(),
            "" => String::new(),
            name => format!(" in `{name}`"),
        };
        let shown = &first_numbers[..first_numbers.len().min(SHOWN)];
        let more = if *count > shown.len() as u64 { ", ..." } else { "" };
        format!("`--lines {lines}{fields}` for {amount}{place} ({}{more})", shown.join(", "))
    }
}
