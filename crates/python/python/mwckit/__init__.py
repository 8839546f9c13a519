"""Find, prove and verify the parameters of carry-based random number generators.

Each job of the `mwckit` command is a function here. Its keywords are the command's flags, a number may be an int or an
expression in a string, and a row is a dict with the columns of the CSV. Bad input raises `ValueError`.

>>> [row["multiplier"] for row in search(base=2**32, count=2)]
[4294967118, 4294966893]

A row feeds the next job, and runs in NumPy: `numpy.random.Generator(mwckit.bit_generator(row, seed=42))`.
"""

import importlib
import importlib.util

from . import _jobs
from ._keywords import with_flags
from ._native import VERSION
from ._warnings import MwckitNote, MwckitWarning, UndecidedWarning

__version__ = VERSION

bit_generator = with_flags(_jobs.bit_generator)
certify = with_flags(_jobs.certify)
check = with_flags(_jobs.check)
emit = with_flags(_jobs.emit)
identify = with_flags(_jobs.identify)
merge = with_flags(_jobs.merge)
new = with_flags(_jobs.new)
plot = with_flags(_jobs.plot)
plot_pairs = with_flags(_jobs.plot_pairs)
presets = with_flags(_jobs.presets)
report = with_flags(_jobs.report)
reproduce = with_flags(_jobs.reproduce)
search = with_flags(_jobs.search)
spectral = with_flags(_jobs.spectral)
state = with_flags(_jobs.state)
stream = with_flags(_jobs.stream)
test = with_flags(_jobs.test)
verify = with_flags(_jobs.verify)

__all__ = ["MwckitNote", "MwckitWarning", "UndecidedWarning"]
__all__ += ["bit_generator", "certify", "check", "emit", "identify", "merge", "new", "plot", "plot_pairs", "presets"]
__all__ += ["report", "reproduce", "search", "spectral", "state", "stream", "test", "verify"]

# They are imported on first use, so that the rest needs no NumPy and the command starts quickly.
_BIT_GENERATORS = [
    *("Fmc128", "Fmc192", "Fmc256", "Fmc128k", "Fmc192k", "Fmc256k", "Fmc256kd"),
    *("Mwc128", "Mwc192", "Mwc256", "Mwc128x", "Mwc192x", "Mwc256x", "Mwc128xk", "Mwc256xk"),
    *("Gmwc128", "Gmwc256", "Gmwc128x", "Gmwc256x", "Gmwc128xk", "Swb832", "Ranluxpp"),
]
if importlib.util.find_spec("numpy"):
    __all__ += _BIT_GENERATORS


def __getattr__(name: str) -> object:
    if name not in _BIT_GENERATORS:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    if not importlib.util.find_spec("numpy"):
        raise AttributeError(f"mwckit.{name} needs NumPy: pip install numpy")
    return getattr(importlib.import_module(".bit_generators", __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
