"""Totals by variant and phase, edited as in a spreadsheet."""

from ...studies.variants.totals import TotalsPart
from ..framework.table_node import TableNode


class TotalsTable(TableNode):
    """Edits a table as `read_totals` gives it.

    While a cell has an error, `value` stays as it was and `problem` says why.

    Parameters
    ----------
    value : DataFrame, optional
        The totals to start with.
    **traits
        Starting values for the other attributes.

    Attributes
    ----------
    value : DataFrame
        The totals, or None while the table is empty.
    source : FailureLog or DataFrame
        A log whose totals are shown, until one is edited; and otherwise `value`.
    """

    PART, _TABLE = TotalsPart, "totals"
    _NO_TRAIT = ("data", "whose")

    def fed_as(self, trait: str) -> str:
        return "data" if trait in ("value", "source") else trait
