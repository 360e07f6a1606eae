"""The variants sampler: its speed on rows like the Stryker's, and its calibration."""

from functools import partial

import relwidgets as rw
from tests.core.sampling.calibration import p_values
from tests.core.variants.simulation import FORMS, trial

from .report import machine, median_ms, show


def main():
    machine()
    log = rw.datasets.simulated_stryker()
    for priors in ("default", "published"):
        fit = partial(rw.fit_variants, log, distribution="weibull", priors=priors)
        show(f"263 rows, Weibull, {priors} priors", median_ms(fit, 7) / 1000, "s", at_most=1)
        show("  its smallest ESS", fit().diagnostics.min_ess, "", at_least=1000)
    show(
        "The totals, exponential", median_ms(partial(rw.fit_variants, log.totals()), 7) / 1000, "s"
    )
    for form in FORMS:
        found = p_values(partial(trial, form=form), 1000)
        show(f"Calibration, {form}: the least of {len(found)} p-values", min(found.values()), "")


if __name__ == "__main__":
    main()
