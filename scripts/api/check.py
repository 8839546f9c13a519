"""Holds today's libraries to the promises of each release, which the files `COMMIT.txt` beside this one list."""

import argparse
import subprocess
import sys
from pathlib import Path

from promises import broken, promises
from rustdoc import document

FOLDER = Path(__file__).resolve().parent
# Promises of 7f4dd71 that ed8b3c9 was released without.
LAPSED = {
    "mwckit_numtheory::Checker<'a> implements marker::Send",
    "mwckit_numtheory::Checker<'a> implements marker::Sync",
}


def check() -> int:
    """Prints each broken promise, and returns the exit status."""
    listings = sorted(FOLDER.glob("*.txt"))
    if not listings:
        sys.exit(f"check-api: {FOLDER} lists no release")
    # An item that has been hidden since still serves old programs, and a hidden field or variant still breaks them.
    workspace = document(FOLDER.parents[1], with_hidden_items=True)
    status = 0
    for listing in listings:
        released = frozenset(listing.read_text().splitlines()) - LAPSED
        lost = broken(released, workspace)
        print(f"release {listing.stem}: {len(released) - len(lost)} of {len(released)} promises are kept")
        for line in lost:
            print(f"  no longer true: {line}")
            status = 1
    return status


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/check-api", description=__doc__)
    parser.add_argument("--list", type=Path, metavar="CHECKOUT", help="print the promises of a checkout instead")
    checkout = parser.parse_args().list
    try:
        if checkout is None:
            return check()
        print(*sorted(promises(document(checkout.resolve(), with_hidden_items=False))), sep="\n")
    except subprocess.CalledProcessError:
        print("check-api: cargo could not document the libraries", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
