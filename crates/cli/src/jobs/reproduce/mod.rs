//! Published tables, printed beside computed.

mod cmwc4827;
mod comparison;
mod decimal;
mod large_lags;
mod largest;
mod printed;
mod ranlux;
mod spectral;
mod vigna;

use mwckit_tables::write::Cell;

pub use comparison::{Comparison, Mark};

use crate::ColumnType::Text;
use crate::{Columns, Monitor, Result};

/// What [`reproduce`] is to compute.
#[derive(clap::Args, Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReproduceRequest {
    /// The tables to recompute [default: all the quick ones]
    #[arg(value_name = "TABLE")]
    pub tables: Vec<String>,
}

builders!(ReproduceRequest; values: tables: Vec<String>);

/// Every figure of the tables.
pub fn reproduce(request: &ReproduceRequest) -> Result<Vec<Comparison>> {
    let tables = request.chosen()?.into_iter().map(|table| table.compute(&Monitor::default()));
    Ok(tables.collect::<Result<Vec<_>>>()?.concat())
}

impl ReproduceRequest {
    /// The tables that are meant.
    pub fn chosen(&self) -> Result<Vec<PublishedTable>> {
        let all = PublishedTable::all();
        if self.tables.is_empty() {
            return Ok(all.into_iter().filter(|table| !table.is_slow).collect());
        }
        let find = |name: &String| {
            let found = all.iter().find(|table| table.name.eq_ignore_ascii_case(&name.replace('_', "-")));
            let names = || all.iter().map(|table| table.name).collect::<Vec<_>>().join(", ");
            found.copied().ok_or_else(|| format!("unknown table `{name}`: choose from {}", names()).into())
        };
        self.tables.iter().map(find).collect()
    }
}

/// Figures from one publication, and the way to compute them again.
#[derive(Clone, Copy, Debug)]
pub struct PublishedTable {
    /// On the command line.
    pub name: &'static str,
    /// What it holds.
    pub title: &'static str,
    /// Who published it.
    pub source: &'static str,
    /// It takes more than a few seconds, and so runs only by name.
    pub is_slow: bool,
    compute: fn(&Monitor) -> Result<Vec<Comparison>>,
}

impl PublishedTable {
    /// Every table that mwckit can compute again.
    pub fn all() -> Vec<Self> {
        [
            largest::TABLES,
            decimal::TABLES,
            large_lags::TABLES,
            ranlux::TABLES,
            vigna::TABLES,
            spectral::TABLES,
            cmwc4827::TABLES,
        ]
        .concat()
    }

    /// The columns of `mwckit reproduce --list`.
    pub fn columns() -> Columns<Self> {
        Columns::<Self>::new()
            .with("table", Text, |table| Cell::plain(table.name))
            .with("speed", Text, |table| Cell::plain(if table.is_slow { "slow" } else { "quick" }))
            .with("title", Text, |table| Cell::plain(table.title))
            .with("source", Text, |table| Cell::plain(table.source))
    }

    /// Computes its figures.
    pub fn compute(&self, monitor: &Monitor) -> Result<Vec<Comparison>> {
        let named = |comparison| Comparison { table: self.name, source: self.source, ..comparison };
        Ok((self.compute)(monitor)?.into_iter().map(named).collect())
    }
}
