"""The points of a Weibull probability plot."""

import numpy as np
import pandas as pd

from ..errors import InputError
from .fit import VariantsFit


def probability_points(fit: VariantsFit) -> tuple[pd.DataFrame, float]:
    """Each failure's gap over its own scale, with the share failed by then; and the fitted shape.

    The share is midway up the Kaplan–Meier step. Zero gaps take half of the gap before them.
    """
    if not isinstance(fit, VariantsFit):
        raise InputError("must come from fit_variants.", "fit")
    table, gaps = fit.mtbf(), fit.data.gaps
    if "shape" not in table or table["shape"].nunique() > 1:
        raise InputError("needs one shape: use a regression or a Bayesian fit with that.", "fit")
    scaled = gaps.shared(0.5) / table["scale"].to_numpy()[gaps.cells]
    rows = pd.DataFrame({"gap": scaled, "failed": gaps.failed}).dropna()
    rows = rows.sort_values(["gap", "failed"], ascending=[True, False])
    surviving = np.cumprod(1 - rows["failed"].to_numpy() / np.arange(len(rows), 0, -1))
    rows["share"] = 1 - (surviving + np.append(1, surviving[:-1])) / 2
    return rows[rows["failed"] > 0], float(table["shape"].max())
