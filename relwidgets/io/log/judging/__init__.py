"""Judging a log's columns by what they hold, with a module for each role.

In each, `settle` fills the role where the cells leave no doubt, and `suspect` lists the doubts.
"""
