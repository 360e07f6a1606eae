import hashlib
import html
import re
from dataclasses import replace
from functools import cache

import pandas as pd
import pytest
from scipy import stats

import relwidgets as rw
from relwidgets import apps
from relwidgets.cli import main
from relwidgets.reports import listing
from relwidgets.studies.apps import ASSURANCE
from relwidgets.studies.framework import inputs
from relwidgets.studies.framework.part import Part
from relwidgets.studies.framework.view import Message, View
from tests.apps import own_studies
from tests.apps.edits import EDITS, MARKUP, STUDIES, edited, headlines
from tests.widgets.user import enter, said


def words(page, part="<main>.*</main>"):
    """What a reader sees of a part of the page."""
    found = re.search(part, page, re.DOTALL)[0]
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", found)).split())


def page_one(page):
    return words(page, '<section id="summary".*?</section>')


def run_code(page):
    code = re.search(r'<pre id="code"[^>]*>(.*)</pre>', page, re.DOTALL)[1]
    exec(html.unescape(re.sub(r"<[^>]+>", "", code)), names := {})
    return names


@cache
def planning_report():
    return own_studies.assurance().to_html()


SAMPLED = (apps.FleetAssessor, apps.VariantsAssessor)
KINDS = [pytest.param(kind, marks=pytest.mark.slow) if kind in SAMPLED else kind for kind in EDITS]


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.ID)
def test_a_report_has_the_answers_their_code_and_its_study(kind, tmp_path):
    app, path = edited(kind), tmp_path / "mine.relstudy"
    enter(app.about, name=MARKUP, author=MARKUP, marking=f'"; }} </style>{MARKUP}')
    app.save(path)
    assert main(["report", str(path), "--excel", str(tmp_path / "tables.xlsx")]) == 0
    page = (tmp_path / "mine.html").read_text(encoding="utf-8")

    answers, first = headlines(app), page_one(page)
    leading = {"chosen", "plan", "view", "projection", "builder", "evidence"}
    if getattr(app, "posterior", None) and app.posterior.exposure:
        leading.add("posterior")
    if kind is apps.LifeTest:
        leading |= {"life", "explorer", "analysis"}
    if kind is apps.ProgrammeReview:
        leading |= {"review", "next_test"}
    for name in leading & set(answers) or answers:
        assert answers[name] in first
        for caution in app.parts[name].notice.message.get("cautions", ()):
            assert caution in first
    assert "<b id=x>" not in page
    assert (page.count("</script>"), page.count("</style>")) == (1, 1)
    assert MARKUP in words(page, "<dt>Author.*?</dd>")
    assert pd.read_excel(tmp_path / "tables.xlsx", None, engine="openpyxl")

    names = run_code(page)
    for name in {"growth", "comparison", "progress", "analysis", "system"} & set(names):
        assert names[name].verdict("cycles").headline in words(page)
    if "risks" in names:
        assert f"{names['risks'].worst_risk:.1%}" in words(page)
    again = apps.open_study(tmp_path / "mine.html")
    assert again.to_html() == apps.open_study(path).to_html() == page


def test_page_one_gives_the_rule_and_three_figures_and_the_plan_gives_the_risks():
    page = planning_report()
    plan, first = run_code(page)["plan"], page_one(page)
    allowed = plan.allowed_failures
    assert f"with at most {allowed} failures. Reject it as soon as it has {allowed + 1}" in first
    assert "Kestrel utility truck Author A. Engineer Date" in first

    # The classical length is a chi-square quantile, and the risks come from simulated systems.
    classical = 1200 * stats.chi2.ppf(0.85, 2 * allowed + 2) / 2
    stated, saved = (
        float(re.search(pattern, words(page))[1].replace(",", ""))
        for pattern in (r"it takes ([\d,]+) miles", r"saves ([\d,]+) miles")
    )
    assert stated == pytest.approx(classical, abs=1)
    assert saved == pytest.approx(classical - plan.exposure, abs=1)
    rates = stats.gamma.rvs(12.001, scale=1 / 18_500, size=400_000, random_state=1)
    rates /= 1 - stats.uniform.rvs(0.05, 0.2, size=len(rates), random_state=2)
    failures, short = stats.poisson.rvs(rates * plan.exposure, random_state=3), rates > 1 / 1200
    for name, share in (
        ("Average consumer's risk", short[failures <= allowed].mean()),
        ("Worst-pass risk", short[failures == allowed].mean()),
        ("Chance of passing", (failures <= allowed).mean()),
    ):
        printed = re.search(rf"{name} The chance [^.]+\. \S+ ([\d.]+)%", words(page))[1]
        assert float(printed) == pytest.approx(100 * share, abs=0.8)
        assert (f"{name} {printed}%" in first) == (name != "Worst-pass risk")
    assert f"Saving on the classical test {saved:,.0f} miles" in first


def test_with_no_test_to_run_page_one_says_so_and_the_budget_can_still_be_used():
    app = apps.AssurancePlanner(example=None)
    enter(app.unit, name="miles")
    enter(app.required, stated_as="mission", reliability="90", length="100")
    enter(app.prior, failures="12", exposure="18500")
    enter(app.chosen, budget="9000")
    first, whole = page_one(page := app.to_html()), words(page)
    assert "Decision rule. There is none." in first
    assert "Best within the budget 9,000 " in whole
    assert 'class="stands-alone"' not in page
    assert whole.count("which takes an MTBF of") + whole.count("The MTBF must be at least") == 1
    assert "12 failures in 18,500 miles, from" in whole

    enter(app.explorer, aim="budget", risk="worst")
    assert said(app.chosen).startswith("Test for 9,000 miles and accept up to 12 failures.")
    assert "Neighbour: 11 failures in 9,000 miles" in words(app.to_html())


def test_a_report_needs_no_network_and_runs_no_script():
    page = planning_report()
    assert set(re.findall(r"https?://[^\s\"']+", page)) == {"http://www.w3.org/2000/svg"}
    assert re.findall(r"<script[^>]*>", page) == ['<script type="application/json" id="relstudy">']


def test_the_examples_figures_stay_out_of_the_users_report():
    app = apps.AssurancePlanner()
    assert "This is a worked example: a cargo helicopter" in page_one(app.to_html())
    enter(app.prior, failures="12", exposure="18500")
    withheld = words(app.to_html())
    assert "no verdict yet" in withheld
    assert not re.search(r"Decision rule|\b(35|70|329|335)\b", withheld)

    enter(app.unit, name="miles")
    enter(app.required, requirement="1200")
    enter(app.required, objective="2100")
    enter(app.chosen, budget="")
    page = app.to_html()
    assert "Decision rule" in page_one(page)
    assert not re.search(r"worked example:|test so far|test's result|\b(329|335)\b", words(page))
    assert "still the worked example's, and the answers use them: " in page_one(page)
    assert "Largest change (30%)" in page_one(page)

    enter(app.posterior, failures="3")  # and its length is still the example's
    assert "The Analyse tab is left out" in page_one(page := app.to_html())
    assert not re.search(r"\b335\b", words(page))
    enter(app.posterior, exposure="5200")
    assert "The test so far (3 failures in 5,200 miles)" in page_one(app.to_html())


def test_an_old_study_does_not_pass_off_the_examples_result_as_the_users():
    page = apps.open_study(STUDIES / "1" / "assurance.relstudy").to_html()
    assert "A test result equals the worked example's" in page_one(page)
    assert not re.search(r"\b335\b", words(page))
    assert "analysis" not in run_code(page)


def test_several_sources_are_listed_with_how_each_was_used():
    app = own_studies.assurance()
    app.prior.source = "tests"
    tests = {"name": ["Old", MARKUP], "failures": [9, 12], "exposure": [6000, 18_500]}
    app.prior.grids["tests"].write(tests | {"weight": [0.5, 1]})
    table = words(app.to_html(), "<caption>The sources.*?</table>")
    assert "Counted at 50% weight" in table
    assert MARKUP in table
    assert "1,330" in table  # the median of Gamma(16.501, 21,500), which the two tests give


@pytest.mark.parametrize("study", [own_studies.assurance, own_studies.one_shot])
def test_a_test_that_stops_early_takes_the_fixed_plans_place(study):
    app = study()
    app.tab = "track"
    enter(app.explorer, aim="early")
    enter(app.tracker, failures="1", exposure="3")
    assert "You have counted 1 failure, and listed 0" in page_one(app.to_html())
    enter(app.tracker, failures="0")
    page, plan = app.to_html(), app.sequential.value
    first = page_one(page)
    assert first.count("Decision rule") == 1
    assert "Accept the system if it completes" not in first
    assert all(length in first for length in plan.shown_table()["accept_at"])
    assert "The test so far (0 failures in 3 " in first
    assert (">90%<" in page) == (study is own_studies.one_shot)  # on an axis of reliability
    assert run_code(page)["sequential"] == plan
    assert page.count("<figcaption>When to stop") == 1


def test_the_data_file_is_named_with_its_checksum():
    checksum = hashlib.sha256(own_studies.failure_log().encode()).hexdigest()
    text = words(own_studies.data().to_html())
    assert f"read from “kestrel.csv”, whose SHA-256 checksum is {checksum}" in text


def test_a_growth_plan_shows_its_results_to_date():
    table = words(own_studies.growth_planning().to_html(), "<caption>The MTBF to reach.*?</table>")
    assert "Achieved" in table
    assert f"{1 / stats.gamma.median(15.001, scale=1 / 9000):.0f}" in table


def test_an_input_from_code_gives_a_report_with_no_study(tmp_path):
    app = own_studies.assurance()
    app.prior.value = rw.Belief.gamma(shape=9, rate=14_000)
    (path := tmp_path / "coded.html").write_text(page := app.to_html(), encoding="utf-8")
    assert "It holds no study" in words(page)
    with pytest.raises(rw.InputError, match="nor a report that holds one"):
        apps.open_study(path)


def test_a_subclass_reports_its_own_widget_too():
    class Cost(Part):
        TITLE = "Cost"
        price = inputs.number("Price a mile", "", default=2)
        plan = inputs.given(rw.Plan, fact="test.fixed")

        def compute(self):
            return {}

        def show(self):
            return View(
                Message(f"It costs {self.price * self.plan.exposure:.0f}.", notes=["No tax."])
            )

    class Costed(apps.AssurancePlanner):
        BLUEPRINT = replace(ASSURANCE, id="costed", parts={**ASSURANCE.parts, "cost": Cost})

    app = Costed()
    page = app.to_html()
    assert f"It costs {2 * app.value.exposure:.0f}." in page_one(page)
    assert all(text in words(page) for text in ("Decision rule", "No tax.", "Price a mile: 2"))


def test_short_arguments_share_a_line():
    code = 'x = f(\n    a,\n    b=1,\n    c=g(\n        "d,",\n        e=2,\n    ),\n    h=3,\n)'
    assert listing.packed(code) == code.replace("a,\n    b", "a, b")


def test_only_long_data_is_left_off_the_printed_code():
    code = f"log = rw.read_log({'é,1' * 400!r}, times='gaps')\nx = f([1, 2])"
    pieces = list(listing.pieces(code))
    assert "".join(text for text, _ in pieces) == code
    printed = "".join(text for text, is_data in pieces if not is_data)
    assert printed == "log = rw.read_log(, times='gaps')\nx = f([1, 2])"
