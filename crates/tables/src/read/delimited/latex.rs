//! A row of a `tabular` of LaTeX, as plain text. A command that is not known here stays, so that it is no number.

use super::MAX_CELLS;
use crate::number::raised;
use crate::read::cells::Cells;

/// Commands that stand for a character.
const SYMBOLS: [(&str, &str); 14] = [
    ("textbackslash", "\\"),
    ("textbar", "|"),
    ("textasciicircum", "^"),
    ("textasciitilde", "~"),
    ("textless", "<"),
    ("textgreater", ">"),
    ("approx", "≈"),
    ("geq", "≥"),
    ("ge", "≥"),
    ("leq", "≤"),
    ("le", "≤"),
    ("cdot", "*"),
    ("times", "*"),
    ("rho", "ρ"),
];

/// Commands that add nothing to a cell, and how many of their arguments go with them.
const DROPPED: [(&[&str], usize); 3] = [
    (&["toprule", "midrule", "bottomrule", "hline", "addlinespace", "endhead", "endfirsthead", "endfoot"], 0),
    (&["cline", "cmidrule", "noalign", "rowcolor", "cellcolor", "label", "cite", "citep", "footnote", "tnote"], 1),
    (&["multirow", "rule"], 2),
];

/// Commands that only choose a font or a layout.
const STYLES: [&str; 22] = [
    "textbf", "textit", "texttt", "textrm", "textsf", "textsc", "text", "emph", "mathbf", "mathtt", "mathrm", "mathit",
    "mbox", "num", "numprint", "bf", "it", "tt", "bfseries", "small", "left", "right",
];

pub(super) fn may_be_row(line: &str) -> bool {
    line.contains("\\\\") || line.contains("\\tabularnewline") || line.contains(" & ")
}

pub(super) fn ends_table(line: &str) -> bool {
    line.trim_start().starts_with("\\end{")
}

/// The cells of the row at the start of a text, and its length. None if the row does not end in the text.
///
/// A line with nothing but rules is a row of one empty cell, so that the next starts on its own line. So is a text
/// across several columns and nothing else a row of one cell.
pub(super) fn split(text: &str) -> Option<(Cells, usize)> {
    let mut row = RowText::default();
    let mut rest = text;
    while let Some(letter) = rest.chars().next() {
        let before = rest;
        rest = &rest[letter.len_utf8()..];
        match letter {
            '\\' if before.starts_with("\\end{") && before.len() < text.len() => {
                return Some((row.finish(), text.len() - before.len()));
            }
            '\\' if rest.starts_with('\\') || rest.starts_with("tabularnewline") => {
                rest = skip_options(rest.strip_prefix('\\').unwrap_or_else(|| &rest["tabularnewline".len()..]));
                return Some((row.finish(), text.len() - rest.len()));
            }
            '\\' => rest = row.command(rest),
            '%' => rest = &rest[rest.find('\n').unwrap_or(rest.len())..],
            '\n' if row.is_empty() => return Some((row.finish(), text.len() - rest.len())),
            '&' => row.end_cell(),
            '$' => rest = row.dollar(rest),
            '^' => rest = row.exponent(rest),
            '{' | '}' if !row.is_math => {}
            '~' | '\n' => row.cell.push(' '),
            _ => row.cell.push(letter),
        }
    }
    row.is_empty().then(|| (row.finish(), text.len()))
}

#[derive(Default)]
struct RowText {
    cells: Cells,
    cell: String,
    is_math: bool,
    /// The further columns that the cell covers.
    covered: usize,
}

impl RowText {
    fn is_empty(&self) -> bool {
        self.cells.len() == 0 && self.cell.trim_start().is_empty()
    }

    fn end_cell(&mut self) {
        let texts = [self.cell.trim()].into_iter().chain(std::iter::repeat_n("", self.covered));
        for text in texts.take(MAX_CELLS.saturating_sub(self.cells.len())) {
            self.cells.push(text);
        }
        self.cell.clear();
        self.covered = 0;
    }

    fn finish(mut self) -> Cells {
        if self.cells.len() == 0 {
            self.covered = 0;
        }
        self.end_cell();
        self.cells
    }

    /// Takes the command whose name starts the text. Returns what follows it.
    fn command<'t>(&mut self, text: &'t str) -> &'t str {
        let (name, rest) = text.split_at(text.find(|letter: char| !letter.is_ascii_alphabetic()).unwrap_or(text.len()));
        if name.is_empty() {
            let mut letters = rest.chars();
            match letters.next() {
                Some(',' | ';' | ':') => self.cell.push(' '),
                Some('(' | ')') => self.is_math = !self.is_math,
                Some('!') | None => {}
                Some(letter) => self.cell.push(letter),
            }
            return letters.as_str();
        }
        if let Some((_, symbol)) = SYMBOLS.iter().find(|(known, _)| *known == name) {
            self.cell.push_str(symbol);
            return if self.is_math { rest.trim_start_matches(' ') } else { rest };
        }
        if let Some((_, count)) = DROPPED.iter().find(|(names, _)| names.contains(&name)) {
            return skip_arguments(rest, *count);
        }
        match name {
            "begin" => skip_arguments(rest, 3),
            "multicolumn" => {
                let columns = group(rest).and_then(|(count, _)| count.trim().parse::<usize>().ok());
                self.covered = columns.unwrap_or(1).saturating_sub(1);
                skip_arguments(rest, 2)
            }
            "textsuperscript" => self.raise(rest).unwrap_or_else(|| self.keep(name, rest)),
            _ if STYLES.contains(&name) => rest,
            _ => self.keep(name, rest),
        }
    }

    fn keep<'t>(&mut self, command: &str, rest: &'t str) -> &'t str {
        self.cell.push('\\');
        self.cell.push_str(command);
        rest
    }

    /// `$^{3}$` may be a footnote, so it becomes a superscript, of which the number parser is wary.
    fn dollar<'t>(&mut self, rest: &'t str) -> &'t str {
        self.is_math = !self.is_math;
        let Some(exponent) = rest.strip_prefix('^').filter(|_| self.is_math) else { return rest };
        self.raise(exponent).unwrap_or(rest)
    }

    fn raise<'t>(&mut self, text: &'t str) -> Option<&'t str> {
        let (exponent, rest) = group(text).or_else(|| text.split_at_checked(text.find('$')?))?;
        self.cell.push_str(&raised(exponent)?);
        Some(rest)
    }

    /// `^{32}` becomes `^32` and `^{(r-1)}` becomes `^(r-1)`, as mwckit itself writes them.
    fn exponent<'t>(&mut self, text: &'t str) -> &'t str {
        self.cell.push('^');
        let Some((exponent, rest)) = group(text).filter(|(exponent, _)| !exponent.contains('\\')) else { return text };
        let inner = exponent.strip_prefix('(').and_then(|inner| inner.strip_suffix(')'));
        let is_one_term = exponent.len() == 1
            || exponent.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
            || inner.is_some_and(|inner| !inner.contains(')'));
        if is_one_term && !rest.starts_with(|next: char| next.is_ascii_digit()) {
            self.cell.push_str(exponent);
        } else {
            self.cell.push_str(&format!("({exponent})"));
        }
        rest
    }
}

/// What stands in the braces at the start of a text, and what follows them. No argument of a cell is long.
fn group(text: &str) -> Option<(&str, &str)> {
    let inner = text.strip_prefix('{')?;
    let mut depth = 0_usize;
    for (at, byte) in inner.bytes().enumerate().take(1000) {
        match byte {
            b'}' if depth == 0 => return Some((&inner[..at], &inner[at + 1..])),
            b'}' => depth -= 1,
            b'{' => depth += 1,
            _ => {}
        }
    }
    None
}

/// Passes over up to `count` arguments in braces, and the optional ones among them.
fn skip_arguments(text: &str, count: usize) -> &str {
    let mut rest = skip_options(text);
    for _ in 0..count {
        let Some((_, after)) = group(skip_options(rest)) else { break };
        rest = after;
    }
    rest
}

/// Passes over `[2pt]` or `(lr)`.
fn skip_options(mut text: &str) -> &str {
    for (open, close) in [('[', b']'), ('(', b')')] {
        if text.starts_with(open)
            && let Some(end) = text.bytes().take(40).position(|byte| byte == close)
        {
            text = &text[end + 1..];
        }
    }
    text
}
