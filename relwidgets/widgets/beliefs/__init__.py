"""Widgets that state a belief, or change one."""
