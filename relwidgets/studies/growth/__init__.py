"""The parts for reliability growth."""
