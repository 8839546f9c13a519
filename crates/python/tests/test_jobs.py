"""The functions give what the command line prints, as Python's own types."""

import doctest
import math
import re
from pathlib import Path
from typing import Any

import pandas
import pytest

import mwckit
from harness import csv_rows, printed

# The largest safe-prime multipliers of base 2^32, as in the table of CUDAMCML.
LARGEST = [4294967118, 4294966893]


def test_search_gives_ints_floats_and_text() -> None:
    first, second = mwckit.search(base=2**32, count=2)
    assert [first["multiplier"], second["multiplier"]] == LARGEST
    assert (first["base"], first["lag"], first["period"]) == (2**32, 1, LARGEST[0] * 2**31 - 1)
    assert [type(first[name]) for name in ("base", "lag", "period_log2", "multiplier_hex")] == [int, int, float, str]


@pytest.mark.parametrize(
    ("job", "keywords", "flags"),
    [
        ("search", {"base": 2**32, "count": 600}, "--base 2^32 --count 600"),
        ("search", {"family": "fmc", "sample": 2**20, "top": 3}, "--family fmc --sample 2^20 --top 3"),
        (
            "search",
            {"base": 2**32, "count": 3000, "columns": "period,lag"},
            "--base 2^32 --count 3000 --columns period,lag",
        ),
        ("search", {"lag": 3, "count": 9}, "--lag 3 --count 9"),
        ("reproduce", {"tables": "decimal-cycle"}, "decimal-cycle"),
        ("reproduce", {"list": True}, "--list"),
        ("spectral", {"preset": "mwc128", "vector": True}, "--preset mwc128 --vector"),
        ("presets", {"all": True}, "--all"),
        ("presets", {"combined": True}, "--combined"),
    ],
)
def test_rows_are_those_of_the_csv(job: str, keywords: dict[str, Any], flags: str) -> None:
    rows, expected = list(getattr(mwckit, job)(**keywords)), csv_rows(f"{job} {flags}")
    assert len(rows) == len(expected) > 0
    for row, texts in zip(rows, expected, strict=True):
        assert list(row) == list(texts)
        for name in row.keys() - {"base"}:
            value, text = row[name], texts[name]
            # In a CSV, an apostrophe or a space keeps text from becoming a formula.
            assert value == (type(value)(text.removeprefix("'").lstrip()) if text else None), name


def test_a_data_frame_keeps_every_digit() -> None:
    for base in (2**32, 2**64, 2**128):
        frame = pandas.DataFrame(mwckit.search(base=base, count=3))
        assert list(frame["multiplier"]) == [int(text, 16) for text in frame["multiplier_hex"]]
        assert list(frame["base"]) == [base] * 3


def test_verify_gives_a_dict_for_one_generator() -> None:
    row = mwckit.verify(preset="ranlux", period="(m-1)/48")
    assert (row["verdict"], row["true_period"], row["index"], row["multiplier"]) == ("true", "(m-1)/48", 48, None)
    row = mwckit.verify(base=10, multiplier=7, period=21)
    assert (row["verdict"], row["period"], row["true_period"], row["modulus"]) == ("false", 21, 22, 69)
    assert mwckit.verify(base=2**32, multiplier=LARGEST[0], period="~9.2e18")["period"] == "~9.2e18"


def test_verify_gives_a_list_for_a_file_and_warns_of_a_bad_row(tmp_path: Path) -> None:
    claims = tmp_path / "claims.csv"
    claims.write_text("base,lag,multiplier,period\n10,1,7,22\n10,1,oops,22\n10,1,7,23\n")
    with pytest.warns(mwckit.MwckitWarning, match="oops") as caught:
        rows = mwckit.verify(claims)
    assert [row["verdict"] for row in rows] == ["true", "unknown", "false"]
    assert caught[0].filename == __file__


def test_spectral_finds_the_planes_of_randu() -> None:
    (row,) = mwckit.spectral(modulus=2**31, multiplier=65539, dims=3)
    assert (row["t"], row["nu_squared"]) == (3, 9**2 + 6**2 + 1)
    assert row["d"] == pytest.approx(1 / math.sqrt(118), rel=1e-5)


def test_a_certificate_is_checked_as_text_and_as_a_file(tmp_path: Path) -> None:
    path = tmp_path / "proof.json"
    text = mwckit.certify(base=2**32, multiplier=LARGEST[0], output=path)
    assert text == path.read_text() == printed(f"certify --base 2^32 --multiplier {LARGEST[0]}")
    (row,) = mwckit.check(text)
    assert (row["verdict"], row["period"]) == ("valid", LARGEST[0] * 2**31 - 1)
    assert mwckit.check(path) == mwckit.check(str(path)) == [row]
    assert mwckit.check(text.replace(str(LARGEST[0]), str(LARGEST[1])))[0]["verdict"] == "invalid"
    with pytest.raises(ValueError, match=r"missing\.json"):
        mwckit.check(tmp_path / "missing.json")


def test_emit_gives_code_or_refuses(tmp_path: Path) -> None:
    path = tmp_path / "rng.py"
    code = mwckit.emit(preset="fmc256", generator=True, output=path)
    assert code == path.read_text() == printed("emit --preset fmc256 --generator --lang python")
    with pytest.raises(ValueError, match="composite"):
        mwckit.emit(base=10, multiplier=7, output=path)
    assert path.read_text() == code


def test_state_converts_moves_and_compares() -> None:
    a, carry, digit = 18000, 5, 1234
    following = a * digit + carry
    row = mwckit.state(base=2**16, multiplier=a, state=[digit], carry=carry, skip=1, versus=carry << 16 | digit)
    assert (row["word"], row["carry"], row["digits"]) == (following, following >> 16, str(following % 2**16))
    assert (row["cycle_length"], row["distance"]) == (a * 2**15 - 1, -1)


def test_verify_takes_multipliers_in_a_list_or_an_array() -> None:
    multipliers = [*LARGEST, 4294967117]
    for listed in multipliers, pandas.Series(multipliers, dtype="uint32").to_numpy():
        rows = mwckit.verify(listed, base=2**32, primality="safe-prime")
        assert [row["verdict"] for row in rows] == ["true", "true", "false"]


def test_verify_takes_a_list_of_parts() -> None:
    row = mwckit.verify(part=["mwc base=2^16 multiplier=36969", "mwc base=2^16 multiplier=18000"])
    assert row["true_period"] == (36969 * 2**15 - 1) * (18000 * 2**15 - 1)


@pytest.mark.filterwarnings("ignore:a state of 32 bits fails")
def test_new_gives_the_commands_code_and_row(tmp_path: Path) -> None:
    source, proof = tmp_path / "mine.py", tmp_path / "mine.json"
    (expected,) = csv_rows(f"new --word-bits 16 --state-bits 32 --name mine -o {source}")
    code = source.read_text()
    source.unlink()
    made = mwckit.new(word_bits=16, state_bits=32, name="mine", output=source, certificate=proof)
    assert (list(made), made["multiplier"]) == ([*expected, "code"], int(expected["multiplier"]))
    assert made["code"] == source.read_text() == code
    assert mwckit.check(proof)[0]["period"] == made["period"]
    assert mwckit.new(word_bits=16, state_bits=32, name="mine", lang="python") == made


def test_merge_gives_the_rows_of_one_run(tmp_path: Path) -> None:
    files = [tmp_path / f"part{shard}.csv" for shard in range(2)]
    for shard, file in enumerate(files):
        printed(f"search --base 2^32 --to 2^32-2^20 --top 3 --shard {shard}/2 -o {file}")
    assert mwckit.merge(files) == list(mwckit.search(base=2**32, to="2^32-2^20", top=3))


def test_every_job_of_the_command_has_a_function() -> None:
    commands = set(re.findall(r"^  (\w+) ", printed("--help").split("Options:")[0], re.MULTILINE))
    assert commands - set(mwckit.__all__) == {"completions", "help", "man"}


def test_an_output_does_not_replace_the_input(tmp_path: Path) -> None:
    table = tmp_path / "found.csv"
    table.write_text(text := f"base,lag,multiplier\n2^32,1,{LARGEST[0]}\n")
    with pytest.raises(ValueError, match="the output would replace"):
        mwckit.certify(table, output=table)
    with pytest.raises(ValueError, match="the checkpoint would replace"):
        mwckit.verify(table, checkpoint=table)
    assert table.read_text() == text


def test_undecided_primes_are_not_silent() -> None:
    with pytest.warns(mwckit.UndecidedWarning) as caught:
        list(mwckit.search(base=2**64, lag=7, to="b-20000", require="max-order", effort=0.000001))
    assert "may be a hit" in str(caught[0].message)
    assert "may lack hits" in str(caught[-1].message)


def test_an_empty_search_says_why() -> None:
    with pytest.warns(mwckit.MwckitNote, match="No hit"):
        assert list(mwckit.search(base=2**32, to="b-100")) == []


@pytest.mark.parametrize(("name", "least"), [("docs/python.md", 11), ("README.md", 3)])
def test_the_manual_shows_what_its_examples_give(
    name: str, least: int, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    page = (Path(__file__).parents[3] / name).read_text().replace("```\n", "\n")
    monkeypatch.chdir(tmp_path)
    examples = doctest.DocTestParser().get_doctest(page, {}, name, None, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert (outcome.failed, outcome.attempted >= least) == (0, True)


def test_the_docstrings_show_what_their_examples_give() -> None:
    outcome = doctest.testmod(mwckit)
    assert (outcome.failed, outcome.attempted > 0) == (0, True)
