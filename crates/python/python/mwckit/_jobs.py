"""The jobs of the command line as functions. `__init__.pyi` has the types of their keywords."""

import importlib
import importlib.util
import os
from collections.abc import Generator, Iterable, Mapping
from contextlib import closing
from itertools import groupby
from types import ModuleType
from typing import Any, TypeAlias

from ._keywords import scalar
from ._pictures import Page, Svg
from ._running import Row, argument, is_one_generator, results, row_or_table, run, with_generator
from ._tables import Table, is_frame, is_path, is_row, table

_Path: TypeAlias = str | os.PathLike[str]


def _search(keywords: Mapping[str, object]) -> Generator[Any, None, None]:
    """Yields None once the search is accepted, and then its rows."""
    with closing(results("search", keywords)) as batches:
        next(batches, None)
        yield None
        for _, rows in batches:
            yield from rows


def search(**keywords: object) -> Generator[Row, None, None]:
    """Finds multipliers, coefficients or lags, and yields a dict for each.

    A bad request raises at once. The search works while rows are asked for, and stops when the generator is closed or
    dropped. A prime whose order stays undecided gives an `UndecidedWarning`. `multipliers_file` also takes rows or a
    DataFrame, of which only the multipliers are read.
    """
    listed = keywords.get("multipliers_file")
    if isinstance(listed, Iterable) and not is_path(listed):
        keywords["multipliers_file"] = table(listed)
    rows = _search(keywords)
    next(rows)
    return rows


def merge(files: Iterable[_Path], **keywords: object) -> list[Row]:
    """Joins the files that the shards of a search wrote, and returns the rows of a single run."""
    return run("merge", keywords, [files] if is_path(files) else files)[0]


def verify(file: object = None, **keywords: object) -> Row | list[Row]:
    """Settles claims of period and primality: a dict for one generator, or a list of them for a table.

    It takes a file, a preset, a row, rows, a DataFrame, or a list or an array of multipliers. `holds` is True, False,
    or None if nothing was claimed or settled. A row that cannot be read also gives a warning.
    """
    rows, _ = run("verify", keywords, [argument(file)])
    return rows[0] if rows and is_one_generator(file) else rows


def reproduce(tables: str | Iterable[str] = (), **keywords: object) -> list[Row]:
    """Computes published tables again, by default all the quick ones, and returns a dict for each figure."""
    return run("reproduce", keywords, [tables] if isinstance(tables, str) else tables)[0]


def spectral(table: object = None, **keywords: object) -> list[Row]:
    """Runs the spectral test, exactly.

    One generator, such as a row, gets a dict for each dimension and projection. A table gets one for each generator.
    """
    return run("spectral", *row_or_table("spectral", table, keywords))[0]


def state(table: object = None, **keywords: object) -> Row | list[Row]:
    """Converts a state between its forms, moves it, or compares it with another, and returns a dict.

    A table gets a list, with a seed and a state for each generator.
    """
    rows, _ = run("state", *row_or_table("state", table, keywords))
    return rows[0] if is_one_generator(table) else rows


def stream(table: object = None, *, count: object, **keywords: object) -> Any:
    """Returns the first `count` outputs as a NumPy array of uint64, or of Python's ints if they are wider.

    The streams of a table, or of `streams`, are interleaved output by output.
    """
    numpy = _needing_numpy("stream", "numpy")
    flags, arguments = row_or_table("stream", table, keywords)
    with closing(results("stream", {**flags, "count": count}, arguments)) as sent:
        words = numpy.empty(next(sent)[1], "<u8")
        flat, filled = words.reshape(-1), 0
        for _, batch in sent:
            start, filled = filled, filled + len(batch) // 8
            flat[start:filled] = numpy.frombuffer(batch, "<u8")
    if words.shape[1] == 1:
        return flat
    return numpy.array([int.from_bytes(output.tobytes(), "little") for output in words], object)


def bit_generator(generator: object = None, seed: object = None, **keywords: object) -> Any:
    """Returns a NumPy bit generator for a row or a preset. Its raw outputs are those of `stream` with this seed.

    `seed` is an int, ints or a SeedSequence, and None takes fresh entropy. A generator whose outputs are not whole
    bits, or very nearly so, is refused.
    """
    module = _needing_numpy("bit_generator", "mwckit._chosen")
    return module.create(with_generator("bit_generator", generator, keywords), seed)


def _needing_numpy(job: str, module: str) -> ModuleType:
    if not importlib.util.find_spec("numpy"):
        raise ImportError(f"mwckit.{job} needs NumPy: pip install numpy", name="numpy")
    return importlib.import_module(module)


def test(table: object = None, **keywords: object) -> list[Row]:
    """Screens the outputs of `stream` with a few seconds of statistical tests, and returns a dict for each test.

    The `result` is "pass", "suspect" or "fail". The sentence that sums them up is an `MwckitNote`.
    """
    return run("test", *row_or_table("test", table, keywords))[0]


# pytest would collect it from any module that imports it.
test.__dict__["__test__"] = False


def identify(outputs: _Path | Iterable[object], generator: object = None, **keywords: object) -> Row | None:
    """Names the generator behind successive outputs, or checks them against a row or a preset, and returns a dict.

    The outputs are a file, or a list or an array of integers or of reals in [0, 1). If no generator is found, the
    result is None, and an `UndecidedWarning` says what was ruled out.
    """
    flags = with_generator("identify", generator, keywords)
    if is_path(outputs):
        rows, _ = run("identify", flags, [outputs])
    else:
        rows, _ = run("identify", flags, texts=[_output(output) for output in outputs])  # type: ignore[union-attr]
    return rows[0] if rows else None


def _output(value: object) -> str:
    text = scalar(value)
    if text is None:
        raise TypeError(f"an output must be a number, not {type(value).__name__}")
    return text


def certify(file: object = None, **keywords: object) -> str:
    """Returns a certificate of primality and period as JSON text, for one generator or for those of a table.

    What could not be proved is left out, with an `UndecidedWarning`. If that is everything, it is a `ValueError`.
    """
    return str(run("certify", keywords, [argument(file)])[1])


def check(certificate: _Path, **keywords: object) -> list[Row]:
    """Checks a certificate, given as a path or as its text, and returns a dict for each generator in it.

    The `verdict` is "valid", "invalid" or "unknown".
    """
    if isinstance(certificate, str) and certificate.lstrip().startswith("{"):
        return run("check", keywords, texts=[certificate])[0]
    return run("check", keywords, [os.fspath(certificate)])[0]


def emit(table: object = None, **keywords: object) -> str:
    """Returns verified parameters as source code: constants, or a complete generator.

    A false claim is a `ValueError`.
    """
    if is_row(table):
        keywords = {**keywords, "row": 1}
    return str(run("emit", keywords, [argument(table)])[1])


def new(**keywords: object) -> Row:
    """Makes a generator for a word size and a state size. Returns its row of the search, with its source as `code`.

    The language is `lang`, or what the extension of `output` says.
    """
    (row,), code = run("new", keywords)
    return {**row, "code": code}


def presets(**keywords: object) -> list[Row]:
    """Returns a dict for each generator that `preset` knows."""
    return run("presets", keywords)[0]


def plot(sources: Any = (), **keywords: object) -> str:
    """Returns an SVG picture of the score in each dimension, which a notebook shows.

    It takes a preset, a file, a row or a DataFrame, or a list of those, and draws them side by side. Rows that say how
    they were scored, as those of a search do, give the default `lattice` and `stride`.
    """
    is_single = not isinstance(sources, Iterable) or is_path(sources) or is_row(sources) or is_frame(sources)
    arguments: list[object] = []
    for are_rows, group in groupby([sources] if is_single else sources, is_row):
        items = list(group)
        arguments += [table(items)] if are_rows else map(argument, items)
    for name in ("lattice", "stride"):
        named = {str(value.shared[name]) for value in arguments if isinstance(value, Table) and value.shared.get(name)}
        if len(named) == 1 and keywords.get(name) is None:
            keywords[name] = named.pop()
    return Svg(run("plot", keywords, arguments)[1])


def plot_pairs(generator: object = None, **keywords: object) -> str:
    """Returns an SVG picture of each output against the next, which shows the lattice of a small generator."""
    return Svg(run("plot_pairs", with_generator("plot_pairs", generator, keywords))[1])


def report(table: object, **keywords: object) -> str:
    """Returns one self-contained HTML page for a search or an audit, which a notebook shows."""
    return Page(run("report", keywords, [argument(table)])[1])
