//! Numbers in text without a header: a bare list, or the runs of integer literals in source code of any language.

mod block;
mod choice;
mod comments;
mod fields;
mod literals;
mod plain;
mod runs;
mod tokens;
mod uses;

use super::cells::Cells;
use super::decode::Decoding;
use super::error::Cause;
use super::options::InputOptions;
use super::source::Source;
use super::survey::{Record, Survey};
use crate::number;

/// The list in a text, or none if it has no numbers that could be one.
pub(super) fn survey(source: &Source, decoding: Decoding, options: &InputOptions) -> Result<Option<Survey>, Cause> {
    let fields = fields::Fields::new(&options.fields, options.job())?;
    if let Some(lines) = &options.lines {
        return fields.survey_lines(source, decoding, lines.clone()).map(Some);
    }
    if !fields.are_named()
        && let Some(list) = plain::survey(source, decoding)?
    {
        return Ok(Some(list));
    }
    let Some((run, notes)) = choice::choose(source, decoding, fields.width())? else { return Ok(None) };
    Ok(Some(Survey { notes, ..fields.survey_run(decoding, &run) }))
}

/// An item as a row. One that is no number is left to [`Row::generator`](super::Row::generator), as it may use `b`.
fn record(line: usize, item: &str) -> Record {
    let is_word = !item.contains(|letter: char| letter.is_numeric());
    let defect = is_word.then(|| format!("`{}` is no number: remove it, or put `#` before it", number::excerpt(item)));
    Record { defect: defect.map(Into::into), ..Record::new(line, Cells::from_iter([item])) }
}
