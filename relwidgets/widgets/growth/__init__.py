"""Widgets for reliability growth."""
