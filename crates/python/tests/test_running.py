"""Laziness, the GIL, Ctrl-C, and the command that the package installs."""

import itertools
import signal
import subprocess
import threading
import time
from pathlib import Path

import pytest

import mwckit
from harness import COMMAND, TIMEOUT, printed, python, run


def falls_idle() -> bool:
    """Whether this process stops using the CPU, with all its threads."""
    for _ in range(100):
        before = time.process_time()
        time.sleep(0.3)
        if time.process_time() - before < 0.003:
            return True
    return False


def test_an_endless_search_pauses_between_rows_and_stops_when_dropped() -> None:
    rows = mwckit.search(all=True)
    first = list(itertools.islice(rows, 3))
    assert falls_idle()
    assert [*first, *itertools.islice(rows, 997)] == list(mwckit.search(count=1000))
    del rows
    assert falls_idle()


def test_a_search_that_was_left_frees_its_checkpoint(tmp_path: Path) -> None:
    path = tmp_path / "search.checkpoint"
    rows = mwckit.search(base=2**32, count=20_000, checkpoint=path, threads=1)
    next(rows)
    rows.close()
    assert falls_idle()
    assert list(mwckit.search(base=2**32, count=20_000, checkpoint=path)) == list(
        mwckit.search(base=2**32, count=20_000)
    )


def test_other_threads_run_during_a_job() -> None:
    job = threading.Thread(target=lambda: mwckit.verify(base=2**32, lag=30_000, multiplier=18782, time_limit=1))
    job.start()
    turns = 0
    while job.is_alive():
        turns += 1
        time.sleep(0.01)
    assert turns > 10


@pytest.mark.parametrize(
    "call",
    [
        "list(mwckit.search(family='fmc', all=True))",
        "mwckit.certify(family='cmwc', base='2^32-1', lag=40_000, multiplier=18782)",
        "mwckit.stream('cmwc4096', skip='2^(2^20)', count=1)",
        # One Minkowski reduction is long, and does not look at the stop flag.
        "mwckit.spectral(preset='ranlux', stride=389, dims=32, beyer=True)",
    ],
)
def test_ctrl_c_ends_a_job_and_python_goes_on(call: str) -> None:
    code = f"""
import signal, mwckit
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    print("started", flush=True)
    while True:
        {call}
except KeyboardInterrupt:
    print(mwckit.verify(base=10, multiplier=7)["true_period"])
"""
    with python(code) as child:
        try:
            assert child.stdout is not None
            assert child.stdout.readline() == "started\n"
            time.sleep(0.5)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=10)[0] == "22\n"
        finally:
            child.kill()


def test_python_ends_with_a_search_left_open() -> None:
    child = python("import mwckit; rows = mwckit.search(all=True); print(next(rows)['proof'])")
    assert (child.communicate(timeout=TIMEOUT), child.returncode) == (("proved\n", ""), 0)


def test_all_but_the_bit_generators_works_without_numpy() -> None:
    code = "import sys; sys.modules['numpy'] = None; from mwckit import *; print(presets() != []); import mwckit"
    out, said = python(code + "; print(hasattr(mwckit, 'Fmc256')); mwckit.Fmc256").communicate(timeout=TIMEOUT)
    assert out == "True\nFalse\n"
    assert "mwckit.Fmc256 needs NumPy" in said
    said = python(code + "; bit_generator('fmc256')").communicate(timeout=TIMEOUT)[1]
    assert "ImportError: mwckit.bit_generator needs NumPy" in said


def test_the_command_has_the_binarys_exit_status() -> None:
    assert printed("--version") == f"mwckit {mwckit.__version__}\n"
    assert run("verify --base 10 --multiplier 7 --period 21").returncode == 1
    assert run("nope").returncode == 2


@pytest.mark.parametrize(
    ("line", "interrupt", "status"),
    [
        ("stream --preset fmc256", False, 0),
        ("stream --preset fmc256", True, -signal.SIGINT),
        ("search --all --format csv", True, 128 + signal.SIGINT),
    ],
)
def test_the_command_ends_quietly_on_a_closed_pipe_or_ctrl_c(line: str, interrupt: bool, status: int) -> None:
    with subprocess.Popen([*COMMAND, *line.split()], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        try:
            assert child.stdout is not None
            child.stdout.readline()
            if interrupt:
                child.send_signal(signal.SIGINT)
            else:
                child.stdout.close()
            said = child.communicate(timeout=TIMEOUT)[1]
        finally:
            child.kill()
    assert (child.returncode, b"Traceback" in said) == (status, False)
