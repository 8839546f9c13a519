"""The jobs of the command line as functions. `__init__.pyi` has the types of their keywords."""

import operator
import os
import tempfile
from collections.abc import Generator, Iterable, Mapping, Sequence
from contextlib import closing
from typing import Any, SupportsIndex, TypeAlias

from . import _native
from ._keywords import words
from ._warnings import warn

Row: TypeAlias = dict[str, Any]
_Path: TypeAlias = str | os.PathLike[str]


def _results(
    job: str, keywords: Mapping[str, object], paths: Iterable[_Path | None] = (), texts: Sequence[str] = ()
) -> Generator[tuple[str, Any], None, None]:
    """The batches of rows and the texts of a job. However the generator ends, the job stops."""
    with closing(_native.start(job, words(job, keywords, paths), texts)) as running:
        for kind, value in running:
            if kind == "remark":
                warn(value)
            else:
                yield kind, value


def _run(
    job: str, keywords: Mapping[str, object], paths: Iterable[_Path | None] = (), texts: Sequence[str] = ()
) -> tuple[list[Row], str]:
    """All the rows of a job, and its last text."""
    rows: list[Row] = []
    text = ""
    with closing(_results(job, keywords, paths, texts)) as results:
        for kind, value in results:
            if kind == "rows":
                rows += value
            else:
                text = value
    return rows, text


def _search(keywords: Mapping[str, object]) -> Generator[Any, None, None]:
    """Yields None once the search is accepted, and then its rows."""
    with closing(_results("search", keywords)) as batches:
        next(batches, None)
        yield None
        for _, rows in batches:
            yield from rows


def search(**keywords: object) -> Generator[Row, None, None]:
    """Finds multipliers, coefficients or lags, and yields a dict for each.

    A bad request raises at once. The search works while rows are asked for, and stops when the generator is closed or
    dropped. A prime whose order stays undecided gives an `UndecidedWarning`.
    """
    rows = _search(keywords)
    next(rows)
    return rows


def verify(file: _Path | Iterable[SupportsIndex] | None = None, **keywords: object) -> Row | list[Row]:
    """Settles claims of period and primality: a dict for one generator, or a list of them for a file.

    In place of a file it takes a list or an array of multipliers. The `verdict` is "true", "false" or "unknown". A row
    that cannot be read also gives a warning.
    """
    if isinstance(file, bytes):
        file = os.fsdecode(file)
    if file is not None and not isinstance(file, str | os.PathLike):
        with tempfile.NamedTemporaryFile("w", prefix="multipliers-", suffix=".txt") as listed:
            listed.writelines(f"{operator.index(multiplier):#x}\n" for multiplier in file)
            listed.flush()
            return _run("verify", keywords, [listed.name])[0]
    rows, _ = _run("verify", keywords, [file])
    return rows[0] if file is None else rows


def spectral(**keywords: object) -> list[Row]:
    """Runs the spectral test, exactly, and returns a dict for each dimension and projection."""
    return _run("spectral", keywords)[0]


def state(**keywords: object) -> Row:
    """Converts a state between its forms, moves it, or compares it with another, and returns a dict."""
    return _run("state", keywords)[0][0]


def certify(file: _Path | None = None, **keywords: object) -> str:
    """Returns a certificate of primality and period as JSON text, for one generator or for those of a file.

    What could not be proved is left out, with an `UndecidedWarning`. If that is everything, it is a `ValueError`.
    """
    return _run("certify", keywords, [file])[1]


def check(certificate: _Path, **keywords: object) -> list[Row]:
    """Checks a certificate, given as a path or as its text, and returns a dict for each generator in it.

    The `verdict` is "valid", "invalid" or "unknown".
    """
    if isinstance(certificate, str) and certificate.lstrip().startswith("{"):
        return _run("check", keywords, texts=[certificate])[0]
    return _run("check", keywords, [os.fspath(certificate)])[0]


def emit(table: _Path | None = None, **keywords: object) -> str:
    """Returns verified parameters as source code: constants, or a complete generator.

    A false claim is a `ValueError`.
    """
    return _run("emit", keywords, [table])[1]


def new(**keywords: object) -> Row:
    """Makes a generator for a word size and a state size. Returns its row of the search, with its source as `code`.

    The language is `lang`, or what the extension of `output` says.
    """
    (row,), code = _run("new", keywords)
    return {**row, "code": code}


def presets(**keywords: object) -> list[Row]:
    """Returns a dict for each generator that `preset` knows."""
    return _run("presets", keywords)[0]


def plot(sources: _Path | Iterable[_Path] = (), **keywords: object) -> str:
    """Returns an SVG picture of the score in each dimension, for presets or tables of generators side by side."""
    return _run("plot", keywords, [sources] if isinstance(sources, str | os.PathLike) else sources)[1]


def plot_pairs(**keywords: object) -> str:
    """Returns an SVG picture of each output against the next, which shows the lattice of a small generator."""
    return _run("plot_pairs", keywords)[1]


def report(table: _Path, **keywords: object) -> str:
    """Returns one self-contained HTML page for a search or an audit."""
    return _run("report", keywords, [table])[1]
