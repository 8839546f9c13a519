"""Runs a job of the library: writes its tables, shows its progress, and turns its remarks into warnings."""

import json
import os
import tempfile
from collections.abc import Generator, Iterable, Mapping, Sequence
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any, SupportsIndex, TypeAlias

from . import _native
from ._keywords import flags, scalar, words
from ._progress import display_for
from ._tables import Table, is_path, is_row, table
from ._warnings import warn

Row: TypeAlias = dict[str, Any]


def argument(value: object) -> object:
    """A first argument as `results` takes it: None, a path or a word, or a table."""
    if value is None or is_path(value):
        return value
    return scalar(value) if _is_number(value) else table(value)


def _is_number(value: object) -> bool:
    return isinstance(value, SupportsIndex) and not isinstance(value, Iterable)


def results(
    job: str, keywords: Mapping[str, object], arguments: Iterable[object] = (), texts: Sequence[str] = ()
) -> Generator[tuple[str, Any], None, None]:
    """What a job sends, as kinds and values. However the generator ends, the job stops."""
    with ExitStack() as stack:
        folders: list[str] = []

        def as_path(value: object) -> object:
            if not isinstance(value, Table):
                return value
            folders.append(stack.enter_context(tempfile.TemporaryDirectory(prefix="mwckit-")))
            path = Path(folders[-1], value.name)
            path.write_text(value.text, encoding="utf-8")
            return path

        def without_folders(message: str) -> str:
            for folder in folders:
                message = message.replace(folder + os.sep, "")
            return message

        line = words(job, {name: as_path(value) for name, value in keywords.items()}, map(as_path, arguments))
        running = stack.enter_context(closing(_native.start(job, line, texts)))
        display = stack.enter_context(closing(display_for(running)))
        while True:
            display.draw()
            try:
                kind, value = next(running)
            except StopIteration:
                return
            except ValueError as error:
                raise ValueError(without_folders(str(error))) from None
            if kind == "remark":
                display.step_aside()
                warn(without_folders(value))
            elif kind != "waiting":
                if job == "search" and value:
                    display.step_aside()
                yield kind, value


def run(
    job: str, keywords: Mapping[str, object], arguments: Iterable[object] = (), texts: Sequence[str] = ()
) -> tuple[list[Row], Any]:
    """All the rows of a job, and the last other thing that it sends."""
    rows: list[Row] = []
    last = None
    with closing(results(job, keywords, arguments, texts)) as sent:
        for kind, value in sent:
            if kind == "rows":
                rows += value
            else:
                last = value
    return rows, last


def with_generator(job: str, generator: object, keywords: Mapping[str, object]) -> dict[str, object]:
    """The keywords, with those that name this one generator. A row's settings yield to the caller's."""
    if generator is None:
        return dict(keywords)
    naming = {name: value for name, value in keywords.items() if name in flags("one_generator")}
    others = {name: value for name, value in keywords.items() if name not in naming and value is not None}
    parameters, settings = json.loads(run("one_generator", naming, [argument(generator)])[1])
    # A bit generator has no flags for a state, but starts from that of a row as a stream does.
    known = flags("stream" if job == "bit_generator" else job)
    settings = {name: value for name, value in settings if name in known}
    if others.get("fold"):
        settings.pop("returns", None)
    if any(name != "skip" and name in flags(job) and flags(job)[name].section == "State" for name in others):
        settings = {name: value for name, value in settings.items() if known[name].section != "State"}
    if job == "plot_pairs":
        # Its `stride` is another name for `digits`.
        settings.pop("stride", None)
    for name, _ in parameters:
        if name not in flags(job):
            raise ValueError(f"{job}() takes no row of parts or of an LCG")
        if name in others:
            raise ValueError(f"give a row with parts or `{name}`, not both")
    return {**settings, **others, **dict(parameters)}


def row_or_table(job: str, value: object, keywords: Mapping[str, object]) -> tuple[Mapping[str, object], list[object]]:
    """The keywords and arguments of a job for which a single row is that generator, and not a table of one."""
    return (with_generator(job, value, keywords), []) if is_row(value) else (keywords, [argument(value)])


def is_one_generator(value: Any) -> bool:
    """Whether a first argument that the library has accepted named one generator, and not a table."""
    if isinstance(value, str):
        return value != "-" and not os.path.lexists(value)
    return value is None or is_row(value) or _is_number(value)
