"""NumPy bit generators for the 64-bit generators of mwckit-rng, and for RANLUX++. None is fit for secrets.

For any other row or preset there is `mwckit.bit_generator`.
"""

import operator
from typing import TYPE_CHECKING, Any, ClassVar, SupportsIndex

import numpy

from ._bit_generator_base import EngineBitGenerator, Seed
from ._native import Engine

if TYPE_CHECKING:
    from typing_extensions import Self


class CarryBitGenerator(EngineBitGenerator):
    """The base of the named bit generators. The entry `state` of their state is what the Rust crate saves.

    Parameters
    ----------
    seed : None, int, sequence of ints or SeedSequence
        An int below 2^64 gives the stream of the Rust crate's `seed_from_u64`, and of `mwckit stream --seed`.
        Anything else goes through `SeedSequence`, and None takes fresh entropy.
    """

    JUMP: ClassVar[int]
    """The raw outputs that one jump of `jumped` skips."""

    _engine_name: ClassVar[str]

    def __init_subclass__(cls, jump: int | None = None, **keywords: Any) -> None:
        super().__init_subclass__(**keywords)
        if jump is not None:
            cls._engine_name, cls.JUMP = cls.__name__, jump

    def __init__(self, seed: Seed = None) -> None:
        if not hasattr(self, "_engine_name"):
            raise NotImplementedError("CarryBitGenerator is a base class: take one such as Fmc256")
        self._attach(Engine(self._engine_name), seed)
        self._seed_engine(int(seed) if isinstance(seed, int | numpy.integer) and int(seed) < 2**64 else None)

    def jumped(self, jumps: SupportsIndex = 1) -> "Self":
        """Returns a new bit generator that is `jumps` times `JUMP` raw outputs further on."""
        other = type(self)()
        other.state = self.state
        return other.advance(operator.index(jumps) * self.JUMP)


class Fmc128(CarryBitGenerator, jump=2**64):
    """Folded multiply-with-carry with lag 1. Period about 2^127."""


class Fmc192(CarryBitGenerator, jump=2**96):
    """Folded multiply-with-carry with lag 2. Period about 2^191."""


class Fmc256(CarryBitGenerator, jump=2**128):
    """FMC-256 (ziap 2025), the one to take by default. Period about 2^255."""


class Fmc128k(CarryBitGenerator, jump=2**64):
    """`Fmc128` with the best harmonic score that mwckit found."""


class Fmc192k(CarryBitGenerator, jump=2**96):
    """`Fmc192` with the best harmonic score that mwckit found."""


class Fmc256k(CarryBitGenerator, jump=2**128):
    """`Fmc256` with the best harmonic score that mwckit found."""


class Fmc256kd(CarryBitGenerator, jump=2**128):
    """`Fmc256` with a larger multiplier that is better in each of its published scores."""


class Mwc128(CarryBitGenerator, jump=2**64):
    """Vigna's MWC128. Period about 2^127. Its outputs show the lattice of its LCG."""


class Mwc192(CarryBitGenerator, jump=2**96):
    """Vigna's MWC192. Period about 2^191. Its outputs show the lattice of its LCG."""


class Mwc256(CarryBitGenerator, jump=2**128):
    """Vigna's MWC256. Period about 2^255. Its outputs show the lattice of its LCG."""


class Mwc128x(CarryBitGenerator, jump=2**64):
    """Vigna's MWC128X. Period about 2^127."""


class Mwc192x(CarryBitGenerator, jump=2**96):
    """Vigna's MWC192X. Period about 2^191."""


class Mwc256x(CarryBitGenerator, jump=2**128):
    """Vigna's MWC256X. Period about 2^255."""


class Mwc128xk(CarryBitGenerator, jump=2**64):
    """`Mwc128x` with a multiplier that mwckit found."""


class Mwc256xk(CarryBitGenerator, jump=2**128):
    """`Mwc256x` with a multiplier that mwckit found."""


class Gmwc128(CarryBitGenerator, jump=2**64):
    """Vigna's GMWC128. Period about 2^127."""


class Gmwc256(CarryBitGenerator, jump=2**128):
    """Vigna's GMWC256. Period about 2^255."""


class Gmwc128x(CarryBitGenerator, jump=2**64):
    """Vigna's GMWC128X. Period about 2^127."""


class Gmwc256x(CarryBitGenerator, jump=2**128):
    """Vigna's GMWC256X. Period about 2^255."""


class Gmwc128xk(CarryBitGenerator, jump=2**64):
    """`Gmwc128x` with a multiplier that mwckit found."""


class Swb832(CarryBitGenerator, jump=2**128):
    """Subtract-with-borrow with 13 digits of 64 bits. Period about 2^818. Statistically poor on its own."""


class Ranluxpp(CarryBitGenerator, jump=2**256):
    """RANLUX++ (Sibidanov 2017): 24 of every 2048 digits of RANLUX's recurrence.

    A raw output is one digit of 24 bits. A double takes two digits and has 48 bits, and a 64-bit word takes three.
    Int seeds lie within 2^165 outputs of each other, so a jump passes all of them.
    """
