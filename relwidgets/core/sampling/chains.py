"""Four chains on threads: tuned, then run until they pass their checks or reach a cap.

Each chain has its own generator, and they meet only between rounds. So the draws depend on the
seed alone, and not on the number of threads.
"""

import math
import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np

from .. import checks
from ..errors import InputError
from ..kernels.compiled import Floats, Integers
from ..progress_callback import Reporter, reporter
from .diagnostics import Diagnostics, diagnose
from .variables import CHAINS, Variable

_FIRST_ROUNDS, _LAST_ROUND, _MOST_ROUNDS = (20, 40), 100, 10
_WALKING = 0.1  # the share of moves that are a random walk, which cannot get stuck
_STAYING, _MOST_MOVES = 0.15, 40  # moves are added until a block seldom stays where it was
_AT_ONCE = 500  # draws a chain between reports of progress
_MOST_CELLS = 30_000_000
_MOST_WORK = 100_000  # products in one draw's proposals, where a usual fleet has about 2,000


class Proposal(NamedTuple):
    """The arguments of `kernels.metropolis.propose`, and the moves that make one draw."""

    centres: Floats
    factors: Floats
    sizes: Integers
    moves: Integers
    walking: float


class Model(Protocol):
    def guess(self) -> tuple[Floats, Floats, Integers]:
        """Each block's rough centre and spread, and its size. Chains start within two spreads."""

    def start(self) -> Any:
        """What one chain must remember besides its blocks. `advance` changes it in place."""

    def advance(
        self,
        generator: np.random.Generator,
        state: Floats,
        latent: Any,
        proposal: Proposal,
        trace: Floats,
        keep: bool,
    ) -> tuple[Floats, Sequence[Floats]]:
        """Fill `trace`. Return the blocks' acceptance and, with `keep`, any more draws by row."""

    def variables(self, trace: Floats, *more: Floats) -> dict[str, Variable]:
        """The parameters to check and to hand out."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Those that change the draws, checked."""

    seed: int
    min_ess: int
    max_draws: int

    def __post_init__(self) -> None:
        vars(self).update(
            seed=checks.count("seed", self.seed, 2**53),
            min_ess=checks.count("min_ess", checks.between("min_ess", self.min_ess, 100, 200_000)),
            max_draws=checks.count(
                "max_draws", checks.between("max_draws", self.max_draws, 400, 1e6)
            ),
        )


class Run(NamedTuple):
    """Rows are the chains one after another."""

    trace: Floats
    more: list[Floats]
    variables: dict[str, Variable]
    diagnostics: Diagnostics


def sample(
    model: Model, settings: Settings, threads: int | None, progress: Reporter | bool | None
) -> Run:
    if threads is not None and not checks.count("threads", threads):
        raise InputError("must be at least 1; got 0.", "threads")
    report = reporter(progress)
    generators = np.random.default_rng(settings.seed).spawn(CHAINS)
    centres, spreads, sizes = model.guess()
    states = [centres + spreads * each.uniform(-2, 2, centres.shape) for each in generators]
    chains = [(each, state, model.start()) for each, state in zip(generators, states, strict=True)]

    with ThreadPoolExecutor(int(threads or min(CHAINS, os.cpu_count() or 1))) as pool:

        def run(proposal: Proposal, length: int, keep: bool) -> tuple[Floats, list[Floats]]:
            """The acceptance, and arrays by chain and draw."""
            traces = np.zeros((CHAINS, length, *centres.shape))
            taken, more = zip(
                *pool.map(
                    lambda c: model.advance(*chains[c], proposal, traces[c], keep),
                    range(CHAINS),
                ),
                strict=True,
            )
            return np.mean(taken, axis=0), [traces, *map(np.array, zip(*more, strict=True))]

        rounds = iter(range(_MOST_ROUNDS))

        def warm(proposal: Proposal, length: int) -> tuple[Floats, Floats]:
            # The rounds count towards the first report of draws, so that the bar is seen to move.
            planned = _length(4 * settings.min_ess, settings.max_draws)
            report(CHAINS * min(_AT_ONCE, planned) * next(rounds) // _MOST_ROUNDS, CHAINS * planned)
            taken, (traces, *_) = run(proposal, length, False)
            return taken, traces

        proposal = _tuned(warm, centres, spreads, sizes)
        planned, done, pieces = _length(4 * settings.min_ess, settings.max_draws), 0, []
        # A slow draw counts as several, or a fit that cannot converge would run for minutes.
        weight = max(1, float(proposal.moves @ sizes**2) / _MOST_WORK)
        cap = max(int(settings.max_draws / weight), CHAINS * planned)
        while True:
            while done < planned:
                length = min(_AT_ONCE, planned - done)
                pieces.append(run(proposal, length, True)[1])
                done += length
                cells = sum(array[0, 0].size for array in pieces[0])
                cap = min(cap, max(_MOST_CELLS // cells, CHAINS * done))
                planned = _length(CHAINS * planned, cap)
                report(CHAINS * done, CHAINS * planned)
            pieces = [[np.concatenate(same, axis=1) for same in zip(*pieces, strict=True)]]
            trace, *more = (array.reshape(CHAINS * done, *array.shape[2:]) for array in pieces[0])
            variables = model.variables(trace, *more)
            diagnostics = diagnose(variables, settings.min_ess, pool.map)
            growth = np.clip(1.25 * settings.min_ess / max(diagnostics.min_ess, 1), 1.5, 4)
            planned = _length(CHAINS * done * growth, cap)
            if diagnostics.converged or planned <= done:
                return Run(trace, more, variables, diagnostics)
            del variables  # before the next, larger ones are made


def _length(draws: float, cap: int) -> int:
    """Of one chain. It is even, since the checks split it."""
    return 2 * min(math.ceil(draws / (2 * CHAINS)), cap // (2 * CHAINS))


def _tuned(
    warm: Callable[[Proposal, int], tuple[Floats, Floats]],
    centres: Floats,
    spreads: Floats,
    sizes: Integers,
) -> Proposal:
    """Fit each block's proposal to its own draws, round by round, until they stop drifting."""
    width = centres.shape[1]
    used = np.arange(width) < sizes[:, None]
    covariances = np.eye(width) * spreads[:, None] ** 2
    moves = np.maximum(2, sizes // 2)
    for turn in range(_MOST_ROUNDS):
        early = turn < len(_FIRST_ROUNDS)
        proposal = Proposal(
            centres,
            np.asarray(np.linalg.cholesky(covariances), float),
            sizes,
            moves,
            0.4 if early else 0.2,
        )
        taken, traces = warm(proposal, _FIRST_ROUNDS[turn] if early else _LAST_ROUND)
        points = (
            traces[:, traces.shape[1] // 4 * early :].reshape(-1, *centres.shape).swapaxes(0, 1)
        )
        means = points.mean(1)
        offsets = points - means[:, None]
        # The old shape counts for a few draws, which keeps the new one from collapsing.
        weight = 5 + sizes[:, None, None] if early else 2
        covariances = (offsets.swapaxes(1, 2) @ offsets + weight * covariances) / (
            points.shape[1] + weight
        )
        drift = np.abs(means - centres) / np.sqrt(covariances.diagonal(axis1=1, axis2=2))
        centres = means
        needed = np.ceil(math.log(_STAYING) / np.log1p(-np.clip(taken, 0.01, 0.99)))
        if not early:
            moves = np.minimum(needed, _MOST_MOVES).astype(np.int64)
            if not (drift[used] > 1).any() and taken.min() > 0.1:
                break
    return Proposal(
        centres, np.asarray(np.linalg.cholesky(covariances), float), sizes, moves, _WALKING
    )
