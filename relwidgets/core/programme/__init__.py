"""A programme's review: several requirements, judged together from its incidents and usage."""
