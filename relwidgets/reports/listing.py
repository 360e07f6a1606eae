"""A report's Python, with its long runs of data marked so that they need not be printed."""

import ast
import re
from collections.abc import Iterator
from itertools import accumulate

_LONGEST = 700  # characters of data that are still worth reading on paper
_WIDTH = 100
_ARGUMENT = re.compile(r"( +)(\w+(?:[=,].*)?,)")


def packed(code: str) -> str:
    """Put a call's short arguments side by side, where each had a line to itself."""
    lines: list[str] = []
    for line in code.split("\n"):
        earlier, own = _ARGUMENT.fullmatch(lines[-1] if lines else ""), _ARGUMENT.fullmatch(line)
        if earlier and own and earlier[1] == own[1] and len(earlier[0]) + len(own[2]) < _WIDTH:
            lines[-1] += f" {own[2]}"
        else:
            lines.append(line)
    return "\n".join(lines)


def pieces(code: str) -> Iterator[tuple[str, bool]]:
    """Yield the code in order, each piece with whether it is a long run of data."""
    source = code.encode()  # since ast counts columns in bytes
    starts = [0, *accumulate(map(len, source.splitlines(keepends=True)))]

    def span(node: ast.expr) -> tuple[int, int]:
        assert node.end_lineno is not None
        assert node.end_col_offset is not None
        first, last = starts[node.lineno - 1], starts[node.end_lineno - 1]
        return first + node.col_offset, last + node.end_col_offset

    done = 0
    for start, end in sorted(map(span, _literals(ast.parse(code)))):
        if end - start > _LONGEST:
            yield source[done:start].decode(), False
            yield source[start:end].decode(), True
            done = end
    yield source[done:].decode(), False


def _literals(node: ast.AST) -> Iterator[ast.expr]:
    """Yield the largest expressions that name nothing, and so are only data."""
    if isinstance(node, ast.expr) and not any(isinstance(n, ast.Name) for n in ast.walk(node)):
        yield node
    else:
        for child in ast.iter_child_nodes(node):
            yield from _literals(child)
