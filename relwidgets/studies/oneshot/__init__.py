"""The part for systems that work or fail once."""
