"""The parts for a fleet that is tested over several phases."""
