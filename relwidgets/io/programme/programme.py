"""`read_programme`, and the programme that it gives."""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from ...core import checks
from ...core.beliefs.degradation import Degradation
from ...core.caching import cached_property
from ...core.cautions import Caution
from ...core.errors import InputError
from ...core.programme import fixes, text, tracking
from ...core.programme.joint import JointPlan
from ...core.programme.records import Records, Requirement
from ...core.programme.review import RequirementStatus, Review
from ...core.records import FailureLog
from ...core.result import Result, Verdict
from ...core.wording import likeness, named, quoted
from ..doubts import Keywords
from ..files.source import FileSource
from ..log import reader
from ..log.reading import Reading
from . import workbook
from .rules import checked_rule, checked_shares


@dataclass(frozen=True, repr=False, eq=False)
class Programme(Result):
    """A programme's incidents, usage and fixes, with its requirements. From `read_programme`.

    It cannot be changed: `requiring` and `updated` each return a new one.

    Attributes
    ----------
    log : FailureLog
        Every incident, with the exposure of each unit in each phase.
    reading : Reading
        How the workbook was read. The next is read in the same way.
    """

    log: FailureLog
    reading: Reading
    _records: Records
    _keywords: Keywords
    _requirements: tuple[Requirement, ...] = ()
    _before: Records | None = None
    _presented: tuple[pd.DataFrame, ...] = field(default=())

    def requiring(
        self,
        name: str,
        *,
        mtbf: float | None = None,
        availability: float | None = None,
        keep: Mapping[str, Any] | None = None,
        scores: Mapping[str, Any] | None = None,
        variants: str | Mapping[str, float] | None = None,
        planned: Mapping[str, float] | None = None,
        delays: bool = True,
        per_hour: float | None = None,
    ) -> "Programme":
        """Return the programme with one more requirement, or with that of this name replaced.

        Parameters
        ----------
        name : str
            What to call it, such as "OMF".
        mtbf, availability : float, optional
            What is required. Give one of the two.
        keep : mapping, optional
            For each column of the incidents, the values that count. By default all count.
        scores : mapping, optional
            For those columns, every value that is a final score, even one that no incident has
            yet. An incident with any other is not yet scored. By default they are the values that
            the column now has, less any that are empty or say "Pending" or the like.
        variants : str or mapping, optional
            The one variant that it concerns, or each variant's share of the use. By default the
            mix is that of the latest phase.
        planned : mapping, optional
            The growth curve: the figure that was planned for each phase.
        delays : bool, default True
            For an availability, whether the delays count as well as the repairs. With them it is
            operational availability, and without them inherent.
        per_hour : float, optional
            For an availability, the exposure in one hour of operation, such as 20 miles. It is 1
            if the exposure is in hours.

        Returns
        -------
        Programme
        """
        if not isinstance(name, str) or not name.strip():
            raise InputError("must be some text, such as “OMF”.", "name")
        if (mtbf is None) == (availability is None):
            raise InputError("A requirement needs either an MTBF or an availability.", "mtbf")
        if availability is not None and per_hour is None:
            raise InputError(
                "is needed for an availability, to compare the exposure with hours of downtime.",
                "per_hour",
            )
        records, share = self._records, availability is not None
        rule, final = checked_rule(records, keep or {}, scores or {})
        variants = {variants: 1} if isinstance(variants, str) else variants
        mix, curve = (
            checked_shares("variants", variants, or_zero=True),
            checked_shares("planned", planned),
        )
        if share and max(curve.values(), default=0) >= 1:
            raise InputError("must be below 1 for an availability. Write 0.8 for 80%.", "planned")
        if odd := set(mix) - set(records.usage["variant"]):
            known = named(sorted(set(records.usage["variant"])))
            raise InputError(f"must be among {known}; got {named(sorted(odd))}.", "variants")
        spelt = {likeness(phase): phase for phase in records.phases}
        new = Requirement(
            name,
            checks.probability("availability", availability)
            if share
            else checks.positive("mtbf", mtbf),
            share,
            rule,
            final,
            {variant: own / sum(mix.values()) for variant, own in mix.items()},
            {spelt.get(likeness(phase), phase): own for phase, own in curve.items()},
            checks.flag("delays", delays),
            1.0 if per_hour is None else checks.positive("per_hour", per_hour),
        )
        own = {one.name: one for one in (*self._requirements, new)}
        return replace(self, _requirements=tuple(own.values()))

    def updated(self, source: FileSource, **keywords: Any) -> "Programme":
        """Return the programme with a later workbook, which is read as this one was.

        Parameters
        ----------
        source : path, bytes or open file
            The whole workbook, with the old rows as well as the new.
        **keywords
            Any of `read_programme`'s, to settle something that has changed. With `reading=None`,
            the workbook is read afresh.

        Returns
        -------
        Programme
        """
        reading = workbook.for_next(self.reading, ordered="phases" in self._keywords)
        own = {name: self._keywords.get(name) for name in workbook.OWN_COLUMNS}
        new = read_programme(source, **own | {"reading": reading} | keywords)
        for one in self._requirements:
            if lost := [header for header in one.keep if header not in new.reading.headers]:
                raise InputError(f"{quoted(one.name)} goes by {named(lost)}, which is now missing.")
        shown = (self._as_presented(),) if self._requirements else ()
        return replace(
            new,
            _keywords={**self._keywords, **keywords},
            _requirements=self._requirements,
            _before=self._records,
            _presented=self._presented + shown,
        )

    @property
    def incidents(self) -> pd.DataFrame:
        """The text of each incident's cells, by its id, under the workbook's own headers."""
        return self._records.cells.copy()

    @property
    def is_updated(self) -> bool:
        """Whether it follows an earlier workbook, so that it has `changes`."""
        return self._before is not None

    @cached_property
    def _review(self) -> Review:
        if not self._requirements:
            raise InputError("The programme has no requirement yet. Add one with requiring().")
        return Review(self._records, self._requirements)

    @cached_property
    def _with_unscored(self) -> Review:
        unscored = any(one.counts(self._records)[1].any() for one in self._requirements)
        return (
            Review(self._records, self._requirements, unscored=True) if unscored else self._review
        )

    @cached_property
    def _status(self) -> dict[str, RequirementStatus]:
        return self._review.status(self._with_unscored)

    def _place(self, name: str) -> int:
        names = [one.name for one in self._review.requirements]
        return names.index(checks.choice("name", name, names))

    def status(self) -> dict[str, RequirementStatus]:
        """Return where each requirement stands in the latest phase, by its name.

        Returns
        -------
        dict of RequirementStatus
        """
        return dict(self._status)

    @property
    def probability(self) -> float:
        """The chance that every requirement is met."""
        return float(self._review.met.all(axis=1).mean())

    def table(self) -> pd.DataFrame:
        """Return `status` as a table, with a row for each requirement.

        Returns
        -------
        DataFrame
            The columns name, phase, estimate, low, high and probability, and one for each other
            attribute of a `RequirementStatus`.
        """
        return pd.DataFrame(
            {name: value for name, value in vars(one).items() if name[0] != "_"}
            for one in self.status().values()
        )

    def _as_presented(self) -> pd.DataFrame:
        return self.table().assign(all_met=self.probability)

    def history(self) -> pd.DataFrame:
        """Return each review's `table` as it was presented, with this one's last.

        Returns
        -------
        DataFrame
            Its first column is the number of the review. Its last, all_met, is the chance that
            every requirement was met.
        """
        tables = dict(enumerate((*self._presented, self._as_presented()), 1))
        return (
            pd.concat(tables, names=["review", None]).reset_index("review").reset_index(drop=True)
        )

    def by_phase(self, name: str) -> pd.DataFrame:
        """Return each phase's failures and exposure for one requirement.

        Parameters
        ----------
        name : str
            The requirement.

        Returns
        -------
        DataFrame
            The columns phase, failures, exposure and planned, which is NaN where nothing was.
        """
        table = self._review.by_phase(at := self._place(name)).rename_axis("phase").reset_index()
        return table.assign(
            planned=table["phase"].map(self._requirements[at].planned).astype(float)
        )

    def modes(self, name: str) -> pd.DataFrame:
        """Return the modes that count against a requirement in the latest phase, worst first.

        Parameters
        ----------
        name : str
            The requirement.

        Returns
        -------
        DataFrame
            The columns mode, failures, downtime and share, which is of the failures.
        """
        return tracking.costly_modes(self._records, self._requirements[self._place(name)])

    def fixes(self) -> pd.DataFrame:
        """Return each fix, with its mode's incidents and the exposure before it and after.

        Returns
        -------
        DataFrame
            Its column status is "working" if the rate is 95% sure to have fallen, and "failed" if
            it is 90% sure to have fallen by less than half of the FEF. Otherwise it is "too soon
            to tell". Modes are picked for fixing because they failed often, which flatters a fix.
        """
        return fixes.judged(self._records)

    def changes(self) -> tracking.ProgrammeChanges:
        """Return what moved each figure since the workbook before the last `updated`.

        Returns
        -------
        ProgrammeChanges
        """
        if self._before is None:
            raise InputError("There is no earlier workbook. Give the later one to updated().")
        for one in self._review.requirements:
            if lost := [header for header in one.keep if header not in self._before.cells]:
                raise InputError(f"The earlier workbook has no column {named(lost)}.")
        return tracking.changes(self._before, self._records, self._requirements)

    def plan(
        self,
        *,
        exposure: float,
        consumer_risk: float = 0.2,
        degradation: Degradation | None = None,
        allowed_failures: Mapping[str, int] | None = None,
    ) -> JointPlan:
        """Plan one test of every MTBF that is required, with a pass mark for each.

        Parameters
        ----------
        exposure : float
            The test's length, over all units. The variants share it as the requirements' mixes do,
            on average.
        consumer_risk : float, default 0.2
            The limit on the chance that, after a pass, some requirement is not met.
        degradation : Degradation, optional
            How much worse the system will do in the test. The requirements are judged after it.
        allowed_failures : mapping, optional
            Each requirement's pass mark, to judge those marks in place of finding some.

        Returns
        -------
        JointPlan
        """
        marks = None
        if allowed_failures is not None:
            if not isinstance(allowed_failures, Mapping):
                raise InputError("must map each requirement to its mark.", "allowed_failures")
            marks = {k: checks.count("allowed_failures", n) for k, n in allowed_failures.items()}
        risk = checks.probability("consumer_risk", consumer_risk)
        change = Degradation.none() if degradation is None else degradation
        checks.instance("degradation", change, Degradation)
        return self._review.plan(checks.positive("exposure", exposure), marks, risk, change)

    @property
    def notes(self) -> tuple[str, ...]:
        """What each rule leaves out, and what was assumed."""
        if not self._requirements:
            return self._records.notes
        return text.notes(self._review)

    @property
    def cautions(self) -> tuple[Caution, ...]:
        """The reasons to distrust the review, such as incidents that are not yet scored."""
        return text.cautions(self.status()) if self._requirements else ()

    def _verdict(self, exposure_unit: str) -> Verdict:
        if not self._requirements:
            return Verdict(self.log.verdict(exposure_unit).headline, "It has no requirement yet.")
        status = self.status()
        each = " ".join(one.describe(exposure_unit) for one in status.values())
        with_unscored = float(self._with_unscored.met.all(axis=1).mean())
        return Verdict(text.headline(status, self.probability, with_unscored), each, self.cautions)


def read_programme(source: FileSource, **keywords: Any) -> Programme:
    """Read a programme's workbook: its incidents, each unit's usage, and any dated fixes.

    The incidents and the usage are read as `read_log` reads them, with every row an incident. A
    workbook that does not prove its reading is refused.

    Parameters
    ----------
    source : path, bytes, open file or str
        A workbook with a sheet for each table, or text with the tables one under another.
    **keywords
        Any of `read_log`'s but `keep`. Also `id`, `date`, `repair` and `delay`: the header of that
        column of the incidents, if it is not a usual one. Repairs and delays are in hours, unless
        their header says minutes or days.

    Returns
    -------
    Programme

    Examples
    --------
    >>> programme = rw.read_programme(rw.datasets.simulated_programme())
    >>> programme = programme.requiring("OMF", mtbf=2000, keep={"Score": ["OMF"]})
    >>> programme.status()["OMF"].phase
    'DT3'
    """
    known = {*inspect.signature(reader.read_log).parameters, *workbook.OWN_COLUMNS}
    if odd := keywords.keys() - (known - {"keep", "severities", "strict"}):
        raise InputError("is not a keyword of read_programme.", min(odd))
    tables, given = reader.opened(source, keywords)
    found = workbook.examined(tables, given)
    reading = workbook.proved(found)
    return Programme(found.log, reading, workbook.records_of(tables, found, given), keywords)
