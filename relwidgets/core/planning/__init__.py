"""Planning a test, following it, and reading its result."""
