"""A family of variants: three analyses of each, against the requirement."""

import pandas as pd

from ...core.glance import glance
from ...core.records import source_expression
from ...core.wording import quoted
from ...studies.variants.comparison import VariantsPart
from ...studies.variants.totals import TotalsPart
from ..document import Place, Rank, Report, SourceRow
from .dispatch import as_typed, bullets, write
from .evidence import EVIDENCE, subject

_POOLING = "All variants and phases are fitted together, so each borrows from the others."


@write.register
def totals(part: TotalsPart, report: Report) -> None:
    for table in as_typed(part):
        report.add(Place.EVIDENCE, EVIDENCE, table)


@write.register
def comparison(part: VariantsPart, report: Report) -> None:
    result, unit = part.value, report.unit
    report.conclude(Rank.ESTIMATE, "The variants", glance(result, unit))
    report.assumptions += result.notes
    report.methods += ["variants", "sampling"]
    if isinstance(part.source, pd.DataFrame):  # or each fit would spell the table out
        report.script.assign("totals", source_expression(result.fits["classical"].data.source))
    report.script.assign("comparison", result)
    if part.belief is not None:
        chosen = result.fits["bayes"].variants[0] if part.variant is None else part.variant
        name = f"the variant {quoted(chosen)}, as in phase {quoted(result.shown_phase)}"
        subject(part, name, report)
        held = f"The estimate for {name}."
        report.sources.append(SourceRow("Model of the family", held, _POOLING, part.belief))
        report.script.assign("fit", result.fits["bayes"])
    report.add(Place.MODEL, "The variants", part.forest(), part.table(), bullets(part.findings()))
