"""An app's costs of testing and of wrong decisions."""

from ...studies.planning.costs import CostsPart
from ..framework.panel import Panel


class CostsForm(Panel):
    """Has only controls. The chosen plan shows what follows from them."""

    PART = CostsPart
