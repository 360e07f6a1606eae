"""What the testing says on its own: after each fix, and about the system as it now is."""

import math
from collections.abc import Sequence

import numpy as np

from ...beliefs.direct_test import DirectTest, fits_badly
from ...beliefs.forms.mixture import Mixture
from ...cautions import Caution
from ...kernels.compiled import Floats, Integers
from .. import text
from ..fix_check import FixHistory
from ..phase import Phase
from .evidence import ModeEvidence
from .rates import Moments, Rates


def fix_history(phases: Sequence[Phase], names: list[str]) -> FixHistory:
    """Pair the testing after each fix, up to the mode's next fix, with the testing before it.

    "Before" goes back only to the last stretch with failures, so that a fix which failed is not
    held against the one that replaced it.
    """
    row_of = {name: row for row, name in enumerate(names)}
    # For each mode, the columns of `FixHistory` for its latest fix.
    latest = np.zeros((8, len(names)))
    number, fef, fef_sd, before, exposure_before, prior_share, after, exposure_after = latest
    prior_share[:] = 1
    found: list[Floats] = []

    def record(rows: Integers) -> None:
        rows = rows[(before[rows] > 0) & (exposure_before[rows] > 0) & (exposure_after[rows] > 0)]
        found.append(np.vstack([rows, latest[:, rows]]))

    for count, phase in enumerate(phases, 1):
        table, length = phase.table, phase.exposure
        listed, fixed = np.array([row_of[name] for name in table.names], int), table.fef > 0
        rows, unknown = listed[fixed], table.unsplit(length)[fixed]
        later = table.later_failures()[fixed]
        since = np.where(table.during(length), length - table.fixed_at, 0)[fixed]
        record(rows[unknown])  # this phase's failures cannot be put down to the fix before it
        after[listed] += table.failures
        exposure_after += length
        after[rows] -= later
        exposure_after[rows] -= since * np.where(unknown, table.fef[fixed], 1)
        record(rows[~unknown])

        fresh, kept = after[rows] > 0, np.maximum(1 - fef[rows], 1e-9)
        carried = np.where(fresh & (before[rows] > 0), 0, 1 / kept)
        exposure_before[rows] = exposure_after[rows] + carried * exposure_before[rows]
        prior_share[rows] *= carried
        before[rows] = np.where(fresh, after[rows], before[rows])
        number[rows], fef[rows] = count, table.fef[fixed]
        fef_sd[rows] = np.nan_to_num(table.fef_sd[fixed])
        after[rows], exposure_after[rows] = later, np.where(unknown, 0, since)
    record(np.arange(len(names)))
    columns = np.hstack(found)
    return FixHistory(np.array(names, dtype=object)[columns[0].astype(int)], *columns[1:])


def whole_test(phase: Phase) -> DirectTest:
    return DirectTest(int(phase.table.failures.sum()), phase.exposure, text.LATEST_PHASE)


def fix_exposures(phase: Phase, evidence: ModeEvidence) -> Floats:
    """Return the exposure before each of this phase's fixes, and NaN for a mode with none.

    The model gives no credit for fixing a mode that never failed, so that is no fix here.
    """
    table, length = phase.table, phase.exposure
    fixed = (table.fef > 0) & (evidence.failures[: len(table.names)] > 0)
    return np.where(fixed, np.where(table.during(length), table.fixed_at, length), math.nan)


def latest_test(phase: Phase, fixed_at: Floats) -> DirectTest | None:
    """Return the testing since the last fix, if there was any and its failures are known."""
    if not (fixed_at > 0).any():
        return whole_test(phase)
    histories = phase.histories
    if histories is None or histories.interval_ends:
        return None
    last = phase.fix_times()[:, fixed_at > 0].max(axis=1)
    exposure = float(np.maximum(histories.ends - last, 0).sum())
    failures = int(phase.is_after(last[histories.units]).sum())
    return DirectTest(failures, exposure, text.AFTER_LAST_FIX) if exposure else None


def during(phase: Phase, fixed_at: Floats, rates: Rates) -> Moments:
    """Return each mode's rate on average over the phase."""
    unfixed = np.zeros(len(rates.fefs))
    unfixed[: len(fixed_at)] = np.nan_to_num(fixed_at) / phase.exposure
    before, after = rates.before, rates.after
    spread = unfixed * np.sqrt(before.variance) + (1 - unfixed) * np.sqrt(after.variance)
    return Moments(unfixed * before.mean + (1 - unfixed) * after.mean, spread**2)


def phase_cautions(
    phase: Phase, mean: Floats, variance: Floats, weights: Floats
) -> tuple[Caution, ...]:
    """Check the model's rate during a phase, which ended with other rates than it began.

    Such a phase is no test of the system as it now is. But a model that misses it starts its
    projection from the wrong place, and one small fix must not hide that.
    """
    fitted = Mixture(mean**2 / variance, mean / variance, np.log(weights))
    test = whole_test(phase)
    if fits_badly(fitted, float(weights @ fitted.rates), test):
        return (text.misses_phase(fitted.median_mtbf, test),)
    return ()
