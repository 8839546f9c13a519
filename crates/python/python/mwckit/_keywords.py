"""From Python's keywords and values to the words of a command line, and from the flags to a function's help."""

import functools
import inspect
import keyword
import operator
import os
from collections.abc import Callable, Iterable, Mapping
from itertools import islice, pairwise
from numbers import Integral
from typing import Any, SupportsFloat

from . import _native
from ._native import Flag

# These flags read `first..last`. For the others a `range` is spelt out.
_TAKE_RANGES = {"dims", "lag", "short-lag", "also-lags", "lines"}
# These read a pair, with a word between its halves.
_PAIRS = {"residue-class": " mod ", "shard": "/"}
# An endless iterable must not fill the memory.
_MAX_ITEMS = 1 << 22
# Python may be set to refuse a decimal of more than 640 digits. Hexadecimal has no limit.
_DECIMAL_BITS = 2000
# The significant bits of NumPy's short floats.
_PRECISION = {"float16": 11, "float32": 24}

_FLAGS: dict[str, dict[str, Flag]] = {}


def _keyword(flag_name: str) -> str:
    name = flag_name.replace("-", "_")
    return name + "_" if keyword.iskeyword(name) else name


def flags(job: str) -> dict[str, Flag]:
    """The flags of a job, by their keywords."""
    if job not in _FLAGS:
        _FLAGS[job] = _describe(job)
    return _FLAGS[job]


def _describe(job: str) -> dict[str, Flag]:
    named = [flag for flag in _native.flags(job) if not flag.is_positional]
    if job == "bit_generator":
        # It is one stream, which starts from a seed. Its methods give it any other state.
        named = [flag for flag in named if flag.names[0] == "seed" or flag.section != "State"]
        named = [flag for flag in named if flag.names[0] != "streams"]
    return {_keyword(name): flag for flag in named for name in flag.names}


def words(job: str, keywords: Mapping[str, object], paths: Iterable[Any] = ()) -> list[str]:
    """The command line that these keywords and positional paths stand for. None leaves a flag out."""
    line = []
    for name, value in keywords.items():
        flag = flags(job).get(name)
        if flag is None:
            raise TypeError(f"{job}() got an unexpected keyword argument {name!r}")
        if value is not None:
            try:
                line += _flag_words(flag, value)
            except (TypeError, ValueError) as error:
                kind = TypeError if isinstance(error, TypeError) else ValueError
                raise kind(f"{job}() argument {name!r}: {error}") from None
    return [*line, "--", *(os.fsdecode(path) for path in paths if path is not None)]


def _flag_words(flag: Flag, value: object) -> list[str]:
    option = f"--{flag.names[0]}"
    if flag.value_name is None:
        if value not in (True, False):
            raise TypeError("give True or False")
        return [option] if value else []
    if flag.kind == "path" and not isinstance(value, str | bytes | os.PathLike):
        raise TypeError(f"give a path, not {type(value).__name__}")
    if (text := scalar(value)) is not None:
        return [f"{option}={text}"]
    if flag.is_repeatable:
        return [f"{option}={_item(item)}" for item in _items(value)]
    return [f"{option}={_list(flag, value)}"]


def scalar(value: Any) -> str | None:
    """The text of a number, a string or a path. A collection has none."""
    if isinstance(value, str | bytes | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, bool):
        raise TypeError("it takes a value, not True or False")
    try:
        number = operator.index(value)
    except TypeError:
        if isinstance(value, Iterable) and not isinstance(value, Mapping):
            return None
        if not isinstance(value, SupportsFloat):
            raise TypeError(f"give a number, a string or a list, not {type(value).__name__}") from None
        return _real(value)
    return str(number) if number.bit_length() <= _DECIMAL_BITS else hex(number)


def _real(value: SupportsFloat) -> str:
    """Past its precision a float is whole, and has seldom the digits that were meant."""
    real = float(value)
    if real.is_integer() and abs(real) >= 2 ** _PRECISION.get(type(value).__name__, 53):
        raise ValueError(f"{real!r} may have been rounded: give an int or a string")
    if real.is_integer():
        return str(int(real))
    return str(value) if type(value).__name__ in _PRECISION else repr(real)


def _items(values: Any) -> list[Any]:
    items = list(islice(values, _MAX_ITEMS + 1))
    if len(items) > _MAX_ITEMS:
        raise ValueError("a list has at most 2^22 items; a longer range of multipliers is from_, to and step")
    return items


def _list(flag: Flag, values: Any) -> str:
    takes_range = flag.names[0] in _TAKE_RANGES
    if takes_range and isinstance(values, range) and values.step == 1:
        return _range(values)
    items = _items(values)
    if not items:
        raise ValueError("the list is empty")
    if flag.names[0] == "projections":
        return _projections(items)
    texts = [_item(item) for item in items]
    if takes_range and len(texts) > 1 and all(map(str.isdecimal, texts)):
        is_run = all(int(first) + 1 == int(second) for first, second in pairwise(texts))
        if is_run:
            return f"{texts[0]}..{texts[-1]}"
    return _PAIRS.get(flag.kind or "", ", ").join(texts)


def _projections(items: list[Any]) -> str:
    """Sets of coordinates, or strings that name some. Numbers alone are one set."""
    is_one_set = all(isinstance(item, Integral) for item in items)
    sets = [items] if is_one_set else items
    return ",".join(scalar(item) or "{" + ",".join(map(_item, _items(item))) + "}" for item in sets)


def _item(value: object) -> str:
    """An item of a list: a number, or a range as among the coefficients of a search."""
    text = _range(value) if isinstance(value, range) and value.step == 1 else scalar(value)
    if text is None:
        raise TypeError(f"an item must be a number, a string or a range of step 1, not {type(value).__name__}")
    return text


def _range(values: range) -> str:
    """Python leaves out the end of a range, and mwckit includes it."""
    if not values:
        raise ValueError("the range is empty")
    first, last = _item(values[0]), _item(values[-1])
    return first if first == last else f"{first}..{last}"


def with_flags(function: Callable[..., object]) -> Callable[..., object]:
    """The function as it is exported, with its job's flags in its signature and help in place of `**keywords`."""

    @functools.wraps(function)
    def exported(*arguments: object, **keywords: object) -> object:
        return function(*arguments, **keywords)

    signature = inspect.signature(function)
    parameters = [p.replace(annotation=p.empty) for p in signature.parameters.values() if p.kind != p.VAR_KEYWORD]
    lines = [inspect.cleandoc(function.__doc__ or ""), "", "Keywords", "--------"]
    for name, flag in flags(function.__name__).items():
        if name == _keyword(flag.names[0]) and name not in signature.parameters:
            default = False if flag.value_name is None else None
            parameters.append(inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default))
            lines += [f"{name} : {flag.value_name or 'bool'}", f"    {flag.help}"]
    exported.__dict__["__signature__"] = signature.replace(parameters=parameters)
    exported.__doc__, exported.__module__ = "\n".join(lines), "mwckit"
    return exported
