"""The parts that build a system from its blocks, and follow it through its life."""
