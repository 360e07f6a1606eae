"""Simulation studies: how the estimates and the plans do where the truth is known."""
