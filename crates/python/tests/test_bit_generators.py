"""NumPy's contract for a bit generator, with the streams held against `mwckit stream`."""

import copy
import gc
import pickle
import threading
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy
import pytest
from numpy.random import BitGenerator, Generator, RandomState, SeedSequence, default_rng

import mwckit
from harness import printed
from mwckit.bit_generators import CarryBitGenerator

Kind = type[CarryBitGenerator]
KINDS = CarryBitGenerator.__subclasses__()
every_kind = pytest.mark.parametrize("kind", KINDS)


def stream(kind: Kind, flags: str) -> list[int]:
    return [int(line) for line in printed(f"stream --preset {kind.__name__.lower()} {flags}").split()]


def raw(bits: BitGenerator, count: int = 30) -> list[int]:
    return [int(word) for word in bits.random_raw(count)]


def test_every_kind_is_exported() -> None:
    assert {mwckit.Fmc256, mwckit.Ranluxpp} < set(KINDS)
    assert {getattr(mwckit, kind.__name__) for kind in KINDS} == set(KINDS)
    assert {kind.__name__ for kind in KINDS} < set(mwckit.__all__)


@every_kind
def test_an_int_seed_and_a_jump_give_the_commands_stream(kind: Kind) -> None:
    assert raw(kind(42)) == raw(kind(numpy.uint8(42))) == stream(kind, "--seed 42 --count 30")
    bits = kind(2**64 - 1)
    before = bits.state
    assert raw(bits.jumped(3)) == stream(kind, f"--seed 2^64-1 --skip {3 * kind.JUMP} --count 30")
    assert bits.state == before


@every_kind
def test_advance_counts_raw_outputs_and_drops_a_buffered_half(kind: Kind) -> None:
    expected = raw(kind(1), 130)
    for delta in (0, 1, 23, 100):
        bits = kind(1)
        assert bits.advance(numpy.int64(delta)) is bits
        assert raw(bits) == expected[delta : delta + 30]
    assert raw(bits.advance(-70)) == expected[60:90]
    Generator(bits).random(dtype=numpy.float32)
    assert (bits.state["has_uint32"], bits.advance(0).state["has_uint32"]) == (1, 0)


def test_advance_by_the_period_comes_back() -> None:
    multiplier = mwckit.verify(preset="fmc256")["multiplier"]
    assert raw(mwckit.Fmc256(1).advance(multiplier * 2**191 - 1)) == raw(mwckit.Fmc256(1))


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind is not mwckit.Ranluxpp])
def test_words_become_doubles_and_halves_as_in_numpys_own(kind: Kind) -> None:
    words = raw(kind(7))
    assert Generator(kind(7)).random(30).tolist() == [(word >> 11) / 2**53 for word in words]
    assert Generator(kind(7)).integers(2**64, size=30, dtype=numpy.uint64).tolist() == words
    halves = [half for word in words for half in (word % 2**32, word >> 32)]
    assert Generator(kind(7)).integers(2**32, size=60, dtype=numpy.uint32).tolist() == halves


def test_ranluxpp_joins_its_digits_as_the_crate_does() -> None:
    digits = raw(mwckit.Ranluxpp(7), 60)
    doubles = [(low + (high << 24)) / 2**48 for low, high in zip(digits[::2], digits[1::2], strict=True)]
    assert Generator(mwckit.Ranluxpp(7)).random(30).tolist() == doubles
    words = [sum(digits[at + i] << 24 * i for i in range(3)) % 2**64 for at in range(0, 60, 3)]
    assert Generator(mwckit.Ranluxpp(7)).integers(2**64, size=20, dtype=numpy.uint64).tolist() == words


@every_kind
def test_other_seeds_go_through_a_seed_sequence(kind: Kind) -> None:
    sequence = SeedSequence([1, 2])
    assert kind(sequence).seed_seq is sequence
    assert raw(kind([1, 2])) == raw(kind(sequence)) != raw(kind([1, 3]))
    assert raw(kind(2**64)) == raw(kind(SeedSequence(2**64)))
    assert raw(kind()) != raw(kind())
    children = [raw(kind(child)) for child in SeedSequence(5).spawn(2)]
    assert [raw(child) for child in kind(5).spawn(2)] == children
    assert [raw(child.bit_generator) for child in Generator(kind(5)).spawn(2)] == children


@pytest.mark.parametrize(("seed", "error"), [(-1, ValueError), ([-1], ValueError), (1.5, TypeError)])
def test_bad_seeds_are_refused_as_numpy_refuses_them(seed: Any, error: type[Exception]) -> None:
    for kind in (numpy.random.PCG64, mwckit.Fmc256):
        with pytest.raises(error):
            kind(seed)


@every_kind
def test_state_pickles_and_copies_go_on_from_the_same_place(kind: Kind) -> None:
    rng = Generator(kind(3))
    rng.spawn(2)
    rng.random(5, dtype=numpy.float32)
    restored = Generator(kind())
    restored.bit_generator.state = rng.bit_generator.state
    clones: list[Any] = [pickle.loads(pickle.dumps(rng)), copy.deepcopy(rng), Generator(copy.copy(rng.bit_generator))]
    assert [clone.bit_generator.seed_seq.n_children_spawned for clone in clones] == [2, 2, 2]
    expected = rng.random(99, dtype=numpy.float32).tolist()
    for other in (restored, *clones):
        assert other.random(99, dtype=numpy.float32).tolist() == expected


def test_the_state_has_the_digits_and_the_carry() -> None:
    bits = mwckit.Fmc256()
    saved = {"version": 1, "digits": numpy.array([1, 2, 3]), "carry": numpy.uint64(5), "used": 0}
    bits.state = {"bit_generator": "Fmc256", "state": saved, "has_uint32": 0, "uinteger": 0}
    assert raw(bits) == stream(mwckit.Fmc256, "--state '1 2 3' --carry 5 --count 30")


def test_a_bad_state_is_refused_and_changes_nothing() -> None:
    bits = mwckit.Fmc256(1)
    good = bits.state
    for bad, message in [
        (mwckit.Fmc256k(1).state, "for a Fmc256 "),
        ({"bit_generator": "Fmc256"}, "lacks"),
        ({**good, "has_uint32": 1, "uinteger": 2**32}, "uinteger"),
        ({**good, "state": {**good["state"], "digits": [1, 2]}}, "3 digits"),
        ({**good, "state": {**good["state"], "carry": 2**64 - 1}}, "carry"),
        ({**good, "state": {**good["state"], "digits": [0, 0, 0], "carry": 0}}, "stuck"),
    ]:
        with pytest.raises(ValueError, match=message):
            bits.state = bad
    with pytest.raises(TypeError):
        bits.state = {"1"}  # type: ignore[assignment]
    with pytest.raises(RuntimeError, match="only once"):
        CarryBitGenerator.__init__(bits, 2)
    assert bits.state == good


def test_numpys_other_ways_in() -> None:
    words = raw(mwckit.Fmc256(9), 6)
    assert mwckit.Fmc256(9).random_raw((2, 3)).tolist() == [words[:3], words[3:]]
    bits = mwckit.Fmc256(9)
    assert default_rng(bits).bit_generator is bits
    assert "BitGenerator" in repr(bits.capsule)
    assert bits.ctypes.next_uint64(bits.ctypes.state) == words[0]
    legacy = pickle.loads(pickle.dumps(RandomState(bits)))
    assert legacy.random_sample() == (words[1] >> 11) / 2**53


def test_a_generator_keeps_its_stream_alive() -> None:
    rng = Generator(mwckit.Fmc256(9))
    gc.collect()
    others = [mwckit.Fmc256(seed) for seed in range(20)]
    assert rng.random() == Generator(others[9]).random()


def test_every_way_to_draw_takes_the_same_lock() -> None:
    bits = mwckit.Fmc256(1)
    users = [threading.Thread(target=rng.random) for rng in (Generator(bits), RandomState(bits))]
    with bits.lock:
        for user in users:
            user.start()
            user.join(0.1)
            assert user.is_alive()
    for user in users:
        user.join()


def test_threads_that_share_a_bit_generator_lose_no_output() -> None:
    bits = mwckit.Fmc256(1)
    with ThreadPoolExecutor(4) as pool:
        draws = [pool.submit(Generator(bits).random, 100_000) for _ in range(20)]
        draws += [pool.submit(bits.advance, 1000) for _ in range(20)]  # type: ignore[arg-type]
    assert all(draw.exception() is None for draw in draws)
    assert bits.state == mwckit.Fmc256(1).advance(20 * 101_000).state


@pytest.mark.parametrize("use", ["state", "state = saved", "advance(1)", "jumped()", "random_raw()"])
def test_the_lock_keeps_the_methods_out(use: str) -> None:
    bits = mwckit.Fmc256(1)
    user = threading.Thread(target=exec, args=(f"bits.{use}", {"bits": bits, "saved": bits.state}))
    with bits.lock:
        user.start()
        user.join(0.2)
        assert user.is_alive()
    user.join()


@pytest.mark.parametrize("bits", [mwckit.Fmc256(1), mwckit.bit_generator("fmc256", 1)], ids=["named", "chosen"])
def test_the_holder_of_the_lock_may_use_the_state(bits: Any) -> None:
    def use() -> None:
        with bits.lock:
            bits.state = bits.advance(1).jumped(0).state

    user = threading.Thread(target=use, daemon=True)
    user.start()
    user.join(10)
    assert not user.is_alive()
    assert raw(bits) == raw(mwckit.Fmc256(1), 31)[1:]
