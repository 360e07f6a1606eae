"""The `.relstudy` file, which holds an app's inputs and data."""
