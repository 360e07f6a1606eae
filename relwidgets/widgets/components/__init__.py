"""Widgets that build a system from its blocks."""
