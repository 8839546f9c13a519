"""The progress line of a job, on a terminal or in a notebook. Elsewhere nothing is shown."""

import os
import sys
import time
from typing import Any

from ._native import Job

_REDRAW_SECONDS = 0.2
_USUAL_WIDTH = 100
# A terminal echoes ^C after the bar. If that went on to the next line, the bar could no longer be erased.
_ECHO_WIDTH = 5


class Display:
    """Shows nothing. Its subclasses show a job's line."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._line = ""
        self._read_at = 0.0

    def draw(self) -> None:
        """Called whenever the caller is about to wait for the job."""

    def step_aside(self) -> None:
        """Called before a warning or the caller's own code may print."""

    def close(self) -> None:
        self.step_aside()

    def _refresh(self) -> bool:
        """Reads the line again if it is time to, and says whether it changed."""
        now, previous = time.monotonic(), self._line
        if now - self._read_at >= _REDRAW_SECONDS:
            self._read_at = now
            self._line = self._job.progress(self._width()) or ""
        return self._line != previous

    def _width(self) -> int:
        return _USUAL_WIDTH


class _Terminal(Display):
    _is_drawn = False

    def draw(self) -> None:
        if self._refresh() or (self._line and not self._is_drawn):
            self._is_drawn = True
            self._replace_last_line(self._line)

    def step_aside(self) -> None:
        if self._is_drawn:
            self._is_drawn = False
            self._replace_last_line("")

    def _width(self) -> int:
        try:
            return max(1, (os.get_terminal_size(sys.stderr.fileno()).columns or _USUAL_WIDTH) - _ECHO_WIDTH)
        except (OSError, ValueError):
            return _USUAL_WIDTH

    @staticmethod
    def _replace_last_line(text: str) -> None:
        print(f"\r{text}\x1b[K", end="", file=sys.stderr, flush=True)


class _Notebook(Display):
    """One output of the cell, which is updated in place."""

    _output: Any = None

    def draw(self) -> None:
        if self._refresh():
            bundle = {"text/plain": self._line}
            if self._output is None:
                self._output = sys.modules["IPython.display"].display(bundle, raw=True, display_id=True)
            else:
                self._output.update(bundle, raw=True)

    def close(self) -> None:
        if self._output is not None:
            self._output.update({"text/plain": ""}, raw=True)


def display_for(job: Job) -> Display:
    shell = sys.modules["IPython"].get_ipython() if "IPython.display" in sys.modules else None
    if hasattr(shell, "kernel"):
        return _Notebook(job)
    is_terminal = hasattr(sys.stderr, "isatty") and not sys.stderr.closed and sys.stderr.isatty()
    return _Terminal(job) if is_terminal and os.environ.get("TERM") != "dumb" else Display(job)
