"""Reliability growth: projecting it, planning it, and the classical models of it."""
