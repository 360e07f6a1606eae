"""Each app filled in from a blank page, with made-up numbers that are not any example's."""

import numpy as np

from relwidgets import apps
from tests.io.hard import programme_book
from tests.widgets.data.uploading import upload
from tests.widgets.user import enter, send_file, type_in


def _start(kind, unit, requirement=None):
    app = kind(example=None)
    enter(app.unit, name=unit)
    enter(app.about, name="Kestrel utility truck", author="A. Engineer", marking="Draft: internal")
    if requirement:
        enter(app.required, requirement=requirement)
    return app


def _rows(grid, names, rows):
    for place, row in enumerate(rows):
        type_in(grid, place, **dict(zip(names.split(), map(str, row), strict=True)))


def failure_log():
    """A simulated log of three trucks in two phases."""
    random, lines = np.random.default_rng(5), ["unit,phase,miles,mode,event"]
    for unit in ("T1", "T2", "T3"):
        for phase, length, mtbf in (("DT", 12_000, 520), ("OT", 8_000, 800)):
            for time in np.sort(random.uniform(0, length, random.poisson(length / mtbf))):
                mode = random.choice(["Brakes", "Cooling", "Electrics"], p=[0.5, 0.3, 0.2])
                lines.append(f"{unit},{phase},{time:.0f},{mode},failure")
            lines.append(f"{unit},{phase},{length},,end")
    return "\n".join(lines) + "\n"


def assurance():
    app = _start(apps.AssurancePlanner, "miles", "1200")
    enter(app.prior, failures="12", exposure="18500")
    enter(app.degradation, direction="degradation", family="uniform", low="5", high="25")
    enter(app.required, objective="2100")
    enter(app.explorer, consumer_risk="15")
    return app


def data():
    app = _start(apps.DataCheck, "miles")
    send_file(app.data._upload, "kestrel.csv", failure_log())
    return app


def fleet():
    app = _start(apps.FleetAssessor, "miles", "1150")
    enter(app.fitter, min_ess="200")
    send_file(app.data._upload, "kestrel.csv", failure_log())
    return app


def growth_planning():
    app = _start(apps.GrowthPlanner, "miles", "900")
    enter(app.plan, initial_mtbf="640", ot_exposure="12000")
    enter(app.degradation, direction="degradation", family="max_entropy", mean="10")
    phases = [(9000, 15), (14000, 17), (14000, ""), (11000, "")]
    _rows(app.plan.phases, "length failures", phases)
    return app


def _growth_test(app):
    enter(app.projection, exposure="26000")
    modes = [("Brakes", 11, 0.8), ("Cooling", 6, 0.7), ("Wiring", 4, 0.6), ("Door", 1, 0)]
    _rows(app.projection.table, "mode failures fef", modes)


def growth_projection():
    app = _start(apps.GrowthProjector, "miles", "3100")
    _growth_test(app)
    enter(app.advisor, target="4000")
    return app


def life_cycle():
    app = _start(apps.LifeCycle, "miles", "1900")
    blocks = [("Engine", "9 failures in 40000"), ("Chassis", "MTBF 1200 to 4000")]
    _rows(app.builder.table, "block evidence", blocks)
    _growth_test(app)
    enter(app.posterior, failures="4", exposure="13000")
    return app


def one_shot():
    app = _start(apps.OneShotPlanner, "firings", "92")
    enter(app.evidence, source="test", trials="64", failures="4")
    enter(app.required, objective="97")
    return app


def variants():
    app = _start(apps.VariantsAssessor, "miles", "1100")
    enter(app.view, min_ess="200")
    totals = [
        (variant, phase, exposure, failures)
        for variant, counts in (("Cargo", (14, 6)), ("Tanker", (9, 7)), ("Recovery", (21, 3)))
        for phase, exposure, failures in zip(("DT", "OT"), (21_000, 7_000), counts, strict=True)
    ]
    app.totals.set_state({"rows": [list(map(str, row)) for row in totals], "edit": 1})
    return app


def programme():
    app = _start(apps.ProgrammeReview, "miles")
    upload(app.data, programme_book(until="2026-11"), "october.xlsx")
    rows = [("OMF", 2400, "Score: OMF", ""), ("EFF", 800, "Score: OMF, EFF", "")]
    rows.append(("Ao", "", "Score: OMF, EFF", 70))
    _rows(app.requirements.grids["requirements"], "name mtbf keep availability", rows)
    enter(app.requirements, per_hour="12")
    later = programme_book(rescored={"T0001": "OMF", "T0200": "Pending"})
    upload(app.data, later, "december.xlsx")
    enter(app.next_test, exposure="15000")
    return app


PLANNERS = (assurance, growth_planning, one_shot)
STUDIES = (*PLANNERS, data, fleet, growth_projection, life_cycle, variants, programme)
