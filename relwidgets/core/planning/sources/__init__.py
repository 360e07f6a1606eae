"""What each source of evidence does to a plan, and how each expert fared in the test."""
