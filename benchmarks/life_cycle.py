"""The whole life cycle, from the table of blocks to the interval at every stage."""

from itertools import count

import relwidgets as rw

from .report import machine, median_ms, show

BLOCKS, MODES = rw.datasets.wayne_vehicle_blocks(), rw.datasets.wayne_vehicle_test()
LIMITS = {"requirement": 75, "objective": 95}


def life_cycle(turn):
    """A new seed and mission each time, so that the costly blocks are not remembered."""
    system = rw.build_system(BLOCKS, mission=100 + turn / 100, seed=turn).belief
    growth = rw.project_growth(MODES, exposure=8473, prior=system)
    prior = growth.belief.degraded(rw.Degradation.max_entropy(0.1))
    rw.assurance_plans(prior, consumer_risk=0.2, producer_risk=0.3, **LIMITS).describe()
    rw.analyse_test(prior, failures=3, exposure=224, **LIMITS).describe()
    return [one.describe() for one in (system, growth.initial, growth.belief, prior)]


def main():
    machine()
    turns, app = count(), rw.apps.LifeCycle()
    show("The life cycle", median_ms(lambda: life_cycle(next(turns)), 20), "ms", at_most=150)

    def edit():
        app.builder.update(blocks=BLOCKS.replace({"54 ": f"{next(turns)} "}, regex=True))

    show("  in the app, with every plot's data", median_ms(edit, 20), "ms")


if __name__ == "__main__":
    main()
