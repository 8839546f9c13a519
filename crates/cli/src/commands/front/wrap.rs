//! Breaks messages and help between words. A word that is longer than a line, such as a large number, stays whole.

use console::{measure_text_width, strip_ansi_codes};

/// How far the later lines of a message or of a command are indented.
const HANGING_INDENT: usize = 2;

/// The help of a flag starts on a line of its own if it would have less room than this beside the flag.
const MIN_DESCRIPTION_WIDTH: usize = 40;
const DESCRIPTION_INDENT: usize = 10;

/// What ends a line of a command that goes on.
const CONTINUATION: &str = " \\";

const OMISSION: &str = " ...";

fn indent_of(line: &str) -> usize {
    line.len() - line.trim_start_matches(' ').len()
}

/// The words after `start`, on lines of at most `width` columns. Each later line is indented by `indent`.
fn fill<'w>(start: &str, words: impl Iterator<Item = &'w str>, indent: usize, width: usize) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = start.to_owned();
    let mut column = measure_text_width(start);
    for (index, word) in words.enumerate() {
        let length = measure_text_width(word);
        if index > 0 && column + 1 + length > width {
            lines.push(std::mem::replace(&mut line, " ".repeat(indent)));
            column = indent;
        } else if index > 0 {
            line.push(' ');
            column += 1;
        }
        line += word;
        column += length;
    }
    lines.push(line);
    lines
}

/// Its later lines get the indent of the first, and `hanging` more.
fn paragraph(line: &str, hanging: usize, width: usize) -> String {
    let (indent, text) = line.split_at(indent_of(line));
    let later_indent = indent.len() + hanging;
    fill(indent, words(text, width.saturating_sub(later_indent)).into_iter(), later_indent, width).join("\n")
}

/// Code between backticks counts as one word, so that it can be copied, unless it is longer than `width`.
fn words(text: &str, width: usize) -> Vec<&str> {
    let mut is_code = false;
    let pieces = text.split(|letter| {
        is_code ^= letter == '`';
        letter == ' ' && !is_code
    });
    pieces
        .flat_map(|piece| if measure_text_width(piece) <= width { vec![piece] } else { piece.split(' ').collect() })
        .collect()
}

/// A note, a warning or an error.
pub(super) fn message(text: &str, width: usize) -> String {
    text.split('\n').map(|line| paragraph(line, HANGING_INDENT, width)).collect::<Vec<_>>().join("\n")
}

/// Help as clap lays it out, with or without colours. clap's own wrapping would break the examples.
pub(super) fn help(text: &str, width: usize) -> String {
    let mut lines = Vec::new();
    let mut is_example = false;
    for line in text.split('\n') {
        lines.push(match description_start(line) {
            _ if measure_text_width(line) <= width => line.to_owned(),
            _ if is_example => command(line, width),
            Some(start) => entry(line.split_at(start), width),
            None => paragraph(line, 0, width),
        });
        is_example = !line.is_empty() && (is_example || strip_ansi_codes(line) == "Examples:");
    }
    lines.join("\n")
}

/// Where the description starts, in a line that has a flag, a subcommand or a value before it.
fn description_start(line: &str) -> Option<usize> {
    let indent = indent_of(line);
    let gap = indent + line[indent..].find("  ")?;
    Some(gap + indent_of(&line[gap..]))
}

fn entry((name, description): (&str, &str), width: usize) -> String {
    let column = measure_text_width(name);
    if column + MIN_DESCRIPTION_WIDTH <= width {
        return fill(name, description.split(' '), column, width).join("\n");
    }
    format!("{}\n{}", name.trim_end(), paragraph(&format!("{:DESCRIPTION_INDENT$}{description}", ""), 0, width))
}

/// A command that can still be pasted into a shell: it is broken before a flag or a pipe, and never within quotes.
fn command(line: &str, width: usize) -> String {
    let (indent, text) = line.split_at(indent_of(line));
    let mut pieces = Vec::new();
    let mut start = 0;
    let mut quote = None;
    for (place, letter) in text.char_indices() {
        match letter {
            '\'' | '"' if quote.is_none() => quote = Some(letter),
            _ if quote == Some(letter) => quote = None,
            ' ' if quote.is_none() && text[place + 1..].starts_with(['-', '|']) => {
                pieces.push(&text[start..place]);
                start = place + 1;
            }
            _ => {}
        }
    }
    pieces.push(&text[start..]);
    let lines =
        fill(indent, pieces.into_iter(), indent.len() + HANGING_INDENT, width.saturating_sub(CONTINUATION.len()));
    lines.join(&format!("{CONTINUATION}\n"))
}

/// The words of `text` that fit on one line, and a mark if there are more.
pub(super) fn first_line(text: &str, width: usize) -> String {
    let text = text.trim_end();
    if measure_text_width(text) <= width {
        return text.to_owned();
    }
    let line = fill("", text.split(' '), 0, width.saturating_sub(OMISSION.len())).swap_remove(0);
    console::truncate_str(&(line.trim_end().to_owned() + OMISSION), width, "").into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_example_is_not_broken_within_quotes() {
        let text = "Examples:\n  mwckit search --coefficients '5 -1 -2 -3 -4' --all";
        assert_eq!(help(text, 36), "Examples:\n  mwckit search \\\n    --coefficients '5 -1 -2 -3 -4' \\\n    --all");
    }

    #[test]
    fn code_stays_whole_if_it_fits() {
        assert_eq!(
            message("note: run `a b c d`, or `e f g h i j k l m n`", 16),
            "note: run\n  `a b c d`, or\n  `e f g h i j k\n  l m n`"
        );
    }

    #[test]
    fn colours_take_no_room() {
        let line = "  \u{1b}[1m-o\u{1b}[0m  one two three four five six seven eight nine ten";
        assert_eq!(help(line, 50), line.replace(" ten", "\n      ten"));
    }
}
