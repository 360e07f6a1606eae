"""The parts that plan a test, follow it and analyse it."""
