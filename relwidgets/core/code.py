"""Generated Python, held as a tree and written out by one printer.

Build a tree with `call` and the methods of `Expression`; `str` prints it. Arguments are plain
values or results, and text is always quoted, so nothing that a user typed can become code.
"""

import math
import numbers
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np

from .caching import cached_property

WIDTH = 100
_INDENT = "    "

Rewrite: TypeAlias = Callable[["Expression"], "Expression"]


class Expression(ABC):
    """A piece of Python. Two are equal if they would be printed alike."""

    def attribute(self, name: str) -> "Expression":
        """Return `self.name`."""
        return Attribute(self, name)

    def method(self, name: str, /, *arguments: object, **keywords: object) -> "Expression":
        """Return `self.name(...)`. Keywords that are None are left out."""
        return call(self.attribute(name), *arguments, **keywords)

    def item(self, key: object) -> "Expression":
        """Return `self[key]`."""
        return Brackets(self, "[]", (("", expression_of(key)),))

    @property
    @abstractmethod
    def line(self) -> str:
        """The text on one line, however long."""

    def wrapped(self, indent: str, column: int) -> str:
        """Return the text that starts at `column`, on a line that begins with `indent`."""
        return self.line

    def rewritten(self, rewrite: Rewrite) -> "Expression":
        """Return a copy with `rewrite` applied to each direct part."""
        return self

    def __str__(self) -> str:
        return self.wrapped("", 0)


@dataclass(frozen=True)
class Name(Expression):
    """A variable, a dotted name such as "rw.Plan", or a constant such as "None"."""

    text: str

    @property
    def line(self) -> str:
        return self.text


@dataclass(frozen=True)
class Number(Expression):
    value: float

    @property
    def line(self) -> str:
        if not math.isfinite(self.value):
            return f'float("{self.value}")'
        return repr(self.value).removesuffix(".0")


@dataclass(frozen=True)
class Text(Expression):
    value: str

    @cached_property
    def line(self) -> str:
        quoted = repr(self.value)
        return quoted if '"' in self.value else f'"{quoted[1:-1]}"'

    def wrapped(self, indent: str, column: int) -> str:
        # Python joins adjacent strings only inside brackets, where there is always an indent.
        if not indent or _fits(self.line, column):
            return self.line
        return f"\n{indent}".join(Text(row).line for row in self.value.splitlines(True) or [""])


@dataclass(frozen=True)
class Attribute(Expression):
    owner: Expression
    name: str

    @cached_property
    def line(self) -> str:
        return f"{self.owner.line}.{self.name}"

    def wrapped(self, indent: str, column: int) -> str:
        return f"{self.owner.wrapped(indent, column)}.{self.name}"

    def rewritten(self, rewrite: Rewrite) -> Expression:
        return Attribute(rewrite(self.owner), self.name)


@dataclass(frozen=True)
class Brackets(Expression):
    """A call or an index if it has a `head`; otherwise a list, a tuple or a dict.

    Each entry has a label, such as `exposure=` or `"mode": `, which may be empty.
    """

    head: Expression | None
    pair: str
    entries: tuple[tuple[str, Expression], ...]

    @cached_property
    def line(self) -> str:
        return f"{self.head.line if self.head else ''}{self.pair[0]}{self._inside}{self.pair[1]}"

    @cached_property
    def _inside(self) -> str:
        lone_tuple = self.head is None and self.pair == "()" and len(self.entries) == 1
        text = ", ".join(label + value.line for label, value in self.entries)
        return f"{text}," if lone_tuple else text

    def wrapped(self, indent: str, column: int) -> str:
        if _fits(self.line, column):
            return self.line
        opening = (self.head.wrapped(indent, column) if self.head else "") + self.pair[0]
        _, broken, last = opening.rpartition("\n")
        if not self.entries or _fits(last + self._inside, 1 if broken else column + 1):
            return opening + self._inside + self.pair[1]
        inner = indent + _INDENT
        body = "".join(f"\n{inner}{row}" for row in self._rows(inner))
        return f"{opening}{body}\n{indent}{self.pair[1]}"

    def _rows(self, indent: str) -> list[str]:
        if _fits(self._inside, len(indent)):
            return [self._inside]
        texts = [
            label + value.wrapped(indent, len(indent) + len(label)) for label, value in self.entries
        ]
        if self.head and self.pair == "[]":  # a comma would make the index a tuple
            return texts
        plain = all(not label and _is_plain(value) for label, value in self.entries)
        rows: list[str] = []
        for text in texts:
            if plain and rows and _fits(f"{rows[-1]} {text}", len(indent)):
                rows[-1] += f" {text},"
            else:
                rows.append(f"{text},")
        return rows

    def rewritten(self, rewrite: Rewrite) -> Expression:
        entries = tuple((label, rewrite(value)) for label, value in self.entries)
        return replace(self, head=self.head and rewrite(self.head), entries=entries)


def _fits(text: str, column: int) -> bool:
    return column + len(text) < WIDTH  # which leaves room for a comma


def _is_plain(expression: Expression) -> bool:
    return isinstance(expression, Name | Number | Text)


def expression_of(value: Any) -> Expression:
    """Return Python for a number, text, a list, tuple or dict, or anything with `expression()`."""
    if isinstance(value, Expression):
        return value
    if value is None or isinstance(value, bool | np.bool_):
        return Name(str(value))
    if isinstance(value, str):
        return Text(str(value))
    if isinstance(value, numbers.Real):
        return Number(int(value) if isinstance(value, numbers.Integral) else float(value))
    if isinstance(value, Mapping):
        pairs = ((f"{expression_of(key).line}: ", expression_of(v)) for key, v in value.items())
        return Brackets(None, "{}", tuple(pairs))
    if isinstance(value, Iterable):
        pair = "()" if isinstance(value, tuple) else "[]"
        return Brackets(None, pair, tuple(("", expression_of(item)) for item in value))
    return expression_of(value.expression())


def call(function: str | Expression, /, *arguments: object, **keywords: object) -> Expression:
    """Return `function(...)`. Keywords that are None are left out."""
    entries = [("", expression_of(value)) for value in arguments]
    entries += [(f"{key}=", expression_of(v)) for key, v in keywords.items() if v is not None]
    return Brackets(Name(function) if isinstance(function, str) else function, "()", tuple(entries))


def columns(table: Mapping[str, Iterable[object]]) -> Expression:
    """Return a table as a dict of lists, with None for each NaN."""
    return expression_of(
        {
            name: [None if isinstance(cell, float) and math.isnan(cell) else cell for cell in cells]
            for name, cells in table.items()
        }
    )


class Script:
    """Lines of Python, in which whatever has been given a name is then called by that name.

    Examples
    --------
    >>> earlier = call("rw.Belief.from_test", failures=7, exposure=329)
    >>> script = Script()
    >>> _ = script.assign("earlier", earlier)
    >>> script.show(earlier.method("updated", failures=1, exposure=50))
    >>> print(script)
    earlier = rw.Belief.from_test(failures=7, exposure=329)
    earlier.updated(failures=1, exposure=50)
    """

    def __init__(self) -> None:
        self._lines: list[str] = []
        self._names: dict[Expression, Name] = {}

    def assign(self, name: str, value: object) -> Expression:
        """Add the line `name = value`, and return the value's expression to build on."""
        whole, variable = expression_of(value), Name(name)
        self._lines.append(f"{name} = {self._shortened(whole).wrapped('', len(name) + 3)}")
        self._names = {known: old for known, old in self._names.items() if old != variable}
        if not _is_plain(whole):  # two equal numbers need not be the same quantity
            self._names[whole] = variable
        return whole

    def show(self, value: object) -> None:
        """Add a line that is only an expression, as a notebook cell ends."""
        self._lines.append(str(self._shortened(expression_of(value))))

    def _shortened(self, expression: Expression) -> Expression:
        return self._names.get(expression) or expression.rewritten(self._shortened)

    def __str__(self) -> str:
        return "\n".join(self._lines)
