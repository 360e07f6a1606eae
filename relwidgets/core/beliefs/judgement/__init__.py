"""Judgements given as chips, and judgements of a one-shot reliability."""
