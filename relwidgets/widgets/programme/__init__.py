"""The widget that reviews a programme."""
