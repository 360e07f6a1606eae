"""The one way kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from . import cache

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

Function = TypeVar("Function", bound=Callable[..., Any])

KERNELS: list[Any] = []  # all of them, for showing how far compiling has come


def kernel(function: Function) -> Function:
    """Compile on first use and cache on disk. No fastmath: the kernels rely on infinities."""
    compiled = numba.njit(nogil=True, error_model="numpy")(function)
    if compiled is not function:  # as it is under NUMBA_DISABLE_JIT
        cache.enable(compiled)
        KERNELS.append(compiled)
    return cast(Function, compiled)
