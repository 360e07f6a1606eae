"""Works out the constants that the reference shows: defaults, and the inputs' labels and help.

It follows names, containers and simple functions, and runs none of the package's
code. Anything else is `UNKNOWN`. `tests/api/test_reference.py` fails if the reference needed that.
"""

import ast
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from types import MappingProxyType
from typing import Any, NamedTuple

from . import source
from .source import Definition, Module

UNKNOWN = object()
_INPUTS = Module("relwidgets.studies.framework.inputs")
_WITHOUT_A_BOX = ("given", "output")


class Input(NamedTuple):
    label: str
    help: str
    options: Mapping[str, str]
    is_percent: bool


@dataclass(eq=False)
class _Instance:
    kind: Definition
    fields: dict[str, Any]


@cache
def value_of(found: Definition | Module | None) -> Any:
    """Return an assigned value. A module, a class or a function stands for itself."""
    if isinstance(found, Definition) and isinstance(found.node, ast.expr):
        return _Scope(found.module).value(found.node)
    return found or UNKNOWN


class _Scope(NamedTuple):
    module: Module
    names: Mapping[str, Any] = MappingProxyType({})

    def value(self, node: ast.expr) -> Any:
        try:
            return self._value(node)
        except (AttributeError, LookupError, TypeError, ValueError):  # some part was unknown
            return UNKNOWN

    def _value(self, node: ast.expr) -> Any:
        match node:
            case ast.Name(name):
                return self.names[name] if name in self.names else value_of(self.module.find(name))
            case ast.Attribute(owner, name):
                return _attribute(self.value(owner), name)
            case ast.Subscript(container, key):
                return self.value(container)[self.value(key)]
            case ast.Tuple(items):
                return tuple(self._spread(items))
            case ast.Dict(keys, values):
                return self._merged(zip(keys, values, strict=True))
            case ast.BinOp(left, ast.BitOr(), right):
                return self.value(left) | self.value(right)
            case ast.Compare(left, [ast.Eq()], [right]):
                return self.value(left) == self.value(right)
            case ast.JoinedStr(pieces):
                return "".join(map(self.value, pieces))
            case ast.FormattedValue(inner, -1, None):
                return self.value(inner)
            case ast.DictComp(key, value, [loop]) if not loop.ifs:
                inner = (self.binding(loop.target, item) for item in self.value(loop.iter))
                return {scope.value(key): scope.value(value) for scope in inner}
            case ast.Call():
                return self._call(node)
        return ast.literal_eval(node)

    def binding(self, target: ast.expr, value: Any) -> "_Scope":
        if isinstance(target, ast.Tuple):
            bound = dict(zip(map(ast.unparse, target.elts), value, strict=True))
        else:
            bound = {ast.unparse(target): value}
        return _Scope(self.module, {**self.names, **bound})

    def _spread(self, items: list[ast.expr]) -> list[Any]:
        found = []
        for item in items:
            found += self.value(item.value) if isinstance(item, ast.Starred) else [self.value(item)]
        return found

    def _merged(self, pairs: Any) -> dict[Any, Any]:
        found = {}
        for key, value in pairs:
            found |= {self.value(key): self.value(value)} if key else self.value(value)
        return found

    def _call(self, call: ast.Call) -> Any:
        given = self._spread(call.args)
        named = {one.arg: self.value(one.value) for one in call.keywords if one.arg}
        match call.func:
            case ast.Name("replace"):  # which changes defaults and homes, and not the wording
                return given[0]
            case ast.Name("getattr"):
                return _attribute(*given)
            case ast.Attribute(mapping, "items"):
                return self.value(mapping).items()
        called = self.value(call.func)
        if called.is_class:
            return _Instance(called, dict(zip(source.fields(called), given, strict=False)) | named)
        if called.module == _INPUTS:
            return _input(called.node.name, given, named)
        return _returned(called, given, named)


def _attribute(owner: Any, name: str) -> Any:
    if isinstance(owner, Module):
        return value_of(owner.find(name))
    if isinstance(owner, Definition):
        return value_of(source.members(owner)[name])
    return owner.fields[name] if name in owner.fields else _attribute(owner.kind, name)


def _input(kind: str, given: list[Any], named: dict[str, Any]) -> Any:
    if kind in _WITHOUT_A_BOX:
        return UNKNOWN
    options = [*given, named.get("options")][2] if kind == "choice" else {}
    if UNKNOWN in (*given[:2], options):
        return UNKNOWN
    return Input(given[0], given[1], options, kind == "percent")


def _returned(function: Definition, given: list[Any], named: dict[str, Any]) -> Any:
    names = [one.arg for one in function.node.args.args]
    scope = _Scope(function.module, dict(zip(names, given, strict=False)) | named)
    for step in function.node.body:
        match step:
            case ast.Assign([target], value):
                scope = scope.binding(target, scope.value(value))
            case ast.If(test, [ast.Return(value)]) if scope.value(test) is True:
                return scope.value(value)
            case ast.Return(value):
                return scope.value(value)
    return UNKNOWN
