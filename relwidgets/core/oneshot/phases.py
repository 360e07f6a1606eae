"""A one-shot system over several phases, or with fixes that may not work as stated.

A fix multiplies -log R, so the growth model that learns applies, with -log R as the failure rate.
"""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from ..beliefs.forms.curve import Curve
from ..beliefs.reliability import thin
from ..caching import cached_property
from ..cautions import Caution, once
from ..code import Expression, call, expression_of
from ..errors import InputError
from ..growth import text as growth_text
from ..growth.fix_check import FixCheck, check_as_stated_too, failed_fixes
from ..growth.learning import text as learning_text
from ..growth.learning.likelihood import Stated
from ..growth.learning.posterior import Posterior
from ..growth.learning.record import Record
from ..growth.learning.result import fell_short, unused_spreads
from ..growth.phase import Phase
from ..growth.projection.agreement import fix_history
from ..growth.projection.arguments import Model
from ..growth.projection.rates import State
from ..kernels.compiled import Floats
from . import text
from .prior import Method, OneShotPrior, count_cautions, prior_of


@dataclass(frozen=True, eq=False)
class Trials:
    """What `project_one_shot` was given, with every earlier phase. Exposures count trials."""

    phases: tuple[Phase, ...]
    root: OneShotPrior | Method
    fef_sd: float
    model: Model

    @property
    def modelled(self) -> tuple[Phase, ...]:
        return tuple(phase.uncertain(self.fef_sd) for phase in self.phases)

    @property
    def cautions(self) -> tuple[Caution, ...]:
        return once(*(phase.cautions for phase in self.phases))

    def expression(self) -> Expression:
        code, model = expression_of(self.root), None if self.model == "published" else self.model
        for phase in self.phases:
            numbers = {"trials": int(phase.exposure), "fef_sd": self.fef_sd or None}
            code = call("rw.project_one_shot", phase.table, prior=code, **numbers, model=model)
        return code


class PhasedFit:
    def __init__(self, given: Trials) -> None:
        root, stated = given.root, None
        self._given, self._learns = given, given.model == "learning"
        self._record = record = Record.of(given.modelled, trials=True)
        if isinstance(root, OneShotPrior):
            # This offset gives a mode's -log R the mean log that it has under the beta.
            offset = math.exp(max(float(special.digamma(root.strength)), -30))
            size = -math.log(root.reliability) / math.log1p(1 / offset)
            stated = Stated(offset, np.array([size]), np.zeros(1))
        elif root == "empirical":
            raise InputError(text.NO_EMPIRICAL, "prior")
        elif not record.seen:
            raise InputError("cannot be estimated from a test with no failures. State it.", "prior")
        self._stated, self.posterior = stated, Posterior(record, stated, learns=self._learns)

    def curve(self, state: State) -> Curve:
        means, variances, weights = self.posterior.gammas(self.posterior.total(state))
        shapes = np.minimum(means**2 / variances, 1e9)
        heights = np.log(weights) + shapes * (np.log(shapes) - 1) - special.gammaln(shapes)

        def log_height(x: Floats) -> Floats:
            logs = np.minimum(x[..., None] - np.log(means), 600)
            terms = heights + shapes * (logs - np.expm1(logs))
            top = terms.max(-1)
            return np.asarray(top + np.log(np.exp(terms - top[..., None]).sum(-1)))

        return Curve(log_height)

    def thin(self, state: State) -> tuple[Caution, ...]:
        mean, variance = self.posterior.total(state)
        return thin(float(self.posterior.weights @ (mean**2 / variance)))

    def fix_check(self) -> FixCheck:
        given, names = self._given, self._record.names
        known = Posterior(self._record, self._stated, learns=False)
        stated, modelled = (fix_history(one, names) for one in (given.phases, given.modelled))
        return check_as_stated_too(stated, modelled, known.offsets, known.weights, given.cautions)

    def cautions(self, check: FixCheck) -> tuple[Caution, ...]:
        record, root = self._record, self._given.root
        own = () if record.counts.max(initial=0) > 1 else (growth_text.NO_REPEATS,)
        if isinstance(root, OneShotPrior):
            return once(
                count_cautions(root, record.seen, int(record.lengths.sum())), self._missed(check)
            )
        return once(own, self._missed(check))

    def _missed(self, check: FixCheck) -> tuple[Caution, ...]:
        return fell_short(check) if self._learns else tuple(failed_fixes(check, certain=True))

    @property
    def prior(self) -> OneShotPrior:
        root, posterior = self._given.root, self.posterior
        if isinstance(root, OneShotPrior):
            return root
        strength = math.exp(posterior.weights @ np.log(posterior.offsets)) + 0.5
        return prior_of(strength, self._record.seen, int(self._record.lengths.sum()))

    @property
    def notes(self) -> tuple[str, ...]:
        given, record, prior = self._given, self._record, self.prior
        about = (text.learnt_prior if self._stated is None else text.prior)(
            prior.reliability, prior.strength
        )
        return (
            text.evidence(record.seen, int(record.lengths.sum()), len(given.phases), about),
            *([growth_text.uncertain_fefs(given.fef_sd)] if given.fef_sd else []),
            *unused_spreads(given.modelled),
            learning_text.MODEL if self._learns else text.AS_STATED,
        )

    @cached_property
    def modes(self) -> pd.DataFrame:
        posterior, record = self.posterior, self._record

        def failing(scales: Floats) -> Floats:
            logs = -record.counts * np.log1p(scales)[:, record.kinds]
            return np.asarray(posterior.weights @ -np.expm1(logs))

        table = pd.DataFrame({"mode": record.names, "failures": record.counts.astype(np.int64)})
        table = table.assign(
            fef=record.fefs[-1],
            initial_rate=failing(posterior.scales),
            rate=failing(posterior.scales * posterior.kept),
            posterior_fef=record.fefs[-1] * (posterior.weights @ posterior.worked),
        )
        return table[table["failures"] > 0].reset_index(drop=True)

    @property
    def unseen(self) -> float:
        mean, variance = self.posterior.unseen
        return float(
            self.posterior.weights @ np.exp(-(mean**2) / variance * np.log1p(variance / mean))
        )
