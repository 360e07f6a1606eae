"""The Bayesian projection of Wayne (2013), chapter 3."""
