"""Several tests and several experts, combined into one belief."""
