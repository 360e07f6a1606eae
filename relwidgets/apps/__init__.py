"""Widgets wired together for one job. Each opens on a worked example."""

from .assurance_planner import AssurancePlanner
from .data_check import DataCheck

__all__ = ["AssurancePlanner", "DataCheck"]
