"""A family of variants: three analyses of each, against the requirement."""

import pandas as pd

from ....core.records import source_expression
from ....core.wording import chance, percent, quoted
from ....plots.canvas import with_unit
from ....plots.forest import forest_figure
from ....plots.variants import METHODS, variants_content
from ....widgets import TotalsTable, VariantsView
from ..document import Figure, Place, Rank, Report, Source, Table, numbers, words
from .dispatch import as_typed, points_of, write
from .evidence import EVIDENCE, subject

_POOLING = "All variants and phases are fitted together, so each borrows from the others."


@write.register
def totals(part: TotalsTable, report: Report) -> None:
    if table := as_typed(part):
        report.add(Place.EVIDENCE, EVIDENCE, table)


@write.register
def comparison(part: VariantsView, report: Report) -> None:
    assert part.value is not None
    result, unit = part.value, report.unit
    report.conclude(Rank.ESTIMATE, "The variants", result.verdict(unit))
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
        report.sources.append(Source("Model of the family", held, _POOLING, part.belief))
        report.script.assign("fit", result.fits["bayes"])

    by_method = dict(list(result.table.groupby("method")))
    alone = by_method["classical"]
    columns = [words("Variant", alone["variant"]), numbers("Failures", alone["failures"])]
    if (bayes := by_method.get("bayes")) is not None:
        columns += [
            numbers("Chance that it meets the requirement", bayes["meets"], chance),
            numbers(with_unit("Median MTBF", unit), bayes["mtbf"]),
            numbers("Lower limit", bayes["low"]),
            numbers("Upper limit", bayes["high"]),
        ]
    columns += [
        numbers(f"{METHODS[method]} MTBF", by_method[method]["mtbf"])
        for method in ("regression", "classical")
        if method in by_method
    ]
    title = f"Each variant in phase {result.shown_phase}, with {percent(result.level)} intervals"
    forest = Figure(forest_figure(), variants_content(result, unit), 90 + 30 * len(alone))
    report.add(Place.MODEL, "The variants", forest, Table(title, columns), points_of(part))
