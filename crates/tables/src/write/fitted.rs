//! Tables that fit a terminal. What is the same in every row goes into a heading, the scores by dimension become a bar
//! chart, and the last columns wrap if they are prose.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use super::Cell;
use super::aligned::one_line;

/// Rows are held back this long, or until there are this many, to see what they have in common.
const PATIENCE: Duration = Duration::from_secs(1);
const MEASURED_ROWS: usize = 256;

/// These may go into the heading. The others say which row it is, or are what the reader came for.
const CONTEXT: [&str; 13] = [
    "family",
    "base",
    "lag",
    "period",
    "period_log2",
    "index",
    "primality",
    "proof",
    "also_lags",
    "lattice",
    "stride",
    "projections",
    "speed",
];
const PROSE: [&str; 4] = ["reason", "generator", "source", "note"];

/// A longer cell pushes its own row to the right instead of widening its column.
const MAX_WIDTH: usize = 40;
/// With less room than this beside the other columns, prose goes on lines of its own.
const MIN_PROSE_WIDTH: usize = 36;
const PROSE_INDENT: usize = 4;
const GAP: usize = 2;
const BARS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

pub(super) struct Fitted {
    names: Vec<String>,
    /// The columns f2, f3 and so on. They are the one column of the chart in `names`.
    scores: std::ops::Range<usize>,
    /// Of the terminal.
    width: usize,
    started: Instant,
    held: Vec<Vec<String>>,
    is_numeric: Vec<bool>,
    /// The text of each column, until two rows differ in it.
    common: Vec<Option<String>>,
    /// The columns under the last heading, with their widths.
    shown: Option<Vec<(usize, usize)>>,
}

fn length(text: &str) -> usize {
    text.chars().count()
}

impl Fitted {
    pub(super) fn new(mut names: Vec<String>, width: usize) -> Self {
        let is_score = |name: &&String| name.strip_prefix('f').is_some_and(|t| t.parse::<usize>().is_ok());
        let first = names.iter().position(|name| is_score(&name)).unwrap_or(0);
        let scores = Some(first..first + names[first..].iter().take_while(is_score).count());
        let scores = scores.filter(|scores| scores.len() > 1).unwrap_or(0..0);
        if !scores.is_empty() {
            let name = format!("{}..{}", names[scores.start], names[scores.end - 1]);
            names.splice(scores.clone(), [name]);
        }
        let is_numeric = vec![false; names.len()];
        Self {
            names,
            scores,
            width,
            started: Instant::now(),
            held: Vec::new(),
            is_numeric,
            common: Vec::new(),
            shown: None,
        }
    }

    pub(super) fn row(&mut self, out: &mut impl Write, cells: &[Cell]) -> io::Result<()> {
        let mut cells = cells.to_vec();
        if !self.scores.is_empty() {
            let bar = |cell: &Cell| BARS[((8.0 * cell.to_string().parse().unwrap_or(0.0)) as usize).min(7)];
            let chart: String = cells[self.scores.clone()].iter().map(bar).collect();
            cells.splice(self.scores.clone(), [Cell::plain(chart)]);
        }
        let texts: Vec<String> = cells.iter().map(|cell| one_line(&cell.to_string())).collect();
        self.is_numeric.iter_mut().zip(&cells).for_each(|(is_numeric, cell)| *is_numeric |= cell.is_numeric());
        if self.common.is_empty() {
            let may_be_common = |(name, text): (&String, &String)| CONTEXT.contains(&&**name).then(|| text.clone());
            self.common = self.names.iter().zip(&texts).map(may_be_common).collect();
        }
        if self.common.iter().zip(&texts).any(|(common, text)| common.as_ref().is_some_and(|common| common != text)) {
            // The heading on the screen no longer holds, so the rows from here on get another.
            if self.shown.is_some() {
                self.release(out)?;
                writeln!(out)?;
            }
            self.common.iter_mut().zip(&texts).for_each(|(common, text)| drop(common.take_if(|common| common != text)));
            self.shown = None;
        }
        self.held.push(texts);
        if self.held.len() >= MEASURED_ROWS { self.release(out) } else { Ok(()) }
    }

    /// Writes the rows that are held, unless it is too early to tell what they have in common.
    pub(super) fn release_when_due(&mut self, out: &mut impl Write) -> io::Result<()> {
        let is_due = self.shown.is_some() || self.started.elapsed() >= PATIENCE;
        if is_due && !self.held.is_empty() { self.release(out) } else { Ok(()) }
    }

    pub(super) fn release(&mut self, out: &mut impl Write) -> io::Result<()> {
        let is_new = self.shown.is_none();
        let mut shown = self.shown.take().unwrap_or_else(|| self.choose_columns());
        self.widen(&mut shown);
        if is_new && !self.held.is_empty() {
            self.write_heading(out)?;
            self.write_row(out, &shown, &self.names, true)?;
        }
        std::mem::take(&mut self.held).iter().try_for_each(|texts| self.write_row(out, &shown, texts, false))?;
        self.shown = Some(shown);
        Ok(())
    }

    fn widen(&self, shown: &mut [(usize, usize)]) {
        for (column, width) in shown {
            let lengths = self.held.iter().map(|texts| length(&texts[*column])).filter(|&length| length <= MAX_WIDTH);
            *width = lengths.fold(*width, usize::max);
        }
    }

    fn choose_columns(&self) -> Vec<(usize, usize)> {
        let varies = |column: &usize| self.common.get(*column).is_none_or(Option::is_none);
        let mut shown: Vec<_> =
            (0..self.names.len()).filter(varies).map(|column| (column, length(&self.names[column]))).collect();
        self.widen(&mut shown);
        // Each of these says again what another column does, so it is the first to go.
        for (twin, kept) in [("multiplier", "multiplier_hex"), ("period_log2", "period")] {
            let is_too_wide = shown.iter().map(|(_, width)| width + GAP).sum::<usize>() > self.width + GAP;
            if is_too_wide && self.names.iter().any(|name| name == kept) {
                shown.retain(|(column, _)| self.names[*column] != twin);
            }
        }
        shown
    }

    fn write_heading(&self, out: &mut impl Write) -> io::Result<()> {
        let common = self.names.iter().zip(&self.common).filter_map(|(name, text)| Some((name, text.as_ref()?)));
        let mut parts: Vec<String> =
            common.filter(|(_, text)| *text != "-").map(|(name, text)| format!("{name} {text}")).collect();
        let last = parts.pop();
        let parts = parts.into_iter().map(|part| part + ",").chain(last);
        wrap(parts, self.width).iter().try_for_each(|line| writeln!(out, "{line}"))?;
        match self.names.get(self.scores.start).filter(|_| !self.scores.is_empty()) {
            Some(chart) => writeln!(out, "{chart}: a bar for each dimension, from ▁ (below 1/8) to █ (7/8 or more)\n"),
            None if self.common.iter().any(Option::is_some) => writeln!(out),
            None => Ok(()),
        }
    }

    fn write_row(
        &self,
        out: &mut impl Write,
        shown: &[(usize, usize)],
        texts: &[String],
        is_header: bool,
    ) -> io::Result<()> {
        let is_prose = |(column, _): &&(usize, usize)| PROSE.contains(&&*self.names[*column]);
        let (cells, prose) = shown.split_at(shown.len() - shown.iter().rev().take_while(is_prose).count());
        let mut line = String::new();
        let mut indent = 0;
        for &(column, width) in cells {
            let text = &texts[column];
            line += &if self.is_numeric[column] { format!("{text:>width$}  ") } else { format!("{text:<width$}  ") };
            indent += width + GAP;
        }
        let mut paragraphs = Vec::from_iter(prose.iter().map(|(column, _)| &texts[*column]));
        if prose.len() != 1 || length(&line) > indent || indent + MIN_PROSE_WIDTH > self.width {
            writeln!(out, "{}", line.trim_end())?;
            paragraphs.retain(|text| !is_header && *text != "-");
            line = String::new();
            indent = PROSE_INDENT;
        }
        for text in paragraphs {
            for part in wrap(text.split(' ').map(str::to_owned), self.width.saturating_sub(indent)) {
                writeln!(out, "{:indent$}{part}", std::mem::take(&mut line))?;
            }
        }
        Ok(())
    }
}

/// Lines of at most `width` letters. A longer word, such as a large number, stays whole.
pub(super) fn wrap(words: impl Iterator<Item = String>, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut().filter(|line| length(line) + 1 + length(&word) <= width) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(word),
        }
    }
    lines
}
