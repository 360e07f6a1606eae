"""Widgets wired together for one job. Each opens on a worked example."""

from .assurance_planner import AssurancePlanner

__all__ = ["AssurancePlanner"]
