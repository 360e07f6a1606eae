"""The fleet model as the sampler sees it, and its draws as the results need them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..caching import cached_property
from ..kernels.compiled import Floats, Integers
from ..kernels.fleet import advance
from ..kernels.fleet_modes import COMMON, POOLED, RELATED, Problem, Shared
from ..sampling.chains import Proposal
from ..sampling.priors import UNUSED
from ..sampling.variables import Variable
from . import text
from .data import FleetData
from .priors import FleetPriors

KINDS = ("common", "related", "pooled")  # in the kernel's order


@dataclass(frozen=True, eq=False)
class Draws:
    """By draw and mode, then by unit or phase. A rate is a mean count in the typical exposure."""

    shapes: Floats
    log_levels: Floats  # of the product of the fixes so far
    log_rates: Floats
    expected: Floats  # in all the testing
    log_a: Floats  # of the gamma that the units' rates come from

    def counts(self, unit: int | None, phase: int, length: float) -> Floats:
        """Each mode's mean count in `length` typical exposures. No unit is their average."""
        rates = self._mean_rates if unit is None else np.exp(self.log_rates[:, :, unit])
        return np.asarray(
            rates
            * np.exp(np.minimum(self.log_levels[:, :, phase] + self.shapes * math.log(length), 300))
        )

    def scales(self, row: int) -> Floats:
        """One draw's mean counts in the first typical exposure, by mode, unit and phase."""
        return np.asarray(np.exp(self.log_rates[row, :, :, None] + self.log_levels[row, :, None]))

    @cached_property
    def _mean_rates(self) -> Floats:
        return np.asarray(np.exp(self.log_rates).mean(2))


@dataclass(frozen=True, eq=False)
class FleetModel:
    data: FleetData
    kinds: Integers
    weibull: bool
    improve: bool
    priors: FleetPriors
    robust: bool

    @property
    def structure(self) -> dict[str, str]:
        return {mode: KINDS[kind] for mode, kind in zip(self.data.modes, self.kinds, strict=True)}

    @property
    def shares_fixes(self) -> bool:
        """Whether each later phase has a factor for all modes. It could undo improving fixes."""
        return self.robust and not self.improve and len(self.data.phases) > 1

    @property
    def shares_units(self) -> bool:
        """Whether each unit has a factor for all modes. One mode has no use for a second spread."""
        return self.robust and len(self.data.units) > 1 and int((self.kinds != COMMON).sum()) > 1

    @cached_property
    def _rough_shapes(self) -> Floats:
        """Each mode's own estimate, drawn a little towards 1."""
        data = self.data
        if not self.weibull:
            return np.ones(len(data.modes))
        if data.windows is not None:
            shapes = np.geomspace(0.03, 30, 200)
            sums = np.array([data.powers(np.array([shape]))[0].sum() for shape in shapes])
            heights = np.outer(data.timed, np.log(shapes)) + np.outer(data.log_times, shapes)
            heights -= np.outer(data.counts.sum((1, 2)), np.log(sums)) + np.log(shapes) ** 2
            return np.asarray(shapes[np.nanargmax(heights, axis=1)])
        ends = special.xlogy(data.counts, data.lengths / data.typical).sum((1, 2))
        return np.asarray(np.clip((data.timed + 2) / (ends - data.log_times + 2), 0.03, 30))

    @cached_property
    def problem(self) -> Problem:
        data, priors = self.data, self.priors
        lengths, windows = data.lengths / data.typical, data.windows
        cells, ages = (np.zeros((0, 2), np.int64), np.zeros((0, 2))) if windows is None else windows
        with np.errstate(divide="ignore"):
            log_lengths, log_ages = np.log(lengths), np.log(ages / data.typical)
        pooled = self._rough_shapes[self.kinds == POOLED]
        return Problem(
            self.kinds,
            lengths,
            log_lengths,
            cells,
            log_ages,
            data.counts.sum(2),
            data.counts.sum(1),
            data.timed,
            data.log_times,
            math.log(data.typical),
            float(pooled.mean()) if len(pooled) else 1.0,
            self.weibull,
            self.improve,
            priors.rate or UNUSED,
            priors.a or UNUSED,
            priors.b or UNUSED,
            priors.shape or UNUSED,
            priors.fef if self.improve else priors.fix,
            priors.spread,
            math.log(priors.shape_median),
            priors.shape_spread,
            priors.phase_spread if self.shares_fixes else 0.0,
            priors.unit_spread if self.shares_units else 0.0,
        )

    def guess(self) -> tuple[Floats, Floats, Integers]:
        problem, (modes, _, phases) = self.problem, self.data.counts.shape
        counts, totals = problem.phase_counts + 2, problem.phase_counts.sum(1)
        lengths = self.data.powers(self._rough_shapes).sum(1)
        logs = np.log(counts / (lengths + 2 * (lengths.sum(1) / totals)[:, None]))
        fixes, fix_spreads = np.diff(logs), np.sqrt(1 / counts[:, 1:] + 1 / counts[:, :-1])
        if self.improve:
            kept = np.minimum(np.exp(fixes), 1 / (1 + fix_spreads))
            fixes, fix_spreads = (
                special.ndtri(kept),
                np.minimum(0.6 * fix_spreads / (1 - kept), 0.9),
            )
        centres, spreads = np.zeros((modes + 1, phases + 2)), np.ones((modes + 1, phases + 2))
        centres[:-1, : phases - 1], spreads[:-1, : phases - 1] = fixes, fix_spreads
        at = phases - 1
        if self.weibull:
            centres[:-1, at], spreads[:-1, at] = np.log(self._rough_shapes), (totals + 1) ** -0.5
            at += 1
        centres[:-1, at], spreads[:-1, at] = 0.7, 0.2
        pooled = self.kinds == POOLED
        if pooled.any():
            centres[-1, :2] = 0.9, math.log(np.exp(logs[pooled, 0]).mean())
            spreads[-1, :2] = 0.1, 0.3
        sizes = np.append(at + 2 * (self.kinds == RELATED), 2 * pooled.any())
        if self.shares_units:  # a last block, for the square root of their spread
            centres = np.vstack([centres, np.full(phases + 2, 0.6)])
            spreads = np.vstack([spreads, np.full(phases + 2, 0.2)])
            sizes = np.append(sizes, 1)
        return centres, spreads, sizes

    def start(self) -> Shared:
        return Shared(np.ones(len(self.data.phases) - 1), np.ones(len(self.data.units)))

    def advance(
        self,
        generator: np.random.Generator,
        state: Floats,
        latent: Shared,
        proposal: Proposal,
        trace: Floats,
        keep: bool,
    ) -> tuple[Floats, Sequence[Floats]]:
        rows, (modes, units, phases) = len(trace) if keep else 0, self.data.counts.shape
        factors = phases - 1 + units if self.shares_fixes or self.shares_units else 0
        more = np.empty((rows, modes, units)), np.empty((rows, modes, 3)), np.empty((rows, factors))
        return advance(generator, state, *proposal, trace, self.problem, latent, *more), more

    def draws(self, trace: Floats, *more: Floats) -> Draws:
        log_rates, derived, _ = more
        expected, log_a, _ = np.moveaxis(derived, 2, 0)
        log_levels = np.pad(self._log_fixes(trace), ((0, 0), (0, 0), (1, 0))).cumsum(2)
        return Draws(self._shapes(trace), log_levels, log_rates, expected, log_a)

    def variables(self, trace: Floats, *more: Floats) -> dict[str, Variable]:
        data, typical, modes = self.data, self.data.typical, len(self.data.modes)
        own = (self.kinds != COMMON)[:, None] | (np.arange(len(data.units)) == 0)
        rates = _by_row(more[0] - math.log(typical))
        variables = {"rate": Variable(rates, {"mode": data.modes, "unit": data.units}, own)}
        if self.weibull:
            shapes = _by_row(trace[:, :modes, len(data.phases) - 1])
            variables["shape"] = Variable(shapes, {"mode": data.modes})
        if len(data.phases) > 1:
            axes = {"mode": data.modes, "phase": data.phases[1:]}
            variables["fix"] = Variable(_by_row(self._log_fixes(trace)), axes)
        related = np.flatnonzero(self.kinds == RELATED)
        groups, logs = [data.modes[mode] for mode in related], more[1][:, related, 1:]
        if (self.kinds == POOLED).any():
            groups.append(text.POOL)
            log_a = -4 * np.log(trace[:, modes, None, :1])
            logs = np.hstack([logs, np.dstack([log_a, log_a - trace[:, modes, None, 1:2]])])
        if groups:
            # Where units may be alike a and b have no mean, so their twins are what is checked.
            a, b = _by_row(logs[:, :, 0]), typical * _by_row(logs[:, :, 1])
            axes, copies = {"group": tuple(groups)}, np.zeros(len(groups), bool)
            variables |= {"spread": Variable(a**-0.5, axes), "mean_rate": Variable(a / b, axes)}
            variables |= {"a": Variable(a, axes, copies), "b": Variable(b, axes, copies)}
        fixes, factors = np.split(more[2].T.copy(), [len(data.phases) - 1])
        if self.shares_fixes:
            variables["shared_fix"] = Variable(fixes, {"phase": data.phases[1:]})
        if self.shares_units:
            variables["unit_factor"] = Variable(factors, {"unit": data.units})
            variables["unit_spread"] = Variable(trace[:, -1, 0] ** 2, {})
        return variables

    def deviances(self, draws: Draws) -> tuple[Floats, Floats]:
        """By mode: the mean deviance, and that at the mean shape and the mean log rates."""
        problem, data = self.problem, self.data
        shapes, log_rates = draws.shapes.mean(0), draws.log_rates.mean(0)
        log_levels = draws.log_levels.mean(0)
        linear = (problem.unit_counts * log_rates).sum(1) + (problem.phase_counts * log_levels).sum(
            1
        )
        zeros = problem.unit_counts.sum(1) - data.timed if len(data.times) else 0.0
        # A density is for each unit of the user's time; a failure at zero has a probability.
        linear -= problem.unit_counts.sum(1) * problem.log_typical - zeros * math.log(data.earliest)
        linear += (shapes - 1) * data.log_times
        means = np.exp(log_rates[:, :, None] + log_levels[:, None]) * data.powers(shapes)
        mean = linear + data.timed * np.log(draws.shapes).mean(0) - draws.expected.mean(0)
        plugged = linear + data.timed * np.log(shapes) - means.sum((1, 2))
        return -2 * mean, -2 * plugged

    def _shapes(self, trace: Floats) -> Floats:
        logs = trace[:, : len(self.data.modes), len(self.data.phases) - 1]
        return np.exp(logs) if self.weibull else np.ones_like(logs)

    def _log_fixes(self, trace: Floats) -> Floats:
        fixes = trace[:, : len(self.data.modes), : len(self.data.phases) - 1]
        return special.log_ndtr(fixes) if self.improve else fixes


def _by_row(logs: Floats) -> Floats:
    """With the draws last."""
    return np.exp(np.moveaxis(logs, 0, -1), order="C")
