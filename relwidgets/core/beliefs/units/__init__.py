"""Beliefs about a design whose units differ from one another."""
