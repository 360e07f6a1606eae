"""The growth model that learns how well the fixes work, and how each phase differs."""
