"""Rows, DataFrames and lists of numbers as the files that the library reads, so that its one reader judges them all."""

import json
import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

from ._keywords import flags, scalar

# A rounded float matters only in these columns. In others, such as `true_period`, pandas makes many.
_READ_COLUMNS = {*flags("verify"), "modulus", "multiplier_hex", "parts"}


@dataclass(frozen=True)
class Table:
    """The text of a file, and its name in messages."""

    name: str
    text: str
    shared: Mapping[str, object] = field(default_factory=dict)
    """The cells that all its rows have in common."""


def is_path(value: object) -> bool:
    return isinstance(value, str | bytes | os.PathLike)


def is_row(value: Any) -> bool:
    """A dict, a named tuple, a record of a NumPy array, or a pandas Series that is indexed by columns."""
    if isinstance(value, Mapping) or hasattr(value, "_asdict"):
        return True
    if _field_names(value):
        return bool(value.ndim == 0)
    is_series = getattr(value, "ndim", None) == 1 and hasattr(value, "keys")
    return is_series and any(str(key).lower() in _READ_COLUMNS for key in value.keys())  # noqa: SIM118


def table(value: Any) -> Table:
    """A row, rows or a data frame as JSON, or multipliers as a list."""
    items = [value] if is_row(value) else _frame_rows(value)
    if items is None:
        if not isinstance(value, Iterable):
            raise TypeError(f"give a path, a preset, a row, rows or a DataFrame, not {type(value).__name__}")
        items = list(value)
    if items and not is_row(items[0]):
        return Table("multipliers", "".join(f"{_multiplier(item, place)}\n" for place, item in enumerate(items, 1)))
    rows = [_row(item, place) for place, item in enumerate(items, 1)]
    first = rows[0] if rows else {}
    shared = {column: cell for column, cell in first.items() if all(row.get(column) == cell for row in rows)}
    return Table("rows", json.dumps(rows), shared)


def is_frame(value: object) -> bool:
    return any(hasattr(value, name) for name in ("columns", "column_names"))


def _field_names(value: object) -> tuple[str, ...]:
    return getattr(getattr(value, "dtype", None), "names", None) or ()


def _frame_rows(frame: Any) -> list[Any] | None:
    """The rows of a data frame of pandas, Polars or Arrow."""
    for method in ("to_dicts", "to_pylist"):
        if hasattr(frame, method):
            return list(getattr(frame, method)())
    if not is_frame(frame):
        return None
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index()
    if not frame.columns.is_unique:
        raise ValueError("two columns of the DataFrame have one name: remove or rename one")
    # Column by column, each cell keeps its type. Row by row, pandas may turn ints into floats.
    columns = [column.array for _, column in frame.items()]
    return [dict(zip(frame.columns, cells, strict=True)) for cells in zip(*columns, strict=True)]


def _multiplier(item: Any, place: int) -> str:
    try:
        text = item if isinstance(item, str) else None if is_path(item) else scalar(item)
    except ValueError as error:
        raise ValueError(f"multiplier {place}: {error}") from None
    if text is None or not text.isalnum() or not text[0].isdigit():
        raise TypeError(f"item {place} must be a row or a whole number, not {item!r:.40}")
    return text


def _row(row: Any, place: int) -> dict[str, object]:
    if not is_row(row):
        raise TypeError(f"item {place} must be a row, as the first is, not {type(row).__name__}")
    if hasattr(row, "_asdict"):
        row = row._asdict()
    elif names := _field_names(row):
        row = {name: row[name] for name in names}
    cells: dict[str, object] = {}
    for column, value in row.items():
        try:
            cells[str(column)] = _cell(value)
        except (TypeError, ValueError) as error:
            if str(column).lower() in _READ_COLUMNS:
                advice = ", as pandas.DataFrame(rows, dtype=object) keeps" if isinstance(value, Real) else ""
                raise type(error)(f"row {place}, column {column!r}: {error}{advice}") from None
            cells[str(column)] = str(value)
    return cells


def _cell(value: Any) -> object:
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, int):
        return scalar(value)
    if type(value).__name__ in ("NAType", "NaTType") or (isinstance(value, Real) and math.isnan(value)):
        return None
    text = scalar(value)
    return [_cell(item) for item in value] if text is None else text
