"""How often each model's 80% interval holds the truth, when the truth is not from its prior."""
