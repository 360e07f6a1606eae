"""What a projection was given, with every earlier phase."""

from dataclasses import dataclass
from typing import Literal

from ... import checks
from ...beliefs.belief import Belief
from ...caching import cached_property
from ...cautions import Caution, once
from ...code import Expression, expression_of
from ...result import Reproducible
from ...wording import likeness, listing, quoted
from ..phase import Phase
from .prior import Method, ModePrior

Model = Literal["published", "learning"]


def checked_model(model: Model | None, earlier: Model = "published") -> Model:
    checks.choice("model", earlier if model is None else model, ("published", "learning"))
    return model or earlier


@dataclass(frozen=True, eq=False)
class Arguments:
    """The arguments of `project_growth`. `root` is the first phase's prior."""

    phases: tuple[Phase, ...]
    prior: Reproducible | Method  # as given: like `root`, or else the projection before
    root: ModePrior | Belief | Method
    future_fef: float | None = None
    fef_sd: float = 0.0
    model: Model = "published"

    @cached_property
    def modelled(self) -> tuple[Phase, ...]:
        """The phases, with `fef_sd` given to each fix that has none of its own."""
        return tuple(phase.uncertain(self.fef_sd) for phase in self.phases)

    @property
    def data_cautions(self) -> tuple[Caution, ...]:
        """The readers' doubts about every phase, and any about names between the phases."""
        return once(*(phase.cautions for phase in self.phases), self._respelt())

    def _respelt(self) -> list[Caution]:
        """Failures of "pump" count as a new mode, and so hide that the fix of "Pump" failed."""
        seen: dict[str, set[str]] = {}
        pairs = []
        for phase in self.phases:
            for name in phase.table.names:
                if (earlier := seen.get(likeness(name))) and name not in earlier:
                    pairs.append(f"{quoted(min(earlier))} / {quoted(name)}")
            for name in phase.table.names:
                seen.setdefault(likeness(name), set()).add(name)
        text = (
            f"Some modes differ from an earlier phase's only in case or spacing: {listing(pairs)}. "
            "They are counted as different modes, so the later failures are not checked against "
            "the earlier fix. If they are one mode, give them one spelling."
        )
        return [Caution("doubt-spellings", text)] if pairs else []

    def expression(self, *, logs: bool = False) -> Expression:
        """Return the calls. Without `logs`, a log is written as its counts, which is shorter."""
        prior = expression_of(self.root)
        for phase in self.phases[:-1]:
            prior = phase.expression(logs=logs, prior=prior)
        return self.phases[-1].expression(
            logs=logs,
            prior=prior,
            future_fef=self.future_fef,
            fef_sd=self.fef_sd or None,
            model=None if self.model == "published" else self.model,
        )

    def code(self) -> str:
        """Return `expression` as one line."""
        return self.expression().line
