"""The widget that reads the user's files."""
