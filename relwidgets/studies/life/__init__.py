"""The parts of a study that plans a life test."""
