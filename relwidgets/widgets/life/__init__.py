"""The widgets of the Life test app."""
