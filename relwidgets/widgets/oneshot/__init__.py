"""Widgets for systems that work or fail once."""
