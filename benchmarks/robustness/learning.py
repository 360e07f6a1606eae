"""The models that learn, beside the published ones, on the programmes of the other tables."""

from functools import partial

from . import growth, oneshot, series
from .runner import Row

TARGET = 0.72, 0.88
MODELS = {
    growth: {"model": "learning"},
    oneshot: {"model": "learning"},
    series: {"integration": True},
}


def pair(domain, truth, targets, **options):
    """`targets` are those of the model that learns. The published one is only shown."""
    trial = partial(domain.trial, **options)
    return (
        Row("Published", truth, trial, named_limit=True),
        Row("Learning", truth, partial(trial, **MODELS[domain]), **targets),
    )


TRUE, MET, LIMIT = {"model_is_true": True}, {"coverage": TARGET}, {"named_limit": True}
PAIRS = [
    pair(growth, "As the model assumes", TRUE | MET),
    pair(growth, "Half of the fixes do nothing", MET, failing=0.5),
    pair(growth, "No fix does anything", MET, failing=1),
    pair(growth, "Every rate doubles in the second phase", MET, shift=2),
    pair(growth, "Every rate falls to 0.3 in the second phase", LIMIT, shift=0.3),
    pair(growth, "As the model assumes, one phase", TRUE, retested=False),
    pair(growth, "Half of the fixes do nothing, one phase", MET, failing=0.5, retested=False),
    pair(growth, "No fix does anything, one phase", LIMIT, failing=1, retested=False),
    pair(oneshot, "One-shot: as the model assumes", TRUE | MET),
    pair(oneshot, "One-shot: half of the fixes do nothing", MET, failing=0.5),
    pair(oneshot, "One-shot: no fix does anything", LIMIT, failing=1),
    pair(series, "Blocks: as the model assumes", TRUE | MET),
    pair(series, "Blocks: the system is three times as bad", MET, shift=3),
    pair(series, "Blocks: the same, and the system is tested", MET, shift=3, tested=True),
]
ROWS = [row for both in PAIRS for row in both]
