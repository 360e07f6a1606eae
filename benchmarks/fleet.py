"""The fleet sampler: beside its peers, as the data grows, and its calibration.

    python -m benchmarks.fleet [JLTVData.csv]

With no file, the simulated fleet stands in. Each peer runs if it is installed.
"""

import importlib.util
import resource
import shutil
import sys
from functools import partial

import numpy as np

import relwidgets as rw
from relwidgets.core.sampling.diagnostics import figures_of
from tests.core.fleet.simulation import FORMS, log_of, trial
from tests.core.sampling.calibration import p_values

from . import fleet_peers
from .report import machine, median_ms, show


def least_bulk(draws):
    return figures_of(draws.reshape(len(draws), -1))[:, 1].min()


def beside_peers(log):
    jags, nutpie = shutil.which("jags"), importlib.util.find_spec("nutpie")
    for name, found in (("JAGS", jags), ("PyMC with nutpie", nutpie)):
        if not found:
            print(f"{name} is not installed")
    for process in ("weibull", "exponential"):
        peer = partial(fleet_peers.nuts_default, weibull=process == "weibull")
        compare(log, {"process": process}, {"PyMC with nutpie": nutpie and peer})
    peers = {"JAGS": jags and fleet_peers.jags}
    peers["PyMC with nutpie"] = nutpie and fleet_peers.nuts_published
    compare(log, {"process": "weibull", "priors": "published"}, peers)


def compare(log, options, peers):
    fit = partial(rw.fit_fleet, log, **options, seed=1)
    seconds, result = median_ms(fit, 9) / 1000, fit()
    table, data = result.diagnostics.table, result.model.data
    ours = table["ess_bulk"][table["parameter"].str.match("shape|fix|rate")].min() / seconds
    print(f"\nThe {result.request.model} model, {options['process']}")
    show("To an ESS of 1,000 in every parameter", seconds, "s", at_most=1)
    show("Smallest bulk ESS a second", ours, "")
    own = result.to_frame().filter(regex="^(shape|fix)")
    for name, peer in peers.items():
        if peer:
            draws, taken = peer(data)
            show(f"  {name}", least_bulk(draws) / taken, "")
            show("    ours, as a multiple", ours * taken / least_bulk(draws), "times", at_least=200)
            gaps = (draws[: own.shape[1]].mean((1, 2)) - own.mean()) / own.std()
            show("    its largest difference in a mean shape or fix", gaps.abs().max(), "sd")


def simulated(modes=20, units=8, scale=1):
    generator = np.random.default_rng(0)
    rates = scale * generator.gamma(4, 0.8, (modes, 1)) * generator.gamma(8, 1 / 8, (modes, units))
    levels = generator.gamma(6, 0.8 / 6, (modes, 3)).cumprod(1)
    lengths = generator.uniform(0.8, 1.2, (units, 3))
    return log_of(generator, rates, generator.lognormal(-0.2, 0.3, modes), levels, lengths)


def scaling():
    def time(**size):
        return median_ms(partial(rw.fit_fleet, simulated(**size), process="weibull", rare=0), 3)

    base = time()
    for name, size in (("modes", {"modes": 200}), ("units", {"units": 80})):
        show(f"Ten times the {name}", time(**size) / base, "times", at_most=12)
    show("Ten times the failures", time(scale=10) / base, "times")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    show("Peak memory", peak, "MB", at_most=1000)


def main():
    machine()
    scaling()  # first, so that the peers' memory is not counted
    beside_peers(rw.read_log(sys.argv[1]) if sys.argv[1:] else rw.datasets.simulated_fleet())
    for form in FORMS:
        found = p_values(partial(trial, form=form), 1000)
        show(f"Calibration, {form}: the least of {len(found)} p-values", min(found.values()), "")


if __name__ == "__main__":
    main()
