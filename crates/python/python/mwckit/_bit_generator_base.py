"""What all of mwckit's bit generators share.

NumPy's base class gives them `capsule`, `ctypes`, `cffi`, `seed_seq` and pickling. NumPy draws without the GIL, so
every call of the engine must hold the lock: see src/numpy/mod.rs.
"""

import json
import operator
import threading
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias

import numpy
from numpy.random.bit_generator import ISeedSequence
from numpy.typing import NDArray

from ._native import Engine

if TYPE_CHECKING:
    from typing_extensions import Self

Seed: TypeAlias = int | numpy.integer[Any] | Sequence[int] | NDArray[numpy.integer[Any]] | ISeedSequence | None

_HAS_REENTRANT_LOCK = isinstance(numpy.random.PCG64(0).lock, type(threading.RLock()))


class EngineBitGenerator(numpy.random.BitGenerator):
    """A bit generator that draws from an engine of the compiled module."""

    _engine: Engine

    def _attach(self, engine: Engine, seed: Seed) -> None:
        # A `Generator` may be drawing from the first engine, under the first lock.
        if hasattr(self, "_engine"):
            raise RuntimeError("a bit generator is seeded only once: make another, or set its state")
        super().__init__(seed)  # type: ignore[arg-type]  # NumPy takes any ISeedSequence.
        self._engine = engine
        engine.attach(self.capsule)
        if not _HAS_REENTRANT_LOCK:
            self._lock = threading.RLock()

    def _seed_engine(self, word: int | None) -> None:
        """From a seed of 64 bits, or else from the seed sequence."""
        if word is not None:
            self._engine.seed_from_u64(word)
        else:
            self._engine.seed_from_bytes(self.seed_seq.generate_state(8, numpy.uint32).astype("<u4").tobytes())

    # Before NumPy 2.4, `with bits.lock: bits.state` would wait for ever. `Generator` and `RandomState` take the lock
    # that this attribute gives, but the base class's own two ways to draw do not look it up.
    if not TYPE_CHECKING and not _HAS_REENTRANT_LOCK:

        @property
        def lock(self):
            return self._lock

        def random_raw(self, size=None, output=True):
            with self._lock:
                return super().random_raw(size, output)

        def _benchmark(self, cnt, method="uint64"):
            with self._lock:
                return super()._benchmark(cnt, method)

    @property
    def state(self) -> dict[str, Any]:
        """The state, in NumPy's form."""
        with self.lock:
            saved, half = self._engine.save()
        return {
            "bit_generator": type(self).__name__,
            "state": self._from_saved(json.loads(saved)),
            "has_uint32": int(half is not None),
            "uinteger": half or 0,
        }

    @state.setter
    def state(self, value: Mapping[str, Any]) -> None:
        if not isinstance(value, Mapping):
            raise TypeError("state must be a dict")
        if value.get("bit_generator") != type(self).__name__:
            raise ValueError(f"state must be for a {type(self).__name__} bit generator")
        if missing := {"state", "has_uint32", "uinteger"} - value.keys():
            raise ValueError(f"state lacks {', '.join(sorted(missing))}")
        saved = json.dumps(self._to_saved(value["state"]), default=_plain)
        half = operator.index(value["uinteger"]) if value["has_uint32"] else None
        if half is not None and not 0 <= half < 2**32:
            raise ValueError("uinteger must be from 0 to 2^32-1")
        with self.lock:
            self._engine.restore(saved, half)

    def advance(self, delta: SupportsIndex) -> "Self":
        """Skips `delta` raw outputs, or goes back if it is negative, and returns this bit generator.

        A buffered half word is dropped.
        """
        outputs = abs(signed := operator.index(delta))
        limbs = [outputs >> shift & 2**64 - 1 for shift in range(0, outputs.bit_length(), 64)]
        with self.lock:
            self._engine.advance(limbs, signed < 0)
        return self

    def _from_saved(self, saved: Any) -> Any:
        """The entry `state`, from the engine's JSON."""
        return saved

    def _to_saved(self, state: Any) -> Any:
        return state


def _plain(value: Any) -> object:
    """NumPy's arrays and integers as JSON takes them."""
    return value.tolist() if isinstance(value, numpy.ndarray) else operator.index(value)
