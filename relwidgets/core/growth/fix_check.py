"""Whether the failures after each fix are as few as its FEF promised."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import special

from ..caching import cached_property
from ..cautions import Caution
from ..kernels.compiled import Floats
from ..result import Result, Verdict
from . import text
from .table import beta_shapes, is_uncertain

_TAIL, _NAMED = 0.025, 0.05
# A Gauss-Hermite rule on the normal scores of an uncertain FEF, which reaches far into its tails.
_SCORES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(20)
_WEIGHTS = _WEIGHTS / _WEIGHTS.sum()


class FixHistory(NamedTuple):
    """Columns, with a row for each fix that has had failures before it and testing after it.

    `exposure_before` is at the rate that the mode had just before the fix. `prior_share` is how
    much of the prior's own exposure adds to it: none once an earlier fix has been tested.
    """

    mode: NDArray[np.object_]
    phase: Floats
    fef: Floats
    fef_sd: Floats
    before: Floats
    exposure_before: Floats
    prior_share: Floats
    after: Floats
    exposure_after: Floats


@dataclass(frozen=True, repr=False, eq=False)
class FixCheck(Result):
    """The failures after each fix, against those that its FEF predicts.

    Attributes
    ----------
    total_chance : float or None
        The projection's chance of so many failures after the fixes in all, or more. It is None if
        no fix has been tested.
    cautions : tuple of Caution
        The doubts about the data that were checked.
    """

    total_chance: float | None
    _fixes: FixHistory
    _expected: Floats
    _chances: Floats
    cautions: tuple[Caution, ...] = ()
    _as_stated: "FixCheck | None" = None  # a failed check that only doubting every FEF has passed

    @classmethod
    def untested(cls, cautions: tuple[Caution, ...] = ()) -> "FixCheck":
        """Return the check of a test in which no fix was tested.

        Parameters
        ----------
        cautions : tuple of Caution, optional
            The doubts about that test's data.

        Returns
        -------
        FixCheck
        """
        empty = np.zeros(0)
        return cls(None, FixHistory(empty.astype(object), *[empty] * 8), empty, empty, cautions)

    @property
    def fits(self) -> bool | None:
        """Whether the fixes worked as stated. It is None if no fix has been tested."""
        if self.total_chance is None:
            return None
        if self._as_stated:
            return False
        return bool(min(self.total_chance, self._chances.min() * len(self._chances)) >= _TAIL)

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row for each fix that has been tested.

        The columns are mode; phase, counted from 1; fef; before and after, the failures on each
        side of the fix; expected, the projection's prediction of `after`; chance, that of so many
        or more going by the mode's own record; and failed, whether the fix is named as one that
        did not work.
        """
        fixes = self._fixes
        counts = {name: getattr(fixes, name).astype(np.int64) for name in ("before", "after")}
        return pd.DataFrame(
            {"mode": fixes.mode, "phase": fixes.phase.astype(np.int64), "fef": fixes.fef, **counts}
            | {"expected": self._expected, "chance": self._chances}
            | {"failed": self._named & (self.fits is False)}
        )

    @property
    def failed(self) -> tuple[str, ...]:
        """The modes whose fixes did not work as stated."""
        return tuple(dict.fromkeys(self.table["mode"][self.table["failed"]]))

    @property
    def certain(self) -> bool:
        """Whether an FEF in doubt is taken as certain, so that failures cannot move it."""
        in_doubt = self._named if self._named.any() else self._fixes.after > 0
        return bool((self._fixes.fef_sd[in_doubt] == 0).any())

    @property
    def _named(self) -> NDArray[np.bool_]:
        return np.asarray(
            (self._as_stated.table["failed"]) if self._as_stated else self._chances < _NAMED
        )

    @property
    def notes(self) -> tuple[str, ...]:
        """The rule."""
        return (text.FIX_RULE, *([text.JUDGED_AS_STATED] if self._as_stated else []))

    def _verdict(self, exposure_unit: str) -> Verdict:
        return Verdict(text.fixes_checked(self.table, fits=self.fits), "", self.cautions)

    def shown_table(self) -> pd.DataFrame | None:
        return None if self.fits is None else text.fix_cells(self.table)


def check_fixes(
    fixes: FixHistory,
    offsets: Floats,
    weights: Floats,
    cautions: tuple[Caution, ...],
) -> FixCheck:
    """Check the fixes under a prior that is worth `offsets` of exposure, with these weights.

    One fix is judged by its mode's own record, so that a wrong prior cannot put the blame on it.
    The total is judged with the prior. Modes get fixed because they failed, partly by bad luck, so
    without the prior a sum over many of them would excuse far too much.
    """
    if not len(fixes.mode):
        return FixCheck.untested(cautions)
    kept = _kept(fixes)
    exposed = kept * fixes.exposure_after[:, None]
    shares = exposed / (exposed + fixes.exposure_before[:, None])
    chances = _at_least(fixes.after[:, None], fixes.before[:, None], shares) @ _WEIGHTS

    scales = 1 / (np.outer(offsets, fixes.prior_share) + fixes.exposure_before)
    means = fixes.before * scales * (exposed @ _WEIGHTS)
    squares = fixes.before * (fixes.before + 1) * scales**2 * (exposed**2 @ _WEIGHTS)
    mean, variance = means.sum(1), (squares - means**2).sum(1)
    total = _at_least(fixes.after.sum(), mean**2 / variance, variance / (variance + mean))
    return FixCheck(float(weights @ total), fixes, weights @ means, chances, cautions)


def _kept(fixes: FixHistory) -> Floats:
    """Return 1 - FEF, by fix and node."""
    kept = np.repeat(1 - fixes.fef[:, None], len(_SCORES), axis=1)
    uncertain = is_uncertain(fixes.fef, fixes.fef_sd)
    a, b = beta_shapes(fixes.fef[uncertain], fixes.fef_sd[uncertain])
    kept[uncertain] = special.betaincinv(b[:, None], a[:, None], special.ndtr(_SCORES))
    return np.maximum(kept, 1e-30)


def _at_least(counts: Floats, shapes: Floats, shares: Floats) -> Floats:
    """Return the upper tail of a negative binomial."""
    return np.where(counts > 0, special.betainc(np.maximum(counts, 1), shapes, shares), 1.0)


def check_as_stated_too(
    stated: FixHistory,
    modelled: FixHistory,
    offsets: Floats,
    weights: Floats,
    cautions: tuple[Caution, ...],
) -> FixCheck:
    """Check the fixes as they are modelled, unless they pass only because every FEF was doubted.

    Otherwise the remedy for a failed fix would silence the check, whether or not it helped.
    """
    check = check_fixes(modelled, offsets, weights, cautions)
    if check.fits and (modelled.fef_sd != stated.fef_sd).any():
        strict = check_fixes(stated, offsets, weights, cautions)
        return check if strict.fits else replace(check, _as_stated=strict)
    return check


def failed_fixes(check: FixCheck, *, certain: bool = False) -> list[Caution]:
    """Return the caution that a failed check gives its projection."""
    if check.fits is not False:
        return []
    return [text.fixes_failed(check.table, certain=certain or check.certain)]
