"""Johnson's (2004) Bayesian chi-square: do the gaps between failures fit the rates?"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from ... import checks
from ...beliefs.belief import Belief
from ...cautions import Caution, once
from ...errors import InputError
from ...kernels.compiled import Floats
from ...log_checks import trend, trend_chance, wear_out
from ...records import FailureLog, cautions_of, refuse_unusable
from ...result import Result, Verdict
from .. import text
from ..histories import Ends, Histories, Times, histories_of
from ..phase import Phase
from .evidence import ModeEvidence
from .prior import Population

# Draws of the rate as the last phase began, and of what each mode's fix took off it.
Draw = Callable[[np.random.Generator, int], tuple[Floats, Floats]]

_LEAST_FAILURES = 10
_DRAWS, _MOST_CELLS = 1000, 4_000_000
_POOR = 0.5  # Wayne (2013), section 4.4


@dataclass(frozen=True, repr=False)
class GapCheck(Result):
    """The gaps between failures, against the rates drawn from the posterior.

    Attributes
    ----------
    exceeding : float
        The share of draws whose chi-square is over its 95% point: about 5% if the model holds.
    gaps, bins, draws : int
        The size of the test. Each unit's last gap is censored.
    cautions : tuple of Caution
        The doubts about the data that were checked.
    """

    exceeding: float
    gaps: int
    bins: int
    draws: int
    cautions: tuple[Caution, ...] = ()

    @property
    def fits(self) -> bool:
        """Whether no more than half of the draws are over."""
        return self.exceeding <= _POOR

    @property
    def notes(self) -> tuple[str, ...]:
        """The method, and its error."""
        return (text.gaps_method(self.gaps, self.bins, self.draws),)

    def _verdict(self, exposure_unit: str) -> Verdict:
        return Verdict(text.gaps(self.exceeding, fits=self.fits), "", self.cautions)


def check_constant_rate(
    prior: Belief, times: Times, *, end: Ends = None, phase: object = None, seed: int = 0
) -> GapCheck:
    """Check whether a test with no fixes, such as an operational one, fits a constant rate.

    Parameters
    ----------
    prior : Belief
        The belief before that test.
    times : list of float, dict or FailureLog
        The failure times since the start, a list of them for each unit by name, or a log. A log's
        unwatched stretches are left out.
    end : float or dict, optional
        When the test ended, or when each unit's did. By default, at the last failure.
    phase : str, optional
        The phase to use, from a log of several.
    seed : int, optional
        For the draws of the failure rate.

    Returns
    -------
    GapCheck

    Examples
    --------
    >>> prior = rw.Belief.from_test(failures=10, exposure=1000)
    >>> times = [30, 120, 135, 380, 430, 590, 660, 685, 910, 1020]
    >>> rw.check_constant_rate(prior, times, end=1200).fits
    True
    """
    refuse_unusable(times, "The chi-square check", uses_windows=True)
    cautions = once(cautions_of(times), checks.instance("prior", prior, Belief).cautions)
    if isinstance(times, FailureLog):
        times = times.without_unwatched()
    histories = histories_of(times, end, phase)
    generator, draws = _start(histories, seed, 1)
    after = prior.updated(failures=len(histories.times), exposure=histories.exposure)
    rates = np.asarray(after.rate.rvs(draws, generator))
    found = trend(histories.times, histories.ends[histories.units])
    cautions = once(cautions, wear_out(trend_chance([found])))
    check = _check(histories, lambda _, at: np.outer(rates, at), generator, draws)
    return replace(check, cautions=cautions)


def drawn_rates(
    evidence: ModeEvidence, population: Population, generator: np.random.Generator, draws: int
) -> tuple[Floats, Floats]:
    """Return the published model's `Draw`."""
    chosen = generator.choice(len(population.weights), draws, p=population.weights)
    offsets, sizes = population.offsets[chosen], population.sizes[chosen]
    if np.isfinite(shapes := population.shapes[chosen]).all():
        sizes = generator.gamma(shapes, sizes / shapes)
    nodes = np.tile(evidence.starts[:-1], (draws, 1))
    for row in np.flatnonzero(np.diff(evidence.starts) > 1):
        own = slice(*evidence.starts[row : row + 2])
        logs = np.log(offsets[:, None] + evidence.exposures[own])
        logs = evidence.log_weights[own] - evidence.failures[row] * logs
        nodes[:, row] += (logs + generator.gumbel(size=logs.shape)).argmax(1)
    scales = evidence.levels[nodes] / (offsets[:, None] + evidence.exposures[nodes])
    rates = generator.gamma(evidence.failures, scales)
    initial = rates.sum(1) + generator.gamma(sizes, 1 / (offsets + evidence.exposure))
    return initial, rates * (1 - evidence.kept[nodes])


def check_gaps(phase: Phase, draw: Draw, modes: int, seed: int) -> GapCheck:
    histories = phase.timed("The chi-square check")
    generator, draws = _start(histories, seed, modes)
    (initial, drops), fix_times = draw(generator, draws), phase.fix_times()

    def expected(unit: int, at: Floats) -> Floats:
        fixed = np.flatnonzero(np.isfinite(fix_times[unit]))
        fixed = fixed[np.argsort(fix_times[unit, fixed])]
        when = fix_times[unit, fixed]
        done = np.searchsorted(when, at)
        lower, since = (
            np.pad(part.cumsum(1), ((0, 0), (1, 0)))[:, done]
            for part in (drops[:, fixed], drops[:, fixed] * when)
        )
        return np.asarray((initial[:, None] - lower) * at + since)

    return _check(histories, expected, generator, draws)


def _start(histories: Histories, seed: int, modes: int) -> tuple[np.random.Generator, int]:
    failures = len(histories.exact("The chi-square check").times)
    if failures < _LEAST_FAILURES:
        raise InputError(
            f"The chi-square check needs at least {_LEAST_FAILURES} failures; got {failures}."
        )
    draws = int(np.clip(_MOST_CELLS // (failures + modes), 50, _DRAWS))
    return np.random.default_rng(checks.count("seed", seed, 2**53)), draws


def _check(
    histories: Histories,
    expected: Callable[[int, Floats], Floats],
    generator: np.random.Generator,
    draws: int,
) -> GapCheck:
    """`expected` gives a unit's mean number of failures by each time, for each draw."""
    parts = []
    for unit, end in enumerate(histories.ends):
        at = np.concatenate([[0], histories.of_unit(unit), [end]])
        gaps = np.diff(expected(unit, at), axis=1)
        # The last gap runs on, which makes its place uniform on (F(y), 1).
        gaps[:, -1] += generator.exponential(size=draws)
        parts.append(gaps)
    places = -np.expm1(-np.hstack(parts))
    count = places.shape[1]
    bins = max(3, round(count**0.4))
    cells = (
        np.clip((places * bins).astype(np.int64), 0, bins - 1) + bins * np.arange(draws)[:, None]
    )
    observed = np.bincount(cells.ravel(), minlength=draws * bins).reshape(draws, bins)
    statistics = ((observed - count / bins) ** 2).sum(1) * bins / count
    exceeding = float((statistics > special.chdtri(bins - 1, 0.05)).mean())
    return GapCheck(exceeding, count, bins, draws)
