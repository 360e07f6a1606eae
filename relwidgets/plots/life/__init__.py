"""The plots of parts that wear out."""
