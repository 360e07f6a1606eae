"""A belief about a system from its parts, before it is tested (Wayne, 2013, chapter 6)."""
