"""The evidence as one list of tests and experts, and what each does to the plan."""
