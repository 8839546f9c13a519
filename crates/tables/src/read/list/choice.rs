//! Takes the one run of literals that is plainly the list, or shows the runs and the flag that picks each.

use super::comments::Uncommented;
use super::literals;
use super::runs::{Consumer, Lead, Run, Scanner};
use crate::number::{excerpt, plain_u128};
use crate::read::decode::Decoding;
use crate::read::error::Cause;
use crate::read::places::{Places, counted, span};
use crate::read::source::Source;

/// The runs of each kind that are kept, and how many of all a refusal shows.
const MAX_KEPT: usize = 64;
const MAX_SHOWN: usize = 8;

/// A number that stands alone is a size, a shift or a count if it is below this.
const LARGE: u128 = 1000;

/// Parts of the names of things that are no multipliers.
const OTHER_NAMES: [&str; 14] = [
    "seed", "state", "srand", "init", "carr", "jump", "lags", "shift", "mask", "expect", "output", "period", "modul",
    "digit",
];

/// Runs that are written alike, one after another, as the rows of an array of structures are. Mostly it is one run.
struct Block {
    run: Run,
    rows: u64,
    /// The numbers in each row, if that is the same for all.
    width: Option<u64>,
    is_in_comment: bool,
}

impl Block {
    fn new(run: Run) -> Self {
        Self { rows: 1, width: Some(run.count), run, is_in_comment: false }
    }

    fn is_continued_by(&self, next: &Run) -> bool {
        let is_same_call = matches!(next.opener, Some(b'<' | b'(')) && !next.word.is_empty();
        (self.run.is_closed && next.is_closed && next.opener.is_some())
            && (self.run.opener, &self.run.word) == (next.opener, &next.word)
            && (next.follows_closely || is_same_call)
    }

    fn extend(&mut self, next: &Run) {
        self.rows += 1;
        self.width.take_if(|width| *width != next.count);
        self.run.last_line = next.last_line;
        self.run.items.end = next.items.end;
        self.run.count += next.count;
        self.run.largest = self.run.largest.max(next.largest);
    }

    /// Whether it is a literal of an array, and no call, subscript or `[0; 4]`.
    fn is_array(&self) -> bool {
        let run = &self.run;
        let is_several = run.count > 1 && !(run.has_semicolons && run.count == 2);
        match run.opener {
            Some(b'{') => is_several || (run.lead == Lead::Value && run.is_closed),
            Some(b'[') => run.lead == Lead::Value && (is_several || (!run.has_semicolons && run.is_closed)),
            Some(b'(') if run.lead == Lead::Value => is_several,
            Some(b'(') => ["of", "asList", "c"].contains(&run.word.as_str()) || run.word.ends_with("Of"),
            _ => false,
        }
    }

    /// Whether it is whole, and has one number after another rather than rows.
    fn is_flat(&self) -> bool {
        let run = &self.run;
        let is_matrix = run.has_semicolons && run.has_commas;
        run.is_closed && !is_matrix && (self.rows == 1 || self.width == Some(1))
    }

    /// Whether it can be cut into rows of `width` numbers.
    fn has_rows_of(&self, width: u64) -> bool {
        self.run.is_closed
            && if self.rows > 1 { self.width == Some(width) } else { self.run.count.is_multiple_of(width) }
    }

    fn name(&self) -> &str {
        let is_row = self.rows > 1 && !self.run.word.is_empty();
        if self.run.name.is_empty() || is_row { &self.run.word } else { &self.run.name }
    }

    fn is_named_otherwise(&self) -> bool {
        let name = self.name().to_lowercase();
        OTHER_NAMES.iter().any(|other| name.contains(other))
    }

    fn is_named_multiplier(&self) -> bool {
        let name = self.name().to_lowercase();
        !self.is_named_otherwise() && name.contains("mul")
    }

    /// Whether its name has the multiplier's word or its letter, as `MWC_A1` does.
    fn may_be_named_multiplier(&self) -> bool {
        let is_letter = |part: &str| part.trim_end_matches(char::is_numeric).eq_ignore_ascii_case("a");
        self.is_named_multiplier() || self.name().split('_').any(is_letter)
    }

    /// What it is, and the flags that read it.
    fn offer(&self, has_fields: bool) -> String {
        let Run { first_line, last_line, count, first_numbers, .. } = &self.run;
        let lines = if first_line == last_line { first_line.to_string() } else { format!("{first_line}..{last_line}") };
        let fields = match self.width {
            Some(width @ 2..=8) if self.rows > 1 && !has_fields => {
                let size = |at: u64| first_numbers.get(at as usize).map_or(0, String::len);
                let longest = (0..width).rev().max_by_key(|&at| size(at));
                let names: Vec<_> = (0..width).map(|at| if Some(at) == longest { "multiplier" } else { "_" }).collect();
                format!(" --fields {}", names.join(","))
            }
            _ => String::new(),
        };
        let amount = match (self.rows, self.width) {
            (1, _) => counted(*count, "number"),
            (rows, Some(width)) => format!("{rows} rows of {width}"),
            (rows, None) => format!("{rows} rows of unequal length"),
        };
        let place = match self.name() {
            _ if self.is_in_comment => " in a comment".to_owned(),
            "" => String::new(),
            name => format!(" in `{name}`"),
        };
        let more = if *count > first_numbers.len() as u64 { ", ..." } else { "" };
        format!("--lines {lines}{fields} for {amount}{place} ({}{more})", first_numbers.join(", "))
    }
}

#[derive(Default)]
struct Blocks {
    open: Option<Block>,
    arrays: Vec<Block>,
    others: Vec<Block>,
    in_comments: Vec<Block>,
    /// Whether a number stands bare at the start of a line or after a bracket, as if it had slipped out of an array.
    has_loose_number: bool,
}

impl Consumer for Blocks {
    fn run(&mut self, run: Run) {
        let is_bare = run.lead == Lead::Nothing || (run.follows_closely && run.lead == Lead::Value);
        self.has_loose_number |=
            run.opener.is_none() && is_bare && run.largest >= 2 && (run.lead == Lead::Nothing || run.largest >= LARGE);
        match &mut self.open {
            Some(block) if block.is_continued_by(&run) => block.extend(&run),
            _ => {
                self.close();
                self.open = Some(Block::new(run));
            }
        }
    }
}

impl Blocks {
    fn close(&mut self) {
        // No multiplier is 0 or 1.
        let Some(block) = self.open.take().filter(|block| block.run.largest >= 2) else { return };
        let is_notable = block.run.largest >= LARGE || (block.run.count > 1 && !block.run.has_semicolons);
        match block.is_array() {
            true if self.arrays.len() < MAX_KEPT => self.arrays.push(block),
            false if is_notable && self.others.len() < MAX_KEPT => self.others.push(block),
            _ => {}
        }
    }

    /// Takes note of a line of comment that has several long numbers.
    fn add_comment(&mut self, line: usize, comment: &str) {
        let numbers = literals::in_comment(comment);
        let is_long = |number: &&str| number.len() > 4 || plain_u128(number).is_none();
        let count = numbers.len() as u64;
        let is_full = self.in_comments.len() == MAX_KEPT;
        match self.in_comments.last_mut() {
            _ if numbers.is_empty() || !numbers.iter().all(is_long) => {}
            Some(block) if block.run.last_line + 1 >= line => {
                block.run.last_line = line;
                block.run.count += count;
            }
            _ if count > 1 && !is_full => {
                let first_numbers = numbers.iter().take(3).map(|number| excerpt(number)).collect();
                let run =
                    Run { first_line: line, last_line: line, count, first_numbers, largest: LARGE, ..Run::default() };
                self.in_comments.push(Block { is_in_comment: true, ..Block::new(run) });
            }
            _ => {}
        }
    }

    fn in_code(&self) -> impl Iterator<Item = &Block> {
        self.arrays.iter().chain(&self.others)
    }

    /// The block that is plainly a list of multipliers.
    fn list(&self) -> Option<&Block> {
        let block = match (&self.arrays[..], &self.others[..]) {
            ([], [only]) if only.run.count > 2 && only.run.lead != Lead::Nothing && self.in_comments.is_empty() => only,
            _ if self.has_loose_number || self.arrays.len() == MAX_KEPT => return None,
            ([only], _) => only,
            (arrays, _) => the_one(arrays.iter().filter(|block| block.is_named_multiplier()))?,
        };
        let is_rival = |other: &Block| other.run.largest >= LARGE && other.may_be_named_multiplier();
        let has_rival = !block.may_be_named_multiplier() && self.others.iter().any(is_rival);
        (block.is_flat() && !block.is_named_otherwise() && !has_rival).then_some(block)
    }

    /// The block that plainly has the rows of `width` numbers.
    fn table(&self, width: u64) -> Option<&Block> {
        let several = the_one(self.in_code().filter(|block| block.run.count > 1));
        let block = several.or_else(|| the_one(self.in_code().filter(|block| block.rows > 1)))?;
        (block.has_rows_of(width) && !block.is_named_otherwise()).then_some(block)
    }

    fn refusal(&self, has_fields: bool) -> Cause {
        let mut blocks: Vec<&Block> = self.in_code().chain(&self.in_comments).collect();
        blocks.sort_by_key(|block| (block.run.largest < LARGE, std::cmp::Reverse(block.run.count)));
        let more = blocks.split_off(MAX_SHOWN.min(blocks.len())).len();
        blocks.sort_by_key(|block| block.run.first_line);
        let mut lines: Vec<String> = blocks.iter().map(|block| block.offer(has_fields)).collect();
        lines.extend((more > 0).then(|| format!("the lines of {more} more")));
        let sought = if has_fields { "the rows that --fields describes" } else { "the list of multipliers" };
        Cause::Refused(format!("has no run of numbers that is plainly {sought}. Give {}", lines.join("; or ")))
    }
}

fn the_one<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}

/// The run to read, in rows of `width` numbers if that is given, and notes on it. None if the text has no run.
pub(super) fn choose(
    source: &Source,
    decoding: Decoding,
    width: Option<u64>,
) -> Result<Option<(Run, Vec<String>)>, Cause> {
    let mut blocks = Blocks::default();
    let mut scanner = Scanner::new(width.is_none());
    let mut parts = Uncommented::new(source, decoding);
    while let Some(part) = parts.next()? {
        scanner.scan(part.line, part.code, &mut blocks)?;
        if !part.comment.is_empty() {
            blocks.add_comment(part.line, part.comment);
        }
    }
    let open = scanner.finish(&mut blocks)?;
    blocks.close();
    if blocks.in_code().chain(&blocks.in_comments).next().is_none() {
        return Ok(None);
    }
    parts.finish()?;
    if let Some(Run { first_line: line, count: 1.., .. }) = open {
        return Err(Cause::Refused(format!("line {line}: an array is opened and not closed: it may be cut short")));
    }
    let chosen = width.map_or_else(|| blocks.list(), |width| blocks.table(width));
    let chosen = chosen.ok_or_else(|| blocks.refusal(width.is_some()))?;

    let mut notes = Vec::new();
    if !chosen.name().is_empty() {
        notes.push(format!("has them in `{}`", chosen.name()));
    }
    let mut ignored: Vec<&Run> = blocks.in_code().chain(&blocks.in_comments).map(|block| &block.run).collect();
    ignored.retain(|run| run.items != chosen.run.items && run.count > 1);
    ignored.sort_by_key(|run| run.first_line);
    let mut places = Places::default();
    ignored.iter().for_each(|run| places.add(run.first_line));
    let places = match ignored[..] {
        [only] => Some(span("line", only.first_line, only.last_line)),
        _ => places.text("line"),
    };
    notes.extend(places.map(|places| format!("has other numbers on {places}, which --lines would read")));
    Ok(Some((chosen.run.clone(), notes)))
}
