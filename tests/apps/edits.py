"""An edit to each app, and reading what an app then says.

`python -m tests.apps.edits` writes the current format's fixtures. Never run it for a released one.
"""

import json
from pathlib import Path

from relwidgets import apps, datasets
from relwidgets.io.study.document import VERSION
from relwidgets.studies.framework.editing import keep_all
from relwidgets.widgets.framework.panel import Panel
from tests.support import SECOND, SMALL
from tests.widgets.user import enter, press, send_file, type_in

STUDIES = Path(__file__).parent / "studies"
FIRST_FORMAT = {"programme": 3, "life-test": 3}  # of each app that the first release lacked
MARKUP = "</script><b id=x>=1+1 é</b>"


def assurance(app):
    enter(app.prior, source="judgement", low="25")
    enter(app.required, requirement="40")
    enter(app.explorer, allowed_failures="3")
    enter(app.tracker, failures="1")


def data(app):
    send_file(app.data._upload, "log.csv", (SMALL + SECOND).replace(",x,", f",{MARKUP},"))


def fleet(app):
    data(app)
    enter(app.fitter, seed="7", rare="0", min_ess="300")
    enter(app.view, unit=":B", horizon="90")
    enter(app.required, requirement="60")
    enter(app.explorer, max_failures="4")


def growth_planning(app):
    type_in(app.plan.phases, 0, failures="6")
    enter(app.degradation, mean="15")


def growth_projection(app):
    app.start("log")
    press(app.phases.buttons, "Start phase 2")
    enter(app.projection, exposure="900")
    type_in(
        app.projection.table, len(app.projection.table.rows), mode=MARKUP, failures="2", fef="60%"
    )


def life_cycle(app):
    type_in(app.builder.table, 0, block=MARKUP, evidence="MTBF 90 to 400")
    enter(app.posterior, failures="4")


def life_test(app):
    enter(app.required, age="450")
    enter(app.life, shape_low="1.5", shape_high="4")
    enter(app.explorer, allowed_failures="1")
    enter(app.costs, per_exposure="1", per_unit="5000", false_pass="900000", false_fail="2e5")
    enter(app.costs, currency=MARKUP)
    type_in(app.results.grids["lives"], 1, age="470", failed="1")


def one_shot(app):
    type_in(app.evidence.table, 2, mode=MARKUP, fef="0.5")
    enter(app.required, requirement="90")


def variants(app):
    type_in(app.totals, 12, variant=MARKUP, failures="1")
    enter(app.view, variant=":RV", seed="3")
    enter(app.required, requirement="1200")


def programme(app):
    for months in (20, 24):
        send_file(app.data._upload, f"{months}.csv", datasets.simulated_programme(3, months=months))
    enter(app.next_test, exposure="9000")


EDITS = {
    apps.AssurancePlanner: assurance,
    apps.DataCheck: data,
    apps.FleetAssessor: fleet,
    apps.GrowthPlanner: growth_planning,
    apps.GrowthProjector: growth_projection,
    apps.LifeCycle: life_cycle,
    apps.LifeTest: life_test,
    apps.OneShotPlanner: one_shot,
    apps.ProgrammeReview: programme,
    apps.VariantsAssessor: variants,
}


def edited(kind):
    app = kind()
    EDITS[kind](app)
    keep_everything(app)
    app.exposure_unit, app.notes = "cycles", f"Why: {MARKUP}\nand a second line"
    return app


def panels(app):
    return {name: part for name, part in app.parts.items() if isinstance(part, Panel)}


def grids(app):
    inner = (grid for panel in panels(app).values() for grid in panel.grids.values())
    return [*inner, *(part for part in app.parts.values() if not isinstance(part, Panel))]


def used_inputs(app):
    return app.session.all_answers().used_inputs()


def keep_everything(app):
    """Count every input of the example as the user's."""
    left = [one for one in used_inputs(app) if one.origin == "example"]
    app.unit.act(lambda edit: keep_all(edit, left[::-1]))


def on_each_tab(app):
    """Yield each part that is shown, with its tab open."""
    before = app.tab
    for page in app.pages.values():
        app.tab = page.id
        yield from ((name, app.parts[name]) for name in page.shown if name in panels(app))
    app.tab = before


def headlines(app):
    """Each part's answer, by the part's name."""
    said = {name: part.notice.message.get("headline") for name, part in on_each_tab(app)}
    return {name: text for name, text in said.items() if text}


if __name__ == "__main__":
    folder = STUDIES / str(VERSION)
    folder.mkdir(exist_ok=True)
    for kind in EDITS:
        app = edited(kind)
        app.save(folder / f"{kind.ID}.relstudy")
        answers = json.dumps(list(headlines(app).values()), indent=1, ensure_ascii=False)
        (folder / f"{kind.ID}.json").write_text(answers + "\n", encoding="utf-8")
