"""Reads the package's definitions from its files. A wheel is built before it can be imported."""

import ast
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]


class Module(NamedTuple):
    name: str

    @property
    def file(self) -> Path:
        path = ROOT.joinpath(*self.name.split("."))
        return path / "__init__.py" if path.is_dir() else path.with_suffix(".py")

    def find(self, name: str) -> "Definition | Module | None":
        """Return what a name means here, through any imports. It is None if it is not ours."""
        found = _names(self).get(name)
        if isinstance(found, _Import):
            inner = Module(f"{found.source.name}.{found.name}")
            return (found.source != self and found.source.find(found.name)) or (
                inner if inner.file.is_file() else None
            )
        return found


class _Import(NamedTuple):
    source: Module
    name: str


class Definition(NamedTuple):
    """A function, a class, or the expression that is assigned to a name."""

    module: Module
    node: ast.AST

    @property
    def is_class(self) -> bool:
        return isinstance(self.node, ast.ClassDef)

    @property
    def is_function(self) -> bool:
        return isinstance(self.node, ast.FunctionDef)

    @property
    def docstring(self) -> str:
        return (ast.get_docstring(self.node) or "") if self.is_class or self.is_function else ""

    @property
    def decorators(self) -> set[str]:
        return {ast.unparse(one) for one in getattr(self.node, "decorator_list", ())}


def _defined(module: Module, body: list[ast.stmt]) -> Iterator[tuple[str, Definition]]:
    for statement in body:
        match statement:
            case ast.FunctionDef(name) | ast.ClassDef(name):
                found = Definition(module, statement)
                if f"{name}.setter" not in found.decorators:
                    yield name, found
            case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(ast.Name(name), _, value):
                if value:
                    yield name, Definition(module, value)
            case ast.Assign([ast.Tuple(names)], ast.Tuple(values)):
                for target, value in zip(names, values, strict=False):
                    yield ast.unparse(target), Definition(module, value)


@cache
def _names(module: Module) -> dict[str, Definition | _Import]:
    body = ast.parse(module.file.read_text(encoding="utf-8")).body
    package = module.file.relative_to(ROOT).parts
    found: dict[str, Definition | _Import] = {}
    for statement in body:
        if isinstance(statement, ast.ImportFrom) and statement.level:
            source = Module(
                ".".join(filter(None, [*package[: -statement.level], statement.module]))
            )
            found |= {one.asname or one.name: _Import(source, one.name) for one in statement.names}
    return found | dict(_defined(module, body))


def exports(name: str) -> dict[str, Definition]:
    module = Module("relwidgets._public" if name == "relwidgets" else name)
    return {one: module.find(one) for one in ast.literal_eval(module.find("__all__").node)}


@cache
def _stand_in(kind: Definition) -> type:
    """Return an empty class with the same ancestry, so that Python works out the bases' order."""
    named = (base.value if isinstance(base, ast.Subscript) else base for base in kind.node.bases)
    bases = (kind.module.find(ast.unparse(base)) for base in named)
    ours = tuple(_stand_in(base) for base in bases if base and base.is_class)
    return type(kind.node.name, ours, {"definition": kind})


def lineage(kind: Definition) -> list[Definition]:
    """Return a class and those of its bases that are ours, nearest first."""
    return [one.definition for one in _stand_in(kind).__mro__[:-1]]


def descends_from(kind: Definition, *names: str) -> bool:
    return any(base.node.name in names for base in lineage(kind))


@cache
def members(kind: Definition) -> dict[str, Definition]:
    """Return what a class defines or inherits."""
    bases = reversed(lineage(kind))
    return {name: one for base in bases for name, one in _defined(base.module, base.node.body)}


def inherited_docstring(kind: Definition, name: str) -> str:
    versions = (members(base).get(name) for base in lineage(kind))
    return next((one.docstring for one in versions if one and one.docstring), "")


def fields(kind: Definition) -> dict[str, Definition | None]:
    """Return the fields of a dataclass or a named tuple, each with any default."""
    return {
        one.target.id: one.value and Definition(base.module, one.value)
        for base in reversed(lineage(kind))
        for one in base.node.body
        if isinstance(one, ast.AnnAssign) and "ClassVar" not in ast.unparse(one.annotation)
        if "dataclass" in str(base.decorators) or "NamedTuple" in map(ast.unparse, base.node.bases)
    }
