"""What one or more phases say about each mode, in the form that the kernels take."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...beliefs.forms.multiplier import Multiplier
from ...errors import InputError
from ...kernels import modes as kernels
from ...kernels.compiled import Floats, Integers
from ..phase import Phase
from ..table import beta_shapes, is_uncertain

_DEPTH = 25.0  # nodes under exp(-25) of a mode's weight are left out
_MOST_NODES = 500_000


@dataclass(frozen=True, eq=False)
class ModeEvidence:
    """The last phase's modes come first, in its order. `kernels.modes` describes the nodes."""

    names: list[str]
    exposure: float  # of all the phases
    mean_fef: float  # over the modes seen, with 0 for one never fixed
    failures: Floats
    starts: Integers
    exposures: Floats
    log_weights: Floats
    levels: Floats
    kept: Floats
    kept_squares: Floats

    @property
    def seen(self) -> int:
        return int(np.count_nonzero(self.failures))

    def log_likelihoods(self, offsets: Floats) -> Floats:
        return kernels.log_likelihoods(*self._nodes, offsets)

    def moments(self, offsets: Floats) -> Floats:
        return kernels.mode_moments(
            *self._nodes, offsets, self.levels, self.kept, self.kept_squares
        )

    @property
    def _nodes(self) -> tuple[Floats, Integers, Floats, Floats]:
        return self.failures, self.starts, self.exposures, self.log_weights


def gather(phases: Sequence[Phase]) -> ModeEvidence:
    names = list(dict.fromkeys(name for phase in phases[::-1] for name in phase.table.names))
    row_of = {name: row for row, name in enumerate(names)}
    lengths = np.array([[phase.exposure] for phase in phases])
    # By phase and mode. A mode that a phase does not list had no failure and no fix in it.
    failures, fef, sd, after = np.zeros((4, len(phases), len(names)))
    fixed_at = np.repeat(lengths, len(names), axis=1)
    for p, phase in enumerate(phases):
        table, rows = phase.table, [row_of[name] for name in phase.table.names]
        failures[p, rows], fef[p, rows] = table.failures, table.fef
        sd[p, rows] = np.nan_to_num(table.fef_sd)
        fixed_at[p, rows] = np.where(table.during(phase.exposure), table.fixed_at, phase.exposure)
        after[p, rows] = table.later_failures()

    levels = np.cumprod(np.vstack([np.ones(len(names)), 1 - fef]), axis=0)
    if (impossible := ((levels[:-1] == 0) & (failures > 0)).any(axis=0)).any():
        row = int(impossible.argmax())
        raise InputError(
            f"Mode “{names[row]}” failed after an earlier phase's fix, so that fix's FEF cannot "
            "be 1."
        )
    exposures = (levels[:-1] * (lengths - fef * (lengths - fixed_at))).sum(axis=0)
    kept = 1 - fef[-1]
    # One node a mode: exposure, log weight, level, kept, kept squared.
    nodes = np.array([exposures, 0 * kept, levels[-2], kept, kept**2 + sd[-1] ** 2])

    counts, sizes = failures.sum(axis=0), np.ones(len(names), dtype=np.int64)
    tested = is_uncertain(fef, sd)  # and with exposure after the fix
    tested[-1] &= fixed_at[-1] < lengths[-1]
    pieces, done = [], 0
    for row in np.flatnonzero(tested.any(axis=0)).tolist():
        history = np.array([x[:, row] for x in (failures, after, fixed_at, fef, sd, tested)]).T
        rule = _rule(names[row], lengths.ravel(), history)
        pieces += [nodes[:, done:row], rule]
        done, sizes[row] = row + 1, rule.shape[1]
    nodes = np.ascontiguousarray(np.hstack([*pieces, nodes[:, done:]]))
    return ModeEvidence(
        names,
        float(lengths.sum()),
        float(1 - levels[-1][counts > 0].mean()) if counts.any() else 0.0,
        counts,
        np.concatenate([[0], sizes.cumsum()]),
        *nodes,
    )


def _rule(name: str, lengths: Floats, history: Floats) -> Floats:
    """The nodes of a mode with an uncertain FEF that later exposure has put to the test."""
    count = history[:, 0].sum()
    exposure, log_weight, level = np.zeros(1), np.zeros(1), np.ones(1)
    for length, (failures, after, fixed_at, fef, sd, tested) in zip(lengths, history, strict=True):
        kept, log_prior, spread = np.array([1 - fef]), np.zeros(1), sd**2
        if tested:
            beta = Multiplier(1.0, 0.0, 1, *map(float, beta_shapes(fef, sd)))
            log_kept, log_prior = beta.rule(count)
            # The data's likelihood is from (1 - d)^count to (1 - d)^-count times that of no fix.
            likely = log_prior - count * log_kept > (log_prior + count * log_kept).max() - _DEPTH
            kept, spread = np.exp(log_kept[likely]), 0.0
            log_prior = (log_prior + after * log_kept)[likely]
        if len(level) * len(kept) > _MOST_NODES:
            raise InputError(
                f"Mode “{name}” has too many uncertain fixes to compute. Leave one of them "
                "with no standard deviation."
            )
        if failures:
            with np.errstate(divide="ignore"):
                log_weight = log_weight + failures * np.log(level)
        log_weight = np.add.outer(log_weight, log_prior).ravel()
        before, kept = np.repeat(level, len(kept)), np.tile(kept, len(level))
        exposure = np.repeat(exposure, len(log_prior))
        exposure += before * (fixed_at + kept * (length - fixed_at))
        level = before * kept
    nodes = np.array([exposure, log_weight, before, kept, kept**2 + spread])
    # Whatever the prior, the likelihood is from 1 to (T / exposure)^count times that of no fix.
    gain = count * np.log(lengths.sum() / np.maximum(exposure, 1e-300))
    return nodes[:, log_weight + gain > log_weight.max() - _DEPTH]
