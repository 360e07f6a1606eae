"""What the earlier lives, or a judgement, say about a part's life."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pandas as pd

from ...core.errors import InputError
from ...core.life.belief import LARGEST_SHAPE, SMALLEST_SHAPE, LifeBelief
from ...core.life.chances import Requirement
from ...core.life.glance import life_glance
from ...core.records import FailureLog
from ...plots.life.probability import probability_content, probability_figure
from ..data.reading import DataPart
from ..framework import inputs
from ..framework.fields import Field, Role, label_options
from ..framework.part import NotReady, Part
from ..framework.view import Column, Figure, Listing, Message, Prompt, View, setting

_JUDGED = {"source": ["judgement", "both"]}
_SHAPE: dict[str, Any] = {"limits": (SMALLEST_SHAPE, LARGEST_SHAPE), "role": Role.EVIDENCE}
_LIFE: dict[str, Any] = {"role": Role.EVIDENCE, "when": _JUDGED}


class LivesPart(DataPart):
    TAKES = ("log",)

    def name_of(self, kind: str) -> str:
        return "earlier lives"

    def lacking(self) -> str:
        return "" if self.entry else "Choose a file of earlier lives, or paste a column of them."

    def show_instead(self) -> View | None:
        view = super().show_instead()
        if view and self.question:
            hint = "If each row is a separate part, choose a reading in which it is a part's life."
            view.message = replace(view.message, detail=hint)
        return view


class LifePart(Part):
    FORM_TITLE = "Earlier evidence"

    value = inputs.output(LifeBelief)
    log = inputs.given(FailureLog | pd.DataFrame, fact="data.value", optional=True)
    required = inputs.given(Requirement, fact="required.value", optional=True)
    source = inputs.choice(
        "What you have",
        "Lives are given on the Data tab.",
        {"lives": "Earlier lives", "judgement": "A judgement", "both": "Both"},
    )
    phase = inputs.label_menu("Phase", "The phase whose lives are used.", "Choose one")
    shape_low = inputs.number(
        "Shape, low end",
        "The Weibull shape is 1 if age does not matter, and often 1.5 to 4 for wear. Give a range "
        "that you are 80% sure of.",
        placeholder="not stated",
        **_SHAPE,
    )
    shape_high = inputs.number(
        "Shape, high end",
        "Give the same number twice only if the shape is known exactly.",
        placeholder="not stated",
        **_SHAPE,
    )
    life_low = inputs.amount(
        "B10 life, low end",
        "The age by which 10% fail. You are 90% sure of more than this.",
        **_LIFE,
    )
    life_high = inputs.amount("B10 life, high end", "You are 90% sure of less than this.", **_LIFE)

    def fields(self) -> dict[str, Field]:
        fields = super().fields()
        phases = self.log.phases if isinstance(self.log, FailureLog) else ()
        if len(phases) < 2:
            return {name: one for name, one in fields.items() if name != "phase"}
        options, when = label_options("Choose one", phases), {"source": ["lives", "both"]}
        return fields | {"phase": replace(fields["phase"], options=options, when=when)}

    def ignores(self, source: str) -> bool:
        return source == "required" or (source == "data" and self.source == "judgement")

    def left_out(self) -> Iterator[Prompt]:
        if self.source == "judgement" and self.log is not None:
            said = "The lives on the Data tab are not counted."
            yield Prompt(said, {"Count them too": setting(source="both")})
        elif self.phase:
            yield Prompt(f"Only the lives of phase “{self.phase}” are counted.")
        typed = (self.entered[name].text.strip() for name in ("life_low", "life_high"))
        if self.source == "lives" and any(typed):
            said = "Your judgement of the B10 life is not counted."
            yield Prompt(said, {"Count it too": setting(source="both")})

    def compute(self) -> dict[str, Any]:
        try:
            return {"value": self._belief()}
        except InputError as error:
            if error.field == "shape":
                raise InputError(error.about("The shape"), "shape_low") from None
            if error.field == "life":
                raise InputError(error.about("The B10 life"), "life_high") from None
            raise

    def _belief(self) -> LifeBelief:
        shape = self._shape()
        if self.source == "judgement":
            return self._judged(shape)
        if self.log is None:
            raise NotReady("Choose “A judgement”, or give earlier lives on the Data tab.")
        if not isinstance(self.log, FailureLog):
            raise InputError("Totals do not hold each part's life. Give a row for each part.")
        if self.source == "both":
            return self._judged(shape).updated(self.log, phase=self.phase)
        return LifeBelief.from_lives(self.log, shape=shape, phase=self.phase)

    def _shape(self) -> tuple[float, float] | None:
        if (self.shape_low is None) != (self.shape_high is None):
            lacking = "shape_low" if self.shape_low is None else "shape_high"
            raise InputError("is needed with the other end.", lacking)
        return None if self.shape_low is None else (self.shape_low, self.shape_high)

    def _judged(self, shape: tuple[float, float] | None) -> LifeBelief:
        if shape is None:
            raise InputError("is needed for a judgement.", "shape_low")
        return LifeBelief.from_judgement(shape=shape, life=(self.life_low, self.life_high))

    def figure(self) -> Figure:
        content = probability_content(self.value, self.required, self.exposure_unit)
        return Figure(probability_figure, content, 280)

    def show(self) -> View:
        life, unit = self.value, self.exposure_unit
        answer = life_glance(life, unit)
        return View(
            Message.at_a_glance(answer, notes=life.notes, code=life.expression()),
            plot=self.figure(),
            table=estimates(life, unit),
        )


def estimates(life: LifeBelief, unit: str) -> Listing:
    table = life.shown_table()
    columns = [Column(str(name), list(cells), name != "Quantity") for name, cells in table.items()]
    title = f"The ages by which 1%, 10% and 50% fail{f' ({unit})' if unit else ''}, and the shape"
    return Listing(title, columns, life.estimates())
