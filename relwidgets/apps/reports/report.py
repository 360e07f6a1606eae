"""An app's results as a document for a review board: one HTML file, with no script to run."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache
from typing import TYPE_CHECKING

import jinja2
from markupsafe import Markup

from ...core.errors import InputError
from ...core.version import __version__
from ...io.study import document as studies
from ...io.study import embedded
from ...plots.canvas import cut
from ...widgets.framework.fields import Role
from ...widgets.framework.node import Node
from ...widgets.framework.panel import Panel
from . import listing, selection
from .chapters import evidence, write
from .document import Bullets, Place, Report
from .workbook import tables

if TYPE_CHECKING:
    from ..framework.app import App

__all__ = ["page", "tables", "written"]


def written(app: "App") -> Report:
    """Return the report's contents. It is refused while the app's own value is out of date."""
    app.to_code()  # which does the refusing, and names the cause
    report = Report(app.exposure_unit, selection.reported(app))
    for part in report.parts:
        write(part, report)
        report.cautions += part.page_cautions
    evidence.tabulate(report)
    doubts = selection.leftover_cautions(app, report.parts) + selection.omissions(app, report.parts)
    report.cautions = list(dict.fromkeys([*doubts, *report.cautions]))
    said = {*report.cautions, *report.tabulated}
    notes = (note for note in dict.fromkeys(report.assumptions) if note not in said)
    assumed = [evidence.in_unit(note, report.unit) for note in notes]
    if assumed:
        report.add(Place.ASSUMPTIONS, "Assumptions", Bullets(assumed))
    report.findings.sort(key=lambda finding: finding.rank)
    report.sections.sort(key=lambda section: section.place)
    return report


def page(app: "App") -> str:
    """Return the report as HTML. Every tab of the app must be up to date."""
    report, today = written(app), date.today()
    try:
        study = Markup(embedded.as_element(studies.dumps(app.to_study(), __version__)))
    except InputError:  # an input was set in code
        study = None
    code = f"import relwidgets as rw\n\n{str(report.script) or app.to_code()}"
    return _template().render(
        report=report,
        app=app,
        footer=cut(app.name or app.TITLE, 36),
        date=f"{today.day} {today:%B %Y}",
        example=selection.example_notice(app),
        inputs=list(_inputs(report.parts, report.unit)),
        code=listing.pieces(listing.packed(code)),
        study=study,
        version=__version__,
    )


def _inputs(
    parts: Sequence[Node], exposure_unit: str
) -> Iterator[tuple[str, list[tuple[str, str]]]]:
    """Yield each part's title, with the label and the text of each input that it uses."""
    for part in (part for part in parts if isinstance(part, Panel)):
        entries = [
            (field.caption(exposure_unit), form.shown_text(field.name))
            for form in part.forms.values()
            for field in form.in_use()
            if field.role is not Role.VIEW and form.entries[field.name].strip()
        ]
        if entries:
            yield next((form.title for form in part.forms.values() if form.title), ""), entries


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
    return environment.get_template("report.html.j2")
