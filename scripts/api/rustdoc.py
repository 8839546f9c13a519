"""The items of a workspace's published libraries, read from rustdoc's JSON."""

import json
import os
import shlex
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = Any


def tagged(value: Json) -> tuple[str, Json]:
    """Returns the name and the content of a Rust enum's variant, as serde writes it."""
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


@dataclass(frozen=True, eq=False)
class Library:
    """One crate: its Cargo features, and what rustdoc wrote of it."""

    name: str
    features: list[str]
    docs: Json


@dataclass(frozen=True)
class Item:
    """An item, in the library that defines it."""

    library: Library
    id: int

    @property
    def json(self) -> Json:
        return self.library.docs["index"][str(self.id)]

    @property
    def kind(self) -> str:
        return tagged(self.json["inner"])[0]

    @property
    def inner(self) -> Json:
        return tagged(self.json["inner"])[1]

    @property
    def name(self) -> str:
        return str(self.json["name"])

    def children(self, ids: list[int | None]) -> list["Item"]:
        """Returns the items with these ids. A private field of a tuple has none."""
        return [Item(self.library, id) for id in ids if id is not None]


class Workspace:
    """Libraries that may re-export each other's items."""

    def __init__(self, libraries: list[Library]) -> None:
        self.libraries = libraries
        self._definitions = {
            (*summary["path"], summary["kind"]): Item(library, int(id))
            for library in libraries
            for id, summary in library.docs["paths"].items()
            if summary["crate_id"] == 0 and id in library.docs["index"]
        }

    def resolve(self, library: Library, id: int) -> Item | str:
        """Returns the item that a library means by an id, or its name if it is defined outside the workspace."""
        item = library.docs["index"].get(str(id))
        if item and item["crate_id"] == 0:
            return Item(library, id)
        summary = library.docs["paths"][str(id)]
        crate, *modules, name = summary["path"] if len(summary["path"]) > 1 else summary["path"] * 2
        # Only the standard library's top modules are public for certain, and they tell its `Error`s apart.
        outside = f"{modules[0] if modules and crate in ('core', 'alloc', 'std') else crate}::{name}"
        return self._definitions.get((*summary["path"], summary["kind"]), outside)

    def exports(self, module: Item) -> Iterator[tuple[str, Item | str]]:
        """Yields the names that a module makes public, each with what it stands for."""
        for item in module.children(module.inner["variants" if module.kind == "enum" else "items"]):
            if item.kind == "use":
                target = self.resolve(item.library, item.inner["id"])
                if not item.inner["is_glob"]:
                    yield item.inner["name"], target
                elif isinstance(target, Item):
                    yield from self.exports(target)
                else:
                    yield "*", target
            elif item.kind != "impl" and not (item.kind == "module" and item.inner["is_stripped"]):
                yield item.name, item

    def public_paths(self) -> Iterator[tuple[str, Item | str]]:
        """Yields each path that a user can write, with what it stands for."""
        modules = [(library.name, Item(library, library.docs["root"])) for library in self.libraries]
        for prefix, module in modules:
            for name, target in self.exports(module):
                if isinstance(target, Item) and target.kind == "module":
                    modules.append((f"{prefix}::{name}", target))
                yield f"{prefix}::{name}", target


def document(checkout: Path, *, with_hidden_items: bool) -> Workspace:
    """Runs rustdoc on the libraries of a checkout, with all their features."""
    cargo = os.environ.get("CARGO", "cargo")
    metadata = json.loads(subprocess.check_output([cargo, "metadata", "--no-deps", "--format-version=1"], cwd=checkout))
    features = {
        target["name"]: list(package["features"])
        for package in metadata["packages"]
        for target in package["targets"]
        if "lib" in target["kind"] and package["publish"] != []
    }
    target = checkout / os.environ.get("CARGO_TARGET_DIR", "target")
    target.mkdir(parents=True, exist_ok=True)
    # Only rustdoc may see RUSTC_BOOTSTRAP: build scripts watch it, and would have the dependencies built again.
    wrapper = target / "unstable-rustdoc"
    wrapper.write_text(f'#!/bin/sh\nRUSTC_BOOTSTRAP=1 exec {shlex.quote(os.environ.get("RUSTDOC", "rustdoc"))} "$@"\n')
    wrapper.chmod(0o755)
    flags = "-Zunstable-options --output-format=json --cap-lints=allow"
    if with_hidden_items:
        flags += " --document-hidden-items"
    subprocess.run(
        [cargo, "doc", "--quiet", "--workspace", "--lib", "--no-deps", "--all-features", "--target-dir", target],
        cwd=checkout,
        env=os.environ | {"RUSTDOC": str(wrapper), "RUSTDOCFLAGS": flags},
        check=True,
    )
    return Workspace(
        [Library(name, features[name], json.loads((target / f"doc/{name}.json").read_bytes())) for name in features]
    )
