"""A study's answers as a document for a review board: one HTML file, with no script to run."""

import re
from collections.abc import Iterator
from datetime import date
from functools import cache

import jinja2
from markupsafe import Markup

from ..core.errors import InputError
from ..core.version import __version__
from ..core.wording import in_unit
from ..io.study import document as studies
from ..io.study import embedded
from ..io.study.entries import Study
from ..plots.canvas import cut
from ..studies.data.import_fields import UNSET
from ..studies.framework.answers import Answers
from ..studies.framework.blueprint import Blueprint
from ..studies.framework.fields import Role
from ..studies.framework.files import savable
from . import listing, selection
from .chapters import evidence, write
from .document import Bullets, Paragraph, Place, Report, caption, drawn, rows_shown

_GREEK = re.compile("[α-ω]")


def written(blueprint: Blueprint, answers: Answers) -> Report:
    """Return the report's contents. It is refused while the app's own value is out of date."""
    answers[blueprint.needed or blueprint.value].code()  # which refuses, and names the cause
    unit = answers["unit"].result()
    report = Report(unit, selection.reported(answers))
    answers.raise_fault()
    for answer in report.answers:
        write(answer.part, report)
        report.cautions += answer.page_cautions
    evidence.tabulate(report)
    doubts = selection.leftover_cautions(answers, report.answers)
    doubts += selection.omissions(blueprint, answers, report.answers)
    doubts += (prompt.text for one in report.answers for prompt in one.part.left_out())
    report.cautions = list(dict.fromkeys(in_unit(one, unit) for one in (*doubts, *report.cautions)))
    said = {*report.cautions, *(in_unit(note, unit) for note in report.tabulated)}
    notes = dict.fromkeys(in_unit(note, unit) for note in report.assumptions)
    report.in_symbols = [note for note in notes if note not in said and _GREEK.search(note)]
    if assumed := [note for note in notes if note not in (*said, *report.in_symbols)]:
        report.add(Place.ASSUMPTIONS, "Assumptions", Bullets(assumed))
    report.findings.sort(key=lambda finding: finding.rank)
    _move_details(report)
    report.sections.sort(key=lambda section: section.place)
    return report


def _move_details(report: Report) -> None:
    """Page one has one answer with its figures, and a sentence for each other finding."""
    for place, finding in enumerate(report.findings):
        if finding.detail and (place or finding.figures):
            in_full = Paragraph(finding.detail, f"{finding.label}.")
            report.add(Place.ANSWERS, "More on each finding", in_full)
            report.findings[place] = finding._replace(detail="")


def page(blueprint: Blueprint, study: Study, answers: Answers) -> str:
    """Return the report as HTML."""
    report, today, about = written(blueprint, answers), date.today(), answers["about"].part
    try:
        held = Markup(embedded.as_element(studies.dumps(savable(study, answers), __version__)))
    except InputError:  # an input was set in code
        held = None
    code = f"import relwidgets as rw\n\n{str(report.script) or blueprint.script(answers)}"
    example = blueprint.example_title(study, answers)
    return _template().render(
        report=report,
        app=blueprint,
        about=about.typed,
        footer=cut(about.value or blueprint.title, 36),
        date=f"{today.day} {today:%B %Y}",
        example=example
        and f"This is a worked example: {example}. Its numbers say nothing about any "
        "system of yours.",
        inputs=list(_inputs(report)),
        code=listing.pieces(listing.packed(code)),
        study=held,
        version=__version__,
    )


def _inputs(report: Report) -> Iterator[tuple[str, list[tuple[str, str]]]]:
    """Yield each part's title, with the label and the text of each input that it uses."""
    for part in (phase for answer in report.answers for phase in answer.part.each_phase):
        entries = [
            (one.caption(report.unit), part.as_seen(name))
            for name, one in part.in_use().items()
            if one.offered and one.role is not Role.VIEW and part.entered[name].text.strip()
        ]
        if said := [(label, text) for label, text in entries if text not in UNSET]:
            yield part.FORM_TITLE + part.in_phase, said


def _css_string(text: str) -> Markup:
    """Write any text as a CSS string. Only letters and digits are left unescaped."""
    return Markup('"{}"').format("".join(c if c.isalnum() else f"\\{ord(c):06x} " for c in text))


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        trim_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters["css_string"] = _css_string
    environment.globals |= {"caption": caption, "drawn": drawn, "rows_shown": rows_shown}
    return environment.get_template("report.html.j2")
