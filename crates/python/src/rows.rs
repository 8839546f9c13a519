//! A batch of rows, as cells and as Python's dicts.

use std::sync::Arc;

use mwckit::{Cell, ColumnType, Integer};
use mwckit_tables::number;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyInt, PyString};
use pyo3::{IntoPyObjectExt, intern};
use rug::integer::Order;

/// The name and the type of each column.
pub(crate) type Heading = Arc<[(String, ColumnType)]>;

pub(crate) enum Rows {
    /// Row after row.
    Cells { heading: Heading, cells: Vec<Cell> },
    /// Lines of CSV without quotes, and the place in a line of each column.
    Lines { heading: Heading, places: Arc<[usize]>, text: String },
}

impl Rows {
    pub(crate) fn to_dicts<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyDict>>> {
        match self {
            Self::Cells { heading, cells } => dicts(py, heading, cells, |cell, kind| value(py, cell, kind)),
            Self::Lines { heading, places, text } => {
                let mut cells = Vec::new();
                let mut fields = Vec::new();
                for line in text.lines() {
                    fields.clear();
                    fields.extend(line.split([',']));
                    cells.extend(places.iter().map(|&place| fields[place]));
                }
                dicts(py, heading, &cells, |text, kind| value_of_text(py, text, kind, false))
            }
        }
    }
}

/// Each dict starts as a copy of the one before, since most cells of a search repeat.
fn dicts<'py, C: PartialEq>(
    py: Python<'py>,
    heading: &Heading,
    cells: &[C],
    value: impl Fn(&C, ColumnType) -> PyResult<Bound<'py, PyAny>>,
) -> PyResult<Vec<Bound<'py, PyDict>>> {
    let keys: Vec<_> = heading.iter().map(|(name, kind)| (PyString::intern(py, name), *kind)).collect();
    let mut dicts = Vec::<Bound<PyDict>>::with_capacity(cells.len() / keys.len());
    let mut previous = &[][..];
    for row in cells.chunks(keys.len()) {
        let dict = dicts.last().map_or_else(|| Ok(PyDict::new(py)), |dict| dict.copy())?;
        for (place, (cell, (key, kind))) in row.iter().zip(&keys).enumerate() {
            if previous.get(place) != Some(cell) {
                dict.set_item(key, value(cell, *kind)?)?;
            }
        }
        dicts.push(dict);
        previous = row;
    }
    Ok(dicts)
}

fn value<'py>(py: Python<'py>, cell: &Cell, kind: ColumnType) -> PyResult<Bound<'py, PyAny>> {
    let text: &str = match cell {
        Cell::Empty => "",
        Cell::Integer(value) => return int(py, value),
        Cell::Number(text) | Cell::Text(text) => text,
        Cell::Plain(text) => text,
        _ => &cell.to_string(),
    };
    value_of_text(py, text, kind, matches!(cell, Cell::Text(_)))
}

fn value_of_text<'py>(py: Python<'py>, text: &str, kind: ColumnType, is_users: bool) -> PyResult<Bound<'py, PyAny>> {
    let number = match kind {
        _ if text.is_empty() => return Ok(py.None().into_bound(py)),
        ColumnType::Truth => Some((text == "true").into_bound_py_any(py)),
        ColumnType::Real => text.parse::<f64>().ok().map(|real| real.into_bound_py_any(py)),
        ColumnType::Count | ColumnType::Integer | ColumnType::Expression => match text.parse::<u64>() {
            Ok(word) => Some(word.into_bound_py_any(py)),
            // A user's claim such as 4.6e18 may be a rounded figure, so only its plain digits make an int.
            Err(_) if is_users && !text.bytes().all(|byte| byte.is_ascii_digit()) => None,
            Err(_) => number::parse(text).ok().map(|value| int(py, &value)),
        },
        _ => None,
    };
    number.unwrap_or_else(|| text.into_bound_py_any(py))
}

/// A long integer goes by its bytes, as Python refuses more than 4300 decimal digits.
fn int<'py>(py: Python<'py>, value: &Integer) -> PyResult<Bound<'py, PyAny>> {
    if let Some(word) = value.to_u64() {
        return word.into_bound_py_any(py);
    }
    let bytes = PyBytes::new(py, &value.to_digits::<u8>(Order::Lsf));
    let magnitude = py.get_type::<PyInt>().call_method1(intern!(py, "from_bytes"), (bytes, intern!(py, "little")))?;
    if value.is_negative() { magnitude.neg() } else { Ok(magnitude) }
}
