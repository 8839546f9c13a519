"""The package beside NumPy's PCG64 and beside the command line, in CPU time. Words select cases."""

import resource
import subprocess
import sys
import time
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

from numpy.random import PCG64, Generator

import mwckit

# Each is one thread's work. The last finds a row for every microsecond or so, and shows the cost of a dict.
SEARCHES: dict[str, dict[str, Any]] = {
    "ranked FMC-256": {"family": "fmc", "sample": 2**27, "seed": 1, "top": 20},
    "5,000 safe primes of 256 bits": {"lag": 3, "count": 5000},
    "200,000 safe primes of 64 bits": {"base": 2**32, "count": 200_000},
}
# The first search result of each runs in NumPy.
FOUND: dict[str, dict[str, Any]] = {
    "FMC, base 2^64, lag 1": {"family": "fmc", "lag": 1},
    "FMC, base 2^64, lag 3": {"family": "fmc", "lag": 3},
    "FMC, base 2^64, lag 7": {"family": "fmc", "lag": 7},
    "FMC, base 2^32, lag 3": {"family": "fmc", "base": 2**32, "lag": 3},
}


def own_time(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def command_time(*words: str) -> float:
    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    start = spent()
    null = subprocess.DEVNULL
    subprocess.run([sys.executable, "-m", "mwckit", *words], stdout=null, stderr=null, check=True)
    return spent() - start


def compare(work: str, ours: Callable[[], float], peer: str, theirs: Callable[[], float], runs: int) -> None:
    """Prints the best of each side. The sides take turns, so that other load falls on both."""
    if not sys.argv[1:] or any(word in work for word in sys.argv[1:]):
        pairs = [(ours(), theirs()) for _ in range(runs)]
        our, their = min(pair[0] for pair in pairs), min(pair[1] for pair in pairs)
        print(f"| {work} | {our * 1e3:.1f} ms | {peer} | {their * 1e3:.1f} ms | {their / our:.2f}x |", flush=True)


def search_time(keywords: dict[str, Any]) -> float:
    return own_time(lambda: sum(1 for _ in mwckit.search(threads=1, **keywords)))


def search_command_time(keywords: dict[str, Any]) -> float:
    """The command runs the binary's code. What Python takes to start it is subtracted."""
    flags = [f"--{name}={value}" for name, value in keywords.items()]
    return command_time("search", "--threads=1", "--format=csv", *flags) - command_time("--version")


def main() -> None:
    warnings.simplefilter("ignore", mwckit.MwckitNote)
    print("| work | mwckit | peer | peer's time | ratio |\n|---|---|---|---|---|")
    pcg64 = partial(own_time, partial(Generator(PCG64(1)).random, 10**7))
    for kind in (mwckit.Fmc256, mwckit.Fmc128, mwckit.Ranluxpp):
        ours = partial(own_time, partial(Generator(kind(1)).random, 10**7))
        compare(f"python: `Generator({kind.__name__}).random(10**7)`", ours, "PCG64", pcg64, runs=11)
    fmc256 = partial(own_time, partial(Generator(mwckit.Fmc256(1)).random, 10**7))
    for name, keywords in FOUND.items():
        bits = mwckit.bit_generator(next(mwckit.search(count=1, **keywords)), seed=1)
        ours = partial(own_time, partial(Generator(bits).random, 10**7))
        compare(f"python: the same with `bit_generator`, {name}", ours, "`Fmc256`", fmc256, runs=11)
    for name, keywords in SEARCHES.items():
        ours, theirs = partial(search_time, keywords), partial(search_command_time, keywords)
        compare(f"python: search, {name}", ours, "the command, to CSV", theirs, runs=5)


if __name__ == "__main__":
    main()
