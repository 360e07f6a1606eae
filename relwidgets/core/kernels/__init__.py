"""Cached numba kernels: arrays in, arrays out, and no checks."""
