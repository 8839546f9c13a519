"""The rows of one job feed the next: alone, in a list, or in a DataFrame."""

from pathlib import Path
from typing import Any

import numpy
import pandas
import pytest

import mwckit
from harness import printed

ROWS = list(mwckit.search(family="fmc", sample=2**20, top=3))
MULTIPLIERS = [int(row["multiplier_hex"], 16) for row in ROWS]
FRAME = pandas.DataFrame(ROWS)


@pytest.fixture(scope="module")
def file(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """The same rows, as the command writes them."""
    path = tmp_path_factory.mktemp("found") / "rows"
    path.write_text(printed("search --family fmc --sample 2^20 --top 3 --format csv"))
    return path


@pytest.mark.parametrize(
    ("job", "keywords"),
    [
        ("verify", {"columns": "holds,multiplier,period,primality,reason"}),
        ("spectral", {}),
        ("state", {"seed": 1}),
        ("stream", {"seed": 1, "count": 9}),
        ("certify", {}),
        ("plot", {"lattice": "generator"}),
    ],
)
def test_rows_and_frames_give_what_their_file_does(job: str, keywords: dict[str, Any], file: Path) -> None:
    function = getattr(mwckit, job)
    expected = function(file, **keywords)
    for table in (ROWS, iter(ROWS), FRAME, FRAME.convert_dtypes(), FRAME.set_index("multiplier"), FRAME.itertuples()):
        assert list(function(table, **keywords)) == list(expected)


def test_every_digit_of_a_multiplier_survives() -> None:
    assert min(MULTIPLIERS) > 2**53
    records = FRAME[["family", "lag", "multiplier"]].to_records(index=False)
    for table in (FRAME, records):
        assert [row["multiplier"] for row in mwckit.verify(table)] == MULTIPLIERS
    assert [row["holds"] for row in mwckit.verify(FRAME)] == [True] * 3
    assert [row["multiplier"] for row in mwckit.verify(FRAME["multiplier"], family="fmc", base=2**64)] == MULTIPLIERS
    found = mwckit.search(family="fmc", multipliers_file=FRAME)
    assert [row["multiplier"] for row in found] == MULTIPLIERS
    for multiplier in MULTIPLIERS:
        assert f"{multiplier:x}" in mwckit.emit(FRAME, lang="python").lower().replace("_", "")
        assert f"{multiplier:x}" in mwckit.report(FRAME)


def test_one_row_is_one_generator() -> None:
    flags: dict[str, Any] = {"family": "fmc", "multiplier": MULTIPLIERS[0]}
    for row in (ROWS[0], FRAME.iloc[0], next(FRAME.itertuples())):
        assert mwckit.verify(row) == mwckit.verify(ROWS)[0]
        assert mwckit.state(row, seed=1) == mwckit.state(seed=1, **flags)
        assert mwckit.spectral(row, dims=3)[0]["f"] == ROWS[0]["f3"]
        assert mwckit.plot_pairs(row, points=5) == mwckit.plot_pairs(points=5, **flags)
    assert "def jump" in mwckit.emit(ROWS[0], lang="python", generator=True)
    assert mwckit.verify("mwc256") == mwckit.verify(preset="mwc256")


def test_keywords_fill_what_a_row_lacks_and_defaults_are_said() -> None:
    assert mwckit.state({"Multiplier": 18000}, base=2**16) == mwckit.state(multiplier=18000, base=2**16)
    with pytest.warns(mwckit.MwckitNote, match=r"^rows: read 1 row.*Ignored: radius.*the base is 2\^64"):
        mwckit.state({"multiplier": 18000, "radius": 2**16})
    with pytest.raises(ValueError, match="base"):
        mwckit.state(ROWS[0], base=2**32)


def test_empty_cells_lists_and_other_columns_pass() -> None:
    frame = pandas.DataFrame(mwckit.presets(), dtype=object)
    frame = frame[frame["name"].isin(["gmwc128", "ranlux", "mwc128"])].assign(when=pandas.Timestamp(0), size=2.0**70)
    assert [row["true_period"] for row in mwckit.verify(frame)] == [
        mwckit.verify(preset=name)["true_period"] for name in frame["name"]
    ]
    mixed = pandas.DataFrame([{"base": 10, "multiplier": 7}, {"base": 10, "coefficients": [-1, 7]}])
    assert [row["true_period"] for row in mwckit.verify(mixed)] == [22, 22]
    assert mwckit.verify(mwckit.verify(ROWS))[0]["holds"] is True
    with pytest.warns(mwckit.MwckitWarning, match="rows has no row"):
        assert mwckit.verify([]) == []


@pytest.mark.parametrize(
    "table",
    [
        FRAME.astype({"multiplier": float}),
        FRAME[["lag", "multiplier"]].astype(float).astype("uint64"),
        FRAME[["multiplier", "harmonic"]].iloc[0],
        pandas.DataFrame([*ROWS, {"family": "swb-i", "base": 2**24, "lag": 24, "short_lag": 10}]),
        pandas.DataFrame({"base": [2**32], "multiplier": numpy.array([4294957665], "float32")}),
        {"base": 2**32, "multiplier": 4294967118, "period": float(4294967118 * 2**31 - 1)},
        numpy.array(MULTIPLIERS, float),
    ],
)
def test_a_float_that_has_lost_digits_is_refused(table: Any) -> None:
    for job in (mwckit.verify, mwckit.spectral):
        with pytest.raises(ValueError, match="rounded"):
            job(table)


def test_a_fault_names_its_row_and_no_temporary_file() -> None:
    with pytest.warns(mwckit.MwckitWarning, match="^rows, row 2: the multiplier"):
        rows = mwckit.verify([ROWS[0], {**ROWS[1], "multiplier": "oops"}])
    assert [row["holds"] for row in rows] == [True, None]
    with pytest.raises(ValueError, match=r"^rows, row 1: the multiplier"):
        mwckit.state({**ROWS[0], "multiplier": "oops"})
    no_tables: list[Any] = [[ROWS[0], 5], [5, ROWS[0]], [1.5], object(), {"multiplier": object()}]
    for bad in no_tables:
        with pytest.raises(TypeError):
            mwckit.verify(bad)


def test_plot_draws_the_lattice_that_ranked_the_rows(file: Path) -> None:
    assert mwckit.plot(ROWS) == mwckit.plot(FRAME) == mwckit.plot(file, lattice="multiplier") != mwckit.plot(file)


@pytest.mark.filterwarnings("ignore:the low bits of an LCG")
def test_an_identified_lcg_runs() -> None:
    outputs = [69069]
    for _ in range(30):
        outputs.append((1664525 * outputs[-1] + 7) % 2**32)
    assert mwckit.stream(mwckit.identify(outputs), words=outputs[0], count=30).tolist() == outputs[1:]


def test_plot_mixes_rows_and_presets() -> None:
    sources: list[dict[str, Any] | str] = [*ROWS[:2], "fmc256"]
    picture = mwckit.plot(sources)
    assert [f"{multiplier:x}" in picture for multiplier in MULTIPLIERS] == [True, True, False]
    assert "fmc256" in picture


@pytest.mark.filterwarnings("ignore:the outputs are not folded")
def test_identify_takes_arrays_and_checks_a_row() -> None:
    row = {"family": "mwc", "base": 2**32, "lag": 1, "multiplier": 4294957665}
    outputs = mwckit.stream(row, seed=1, count=50)
    for given in (outputs, outputs.tolist(), outputs.astype("int32"), outputs / 2**32):
        found = mwckit.identify(given)
        assert found is not None
        assert ({name: found[name] for name in row}, found["true_period"]) == (row, 4294957665 * 2**31 - 1)
    outputs[39] ^= 1
    assert (mwckit.identify(outputs, row) or {})["departs_at"] == 40
    with pytest.warns(mwckit.UndecidedWarning, match="lag"):
        assert mwckit.identify(mwckit.stream("fmc256", count=99)) is None
    with pytest.raises(ValueError, match="rounded"):
        mwckit.identify(mwckit.stream("mwc256", count=99).astype(float))


@pytest.mark.filterwarnings("ignore::mwckit.MwckitWarning")
def test_the_screen_takes_a_row() -> None:
    with pytest.warns(mwckit.MwckitNote, match="failed"):
        rows = mwckit.test({"family": "mwc", "base": 2**32, "lag": 1, "multiplier": 120813}, seed=1)
    assert "fail" in {row["result"] for row in rows}


def test_numpy_loads_an_array_of_states(file: Path, tmp_path: Path) -> None:
    printed(f"state {file} --seed 1 -o {tmp_path}/states.npy")
    array = numpy.load(tmp_path / "states.npy")
    rows = mwckit.state(ROWS, seed=1)
    assert array.dtype == numpy.uint64
    assert array.tolist() == [[row["multiplier"], *map(int, row["digits"].split()), row["carry"]] for row in rows]


def test_a_row_with_a_state_starts_from_it() -> None:
    moved = mwckit.state(ROWS, seed=3, skip=5)
    expected = mwckit.stream(ROWS, seed=3, count=7 * len(ROWS)).tolist()[5 * len(ROWS) :: len(ROWS)]
    assert mwckit.stream(moved[0], count=2).tolist() == expected
    assert mwckit.bit_generator(moved[0]).random_raw(2).tolist() == expected
    assert mwckit.stream(moved[0], seed=1, count=2).tolist() == mwckit.stream(ROWS[0], seed=1, count=2).tolist()


def test_multipliers_may_be_hexadecimal_strings() -> None:
    assert [row["multiplier"] for row in mwckit.verify(["0x4650", "36969"], base=2**16)] == [18000, 36969]
