//! The columns of a table: the name, the type and the getter of each, in one place for each kind of row.

use std::borrow::Cow;
use std::sync::Arc;

use mwckit_model::Generator;
use mwckit_tables::parameters::generator_cell;
use mwckit_tables::write::Cell;

use crate::Result;

/// What the cells of a column hold. Any cell may be empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColumnType {
    /// An integer that may be long.
    Integer,
    /// A small integer, such as a lag.
    Count,
    /// A real number, to the digits that are printed.
    Real,
    /// An integer, in decimal or as a formula such as `2^64` or `(m-1)/2`.
    Expression,
    /// Words, or a list.
    Text,
    /// `true` or `false`.
    Truth,
}

/// The columns that describe a generator, with their types.
const GENERATOR_TYPES: [(&str, ColumnType); 7] = [
    ("family", ColumnType::Text),
    ("base", ColumnType::Expression),
    ("lag", ColumnType::Count),
    ("short_lag", ColumnType::Count),
    ("multiplier", ColumnType::Integer),
    ("multiplier_hex", ColumnType::Text),
    ("coefficients", ColumnType::Text),
];

pub(crate) fn generator_column_type(name: &str) -> Option<ColumnType> {
    GENERATOR_TYPES.into_iter().find(|(known, _)| *known == name).map(|(_, kind)| kind)
}

/// The columns for rows of the type `R`, in order.
pub struct Columns<R>(Vec<Arc<Column<R>>>);

struct Column<R> {
    name: Cow<'static, str>,
    kind: ColumnType,
    get: Box<dyn Fn(&R) -> Cell + Send + Sync>,
}

impl<R> Clone for Columns<R> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<R: 'static> Columns<R> {
    pub(crate) fn new() -> Self {
        Self(Vec::new())
    }

    pub(crate) fn with<C: Into<Cell>>(
        mut self,
        name: impl Into<Cow<'static, str>>,
        kind: ColumnType,
        get: impl Fn(&R) -> C + Send + Sync + 'static,
    ) -> Self {
        self.0.push(Arc::new(Column { name: name.into(), kind, get: Box::new(move |row| get(row).into()) }));
        self
    }

    /// Adds some of the columns that describe a generator.
    pub(crate) fn with_generator(self, names: &[&'static str], generator: fn(&R) -> Option<&Generator>) -> Self {
        names.iter().fold(self, |columns, &name| {
            let kind = generator_column_type(name).unwrap_or(ColumnType::Text);
            columns.with(name, kind, move |row| generator(row).map(|generator| generator_cell(generator, name)))
        })
    }

    pub(crate) fn without(mut self, names: &[&str]) -> Self {
        self.0.retain(|column| !names.contains(&&*column.name));
        self
    }

    /// The columns of these names, in the order given.
    pub fn select(&self, names: &[impl AsRef<str>]) -> Result<Self> {
        let mut chosen = Vec::new();
        for name in names.iter().map(AsRef::as_ref) {
            let is_named = |column: &&Arc<Column<R>>| column.name.eq_ignore_ascii_case(&name.replace('-', "_"));
            if chosen.iter().any(|column| is_named(&column)) {
                return Err(format!("the column `{name}` is named twice").into());
            }
            let unknown = || format!("there is no column `{name}` here: choose from {}", self.names().join(", "));
            chosen.push(Arc::clone(self.0.iter().find(is_named).ok_or_else(unknown)?));
        }
        Ok(Self(chosen))
    }

    /// The name of each column.
    pub fn names(&self) -> Vec<&str> {
        self.0.iter().map(|column| &*column.name).collect()
    }

    /// The type of each column.
    pub fn types(&self) -> Vec<ColumnType> {
        self.0.iter().map(|column| column.kind).collect()
    }

    /// A row's cell in each column.
    pub fn cells(&self, row: &R) -> Vec<Cell> {
        self.0.iter().map(|column| (column.get)(row)).collect()
    }
}

impl ColumnType {
    /// The cell of this type that prints as `text`.
    pub(crate) fn cell(self, text: &str) -> Cell {
        match self {
            _ if text.is_empty() => Cell::Empty,
            Self::Integer => text.parse().map_or_else(|_| Cell::text(text), Cell::Integer),
            Self::Count | Self::Real if text.parse::<f64>().is_ok_and(f64::is_finite) => Cell::Number(text.to_owned()),
            _ => Cell::plain(text.to_owned()),
        }
    }
}
