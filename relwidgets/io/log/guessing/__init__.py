"""Listing the readings that a table might have. Guesses only put them in order."""
