"""A public API as a set of promises, one to a line. A compatible change only adds lines."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from rustdoc import Item, Workspace, tagged
from syntax import Syntax, enclosed

# The compiler implements these by itself, and stable Rust cannot name them.
UNSTABLE_TRAITS = ("marker::Freeze", "marker::UnsafeUnpin", "marker::StructuralPartialEq", "clone::TrivialClone")
REQUIRES = " requires only "


def promises(workspace: Workspace, released: frozenset[str] = frozenset()) -> set[str]:
    """Returns what the libraries promise, with each item named as in the `released` promises."""
    return set(Promises(workspace, {line.split(" ")[0] for line in released}).lines())


def broken(released: frozenset[str], workspace: Workspace) -> list[str]:
    """Returns the released promises that the libraries no longer keep."""
    current = promises(workspace, released)
    required = dict(line.split(REQUIRES) for line in current if REQUIRES in line)

    def requires_less(line: str) -> bool:
        trait, _, members = line.partition(REQUIRES)
        return bool(members) and trait in required and set(required[trait].split()) <= set(members.split())

    return sorted(line for line in released - current if not requires_less(line))


class Promises:
    """Walks all that a user can reach. An item is named by a public path, never by the place of its definition."""

    def __init__(self, workspace: Workspace, released_paths: set[str]) -> None:
        self.workspace = workspace
        self.released_paths = released_paths
        self.paths: dict[Item | str, list[str]] = defaultdict(list)
        for path, target in workspace.public_paths():
            self.paths[target].append(path)
        self.reached: list[Item] = []
        self.names: dict[Item, str] = {}

    def name_of(self, item: Item) -> str:
        """Returns the one name of an item, and notes that it was reached. `_::Name` has no public path."""
        if item not in self.names:
            paths = sorted(self.paths.get(item, []), key=lambda path: (path.startswith("mwckit::"), len(path), path))
            paths.append(f"_::{item.name}")
            self.names[item] = next((path for path in paths if path in self.released_paths), paths[0])
            self.reached.append(item)
        return self.names[item]

    def lines(self) -> Iterator[str]:
        for library in self.workspace.libraries:
            yield from (f"{library.name} has the feature {feature}" for feature in library.features)
        for target, paths in self.paths.items():
            if isinstance(target, Item) and target.kind == "module":
                yield from (f"{path} is a module" for path in paths)
            else:
                name = target if isinstance(target, str) else self.name_of(target)
                yield from (f"{path} is {name}" for path in paths if path != name)
        # The list grows as signatures mention types that have no path.
        for item in self.reached:
            yield from self.describe(item, self.names[item], Syntax(self.workspace, item.library, self.name_of))

    def describe(self, item: Item, name: str, syntax: Syntax) -> Iterator[str]:
        inner = item.inner
        match item.kind:
            case "function":
                yield f"{name} is {syntax.signature(inner)}"
                if inner["header"]["is_const"]:
                    yield f"{name} is const"
            case "constant" | "assoc_const":
                yield f"{name} is const {syntax.type(inner['type'])}"
            case "static":
                yield f"{name} is static {'mut ' * inner['is_mutable']}{syntax.type(inner['type'])}"
            case "type_alias" | "assoc_type":
                bounds = enclosed(": ", [syntax.bounds(inner.get("bounds", []))])
                value = f" = {syntax.type(inner['type'])}" if inner["type"] else ""
                yield f"{name} is type{syntax.parameters(inner['generics'])}{bounds}{value}"
            case "macro":
                yield f"{name} is a macro"
            case "variant":
                yield f"{name} is a variant"
                yield from self.fields(item, name, syntax)
            case "struct" | "enum" | "trait":
                generics = inner["generics"]
                yield f"{name} is {item.kind}{syntax.parameters(generics)}{syntax.conditions(generics)}"
                members = {"struct": self.fields, "enum": self.variants, "trait": self.trait_members}[item.kind]
                yield from members(item, name, syntax)
                for block in item.children(inner["implementations" if item.kind == "trait" else "impls"]):
                    yield from self.implementation(block, syntax)
            case kind:
                raise ValueError(f"{name}: unknown kind of item: {kind}")

    def fields(self, item: Item, name: str, syntax: Syntax) -> Iterator[str]:
        shape, inner = tagged(item.inner["kind"])
        if isinstance(inner, dict):
            fields = item.children(inner["fields"])
            all_public = not inner["has_stripped_fields"]
            pattern = f"{{{', '.join(sorted(field.name for field in fields))}}}"
        else:
            fields = item.children(inner or [])
            all_public = None not in (inner or [])
            pattern = f"({', '.join('_' for _ in fields)})" if shape == "tuple" else "a unit"
        yield from (f"{name}.{field.name} is {syntax.type(field.inner)}" for field in fields)
        if all_public and "non_exhaustive" not in item.json["attrs"]:
            yield f"{name} is exactly {pattern}"

    def variants(self, item: Item, name: str, syntax: Syntax) -> Iterator[str]:
        variants = item.children(item.inner["variants"])
        can_be_cast = all(variant.inner["kind"] == "plain" for variant in variants)
        number = 0
        for variant in variants:
            yield from self.describe(variant, f"{name}::{variant.name}", syntax)
            if can_be_cast:
                number = int((variant.inner["discriminant"] or {"value": number})["value"])
                yield f"{name}::{variant.name} casts to {number}"
                number += 1
        if not item.inner["has_stripped_variants"] and "non_exhaustive" not in item.json["attrs"]:
            yield f"{name} is exactly {' | '.join(sorted(variant.name for variant in variants))}"

    def trait_members(self, item: Item, name: str, syntax: Syntax) -> Iterator[str]:
        members = item.children(item.inner["items"])
        for member in members:
            yield from self.describe(member, f"{name}::{member.name}", syntax)
        # Nobody outside can implement a trait that has no path, so it may come to require more.
        if not self.paths.get(item):
            return
        default = {"function": "has_body", "assoc_const": "value", "assoc_type": "type"}
        required = sorted(member.name for member in members if not member.inner[default[member.kind]])
        yield f"{name}{REQUIRES}{' '.join(['{', *required, '}'])}"
        yield f"{name} extends {syntax.bounds(item.inner['bounds']) or 'nothing'}"
        yield f"{name} is {'unsafe' if item.inner['is_unsafe'] else 'safe'} to implement"
        if item.inner["is_dyn_compatible"]:
            yield f"{name} can be dyn"

    def implementation(self, block: Item, syntax: Syntax) -> Iterator[str]:
        inner = block.inner
        if inner["blanket_impl"] or inner["is_negative"]:
            return
        trait = inner["trait"] and syntax.path(inner["trait"])
        if trait in UNSTABLE_TRAITS:
            return
        own_type = syntax.type(inner["for"])
        syntax = replace(syntax, bindings={"Self": own_type})
        conditions = syntax.conditions(inner["generics"])
        members = block.children(inner["items"])
        if trait:
            yield f"{own_type} implements {trait}{conditions}"
            # The trait fixes the signatures, and leaves only the associated types open.
            members = [member for member in members if member.kind == "assoc_type"]
        for member in members:
            name = f"{own_type} as {trait}::{member.name}" if trait else f"{own_type}::{member.name}"
            yield from (line + conditions for line in self.describe(member, name, syntax))
