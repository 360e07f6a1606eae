"""Reading a failure log: its rows, its clock, and the exposure of each unit."""
