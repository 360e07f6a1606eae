"""Variants across developmental and operational tests (Dickinson et al., 2015)."""
