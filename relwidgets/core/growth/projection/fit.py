"""The model fitted to every phase, checked against them, and turned into beliefs."""

import math

import numpy as np

from ...beliefs.belief import Belief
from ...beliefs.direct_test import DirectTest
from ...beliefs.modelled import Modelled
from ...cautions import Caution, once
from ...errors import InputError
from .. import text
from ..fix_check import check_fixes, failed_fixes
from . import agreement
from .arguments import Arguments
from .discovery import check_discovery, misfits
from .evidence import gather
from .prior import ModePrior, population
from .rates import Moments, Rates


class Fit:
    def __init__(self, given: Arguments) -> None:
        phases, root = given.modelled, given.root
        self._given, self._earlier = given, root if isinstance(root, Belief) else None
        self.evidence = evidence = gather(phases)
        self.population = modes = population(
            ModePrior.from_belief(root) if isinstance(root, Belief) else root, evidence
        )
        self.rates = Rates.of(evidence, modes)
        self.discovery_check = check_discovery(
            phases, evidence, modes, stated=not isinstance(root, str)
        )
        history = agreement.fix_history(phases, evidence.names)
        self.fix_check = check_fixes(history, modes.offsets, modes.weights, given.data_cautions)

    def beliefs(self, future_fef: float) -> tuple[Belief, Belief, Belief | None]:
        """Return those after the fixes, before them, and with the unseen modes fixed too."""
        phase, rates = self._given.phases[-1], self.rates
        account, cautions = self._account(), self._cautions()
        after, before = rates.total(rates.after), rates.total(rates.before)
        for variance in (after.variance, before.variance):
            if not (variance > 0).all() or not math.isfinite(variance.sum()):
                raise InputError("is too far from the test's exposure. Check its unit.", "prior")
        fixed_at = agreement.fix_exposures(phase, self.evidence)
        whole = agreement.whole_test(phase)
        latest = agreement.latest_test(phase, fixed_at)
        # Counts give the same numbers as a log, but not the checks that need failure times.
        logs = latest not in (None, whole) or any(c.code == "mode-timing" for c in cautions)
        misses = agreement.phase_cautions(phase, fixed_at, rates)

        def belief(name: str, total: Moments, test: DirectTest | None) -> Belief:
            # A belief checks itself against its own test, which need not be said twice.
            warnings = cautions if test == whole else (*cautions, *misses)
            return Belief(
                Modelled.matching(
                    *total,
                    rates.weights,
                    account=account,
                    warnings=warnings,
                    source=lambda: self._given.expression(logs=logs).attribute(name),
                    test=test,
                )
            )

        potential = rates.total(rates.after, 1 - future_fef)
        return (
            belief("belief", after, latest),
            belief("initial", before, None if (fixed_at < phase.exposure).any() else whole),
            belief("potential", potential, None) if potential.variance.all() else None,
        )

    def _cautions(self) -> tuple[Caution, ...]:
        found = self.discovery_check
        return once(
            self._given.data_cautions,
            self._earlier.cautions if self._earlier else (),
            self.population.cautions,
            failed_fixes(self.fix_check),
            misfits(found),
        )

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
        if unsplit := [
            phase.table.names[row]
            for phase in phases
            for row in np.flatnonzero(phase.table.unsplit(phase.exposure))
        ]:
            notes.append(text.unsplit(dict.fromkeys(unsplit)))
        return (*notes, self.population.note, text.MODEL)
