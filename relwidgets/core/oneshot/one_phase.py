"""The published model of one pass/fail growth test (Wayne, 2013, chapter 8)."""

import numpy as np

from ..beliefs.forms.curve import Curve
from ..beliefs.reliability import thin
from ..cautions import Caution, once
from ..errors import InputError
from ..growth.fix_check import FixCheck, check_as_stated_too, failed_fixes
from ..growth.projection.rates import State
from ..kernels.compiled import Floats
from . import text
from .modes import fix_history
from .phases import Trials
from .prior import Population, population
from .seen import AFTER, BEFORE, DURING, SeenModes

_LEAST_SHAPE = 0.05
_STATES = {"before": BEFORE, "during": DURING, "after": AFTER}


class OnePhaseFit:
    """It has the members of `PhasedFit`, with a beta for each belief."""

    def __init__(self, given: Trials) -> None:
        (phase,) = given.modelled
        table, total = phase.table, int(phase.exposure)
        seen = SeenModes.of(table, total)
        fit = population(given.root, seen)
        self._given, self._fit, self.prior = given, fit, fit.summary
        self.notes = text.notes(seen.count, total, fit.note, given.fef_sd, uncertain=seen.uncertain)
        self.unseen = float(fit.weights @ np.exp(fit.unseen(1)))
        rows = table.frame().loc[table.failures > 0, ["mode", "failures", "fef"]]
        rates = np.tensordot(fit.weights, fit.seen.failing, 1)
        self.modes = rows.reset_index(drop=True).assign(
            initial_rate=rates[BEFORE], rate=rates[AFTER]
        )
        if seen.uncertain:
            self.modes["posterior_fef"] = fit.weights @ fit.seen.fefs

    def curve(self, state: State) -> Curve:
        shapes = _beta(self._fit, _STATES[state])
        if state != "during" and min(shapes) < _LEAST_SHAPE:
            raise InputError(
                "leaves the reliability too near 0 or 1 to describe. Check it.", "prior"
            )
        return Curve.beta(*np.maximum(shapes, _LEAST_SHAPE))

    def thin(self, state: State) -> tuple[Caution, ...]:
        return thin(_beta(self._fit, _STATES[state])[1])

    def fix_check(self) -> FixCheck:
        given, fit = self._given, self._fit
        stated, modelled = (
            fix_history(phase.table, fit.trials) for phase in (*given.phases, *given.modelled)
        )
        return check_as_stated_too(stated, modelled, fit.strengths, fit.weights, given.cautions)

    def cautions(self, check: FixCheck) -> tuple[Caution, ...]:
        return once(self._fit.cautions, failed_fixes(check))


def _beta(fit: Population, state: int) -> tuple[float, float]:
    """Return the shapes of the beta with the mean and variance of the system's reliability."""
    failing, variances = fit.seen.failing[:, state], fit.seen.variances[:, state]
    logs: Floats = np.log1p(-failing).sum(1) + fit.unseen(1)
    excess = np.log1p(variances / (1 - failing) ** 2).sum(1) + fit.unseen_excess()
    # The chance of failing is kept apart, so that a reliability near 1 keeps its digits.
    means, rests = np.exp(logs), -np.expm1(logs)
    mean, rest = float(fit.weights @ means), float(fit.weights @ rests)
    variance = float(fit.weights @ (means**2 * np.expm1(excess) + (rests - rest) ** 2))
    strength = mean * rest / variance - 1 if variance else 0.0
    return mean * strength, rest * strength
