import numpy as np

import relwidgets as rw
from relwidgets.widgets import SensitivityView
from tests.widgets.user import code_matches, plotted, said


def test_follows_the_plan(earlier):
    view = SensitivityView(rw.Plan(exposure=43, allowed_failures=0), earlier=earlier)
    view.value = rw.Plan(exposure=70, allowed_failures=0)
    assert "passes 13.5% of the time" in said(view)  # exp(-2)
    x, y = (plotted(view.displays["characteristic"], "curve", name) for name in "xy")
    np.testing.assert_allclose(y, 100 * np.exp(-70 / x))
    needed = plotted(view.displays["by_degradation"], "needed", "y")
    assert needed.tolist() == view.sensitivity.by_degradation["exposure"].tolist()
    assert code_matches(view)
