"""Widgets for a family of variants."""
