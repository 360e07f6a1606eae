"""The parts that state a belief, or change one."""
