"""The part that reviews a programme."""
