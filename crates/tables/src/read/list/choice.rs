//! Takes the one run of literals that is plainly the list, or shows the runs and the flag that picks each.

use super::block::{Block, LARGE};
use super::comments::Uncommented;
use super::literals;
use super::runs::{Consumer, KEPT_NUMBERS, Lead, Run, Scanner};
use super::uses::Uses;
use crate::number::{self, excerpt};
use crate::read::decode::Decoding;
use crate::read::error::Cause;
use crate::read::places::{Places, span};
use crate::read::source::Source;

/// The runs of each kind that are kept, and how many of all a refusal shows.
const MAX_KEPT: usize = 64;
const MAX_SHOWN: usize = 8;

/// A longer array is hardly a state or a seed.
const MAX_STATE_WORDS: u64 = 8;

/// A number in a comment may be a year or a page if it is below this.
const LARGE_IN_COMMENT: u32 = 10_000;

#[derive(Default)]
struct Blocks {
    open: Option<Block>,
    arrays: Vec<Block>,
    others: Vec<Block>,
    in_comments: Vec<Block>,
    /// Whether a number stands bare at the start of a line or after a bracket, as if it had slipped out of an array.
    has_loose_number: bool,
    uses: Uses,
}

impl Consumer for Blocks {
    fn run(&mut self, run: Run) {
        let starts_line = run.stands_first && run.lead == Lead::Nothing && run.largest >= 2;
        let follows_bracket = run.follows_closely && run.lead != Lead::Word && run.largest >= LARGE;
        let is_literal = run.first_numbers.first().is_some_and(|first| literals::starts_with_digit(first));
        self.has_loose_number |= run.opener.is_none() && is_literal && (starts_line || follows_bracket);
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

    /// Takes note of a line of comment that has only large numbers, or else one and no words, as a row of a table has.
    fn add_comment(&mut self, line: usize, comment: &str) {
        let numbers = literals::in_comment(comment);
        let is_large = |text: &&&str| number::parse(text).is_ok_and(|value| value >= LARGE_IN_COMMENT);
        let large = numbers.iter().filter(is_large).count();
        let is_row = large < numbers.len();
        let has_words = || comment.split_whitespace().any(|word| word.starts_with(char::is_alphabetic));
        if large == 0 || (is_row && has_words()) {
            return;
        }
        let first_numbers = numbers.iter().take(KEPT_NUMBERS).map(|number| excerpt(number)).collect();
        let count = numbers.len() as u64;
        let run = Run { first_line: line, last_line: line, count, first_numbers, largest: LARGE, ..Run::default() };
        let is_full = self.in_comments.len() == MAX_KEPT;
        match self.in_comments.last_mut() {
            Some(block) if block.run.last_line + 1 >= line => {
                block.extend(&run);
                // Lines of large numbers are one list, however they are wrapped.
                if !is_row {
                    block.rows = 1;
                }
            }
            _ if is_full || (count == 1 && has_words()) => {}
            _ => self.in_comments.push(Block { is_in_comment: true, ..Block::new(run) }),
        }
    }

    fn in_code(&self) -> impl Iterator<Item = &Block> {
        self.arrays.iter().chain(&self.others)
    }

    fn besides<'b>(&'b self, block: &'b Block) -> impl Iterator<Item = &'b Block> {
        self.in_code().chain(&self.in_comments).filter(|other| !std::ptr::eq(*other, block))
    }

    /// The block that is plainly a list of multipliers.
    fn list(&self) -> Option<&Block> {
        let is_assigned_list =
            |run: &Run| run.count > 2 && !matches!(run.opener, Some(b'(' | b'<')) && run.lead != Lead::Nothing;
        let arrays = Vec::from_iter(self.arrays.iter().filter(|block| self.arrays.len() == 1 || !block.is_aside()));
        let block = match (&arrays[..], &self.others[..]) {
            ([], [only]) if is_assigned_list(&only.run) && self.in_comments.is_empty() => only,
            _ if self.has_loose_number || self.arrays.len() == MAX_KEPT => return None,
            ([only], _) => *only,
            (arrays, _) => the_one(arrays.iter().copied().filter(|block| block.is_named_multiplier()))?,
        };
        (block.is_flat() && !block.is_named_otherwise() && !self.casts_doubt_on(block)).then_some(block)
    }

    /// Whether the code treats a block as a state, or has numbers with a better claim to be its multipliers.
    fn casts_doubt_on(&self, block: &Block) -> bool {
        let is_among = |names: &[String]| names.iter().any(|name| name == block.name());
        if block.may_be_named_multiplier() {
            return !block.is_named_multiplier() && is_among(&self.uses.written);
        }
        let Run { first_line, last_line, count, .. } = block.run;
        let rivals = || self.besides(block).filter(|other| other.run.largest >= LARGE && !other.is_named_otherwise());
        let is_longer_list = |other: &Block| (other.is_in_comment || other.rows > 1) && other.run.count > count;
        let has_factor = self.uses.lines_with_factor.iter().any(|line| !(first_line..=last_line).contains(line));
        let is_outdone = count <= MAX_STATE_WORDS && (has_factor || rivals().any(is_longer_list));
        is_among(&self.uses.written)
            || rivals().any(Block::may_be_named_multiplier)
            || (is_outdone && !is_among(&self.uses.multiplied))
    }

    /// The block that plainly has the rows of `width` numbers.
    fn table(&self, width: u64) -> Option<&Block> {
        let several = the_one(self.in_code().filter(|block| block.run.count > 1));
        let block = several.or_else(|| the_one(self.in_code().filter(|block| block.rows > 1)))?;
        (block.has_rows_of(width) && !block.is_named_otherwise()).then_some(block)
    }

    fn refusal(&self, has_fields: bool) -> Cause {
        let mut blocks: Vec<Block> = self.in_code().chain(&self.in_comments).cloned().collect();
        blocks.sort_by_key(|block| block.run.first_line);
        blocks.dedup_by(|next, block| {
            let is_joined = block.is_listed_with(next);
            if is_joined {
                block.extend(&next.run);
            }
            is_joined
        });
        blocks.sort_by_key(|block| {
            (block.run.largest < LARGE, !block.is_named_multiplier(), std::cmp::Reverse(block.run.count))
        });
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
        blocks.uses.add(part.line, part.code);
        if !part.comment.is_empty() {
            blocks.add_comment(part.line, part.comment);
        }
    }
    let open = scanner.finish(&mut blocks)?;
    blocks.close();
    blocks.in_comments.retain(|block| block.run.count > 1);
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
    let mut ignored: Vec<&Run> = blocks.besides(chosen).map(|block| &block.run).collect();
    ignored.sort_by_key(|run| run.first_line);
    ignored.dedup_by_key(|run| run.first_line);
    let mut places = Places::default();
    ignored.iter().for_each(|run| places.add(run.first_line));
    let places = match ignored[..] {
        [only] => Some(span("line", only.first_line, only.last_line)),
        _ => places.text("line"),
    };
    notes.extend(places.map(|places| format!("has other numbers on {places}, which --lines would read")));
    Ok(Some((chosen.run.clone(), notes)))
}
