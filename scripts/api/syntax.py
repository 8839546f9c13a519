"""Types and signatures as text, in one spelling: aliases and `Self` are expanded, and arguments have no names."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

from rustdoc import Item, Json, Library, Workspace, tagged


def enclosed(opening: str, parts: Iterable[str], closing: str = "") -> str:
    """Returns the parts as a list between two marks, or nothing if there are none."""
    text = ", ".join(part for part in parts if part)
    return opening + text + closing if text else ""


@dataclass(frozen=True)
class Syntax:
    """Writes the types of one library. `bindings` holds what `Self` and the parameters of an alias stand for."""

    workspace: Workspace
    library: Library
    name_of: Callable[[Item], str]
    bindings: dict[str, str] = field(default_factory=dict)

    def type(self, type: Json) -> str:
        kind, inner = tagged(type)
        match kind:
            case "primitive":
                return str(inner)
            case "generic":
                return self.bindings.get(inner, str(inner))
            case "resolved_path":
                return self.path(inner)
            case "tuple":
                return f"({', '.join(map(self.type, inner))}{',' * (len(inner) == 1)})"
            case "slice":
                return f"[{self.type(inner)}]"
            case "array":
                return f"[{self.type(inner['type'])}; {inner['len']}]"
            case "borrowed_ref":
                lifetime = enclosed("", [self.lifetime(inner["lifetime"])], " ")
                return f"&{lifetime}{'mut ' * inner['is_mutable']}{self.type(inner['type'])}"
            case "raw_pointer":
                return f"*{'mut' if inner['is_mutable'] else 'const'} {self.type(inner['type'])}"
            case "impl_trait":
                return f"impl {self.bounds(inner)}"
            case "dyn_trait":
                traits = sorted(self.path(bound["trait"]) for bound in inner["traits"])
                return f"dyn {' + '.join(filter(None, [*traits, self.lifetime(inner['lifetime'])]))}"
            case "function_pointer":
                return self.signature(inner)
            case "qualified_path":
                return f"{self.type(inner['self_type'])}::{inner['name']}{self.arguments(inner['args'])}"
        raise ValueError(f"unknown kind of type: {kind}")

    def lifetime(self, name: str | None) -> str:
        return "" if name in (None, "'_") else self.bindings.get(str(name), str(name))

    def path(self, path: Json) -> str:
        target = self.workspace.resolve(self.library, path["id"])
        if isinstance(target, str):
            return target + self.arguments(path["args"])
        if target.kind != "type_alias":
            return self.name_of(target) + self.arguments(path["args"])
        given = path["args"]["angle_bracketed"]["args"] if path["args"] else []
        parameters = [parameter["name"] for parameter in target.inner["generics"]["params"]]
        bindings = dict(zip(parameters, map(self.term, given), strict=False))
        return replace(self, library=target.library, bindings=bindings).type(target.inner["type"])

    def term(self, term: Json) -> str:
        kind, inner = tagged(term)
        if kind in ("const", "constant"):
            return self.bindings.get(inner["expr"], str(inner["expr"]))
        return self.lifetime(inner) if kind == "lifetime" else self.type(inner)

    def arguments(self, arguments: Json) -> str:
        if not arguments:
            return ""
        kind, inner = tagged(arguments)
        if kind == "parenthesized":
            return self.call(inner["inputs"], inner["output"])
        return enclosed("<", [*map(self.term, inner["args"]), *map(self.constraint, inner["constraints"])], ">")

    def constraint(self, constraint: Json) -> str:
        kind, inner = tagged(constraint["binding"])
        return f"{constraint['name']}{f' = {self.term(inner)}' if kind == 'equality' else f': {self.bounds(inner)}'}"

    def bound(self, bound: Json) -> str:
        kind, inner = tagged(bound)
        if kind == "trait_bound":
            return ("?" if inner["modifier"] == "maybe" else "") + self.path(inner["trait"])
        if kind == "use":
            return f"use<{', '.join(tagged(captured)[1] for captured in inner)}>"
        return str(inner)

    def bounds(self, bounds: Json) -> str:
        return " + ".join(sorted(map(self.bound, bounds)))

    def parameters(self, generics: Json) -> str:
        """Returns `<..>` without the bounds, which `conditions` gives."""
        parameters = []
        for parameter in generics["params"]:
            kind, inner = tagged(parameter["kind"])
            if kind == "const":
                default = enclosed(" = ", [inner["default"]])
                parameters.append(f"const {parameter['name']}: {self.type(inner['type'])}{default}")
            elif kind == "lifetime":
                parameters.append(self.lifetime(parameter["name"]))
            elif not inner["is_synthetic"]:
                parameters.append(parameter["name"] + (f" = {self.type(inner['default'])}" if inner["default"] else ""))
        return enclosed("<", parameters, ">")

    def conditions(self, generics: Json) -> str:
        """Returns all bounds as a sorted `where` clause, wherever they were written."""
        conditions = set()
        for parameter in generics["params"]:
            kind, inner = tagged(parameter["kind"])
            if kind == "lifetime":
                conditions |= {f"{parameter['name']}: {lifetime}" for lifetime in inner["outlives"]}
            elif kind == "type" and not inner["is_synthetic"]:
                conditions |= {f"{parameter['name']}: {self.bound(bound)}" for bound in inner["bounds"]}
        for kind, inner in map(tagged, generics["where_predicates"]):
            if kind == "lifetime_predicate":
                conditions |= {f"{inner['lifetime']}: {lifetime}" for lifetime in inner["outlives"]}
            else:
                conditions |= {f"{self.type(inner['type'])}: {self.bound(bound)}" for bound in inner["bounds"]}
        return enclosed(" where ", sorted(conditions))

    def call(self, inputs: Json, output: Json) -> str:
        return f"({', '.join(map(self.type, inputs))})" + (f" -> {self.type(output)}" if output else "")

    def signature(self, function: Json) -> str:
        """Returns the type of a function. It starts with `method` if the first argument is `self`."""
        header = function["header"]
        inputs = function["sig"]["inputs"]
        generics = function.get("generics", {"params": [], "where_predicates": []})
        abi = tagged(header["abi"])[0]
        qualifiers: str = "unsafe " * header["is_unsafe"] + "async " * header["is_async"] + f"{abi} " * (abi != "Rust")
        keyword = "method" if inputs and inputs[0][0] == "self" else "fn"
        call = self.call([type for _, type in inputs], function["sig"]["output"])
        return qualifiers + keyword + self.parameters(generics) + call + self.conditions(generics)
