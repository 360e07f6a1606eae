"""Every sentence about tests: about plans, about outcomes, and in tables."""

from .plan_text import DIFFERENT_QUESTIONS, RISK_NAMES, assumptions, risk_name
from .tables import cells

__all__ = ["DIFFERENT_QUESTIONS", "RISK_NAMES", "assumptions", "cells", "risk_name"]
