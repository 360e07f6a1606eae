"""The learning model fitted to every phase. The published fit supplies the checks."""

from dataclasses import replace

import numpy as np

from ...beliefs.belief import Belief
from ...caching import cached_property
from ...cautions import Caution
from ...errors import InputError
from ..fix_check import FixCheck
from ..projection.arguments import Arguments
from ..projection.fit import Fit, Gammas
from ..projection.gaps import Draw
from ..projection.prior import Population, stated_prior
from ..projection.rates import Rates, State
from . import text
from .likelihood import Stated
from .posterior import Posterior
from .record import Record
from .result import Learning, fell_short, learnt, unused_spreads


class LearningFit(Fit):
    def __init__(self, given: Arguments) -> None:
        root, stated = given.root, None
        if root == "empirical":
            raise InputError(text.NO_EMPIRICAL, "prior")
        super().__init__(given)
        if not isinstance(root, str):
            prior, factors, weights = stated_prior(root)
            stated = Stated(1 / prior.beta, factors * prior.intensity / prior.beta, np.log(weights))
        self._posterior = Posterior(Record.of(given.modelled), stated)

    @cached_property
    def rates(self) -> Rates:
        return self._posterior.rates

    @cached_property
    def forecast(self) -> Population:
        return self._posterior.population(self.population)

    @property
    def draw(self) -> Draw:
        return self._posterior.draws

    def gammas(self, state: State, future_fef: float = 0.0) -> Gammas:
        return self._posterior.gammas(self._posterior.total(state, future_fef))

    def learning(self, belief: Belief, future_fef: float) -> Learning:
        published = Fit(replace(self._given, model="published")).belief("belief", future_fef)
        return learnt(self._posterior, belief, published)

    def _failed_fixes(self, check: FixCheck) -> tuple[Caution, ...]:
        return fell_short(check)

    def _assumed(self) -> list[str]:
        return [*unused_spreads(self._given.modelled), self.population.note, text.MODEL]
