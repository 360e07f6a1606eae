"""The pieces of a page that have a script of their own, such as forms, grids and plots."""
