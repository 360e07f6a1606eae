"""The model fitted to every phase, checked against them, and turned into beliefs."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...beliefs.belief import Belief
from ...beliefs.direct_test import DirectTest
from ...beliefs.levers import Lever, carried
from ...beliefs.modelled import Modelled
from ...beliefs.recipe import Recipe
from ...caching import cached_property
from ...cautions import Caution, once
from ...errors import InputError
from ...kernels.compiled import Floats
from ...log_checks import WEAR_OUT
from ...records import trend_cautions
from .. import text
from ..fix_check import FixCheck, check_as_stated_too, failed_fixes
from ..phase import fef_lever
from . import agreement, gaps
from .arguments import Arguments
from .discovery import DiscoveryCheck, check_discovery, misfits
from .evidence import gather
from .prior import Population, population
from .rates import Rates, State

Gammas = tuple[Floats, Floats, Floats]  # means, variances and weights


class Fit:
    """The published model. `belief` takes the name of a projection's attribute."""

    def __init__(self, given: Arguments) -> None:
        self._given = given
        self._earlier = given.root if isinstance(given.root, Belief) else None
        self.evidence = gather(given.modelled)
        self.population = population(given.root, self.evidence)

    @cached_property
    def rates(self) -> Rates:
        return Rates.of(self.evidence, self.population)

    @cached_property
    def forecast(self) -> Population:
        """The modes that more testing would find."""
        return self.population

    @property
    def draw(self) -> gaps.Draw:
        return partial(gaps.drawn_rates, self.evidence, self.population)

    @cached_property
    def discovery_check(self) -> DiscoveryCheck:
        stated = not isinstance(self._given.root, str)
        return check_discovery(self._given.modelled, self.evidence, self.population, stated=stated)

    @cached_property
    def fix_check(self) -> FixCheck:
        given, names, modes = self._given, self.evidence.names, self.population
        stated = agreement.fix_history(given.phases, names)
        modelled = agreement.fix_history(given.modelled, names) if given.fef_sd else stated
        return check_as_stated_too(
            stated, modelled, modes.offsets, modes.weights, given.data_cautions
        )

    def gammas(self, state: State, future_fef: float = 0.0) -> Gammas:
        """Return the whole rate, with the unseen modes fixed by `future_fef`."""
        rates = self.rates
        if state == "during":
            modes = agreement.during(self._given.phases[-1], self._fixed_at, rates)
        else:
            modes = rates.before if state == "before" else rates.after
        return *rates.total(modes, 1 - future_fef), rates.weights

    def potential(self, future_fef: float) -> Belief | None:
        if not self.gammas("after", future_fef)[1].all():
            return None
        return self.belief("potential", future_fef)

    def belief(self, name: str, future_fef: float) -> Belief:
        state: State = "before" if name == "initial" else "after"
        future_fef *= name == "potential"
        gammas, phase = self.gammas(state, future_fef), self._given.phases[-1]
        if not (gammas[1] > 0).all() or not math.isfinite(gammas[1].sum()):
            raise InputError("is too far from the test's exposure. Check its unit.", "prior")
        whole, latest = agreement.whole_test(phase), agreement.latest_test(phase, self._fixed_at)
        unchanged = not (self._fixed_at < phase.exposure).any()
        tests = {"belief": latest, "initial": whole if unchanged else None}
        test: DirectTest | None = tests.get(name)
        # Counts give the same numbers as a log, but not the checks that need failure times.
        timed = any(caution.code in ("mode-timing", WEAR_OUT) for caution in self._cautions)
        logs = timed or latest not in (None, whole)
        return Belief(
            Modelled.matching(
                *gammas,
                account=self._account,
                # A belief checks itself against its own test, which need not be said twice.
                warnings=self._cautions if test == whole else (*self._cautions, *self._misses),
                source=lambda: self._given.expression(logs=logs).attribute(name),
                test=test,
                judged=lambda: self._levers(state, future_fef),
            )
        )

    def _levers(self, state: State, future_fef: float) -> tuple[Lever[Recipe], ...]:
        given = self._given

        def bare(gammas: Gammas) -> Recipe:
            return Modelled.matching(*gammas, account=(), source=given.expression, judged=tuple)

        def refitted(changed: Arguments) -> Recipe:
            return bare(type(self)(changed).gammas(state, future_fef))

        levers = carried(fef_lever(given.phases), lambda new: refitted(replace(given, phases=new)))
        if self._earlier:
            levers += carried(self._earlier.levers(), lambda b: refitted(replace(given, root=b)))
        tested: State = "during" if state == "after" else state
        return *levers, Lever("untested", "", lambda _: bare(self.gammas(tested)))

    @cached_property
    def _fixed_at(self) -> Floats:
        return agreement.fix_exposures(self._given.phases[-1], self.evidence)

    @cached_property
    def _misses(self) -> tuple[Caution, ...]:
        return agreement.phase_cautions(self._given.phases[-1], *self.gammas("during"))

    @cached_property
    def _cautions(self) -> tuple[Caution, ...]:
        return once(
            self._given.data_cautions,
            self._earlier.cautions if self._earlier else (),
            self.population.cautions,
            self._failed_fixes(self.fix_check),
            misfits(self.discovery_check),
            trend_cautions(*(phase.log for phase in self._given.phases)),
        )

    def _failed_fixes(self, check: FixCheck) -> Sequence[Caution]:
        return failed_fixes(check)

    @cached_property
    def _account(self) -> tuple[str, ...]:
        phases, evidence = self._given.phases, self.evidence
        fixes = sum(int(np.count_nonzero(phase.table.fef)) for phase in phases)
        notes = [
            *(self._earlier.notes if self._earlier else ()),
            text.evidence(
                evidence.failures.sum(), evidence.seen, fixes, evidence.exposure, len(phases)
            ),
        ]
        if unseen := [evidence.names[row] for row in np.flatnonzero(evidence.failures == 0)]:
            notes.append(text.never_failed(unseen))
        if self._given.fef_sd:
            notes.append(text.uncertain_fefs(self._given.fef_sd))
        return (*notes, *self._assumed())

    def _assumed(self) -> list[str]:
        unsplit = [
            phase.table.names[row]
            for phase in self._given.phases
            for row in np.flatnonzero(phase.table.unsplit(phase.exposure))
        ]
        notes = [text.unsplit(dict.fromkeys(unsplit))] if unsplit else []
        return [*notes, self.population.note, text.MODEL]
