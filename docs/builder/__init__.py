"""What turns the Markdown pages and the docstrings into the manual's site."""
