"""Draws by name, and the forms that users take them away in."""

import importlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import compress, product
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..caching import cached_property
from ..kernels.compiled import Floats

CHAINS = 4


@dataclass(frozen=True, eq=False)
class Variable:
    """`draws` has an axis for each of `axes`, then one with the chains one after another.

    `own` marks the elements that are not copies of another.
    """

    draws: Floats
    axes: Mapping[str, Sequence[str]]
    own: NDArray[np.bool_] | None = None

    @cached_property
    def distinct(self) -> Floats:
        rows = self.draws.reshape(-1, self.draws.shape[-1])
        return rows if self.own is None or self.own.all() else rows[self.own.ravel()]

    def labels(self, name: str, *, every: bool = False) -> list[str]:
        labels = [f"{name}[{', '.join(at)}]" if at else name for at in product(*self.axes.values())]
        return labels if every or self.own is None else list(compress(labels, self.own.ravel()))


def to_frame(variables: Mapping[str, Variable]) -> pd.DataFrame:
    rows = np.concatenate([v.draws.reshape(-1, v.draws.shape[-1]) for v in variables.values()])
    labels = [label for name, one in variables.items() for label in one.labels(name, every=True)]
    steps = [range(CHAINS), range(rows.shape[1] // CHAINS)]
    index = pd.MultiIndex.from_product(steps, names=["chain", "draw"])
    return pd.DataFrame(rows.T, index=index, columns=labels)


def to_tree(variables: Mapping[str, Variable]) -> Any:
    try:
        xarray = importlib.import_module("xarray")
    except ImportError:
        raise ImportError("This needs ArviZ: pip install arviz") from None
    arrays = {}
    for name, variable in variables.items():
        values = variable.draws.reshape(*variable.draws.shape[:-1], CHAINS, -1)
        steps = {"chain": range(CHAINS), "draw": range(values.shape[-1])}
        coordinates = {axis: list(labels) for axis, labels in {**variable.axes, **steps}.items()}
        array = xarray.DataArray(values.copy(), coordinates, list(coordinates))
        arrays[name] = array.transpose("chain", "draw", ...)
    return xarray.DataTree.from_dict({"posterior": xarray.Dataset(arrays)})
