"""NumPy's own test classes for its bit generators, from the installed NumPy, run on ours."""

# NumPy declares no types for the attributes of its test classes.
# mypy: disable-error-code="attr-defined"

import functools
from typing import Any

import numpy
import pytest
from numpy.random import Generator
from numpy.random.tests import test_direct, test_smoke

import mwckit
from harness import printed
from mwckit.bit_generators import CarryBitGenerator

# The keywords of `bit_generator`, and the bits of an output.
CHOSEN: dict[str, tuple[dict[str, Any], int]] = {
    "FoundFmc": ({"family": "fmc", "lag": 3, "multiplier": 0xF39DD88AD6F3152E}, 64),
    "Gmwc256Preset": ({"preset": "gmwc256"}, 64),
    "CmwcOfOddBase": ({"family": "cmwc", "base": "2^32-1", "lag": 8, "multiplier": 987651386}, 32),
    "Kiss99": ({"preset": "kiss99"}, 32),
    "Ranlux24": ({"preset": "ranlux24"}, 24),
}
DISTANCE = 2**63 + 2**31 + 2**15 + 1
# In older NumPy, some of the tests take this fixture of their own module.
dtype = getattr(test_smoke, "dtype", None)


def skipped(reason: str) -> Any:
    def test(self: object) -> None:
        pytest.skip(reason)

    return test


def direct_tests(make: Any, flags: str, bits: int) -> type:
    """The outputs that NumPy expects are those of the command."""

    class Direct(test_direct.Base):
        @classmethod
        def setup_class(cls) -> None:
            cls.bit_generator, cls.bits, cls.dtype = staticmethod(make), bits, numpy.uint64
            cls.data1, cls.data2 = (
                {
                    "seed": [seed],
                    "data": numpy.array(printed(f"stream {flags} --seed {seed} --count 1000").split(), "u8"),
                }
                for seed in (0xDEADBEAF, 0)
            )
            cls.invalid_init_types = [(3.2,), ([None],), (1, None)]
            cls.invalid_init_values = [(-1,)]

        if bits not in (32, 64):
            test_gauss_inv = test_uniform_double = test_uniform_float = skipped(
                "NumPy's test knows only how its own outputs of 32, 53 and 64 bits become reals"
            )

    return Direct


def smoke_tests(make: Any) -> type:
    class Smoke(test_smoke.RNG):
        if hasattr(test_smoke, "RNGData"):

            @classmethod
            def _create_rng(cls) -> Any:
                return test_smoke.RNGData(make, DISTANCE, [12345], Generator(make(12345)), 64)

        else:

            @classmethod
            def setup_class(cls) -> None:
                cls.bit_generator, cls.advance, cls.seed = staticmethod(make), DISTANCE, [12345]
                cls.rg, cls.seed_vector_bits = Generator(make(12345)), 64
                cls.initial_state = cls.rg.bit_generator.state
                cls._extra_setup()

        if isinstance(make, type):
            test_seed_array = skipped("the released streams of the seeds 1 and [1] differ, and may not change")

    return Smoke


def add(name: str, make: Any, flags: str, bits: int) -> None:
    globals()[f"Test{name}Direct"] = direct_tests(make, flags, bits)
    globals()[f"Test{name}Smoke"] = smoke_tests(make)


for kind in CarryBitGenerator.__subclasses__():
    add(kind.__name__, kind, f"--preset {kind.__name__.lower()}", 24 if kind is mwckit.Ranluxpp else 64)
for name, (keywords, bits) in CHOSEN.items():
    make = functools.partial(mwckit.bit_generator, None, **keywords)
    make.__dict__["__name__"] = "ChosenBitGenerator"
    add(name, make, " ".join(f"--{flag} {value}" for flag, value in keywords.items()), bits)
