"""The names that the plan explorer imports."""

from .text import DIFFERENT_QUESTIONS, cells

__all__ = ["DIFFERENT_QUESTIONS", "cells"]
