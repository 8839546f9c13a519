"""Writes the licence texts of all that the binary and the Python module link and embed. Usage: gather.py FOLDER

It fails if a crate has no text, or if the licence in pyproject.toml does not cover the terms of every crate.
"""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any, TypeAlias

Package: TypeAlias = dict[str, Any]

REPOSITORY = Path(__file__).resolve().parents[2]
TEXT_NAME = re.compile(r"licen[cs]e|copying|copyright|notice", re.IGNORECASE)
# These are no crate's own terms: those of the font, and of the standard library's Unicode tables.
EMBEDDED_TERMS = ["Bitstream-Vera", "Unicode-3.0"]


def output(*command: str) -> str:
    return subprocess.check_output(command, cwd=REPOSITORY, text=True)


def linked_crates() -> list[Package]:
    """The Python module links all that the binary does. Macros and build scripts leave no code of their own."""
    flags = ["--package=mwckit-python", "--edges=normal,no-proc-macro", "--prefix=none", "--format={p}"]
    linked = {tuple(line.split()[:2]) for line in output("cargo", "tree", "--locked", *flags).splitlines()}
    metadata = output("cargo", "metadata", "--locked", "--format-version=1", "--filter-platform=host-tuple")
    packages = json.loads(metadata)["packages"]
    return [crate for crate in packages if crate["source"] and (crate["name"], "v" + crate["version"]) in linked]


def folder_of(crate: Package) -> Path:
    return Path(crate["manifest_path"]).parent


def own_texts(crate: Package) -> list[Path]:
    return sorted(path for path in folder_of(crate).iterdir() if path.is_file() and TEXT_NAME.match(path.name))


def texts(crate: Package, crates: list[Package]) -> list[Path]:
    """A crate that ships no text has that of another with the same repository and licence."""
    origin = (crate["repository"], crate["license"])
    siblings = [other for other in crates if other["repository"] and (other["repository"], other["license"]) == origin]
    for paths in map(own_texts, [crate, *siblings]):
        if paths:
            return paths
    sys.exit(f"licences: {crate['name']} has no licence text")


def crates_text(crates: list[Package]) -> str:
    """Each crate, and then each distinct text once, under the crates that have it."""
    users: dict[str, list[str]] = {}
    lines = ["The Rust crates in mwckit. Each is on crates.io, under its name and version.", ""]
    for crate in crates:
        name = f"{crate['name']} {crate['version']}"
        lines.append(f"{name}: {crate['license']}")
        for path in texts(crate, crates):
            users.setdefault(path.read_text(encoding="utf-8").strip(), []).append(f"{name}, {path.name}")
    for text, names in users.items():
        lines += ["", "=" * 100, *names, "=" * 100, "", text]
    return "\n".join(lines) + "\n"


def required_terms(expression: str) -> list[set[str]]:
    """An SPDX expression as sets, of each of which one licence must be obeyed. Only `(A OR B) AND C` may be nested."""
    expression = expression.replace("/", " OR ").replace("LGPL-3.0+", "LGPL-3.0-or-later")
    terms = [term.removeprefix("(").removesuffix(")") for term in expression.split(" AND ")]
    if any("(" in term or ")" in term for term in terms):
        sys.exit(f"licences: `{expression}` is nested too deeply for this script")
    return [set(term.split(" OR ")) for term in terms]


def check_metadata(crates: list[Package]) -> None:
    project = (REPOSITORY / "crates/python/pyproject.toml").read_text(encoding="utf-8")
    (expression,) = re.findall(r'^license = "(.*)"$', project, re.MULTILINE)
    declared = {name for term in required_terms(expression) if len(term) == 1 for name in term}
    needs = [(crate["name"], crate["license"] or "unknown") for crate in crates]
    for name, terms in [*needs, ("what is embedded", " AND ".join(EMBEDDED_TERMS))]:
        if not all(choices & declared for choices in required_terms(terms)):
            sys.exit(f"licences: {name} is under {terms}, which the licence in pyproject.toml does not cover")


def main(destination: Path) -> None:
    crates = linked_crates()
    check_metadata(crates)
    folders = {crate["name"]: folder_of(crate) for crate in crates}
    (gmp,) = folders["gmp-mpfr-sys"].glob("gmp-*-c")
    (font,) = folders["dejavu"].glob("assets/*/LICENSE")
    toolchain = Path(output("rustc", "--print=sysroot").strip())
    copies = {
        "LGPL-3.0.txt": gmp / "COPYING.LESSERv3",
        "GPL-3.0.txt": gmp / "COPYINGv3",
        "DejaVu.txt": font,
        "rust-library.html": toolchain / "share/doc/rust/COPYRIGHT-library.html",
    }
    destination.mkdir(parents=True, exist_ok=True)
    for name, source in copies.items():
        shutil.copyfile(source, destination / name)
    (destination / "crates.txt").write_text(crates_text(crates), encoding="utf-8")
    print(f"licences: gathered the texts of {len(crates)} crates")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
