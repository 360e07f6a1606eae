"""What fixes do to the projected MTBF: one after another, one at a time, and to reach a target."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import optimize, special

from ... import checks
from ...cautions import Caution
from ...errors import InputError
from ...result import Result, Verdict
from ...wording import named
from .. import text
from ..phase import Phase
from .rates import Moments, Rates

Choice = Literal["planned", "all"] | Iterable[str]
Mask = NDArray[np.bool_]


def _padded(flags: Mask, rates: Rates) -> Mask:
    """Modes that only an earlier phase lists have no fix in this one."""
    return np.pad(flags, (0, len(rates.fefs) - len(flags)))


def steps(phase: Phase, rates: Rates, level: float) -> pd.DataFrame:
    table = phase.table
    when = np.where(table.during(phase.exposure), table.fixed_at, phase.exposure)
    fixed = np.flatnonzero(table.fef > 0)
    fixed = fixed[np.argsort(when[fixed], kind="stable")]
    times, counts = np.unique(when[fixed], return_counts=True)
    done = np.concatenate([[0], counts.cumsum()])
    final = rates.total(rates.after)
    # Counted back from the end, so that a large fix cannot cancel the digits of what is left.
    cases = []
    for last, before, after in zip(final, rates.before, rates.after, strict=True):
        to_come = np.pad((before - after)[:, fixed], ((0, 0), (0, 1)))[:, ::-1].cumsum(1)[:, ::-1]
        cases.append(last[:, None] + to_come[:, done])
    tails = {"mtbf": 0.5, "low": (1 - level) / 2, "high": (1 + level) / 2}
    return pd.DataFrame(
        {"exposure": np.concatenate([[0.0], times]), "fixes": done}
        | {name: rates.mtbfs(Moments(*cases), below) for name, below in tails.items()}
    )


def ranking(phase: Phase, rates: Rates, modes: pd.DataFrame, fef: float) -> pd.DataFrame:
    planned = _padded(phase.table.fef > 0, rates)
    final = rates.total(rates.after)
    # Each mode's other state: without its fix if it has one, and else with the new fix.
    cases = (
        np.maximum(total[:, None] - own, unseen[:, None]) + np.where(planned, without, with_new)
        for total, own, unseen, without, with_new in zip(
            final,
            rates.after,
            rates.unseen,
            rates.before,
            rates.after.times(1 - fef * rates.worked[:, None]),
            strict=True,
        )
    )
    with_final = Moments(*(np.column_stack(pair) for pair in zip(final, cases, strict=True)))
    medians = rates.mtbfs(with_final, 0.5)
    gains = np.where(planned, -1, 1) * (medians[1:] - medians[0])
    table = modes[["mode", "failures"]].assign(
        planned=planned, fef=np.where(planned, modes["fef"], fef), gain=gains
    )
    return table.sort_values("gain", ascending=False, kind="stable", ignore_index=True)


@dataclass(frozen=True, repr=False)
class FefNeeded(Result):
    """The result of `GrowthProjection.fef_needed`, with its arguments.

    Attributes
    ----------
    fef : float or None
        The FEF that each of `modes` needs. It is 0 if they need no fix, and None if none would do.
    best_mtbf : float
        The MTBF that perfect fixes would reach with this `probability`.
    modes : tuple of str
        The modes to fix.
    target, probability : float
        The MTBF to reach, and the chance wanted of reaching it.
    cautions : tuple of Caution
        The projection's cautions.
    """

    fef: float | None
    best_mtbf: float
    modes: tuple[str, ...]
    target: float
    probability: float
    cautions: tuple[Caution, ...] = ()

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed."""
        return (text.FEF_NEEDED_NOTE,)

    def _verdict(self, exposure_unit: str) -> Verdict:
        aim = self.target, self.probability
        said = text.fef_needed(aim, len(self.modes), self.fef, self.best_mtbf, exposure_unit)
        return Verdict(said, "", self.cautions)


def fef_needed(
    phase: Phase, rates: Rates, modes: pd.DataFrame, choice: Choice, target: float, wanted: float
) -> FefNeeded:
    target, wanted = checks.positive("target", target), checks.probability("probability", wanted)
    during = _padded(phase.table.during(phase.exposure), rates)
    chosen = _chosen(choice, modes, _padded(phase.table.fef > 0, rates) & ~during)
    rest = rates.total(Moments(*(part * ~chosen for part in rates.after)))
    open_to_fix = Moments(
        *(
            np.where(during, after, before) @ chosen
            for before, after in zip(rates.before, rates.after, strict=True)
        )
    )

    def excess(fef: float) -> float:
        mean, variance = (
            a + b for a, b in zip(rest, open_to_fix.times(1 - fef * rates.worked), strict=True)
        )
        met = special.gammainc(mean**2 / variance, mean / variance / target)
        return float(rates.weights @ met) - wanted

    fef: float | None = 0.0
    if excess(0) < 0:
        fef = optimize.brentq(excess, 0, 1, xtol=1e-12) if excess(1) >= 0 else None
    parts = zip(rest, open_to_fix.times(1 - rates.worked), strict=True)
    best = rates.mtbfs(Moments(*((a + b)[:, None] for a, b in parts)), 1 - wanted)[0]
    return FefNeeded(fef, float(best), tuple(modes["mode"][chosen]), target, wanted)


def _chosen(choice: Choice, modes: pd.DataFrame, planned: Mask) -> Mask:
    seen = modes["failures"].to_numpy() > 0
    if isinstance(choice, str) or not isinstance(choice, Iterable):
        if not isinstance(choice, str) or choice not in ("planned", "all"):
            raise InputError(f'must be "planned", "all" or a list; got {choice!r}.', "modes")
        chosen = seen & planned if choice == "planned" else seen
    else:
        names = [str(name) for name in choice]
        if unknown := sorted(set(names) - set(modes["mode"])):
            raise InputError(f"must be among those of the table; got {named(unknown)}.", "modes")
        chosen = modes["mode"].isin(names).to_numpy() & seen
    if not chosen.any():
        lacking = "a fix planned for after the test" if str(choice) == "planned" else "failed"
        raise InputError(f"None of the modes has {lacking}. Choose others.", "modes")
    return np.asarray(chosen)
