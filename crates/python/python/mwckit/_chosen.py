"""The bit generator of a row or a preset."""

import operator
from collections.abc import Sequence
from contextlib import closing
from typing import Any, SupportsIndex

import numpy
from numpy.random import SeedSequence
from numpy.random.bit_generator import ISeedSequence, ISpawnableSeedSequence

from . import _native
from ._bit_generator_base import EngineBitGenerator, Seed
from ._keywords import words
from ._running import run


class ChosenBitGenerator(EngineBitGenerator):
    """What `mwckit.bit_generator` returns. It is not fit for secrets."""

    JUMP: int
    """The raw outputs that one jump of `jumped` skips, as between the streams of `stream(streams=...)`."""

    def __init__(self, recipe: _native.Recipe, line: Sequence[str], seed: Seed) -> None:
        self._attach(_native.Engine.of_recipe(recipe), seed)
        self._seed_engine(_seed_word(self.seed_seq))
        self._recipe = recipe
        self._line = line
        self.JUMP = int(recipe.jump(), 16)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._recipe}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return unpickle, (self._line,), self.__getstate__()

    def jumped(self, jumps: SupportsIndex = 1) -> "ChosenBitGenerator":
        """Returns a new bit generator that is `jumps` times `JUMP` raw outputs further on."""
        other = ChosenBitGenerator(self._recipe, self._line, None)
        other.state = self.state
        return other.advance(operator.index(jumps) * self.JUMP)

    def spawn(self, n_children: int) -> list["ChosenBitGenerator"]:
        """Returns bit generators of the same generator, seeded by the children of `seed_seq`."""
        if not isinstance(self.seed_seq, ISpawnableSeedSequence):
            raise TypeError("The underlying SeedSequence does not implement spawning.")
        return [ChosenBitGenerator(self._recipe, self._line, child) for child in self.seed_seq.spawn(n_children)]

    def _from_saved(self, saved: Any) -> Any:
        return _with_numbers(saved, lambda text: int(text, 16))

    def _to_saved(self, state: Any) -> Any:
        try:
            return _with_numbers(state, lambda number: f"{operator.index(number):x}")
        except KeyError as missing:
            raise ValueError(f"state lacks {missing}") from None


def _with_numbers(state: Any, convert: Any) -> Any:
    parts = [{"digits": [*map(convert, part["digits"])], "carry": convert(part["carry"])} for part in state["parts"]]
    return {**state, "parts": parts}


def _seed_word(sequence: ISeedSequence) -> int | None:
    """The seed of 64 bits that a sequence stands for, if any: as for NumPy, 42, [42] and SeedSequence(42) are one."""
    if not isinstance(sequence, SeedSequence) or sequence.spawn_key or sequence.pool_size != SeedSequence(0).pool_size:
        return None
    entropy = numpy.array(sequence.entropy, object).reshape(-1)
    is_word = len(entropy) == 1 and isinstance(entropy[0], int | numpy.integer) and int(entropy[0]) < 2**64
    return int(entropy[0]) if is_word else None


def create(keywords: dict[str, Any], seed: Any) -> ChosenBitGenerator:
    """A `seed`, or a `state` and a `carry`, among the keywords are those of a row, as `state` gives for a table."""
    row_seed, digits, carry = (keywords.pop(name, None) for name in ("seed", "state", "carry"))
    if seed is None and digits is not None:
        return _at_state(keywords, [*map(int, digits.split())], int(carry))
    if seed is None and row_seed is not None:
        seed = int(row_seed, 0)
    sequence = seed if isinstance(seed, ISeedSequence) else SeedSequence(seed)
    # The library may have something to say of the seed.
    _, recipe = run("bit_generator", {**keywords, "seed": _seed_word(sequence)})
    return ChosenBitGenerator(recipe, words("bit_generator", keywords), sequence)


def _at_state(keywords: dict[str, Any], digits: list[int], carry: int) -> ChosenBitGenerator:
    """The state is its entropy too, so that its spawned children are always the same."""
    created = create(keywords, [abs(number) for number in (*digits, carry)])
    state = created.state
    state["state"]["parts"] = [{"digits": digits, "carry": carry}]
    created.state = state
    return created


def unpickle(line: Sequence[str]) -> ChosenBitGenerator:
    """Pickles name this function. What the library says of the generator was said when it was first made."""
    with closing(_native.start("bit_generator", line, ())) as job:
        (recipe,) = (value for kind, value in job if kind == "recipe")
    return ChosenBitGenerator(recipe, line, 0)
