"""An app's results as a document."""
