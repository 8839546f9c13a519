"""`bit_generator` and `stream` for rows and presets, held against the command's stream."""

import copy
import pickle
from typing import Any

import numpy
import pytest
from numpy.random import BitGenerator, Generator, SeedSequence

import mwckit
from harness import printed

pytestmark = pytest.mark.filterwarnings("ignore::mwckit.MwckitWarning")

FMC = {"family": "fmc", "base": 2**64, "lag": 3, "multiplier": 0xF39DD88AD6F3152E}
CMWC = {"family": "cmwc", "base": 2**32 - 1, "lag": 8, "multiplier": 987651386}
WIDE = {"family": "mwc", "base": 2**128, "lag": 1, "multiplier": 2**128 - 10408}
GENERATORS = [
    *({**FMC, "lag": lag} for lag in (1, 2, 3, 7)),
    {**FMC, "family": "mwc"},
    {**FMC, "family": "mwc", "returns": "folded"},
    {"family": "fmc", "base": 2**16, "lag": 2, "multiplier": 65184},
    CMWC,
    WIDE,
    *("mwc128", "gmwc256x", "swb832", "ranlux48", "gsl-ranlxd2", "ranluxpp", "kiss99", "xorshift160", "cong"),
]
every_generator = pytest.mark.parametrize("generator", GENERATORS, ids=str)


def command(generator: Any, flags: str) -> list[int]:
    names = {"preset": generator} if isinstance(generator, str) else generator
    line = " ".join(f"--{name} {value}" for name, value in names.items())
    return [int(text) for text in printed(f"stream {line} {flags}").split()]


def raw(bits: BitGenerator, count: int = 30) -> list[int]:
    return [int(word) for word in bits.random_raw(count)]


@every_generator
def test_outputs_and_jumps_are_those_of_the_command(generator: Any) -> None:
    outputs = command(generator, "--seed 42 --count 1300")
    assert mwckit.stream(generator, seed=42, count=1300).tolist() == outputs
    expected = [output % 2**64 for output in outputs]
    bits = mwckit.bit_generator(generator, seed=42)
    assert raw(bits, 1100) == expected[:1100]
    assert raw(bits.advance(77)) == expected[1177:1207]
    assert raw(bits.advance(-1200)) == expected[7:37]
    jumped = command(generator, f"--seed 42 --skip {37 + 3 * bits.JUMP} --count 30")
    assert raw(bits.jumped(3)) == [output % 2**64 for output in jumped]
    assert raw(bits) == expected[37:67]


@every_generator
def test_states_pickles_and_copies_go_on_from_the_same_place(generator: Any) -> None:
    rng = Generator(mwckit.bit_generator(generator, seed=3))
    rng.spawn(2)
    rng.random(1111, dtype=numpy.float32)
    restored = Generator(mwckit.bit_generator(generator))
    restored.bit_generator.state = rng.bit_generator.state
    clones: list[Any] = [pickle.loads(pickle.dumps(rng)), copy.deepcopy(rng)]
    assert [clone.bit_generator.seed_seq.n_children_spawned for clone in clones] == [2, 2]
    expected = rng.random(99, dtype=numpy.float32).tolist()
    for other in (restored, *clones):
        assert other.random(99, dtype=numpy.float32).tolist() == expected


def test_a_state_and_a_pickle_of_version_1_still_open() -> None:
    bits = mwckit.bit_generator("fmc256")
    saved = {"version": 1, "fingerprint": 8941059043603945688, "parts": [{"digits": [1, 2, 3], "carry": 5}], "used": 0}
    bits.state = {"bit_generator": "ChosenBitGenerator", "state": saved, "has_uint32": 0, "uinteger": 0}
    assert raw(bits) == command("fmc256", "--state '1 2 3' --carry 5 --count 30")
    stored = b"cmwckit._chosen\nunpickle\n((V--preset=fmc256\nV--\nltR."
    assert raw(pickle.loads(stored)) == command("fmc256", "--seed 0 --count 30")


def test_narrow_outputs_are_joined_first_highest() -> None:
    digits = raw(mwckit.bit_generator("ranlux24", 7), 60)
    joined = [digits[at] << 48 | digits[at + 1] << 24 | digits[at + 2] for at in range(0, 60, 3)]
    assert Generator(mwckit.bit_generator("ranlux24", 7)).random(20).tolist() == [(x >> 19) / 2**53 for x in joined]
    words = Generator(mwckit.bit_generator("ranlux24", 7)).integers(2**64, size=20, dtype=numpy.uint64)
    assert words.tolist() == [x >> 8 for x in joined]
    halves = Generator(mwckit.bit_generator("ranlux24", 7)).integers(2**32, size=30, dtype=numpy.uint32)
    assert halves.tolist() == [(digits[at] << 24 | digits[at + 1]) >> 16 for at in range(0, 60, 2)]


def test_seeds_mean_what_they_do_for_numpys_own() -> None:
    expected = raw(mwckit.Fmc256(42))
    for seed in (42, numpy.uint8(42), [42], SeedSequence(42), mwckit.bit_generator("fmc256", 42).seed_seq):
        assert raw(mwckit.bit_generator("fmc256", seed)) == expected
    fresh = mwckit.bit_generator(FMC)
    assert raw(mwckit.bit_generator(FMC, fresh.seed_seq)) == raw(fresh) != raw(mwckit.bit_generator(FMC))


def test_a_spawned_stream_is_a_seed_and_a_skip() -> None:
    children = mwckit.bit_generator(CMWC, 5).spawn(2)
    for child, sequence in zip(children, SeedSequence(5).spawn(2), strict=True):
        seed, skip = sequence.generate_state(2, numpy.uint64)
        assert raw(child) == command(CMWC, f"--seed {seed} --skip {skip} --count 30")


@pytest.mark.parametrize(("base", "multiplier"), [(10, 7), (2**16 - 1, 65518), (3**20, 1000)])
def test_outputs_that_are_not_whole_bits_are_refused(base: int, multiplier: int) -> None:
    with pytest.raises(ValueError, match="not whole bits"):
        mwckit.bit_generator({"base": base, "multiplier": multiplier})
    assert mwckit.stream(base=base, multiplier=multiplier, count=100).max() < base


def test_it_takes_one_generator() -> None:
    assert raw(mwckit.bit_generator([FMC], 1)) == raw(mwckit.bit_generator(seed=1, **FMC))  # type: ignore[arg-type]
    with pytest.raises(ValueError, match="one generator, but was given 2 rows"):
        mwckit.bit_generator([FMC, CMWC])
    with pytest.raises(ValueError, match="did you mean fmc256"):
        mwckit.bit_generator("fmc265")


def test_a_row_of_presets_runs_as_its_preset() -> None:
    rows = {row["name"]: row for row in [*mwckit.presets(), *mwckit.presets(combined=True)]}
    for name in ("mwc128", "ranlux24", "xorshift160", "kiss99"):
        assert raw(mwckit.bit_generator(rows[name], 9)) == command(name, "--seed 9 --count 30")


def test_a_weak_generator_is_not_silent() -> None:
    with pytest.warns(mwckit.MwckitWarning, match="fail"):
        mwckit.bit_generator("swb832")


@pytest.mark.parametrize(
    ("generator", "change", "message"),
    [
        ("fmc256", {"version": 2}, "version 2"),
        ("fmc256", {"fingerprint": 1}, "another generator"),
        ("fmc256", {"used": 1}, "used"),
        ("ranlux24", {"used": 23}, "used"),
        ("fmc256", {"parts": []}, "1 part"),
        ("fmc256", {"parts": [{"digits": [1, 2], "carry": 1}]}, "as many digits"),
        ("fmc256", {"parts": [{"digits": [1, 2, 2**64], "carry": 1}]}, "digit 3"),
        ("fmc256", {"parts": [{"digits": [1, 2, 3], "carry": -1}]}, "carry"),
        ("fmc256", {"parts": [{"digits": [0, 0, 0], "carry": 0}]}, "stuck"),
        ("fmc256", {"parts": [{"digits": [1, 2, 3]}]}, "lacks 'carry'"),
        ("cong", {"parts": [{"digits": [], "carry": 0}]}, "1 word"),
        ("cong", {"parts": [{"digits": [2**32], "carry": 0}]}, "range"),
        ("xorshift160", {"parts": [{"digits": [1, 2, 3, 4, 2**32], "carry": 0}]}, "range"),
        ("xorshift160", {"parts": [{"digits": [0] * 5, "carry": 0}]}, "stuck"),
    ],
)
def test_a_bad_state_is_refused_and_changes_nothing(generator: str, change: dict[str, Any], message: str) -> None:
    bits = mwckit.bit_generator(generator, 1)
    good = bits.state
    with pytest.raises(ValueError, match=message):
        bits.state = {**good, "state": {**good["state"], **change}}
    assert bits.state == good


def test_the_state_of_another_multiplier_is_refused() -> None:
    with pytest.raises(ValueError, match="another generator"):
        mwckit.bit_generator("fmc256").state = mwckit.bit_generator(FMC).state


def test_a_stream_is_an_array_of_any_length() -> None:
    outputs = mwckit.stream("fmc256", seed=1, count="2^17+3")
    assert (outputs.dtype.name, outputs.shape) == ("uint64", (2**17 + 3,))
    assert (outputs == mwckit.Fmc256(1).random_raw(2**17 + 3)).all()
    assert mwckit.stream("fmc256", count=0).shape == (0,)


def test_streams_are_a_jump_apart_and_a_table_has_a_seed_for_each_row() -> None:
    columns = mwckit.stream(FMC, seed=1, streams=3, count=90).reshape(-1, 3).T
    assert columns.tolist() == [raw(mwckit.bit_generator(FMC, 1).jumped(jumps)) for jumps in range(3)]
    rows = [FMC, {**FMC, "lag": 2}]
    columns = mwckit.stream(rows, seed=1, count=60).reshape(-1, 2).T
    assert columns.tolist() == [raw(mwckit.bit_generator(row)) for row in mwckit.state(rows, seed=1)]
