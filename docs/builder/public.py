"""What is public: the names that the reference shows, and whose docstrings the tests check."""

MODULES = ("relwidgets", *(f"relwidgets.{one}" for one in ("plots", "datasets", "widgets", "apps")))

# A widget or an app has many more methods, with which the framework drives it.
WIDGET_METHODS = ("to_code", "update", "origin", "wait", "close")
APP_METHODS = ("start", "save", "load", "to_code", "to_html", "to_excel", "close")
EVERY_WIDGET_HAS = ("exposure_unit", "status", "problem", "cautions")
EVERY_APP_HAS = ("name", "exposure_unit", "tab", "notes")
EVERY_RESULT_HAS = ("describe", "verdict", "to_text", "to_code", "notes", "cautions")
# With these a result shows itself, and writes its code.
RESULT_PLUMBING = ("expression", "shown_table")
# With these the planners reach inside a class.
_BELIEF_PLUMBING = ("recipe", "curve", "form", "conditioned", "after", "at_full_weight")
_BELIEF_PLUMBING += ("levers", "chance_of_finishing", "scale")
PLUMBING = {
    "Belief": _BELIEF_PLUMBING,
    "ReliabilityBelief": _BELIEF_PLUMBING,
    "Distribution": ("recipe",),
    "Degradation": ("multiplier", "size_shapes"),
    "PlanSensitivity": ("scale", "limited", "must_confirm"),
    "EarlierTest": ("scale",),
    "FixCheck": ("untested",),
    "GrowthProjection": ("arguments",),
    "OneShotProjection": ("arguments",),
    "LifeBelief": ("grids", "history", "estimates"),
    "LifePlans": ("criteria", "risks_of", "cautions_with", "about_costs"),
    "LifeRisks": ("about_time",),
    "LifeAnalysis": ("standing",),
    "RatioTest": ("of",),
    **dict.fromkeys(
        ["SequentialPlan", "BayesianSequentialPlan", "ClassicalSequentialPlan"], ("paths_on",)
    ),
    **dict.fromkeys(["CrowAmsaa", "Duane", "MeanCumulative"], ("histories",)),
    **dict.fromkeys(["ClassicalVariants", "RegressionVariants"], ("data",)),
}


def is_public(kind: str, name: str) -> bool:
    return name[0] != "_" and name not in (*RESULT_PLUMBING, *PLUMBING.get(kind, ()))
