"""Reliability growth of one-shot systems (Wayne, 2013, chapter 8)."""
