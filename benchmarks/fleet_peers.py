"""The fleet model with related units in JAGS and in PyMC, from the same sufficient statistics.

Each gives its draws of any shapes, then the fixes and rates, by parameter, chain and draw; and the
seconds that its warm-up and sampling took, on as many cores as there are. Compiling is not counted.
"""

import os
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

CHAINS, CORES = 4, min(4, os.cpu_count())

# The counts are Poisson. Given them, the times' likelihood is γ^n exp(-γ s): a Poisson's too.
BUGS = """model {
  for (j in 1:modes) {
    a[j] ~ dgamma(0.001, 0.001); b[j] ~ dgamma(0.001, 0.001); shape[j] ~ dgamma(0.001, 0.001)
    total[j] ~ dpois(shape[j] * s[j])
    level[j, 1] <- 1
    for (p in 2:phases) {
      fix[j, p - 1] ~ dgamma(3, 3); level[j, p] <- level[j, p - 1] * fix[j, p - 1]
    }
    for (i in 1:units) {
      rate[j, i] ~ dgamma(a[j], b[j])
      for (p in 1:phases) { n[j, i, p] ~ dpois(rate[j, i] * level[j, p] * pow(t[i, p], shape[j])) }
    }
  }
}"""


def statistics(data):
    total = data.counts.sum((1, 2))
    logs = (data.counts * np.log(data.exposures / data.typical)).sum((1, 2)) - data.log_times
    return {"n": data.counts, "t": data.exposures, "total": total, "s": logs}


def _start(data):
    """Near the estimates. From their own starts, the peers' chains can stick far away."""
    given = statistics(data)
    shape = given["total"] / given["s"]
    rate = given["total"] / (data.exposures ** shape[:, None, None]).sum((1, 2))
    rates = np.tile(rate[:, None], len(data.units))
    return {"shape": shape, "a": np.full(len(shape), 2.0), "b": 2 / rate, "rate": rates}


def _dump(values):
    return "".join(
        f"{name} <- structure(c({', '.join(map(repr, np.ravel(value, 'F').tolist()))}), "
        f".Dim = c({', '.join(map(str, np.shape(value) or [1]))}))\n"
        for name, value in values.items()
    )


def jags(data, draws=2500):
    given = statistics(data) | dict(
        zip(("modes", "units", "phases"), data.counts.shape, strict=True)
    )
    start = _start(data)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "model").write_text(BUGS)
        (folder / "data").write_text(_dump(given))

        def run(chain, sampling):
            seed = f'".RNG.name" <- "base::Mersenne-Twister"\n".RNG.seed" <- {chain + 1}\n'
            (folder / f"start{chain}").write_text(_dump(start) + seed)
            lines = ["model in model", "data in data", "compile", f"parameters in start{chain}"]
            lines = [line.replace(" in ", ' in "') + '"' * (" in " in line) for line in lines]
            watch = [f"monitor {name}" for name in ("shape", "fix", "rate")]
            steps = ["update 1000", *watch, f"update {draws}", f"coda *, stem(out{chain})"]
            script = "\n".join([*lines, "initialize", *(steps if sampling else []), "exit\n"])
            (folder / f"run{chain}").write_text(script)
            subprocess.run(["jags", f"run{chain}"], cwd=folder, check=True, capture_output=True)

        seconds = []
        for sampling in (False, True):
            began = time.perf_counter()
            with ThreadPoolExecutor(CORES) as pool:
                list(pool.map(run, range(CHAINS), [sampling] * CHAINS))
            seconds.append(time.perf_counter() - began)
        chains = [np.loadtxt(folder / f"out{chain}chain1.txt")[:, 1] for chain in range(CHAINS)]
    found = np.reshape(chains, (CHAINS, -1, draws)).swapaxes(0, 1)
    modes, _, phases = data.counts.shape
    fixes = np.arange(modes, modes * phases)  # JAGS lists them phase by phase, and we mode by mode
    found[fixes] = found[fixes.reshape(-1, modes).T.ravel()]
    return found, seconds[1] - seconds[0]


def nuts_published(data):
    import pymc as pm

    given, (modes, units, phases) = statistics(data), data.counts.shape
    with pm.Model() as model:
        a, b, shape = (pm.Gamma(name, 0.001, 0.001, shape=modes) for name in ("a", "b", "shape"))
        fix = pm.Gamma("fix", 3, 3, shape=(modes, phases - 1))
        rate = pm.Gamma("rate", a[:, None], b[:, None], shape=(modes, units))
        _observe(given, given["t"], rate, fix, shape)
    return _nutpie(model, _start(data))


def nuts_default(data, weibull):
    """Time is in typical exposures, and the unit factors are not centred: both help NUTS."""
    import pymc as pm

    given, (modes, units, phases) = statistics(data), data.counts.shape
    start = {"log_mean": np.log(data.counts.mean((1, 2))), "spread": np.full(modes, 0.5)}
    start |= {"unit_spread": 0.3, "z": np.linspace(-0.5, 0.6, units)}  # no gradient may be zero
    with pm.Model() as model:
        shape = None
        if weibull:
            shape, start["shape"] = pm.LogNormal("shape", 0, 1, shape=modes), _start(data)["shape"]
        shared_fix = pm.LogNormal("shared_fix", 0, 1, shape=phases - 1)
        own_fix = pm.Gamma("own_fix", 3, 3, shape=(modes, phases - 1))
        fix = pm.Deterministic("fix", own_fix * shared_fix)
        log_factor = pm.HalfNormal("unit_spread", 1) * pm.Normal("z", shape=units)
        a = pm.HalfNormal("spread", 1, shape=modes)[:, None] ** -2
        mean = pm.math.exp(pm.Flat("log_mean", shape=modes))[:, None]
        own_rate = mean * pm.Gamma("own_rate", a, a, shape=(modes, units))
        rate = pm.Deterministic("rate", own_rate * pm.math.exp(log_factor))
        _observe(given, given["t"] / data.typical, rate, fix, shape)
    return _nutpie(model, start)


def _observe(given, lengths, rate, fix, shape):
    import pymc as pm

    so_far = np.triu(np.ones((lengths.shape[1],) * 2))[1:]
    level = pm.math.exp(pm.math.dot(pm.math.log(fix), so_far))
    if shape is not None:
        lengths = pm.math.exp(shape[:, None, None] * np.log(lengths))
        pm.Poisson("total", shape * given["s"], observed=given["total"])
    pm.Poisson("n", rate[:, :, None] * level[:, None] * lengths, observed=given["n"])


def _nutpie(model, start, draws=1000):
    import nutpie

    compiled = nutpie.compile_pymc_model(model, initial_points=start, jitter_rvs=set())
    began = time.perf_counter()
    posterior = nutpie.sample(
        compiled, draws=draws, chains=CHAINS, cores=CORES, seed=1, progress_bar=False
    ).posterior
    seconds = time.perf_counter() - began
    names = [name for name in ("shape", "fix", "rate") if name in posterior]
    parts = [posterior[name].values.reshape(CHAINS, draws, -1) for name in names]
    return np.concatenate(parts, axis=2).transpose(2, 0, 1), seconds
