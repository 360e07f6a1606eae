"""Widgets for a fleet that is tested over several phases."""
