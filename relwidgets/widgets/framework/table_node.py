"""A widget that is a grid and nothing else."""

from typing import Any, ClassVar

import pandas as pd

from .elements.grid import Grid
from .node import Node


class TableNode(Node, Grid):
    """Views the table `_TABLE` of its part."""

    _TABLE: ClassVar[str]

    def __init__(self, value: pd.DataFrame | None = None, **traits: Any) -> None:
        self._bind()
        Grid.__init__(self, self.session, self.part_name, self._TABLE)
        self._open({**traits, "value": value})

    def bring_up_to_date(self, *, afresh: bool) -> None:
        super().bring_up_to_date(afresh=afresh)
        self.show(self.current().part)

    def close(self) -> None:
        """Free the widget."""
        super().close()
        Grid.close(self)
