"""The web server behind the `relwidgets` command."""
