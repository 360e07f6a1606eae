"""Run the pieces of a study, here or on an executor, and report progress."""

from collections.abc import Callable
from concurrent.futures import Executor, as_completed
from typing import TypeVar

from ..errors import InputError
from ..progress_callback import Reporter

T = TypeVar("T")

_LEAST_PIECE, _MOST_PIECES = 20, 500


def run(
    work: Callable[[range], list[T]],
    count: int,
    executor: Executor | None,
    report: Reporter,
) -> list[T]:
    """`work` on every number under `count`, with the results in that order."""
    if executor is not None and not isinstance(executor, Executor):
        hint = "For Dask, give client.get_executor()."
        raise InputError("must be a concurrent.futures.Executor.", "executor", hint)
    size = max(_LEAST_PIECE, count // _MOST_PIECES)
    pieces = [range(start, min(start + size, count)) for start in range(0, count, size)]
    results, done = {}, 0
    report(done, count)
    futures = {executor.submit(work, piece): piece for piece in pieces} if executor else {}
    finished = (
        ((futures[future], future.result()) for future in as_completed(futures))
        if executor
        else ((piece, work(piece)) for piece in pieces)
    )
    try:
        for piece, result in finished:
            results[piece], done = result, done + len(piece)
            report(done, count)
    finally:
        for future in futures:
            future.cancel()
    return [row for piece in pieces for row in results[piece]]
