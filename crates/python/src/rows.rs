//! A batch of rows, as cells and as Python's dicts.

use std::sync::Arc;

use mwckit::{Cell, ColumnType, Integer};
use mwckit_tables::number;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyInt, PyString};
use pyo3::{IntoPyObjectExt, intern};
use rug::integer::Order;

pub(crate) struct Rows {
    pub(crate) heading: Arc<[(String, ColumnType)]>,
    /// Row after row.
    pub(crate) cells: Vec<Cell>,
}

impl Rows {
    /// Each dict starts as a copy of the one before, since most cells of a search repeat.
    pub(crate) fn to_dicts<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyDict>>> {
        let keys: Vec<_> = self.heading.iter().map(|(name, kind)| (PyString::intern(py, name), *kind)).collect();
        let (mut dicts, mut previous) = (Vec::<Bound<PyDict>>::new(), &[][..]);
        for row in self.cells.chunks(keys.len()) {
            let dict = dicts.last().map_or_else(|| Ok(PyDict::new(py)), |dict| dict.copy())?;
            for (place, (cell, (key, kind))) in row.iter().zip(&keys).enumerate() {
                if previous.get(place) != Some(cell) {
                    dict.set_item(key, value(py, cell, *kind)?)?;
                }
            }
            dicts.push(dict);
            previous = row;
        }
        Ok(dicts)
    }
}

fn value<'py>(py: Python<'py>, cell: &Cell, kind: ColumnType) -> PyResult<Bound<'py, PyAny>> {
    let text: &str = match cell {
        Cell::Empty => "",
        Cell::Integer(value) => return int(py, value),
        Cell::Number(text) | Cell::Text(text) => text,
        Cell::Plain(text) => text,
        _ => &cell.to_string(),
    };
    let number = match kind {
        _ if text.is_empty() => return Ok(py.None().into_bound(py)),
        ColumnType::Truth => Some((text == "true").into_bound_py_any(py)),
        ColumnType::Real => text.parse::<f64>().ok().map(|real| real.into_bound_py_any(py)),
        ColumnType::Count | ColumnType::Integer | ColumnType::Expression => match text.parse::<u64>() {
            Ok(word) => Some(word.into_bound_py_any(py)),
            // A user's claim such as 4.6e18 may be a rounded figure, so only its plain digits make an int.
            Err(_) if matches!(cell, Cell::Text(_)) && !text.bytes().all(|byte| byte.is_ascii_digit()) => None,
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
