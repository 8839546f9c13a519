//! Where each column is in a table.

use super::cells::{self, Cells};
use super::error::printable;
use super::heading::{fold_name, folded, letter_of, plain_meaning};

/// The columns that are asked of every row. Their positions are found once.
const FREQUENT: [&str; 13] = [
    "multiplier",
    "base",
    "family",
    "lag",
    "short_lag",
    "multiplier_hex",
    "coefficients",
    "period",
    "primality",
    "name",
    "modulus",
    HALF_MODULUS,
    "parts",
];

/// The third column of CUDAMCML's table.
pub(crate) const HALF_MODULUS: &str = "(m-1)/2";

/// The columns of which a row needs one to describe a generator.
pub(super) const DEFINING_COLUMNS: [&str; 5] = ["multiplier", "multiplier_hex", "short_lag", "coefficients", "parts"];

#[derive(Debug)]
pub(super) struct Header {
    pub(super) file: String,
    /// What its rows are counted in: `line`, `row` or `entry`.
    pub(super) unit: &'static str,
    /// The file's own columns.
    names: Vec<String>,
    /// The one text of each column that is added after those.
    filled: Vec<String>,
    folded: Vec<String>,
    /// The column that each of the file's headings means, which counts where no heading has that very name.
    meanings: Vec<Option<&'static str>>,
    frequent: [Option<usize>; FREQUENT.len()],
}

impl Header {
    pub(super) fn new(file: &str, unit: &'static str, names: Vec<String>) -> Self {
        let folded = names.iter().map(|name| fold_name(name)).collect();
        let has_letter = |name: &&String| name.contains(char::is_alphabetic);
        let meanings = names.iter().map(|name| plain_meaning(Some(name).filter(has_letter)?)).collect();
        let file = printable(file);
        let mut header = Self { file, unit, names, filled: Vec::new(), folded, meanings, frequent: Default::default() };
        header.find_frequent();
        header
    }

    /// Adds a column that has the same text in every row.
    pub(super) fn fill(&mut self, column: &str, text: &str) {
        self.folded.push(fold_name(column));
        self.filled.push(text.trim().to_owned());
        self.find_frequent();
    }

    /// Says which column a heading means, if any, where its cells show that better than its words.
    pub(super) fn set_meaning(&mut self, position: usize, column: Option<&'static str>) {
        self.meanings[position] = column;
        self.find_frequent();
    }

    pub(super) fn names(&self) -> &[String] {
        &self.names
    }

    /// A row's cell in a column, as written; empty if there is none.
    pub(super) fn text<'t>(&'t self, cells: &'t Cells, column: &str) -> &'t str {
        let Some(position) = self.position(column) else { return "" };
        match position.checked_sub(self.names.len()) {
            Some(added) => &self.filled[added],
            None => cells.get(position).unwrap_or_default(),
        }
    }

    /// A row's value in a column: none if the cell is empty or says so.
    pub(super) fn value<'t>(&'t self, cells: &'t Cells, column: &str) -> Option<&'t str> {
        cells::value(self.text(cells, column))
    }

    pub(super) fn position(&self, column: &str) -> Option<usize> {
        FREQUENT.iter().position(|name| *name == column).map_or_else(|| self.search(column), |at| self.frequent[at])
    }

    /// As [`Header::position`], but not of a column that was filled.
    pub(super) fn own_position(&self, column: &str) -> Option<usize> {
        self.position(column).filter(|&position| position < self.names.len())
    }

    /// The position of the column that has this very name, or else its letter. The letter `m` has other uses.
    pub(super) fn exact_position(&self, column: &str) -> Option<usize> {
        let find = |column: &str| self.folded.iter().position(|name| folded(column).eq(name.chars()));
        find(column).or_else(|| find(letter_of(column).filter(|letter| *letter != "m")?))
    }

    /// Whether a heading has the full name of a column.
    pub(super) fn spells_out(&self, column: &str) -> bool {
        self.folded.contains(&fold_name(column))
    }

    /// The positions of two headings that have an equal right to a column.
    pub(super) fn rivals(&self, column: &str) -> Option<[usize; 2]> {
        let first = self.position(column)?;
        let is_exact = self.exact_position(column).is_some();
        let is_rival = |&other: &usize| {
            if is_exact { self.folded[other] == self.folded[first] } else { self.meanings[other] == Some(column) }
        };
        Some([first, (first + 1..self.names.len()).find(is_rival)?])
    }

    fn find_frequent(&mut self) {
        self.frequent = FREQUENT.map(|column| self.search(column));
    }

    fn search(&self, column: &str) -> Option<usize> {
        // Folded, this would also be the figure of merit `M_12`.
        if column == HALF_MODULUS {
            return self.names.iter().position(|name| name.contains('/') && fold_name(name) == "m12");
        }
        self.exact_position(column).or_else(|| self.meanings.iter().position(|meaning| *meaning == Some(column)))
    }
}
