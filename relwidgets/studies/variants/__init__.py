"""The parts for a family of variants."""
