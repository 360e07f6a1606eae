"""Parts that wear out: beliefs about Weibull lives, and tests sized in units and time."""
