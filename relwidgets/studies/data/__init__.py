"""The part that reads the user's file."""
