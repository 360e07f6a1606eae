"""Several tests and several experts as the evidence, and what each does to the plan."""
