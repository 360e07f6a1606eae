"""The classical growth models, which reports must still carry."""
