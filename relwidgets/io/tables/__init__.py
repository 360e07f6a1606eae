"""Sheets to tables: their headers, the roles of their columns, and their numbers."""
