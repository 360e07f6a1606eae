"""A programme's workbook: its incidents, its usage and its fixes."""
