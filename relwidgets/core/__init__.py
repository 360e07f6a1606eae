"""The maths. Imports no widget, plot or file code."""
