"""The three forms that a belief takes: gammas, draws and a curve, with their arithmetic."""
