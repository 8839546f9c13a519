"""Progress and pictures, on a real terminal and in a real Jupyter kernel."""

import contextlib
import os
import pty
import re
import signal
import subprocess
import sys
from collections.abc import Iterator
from typing import Any

import pytest
from jupyter_client.manager import KernelManager

from harness import TIMEOUT, python

LONG_SEARCH = "list(mwckit.search(family='fmc', sample=2**40))"
BAR = r"[█░]{16} +\d+% .*candidates/s"


def test_a_terminal_shows_a_bar_and_ctrl_c_erases_it() -> None:
    code = f"import signal, mwckit; signal.signal(signal.SIGINT, signal.default_int_handler); {LONG_SEARCH}"
    ours, theirs = pty.openpty()
    environment = {**os.environ, "TERM": "xterm", "PYTHONUTF8": "1", "NO_COLOR": "1"}
    with subprocess.Popen([sys.executable, "-c", code], stderr=theirs, env=environment) as child:
        os.close(theirs)
        shown = b""
        try:
            while not re.search(BAR, shown.decode(errors="ignore")):
                shown += os.read(ours, 4096)
            child.send_signal(signal.SIGINT)
            with contextlib.suppress(OSError):
                while more := os.read(ours, 4096):
                    shown += more
        finally:
            child.kill()
            os.close(ours)
    assert b"\r\x1b[KTraceback" in shown
    assert b"KeyboardInterrupt" in shown


def test_a_pipe_gets_no_bar() -> None:
    child = python("import mwckit; mwckit.verify(base=2**32, lag=30_000, multiplier=18782, time_limit=1)")
    assert "%" not in child.communicate(timeout=TIMEOUT)[1]


@pytest.fixture(scope="module")
def kernel(tmp_path_factory: pytest.TempPathFactory) -> Iterator[tuple[KernelManager, Any]]:
    manager = KernelManager(transport="ipc", ip=str(tmp_path_factory.mktemp("kernel") / "socket"))
    manager.start_kernel()
    client = manager.client()
    try:
        client.start_channels()
        client.wait_for_ready(TIMEOUT)
        client.execute_interactive("import mwckit", timeout=TIMEOUT)
        yield manager, client
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def test_a_notebook_shows_a_bar_until_it_is_interrupted(kernel: tuple[KernelManager, Any]) -> None:
    manager, client = kernel
    lines: list[str] = []

    def watch(message: dict[str, Any]) -> None:
        if message["msg_type"] == "update_display_data":
            lines.append(message["content"]["data"]["text/plain"])
            if len(lines) == 3:
                manager.interrupt_kernel()

    reply = client.execute_interactive(LONG_SEARCH, output_hook=watch, timeout=TIMEOUT, stop_on_error=False)
    assert reply["content"]["ename"] == "KeyboardInterrupt"
    assert re.match(BAR, lines[-2])
    assert lines[-1] == ""


@pytest.mark.parametrize(
    ("job", "kind", "start"), [("plot", "image/svg+xml", "<svg"), ("report", "text/html", "<iframe")]
)
def test_a_notebook_shows_pictures(job: str, kind: str, start: str, kernel: tuple[KernelManager, Any]) -> None:
    messages: list[dict[str, Any]] = []
    cell = f"mwckit.{job}(list(mwckit.search(family='fmc', sample=2**18, top=2)))"
    kernel[1].execute_interactive(cell, output_hook=messages.append, timeout=TIMEOUT)
    (result,) = (message["content"]["data"] for message in messages if message["msg_type"] == "execute_result")
    assert result[kind].startswith(start)
